import { statSync } from "node:fs";
import { dirname } from "node:path";
import type { Command } from "commander";
import type { ScenarioFiles } from "../api/inputs.ts";
import { attackIn, resultOfSearch } from "../attack/result.ts";
import { type Batch, batchesIn, deadlinesIn, playBatches, type Searched, summarise } from "../attack/search.ts";
import { factsHeading, showBounds, starvation } from "../attack/story.ts";
import { defaultSteps, refuseClaimless, stepsFor, type Target, targetOf } from "../attack/target.ts";
import { showClaim } from "../run/monitor/summary.ts";
import { warning } from "../source/diagnostic.ts";
import { loadSubject } from "./attack-subject.ts";
import { type Job, playInWorkers } from "./attack-workers.ts";
import { outputAt, startingWith } from "./files.ts";
import { importFunctions } from "./host-functions.ts";
import { repeated, type Shard, seconds, shardOption, wholeNumber, withScenarioOptions } from "./options.ts";
import { acceptInputs, exitStatus, print, printDiagnostics, printJson, printStatus, showProgress } from "./output.ts";

interface Options extends ScenarioFiles {
  readonly functions?: string;
  readonly output?: string;
  readonly seed: number;
  readonly claim?: readonly string[];
  readonly attacker: boolean;
  readonly steps?: number;
  readonly seconds?: number;
  readonly jobs: number;
  readonly shard?: Shard;
  readonly json?: boolean;
}

export function register(program: Command): void {
  withScenarioOptions(program.command("attack"), "the scenario to attack; without one, small networks are made up")
    .description("search for messages, inputs and timing that break a claim")
    .argument("<file>", "the program")
    .option("-o, --output <file>", "write what is found as a scenario that `vcgen run` replays")
    .option("--claim <name>", "aim at this claim alone; may be repeated", repeated)
    .option("--no-attacker", "keep every node honest, and vary only inputs and timing")
    .option("--seed <number>", "the same seed gives the same search", wholeNumber(0), 1)
    .option(
      "--steps <number>",
      `the budget of all the work (default: ${defaultSteps}, or none with --seconds)`,
      wholeNumber(1),
    )
    .option("--seconds <seconds>", "stop after this long", seconds)
    .option("--jobs <number>", "worker threads; the result does not depend on them", wholeNumber(1), 1)
    .addOption(shardOption("search"))
    .option("--json", "print one JSON document")
    .action(attack);
}

async function attack(path: string, options: Options): Promise<void> {
  const { facts, topology, functions, output, seed, shard = { index: 1, count: 1 } } = options;
  const { searchEnd, end } = deadlinesIn(options.seconds);
  const aim = { claims: options.claim, attackers: options.attacker, steps: stepsFor(options) };
  const { weight, scale, undirected } = options;
  const files = { program: path, facts, topology, weight, scale, undirected, functions };
  const { program, scenario } = acceptInputs(loadSubject(files));
  const inputs = [path, facts, topology, functions].flatMap((each) => each ?? []);
  const supplied = await importFunctions(functions);
  const file = outputAt(output, startingWith("a scenario that vcgen attack wrote", factsHeading), ...inputs);
  const target = targetOf(program, scenario, supplied, aim);
  refuseClaimless(target);

  const plan = { seed, first: shard.index - 1, stride: shard.count, shards: shard.count, deadline: searchEnd };
  // A worker reads the files again, which a pipe does not allow.
  const jobs = inputs.every((each) => statSync(each).isFile()) ? options.jobs : 1;
  const result = await searchShowingProgress(target, { attack: files, aim, plan }, jobs);
  if (result.finding) showProgress(`shrinking a run that breaks the ${showClaim(result.finding.claim)}`);
  const finding = attackIn(target, result, end, dirname(output ?? "."));
  showProgress("");

  const whole = resultOfSearch(target, result, finding, seed);
  process.exitCode = whole.ok ? exitStatus.done : exitStatus.claimFails;
  if (options.json) printJson(whole);
  else print(`${finding?.text ?? showBounds(target, result, seed)}\n`);
  if (finding?.isShrunk === false)
    printStatus("The budget ran out while this run was being shrunk; a larger one may simplify it.\n");
  const starved = (finding?.claim.kind ?? "assume") === "assume" ? starvation(result) : undefined;
  if (starved !== undefined) {
    const hint = "`vcgen check` says whether it can hold at all; if it can, give a scenario that keeps it with --facts";
    printDiagnostics([warning("discarded-runs", starved, undefined, { hint })]);
  }
  if (finding !== undefined && file !== undefined) {
    file.write(finding.facts);
    const replay = [path, "--facts", file.path, ...(functions === undefined ? [] : ["--functions", functions])];
    printStatus(`Replay it with: vcgen run ${replay.map(quoted).join(" ")}\n`);
  }
}

async function searchShowingProgress(target: Target, job: Job, mostJobs: number): Promise<Searched> {
  const batches: Batch[] = [];
  const done = { runs: 0, steps: 0 };
  const onBatch = (batch: Batch): void => {
    batches.push(batch);
    done.runs += batch.candidates;
    done.steps += batch.steps;
    showProgress(`searching: ${done.runs.toLocaleString("en-US")} runs, ${done.steps.toLocaleString("en-US")} steps`);
  };
  const jobs = Math.min(mostJobs, Math.ceil(batchesIn(target) / job.plan.stride));
  showProgress("searching");
  if (jobs > 1) await playInWorkers(target, job, jobs, onBatch);
  else for (const batch of playBatches(target, job.plan)) onBatch(batch);
  return summarise(target, job.plan, batches);
}

function quoted(path: string): string {
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
