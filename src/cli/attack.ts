import { statSync } from "node:fs";
import { dirname } from "node:path";
import type { Command } from "commander";
import { batchesIn, defaultSteps, type Plan, playBatches, summarise } from "../attack/search.ts";
import { shrink } from "../attack/shrink.ts";
import { blindSpots, showBounds, showStory, storyOf } from "../attack/story.ts";
import { targetOf } from "../attack/target.ts";
import { showClaim } from "../run/monitor/summary.ts";
import { printScenario } from "../run/scenario/print.ts";
import { error, InputError } from "../source/diagnostic.ts";
import { loadSubject } from "./attack-subject.ts";
import { playInWorkers } from "./attack-workers.ts";
import { outputAt, startingWith } from "./files.ts";
import { importFunctions } from "./host-functions.ts";
import { type Shard, shardOption, wholeNumber, withScenarioOptions } from "./options.ts";
import { accept, exitStatus, print, printJson, printStatus } from "./output.ts";

interface Options {
  readonly facts?: string;
  readonly topology?: string;
  readonly functions?: string;
  readonly output?: string;
  readonly seed: number;
  readonly steps: number;
  readonly jobs: number;
  readonly shard?: Shard;
  readonly json?: boolean;
}

const heading = "// Written by vcgen attack: a run that breaks the";

export function register(program: Command): void {
  withScenarioOptions(program.command("attack"), "the scenario to attack; without one, small networks are made up")
    .description("search for attacker messages that break a claim")
    .argument("<file>", "the program")
    .option("-o, --output <file>", "write what is found as a scenario that `vcgen run` replays")
    .option("--seed <number>", "the same seed gives the same search", wholeNumber(0), 1)
    .option("--steps <number>", "the budget", wholeNumber(1), defaultSteps)
    .option("--jobs <number>", "worker threads; the result does not depend on them", wholeNumber(1), 1)
    .addOption(shardOption("search"))
    .option("--json", "print one JSON document")
    .action(attack);
}

async function attack(path: string, options: Options): Promise<void> {
  const { facts, topology, functions, output, seed, shard = { index: 1, count: 1 } } = options;
  const files = { program: path, facts, topology, functions };
  const { program, scenario } = accept(loadSubject(files));
  const inputs = [path, facts, topology, functions].flatMap((each) => each ?? []);
  const target = targetOf(program, scenario, await importFunctions(functions));
  const file = outputAt(output, startingWith("a scenario that vcgen attack wrote", heading), ...inputs);
  if (target.claims.all.length === 0) {
    const hint = "state an invariant or a theorem; `vcgen types` prints empty invariants to start from";
    throw new InputError([
      error("no-claims", `${path} makes no claim, so there is nothing to break`, undefined, { hint }),
    ]);
  }

  const plan: Plan = { seed, first: shard.index - 1, stride: shard.count, batches: batchesIn(options.steps, target) };
  // A worker reads the files again, which a pipe does not allow.
  const jobs = inputs.every((each) => statSync(each).isFile())
    ? Math.min(options.jobs, Math.ceil(plan.batches / plan.stride))
    : 1;
  const result = summarise(
    target,
    jobs > 1 ? await playInWorkers(target, files, plan, jobs) : playBatches(target, plan),
  );
  const finding = result.finding && shrink(target, result.finding);
  const story = finding && storyOf(target, finding);
  const written =
    finding && `${heading} ${showClaim(finding.claim)}.\n${printScenario(finding.scenario, dirname(output ?? "."))}`;

  if (options.json) {
    const { candidates, steps, messages } = result;
    const outcome = finding ? (finding.claim.kind === "assume" ? "assumption" : "attack") : "none";
    const found = story
      ? { ...story, facts: written }
      : { unreached: blindSpots(target, result), undecided: [...result.undecided] };
    printJson({ ok: !finding, outcome, ...found, stats: { seed, candidates, steps, messages } });
  } else {
    print(`${story ? showStory(story, target) : showBounds(target, result, seed)}\n`);
  }
  if (written !== undefined && file !== undefined) {
    file.write(written);
    const replay = [path, "--facts", file.path, ...(functions === undefined ? [] : ["--functions", functions])];
    printStatus(`Replay it with: vcgen run ${replay.map(quoted).join(" ")}\n`);
  }
  process.exitCode = finding ? exitStatus.claimFails : exitStatus.done;
}

function quoted(path: string): string {
  return /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
