import type { Command } from "commander";
import { showRow } from "../core/json.ts";
import { type Program, relationOf } from "../core/program.ts";
import { ValuePool } from "../core/value.ts";
import { loadProgram } from "../frontend/load.ts";
import { printWitness, type Witness, witnessMark } from "../prove/coq/witness/print.ts";
import type { TraceEvent, TraceHeader, TraceMark } from "../run/trace/event.ts";
import { readTrace } from "../run/trace/read.ts";
import { error, InputError } from "../source/diagnostic.ts";
import { deliver, outputAt, startingWith } from "./files.ts";
import { timeoutOption } from "./options.ts";
import { accept, exitStatus, print } from "./output.ts";

interface Flags {
  readonly output?: string;
  readonly check?: boolean;
  readonly timeout: number;
}

/** Coq's work grows with the square of the trace. */
const maxEvents = 5000;

export function register(program: Command): void {
  program
    .command("witness")
    .description("write a Coq proof that a small trace is a run of the semantics behind --certified")
    .argument("<file>", "the program")
    .argument("<trace>", "the trace")
    .option("-o, --output <file>", "the Coq file (default: standard output, unless --check)")
    .option("--check", "have Coq check it")
    .addOption(timeoutOption("Coq", 600))
    .action(witness);
}

async function witness(path: string, tracePath: string, { output, check, timeout }: Flags): Promise<void> {
  const program = accept(loadProgram(path));
  const file = outputAt(output, startingWith("a file that vcgen witness wrote", witnessMark), tracePath);
  const pool = new ValuePool();
  const { header, events, endsAtRest } = await readSmallTrace(tracePath, program, pool);
  const proof = printWitness(program, header, events, pool, endsAtRest);
  if (file !== undefined || !check) deliver(file, proof.text);
  if (check) await report(program, events, proof, timeout);
}

async function readSmallTrace(
  path: string,
  program: Program,
  pool: ValuePool,
): Promise<{ header: TraceHeader; events: TraceEvent[]; endsAtRest: boolean }> {
  let [eventsAtRest, hasLost] = [-1, false];
  let header: TraceHeader | undefined;
  const events: TraceEvent[] = [];
  await readTrace(path, program, pool, (first) => {
    header = first;
    const shared = first.shared.reduce((count, { rows }) => count + rows.length * first.nodes.length, 0);
    const record = (event: TraceEvent): void => {
      if (events.push(event) + shared <= maxEvents) return;
      const hint = "use a smaller network; a shared row counts once for each node";
      throw new InputError([error("too-large", `${path} has more than ${maxEvents} events`, undefined, { hint })]);
    };
    const mark = (kind: TraceMark): void => {
      if (kind === "rest") eventsAtRest = events.length;
      hasLost ||= kind === "loss";
    };
    return { record, mark };
  });
  return { header: header as TraceHeader, events, endsAtRest: eventsAtRest === events.length && !hasLost };
}

async function report(program: Program, events: readonly TraceEvent[], proof: Witness, seconds: number): Promise<void> {
  const { checkWitness } = await import("../prove/coq/witness/check.ts");
  const judgement = await checkWitness(proof, seconds);
  if (judgement.accepted) {
    print(`Coq accepts the trace as a run: ${events.length} events, ${proof.lemmas.size} derived by a rule.\n`);
    if (proof.restTheorem !== undefined) print("Coq accepts its last state as a state at rest.\n");
    return;
  }
  process.exitCode = exitStatus.claimFails;
  if (judgement.isRun) {
    print("Coq accepts the trace as a run, but not its last state as a state at rest.\n");
    return;
  }
  const event = events.find(({ time }) => time === judgement.time);
  const cause =
    event?.kind === "derive"
      ? `at time ${event.time}, no rule lets ${event.node} derive ${showRow(relationOf(program, event.relation), event.row)}`
      : "an honest node receives what was not sent, or is given a row that it may not take";
  print(`Coq rejects the trace: ${cause}.\n`);
}
