import { loadInputs, type ScenarioFiles } from "../api/inputs.ts";
import { rowToJson, showRow } from "../core/json.ts";
import type { Program, Relation } from "../core/program.ts";
import { compileProgram } from "../run/engine/compile/program.ts";
import type { Network } from "../run/engine/network.ts";
import { describeLimit, type Outcome } from "../run/engine/outcome.ts";
import { compileClaims } from "../run/monitor/monitor.ts";
import type { MonitorReport } from "../run/monitor/report.ts";
import { counted, showReport } from "../run/monitor/summary.ts";
import { simulate, sortedRows } from "../run/simulate.ts";
import { traceFileWriter, traceKind } from "../run/trace/write.ts";
import { error, InputError, warning } from "../source/diagnostic.ts";
import { suggestion } from "../source/suggest.ts";
import { outputAt } from "./files.ts";
import { importFunctions } from "./host-functions.ts";
import { acceptInputs, exitStatus, jsonArray, printDiagnostics, printPieces, verdictJson } from "./output.ts";
import { removeAtExit } from "./worker.ts";

export interface RunOptions extends ScenarioFiles {
  readonly seed?: number;
  readonly crypto: "symbolic" | "real";
  readonly functions?: string;
  readonly until?: number;
  readonly maxSteps?: number;
  readonly maxMemory: number;
  readonly trace?: string;
  readonly show?: readonly string[];
  readonly monitor: boolean;
  readonly json?: boolean;
}

/** Does `vcgen run`, and gives its exit status. */
export async function run(file: string, options: RunOptions): Promise<number> {
  const { seed, crypto, maxSteps } = options;
  const { program, scenario } = acceptInputs(loadInputs(file, options));
  const { until = scenario.until } = options;
  const shown = options.show && [...new Set(options.show)].map((name) => relationToShow(program, name));
  const functions = await importFunctions(options.functions);
  const output = outputAt(options.trace, traceKind);
  if (scenario.nodes.length === 0) {
    printDiagnostics([
      warning("no-nodes", "the network has no nodes", undefined, { hint: "give --facts or --topology" }),
    ]);
  }
  const { network, monitor } = simulate(
    compileProgram(program),
    { ...scenario, until },
    {
      seed,
      crypto,
      maxSteps,
      maxBytes: options.maxMemory * 2 ** 20,
      functions,
      forgets: true,
      claims: options.monitor ? compileClaims(program) : undefined,
    },
  );
  const trace = output && traceFileWriter(output, program, network.header);
  removeAtExit(trace?.temporary);
  if (trace !== undefined) network.listen(trace.record, trace.mark);
  const outcome = network.run();
  trace?.close();
  const outOfMemory = outcome.kind === "limit" && outcome.limit === "memory";
  if (outcome.kind === "limit") {
    const hint = outcome.value
      ? "bound the rule that makes it grow"
      : `if the program does settle, raise ${outOfMemory ? "--max-memory" : "--max-steps"}; --until stops it early`;
    const span = program.relations.get(outcome.relation?.name ?? "")?.span;
    printDiagnostics([error("limit", describeLimit(outcome), span, { hint })]);
  }
  const report = outOfMemory ? undefined : monitor?.report(options.json ? { limit: Infinity } : {});
  const ended = { network, outcome, report };
  // The tables of a run that never settles are huge, and of no use unless asked for.
  const all = outcome.kind === "limit" ? [] : [...program.relations.values()];
  await printPieces(options.json ? asJson(ended, shown ?? all) : asText(ended, program, shown ?? []));
  if (report?.ok === false) return exitStatus.claimFails;
  return outcome.kind === "limit" ? exitStatus.unfinished : exitStatus.done;
}

function relationToShow({ relations }: Program, name: string): Relation {
  const relation = relations.get(name);
  if (relation !== undefined) return relation;
  const hint = suggestion(name, relations.keys()) ?? `its relations are ${[...relations.keys()].join(", ")}`;
  throw new InputError([error("unknown-relation", `--show: the program has no relation ${name}`, undefined, { hint })]);
}

interface Ended {
  readonly network: Network;
  readonly outcome: Outcome;
  readonly report: MonitorReport | undefined;
}

function* asJson({ network, outcome, report }: Ended, relations: readonly Relation[]): Generator<string> {
  const { violations = [], claims = [] } = report ?? {};
  const ok = report?.ok !== false && outcome.kind !== "limit";
  yield* verdictJson(ok, violations, { claims, outcome, stats: { ...network.stats, seed: network.seed } });
  yield ',"relations":{';
  for (const [at, relation] of relations.entries()) {
    yield `${at === 0 ? "" : ","}${JSON.stringify(relation.name)}:`;
    yield* jsonArray(sortedRows(network, relation), (row) => rowToJson(relation, row));
  }
  yield "}}\n";
}

function* asText({ network, outcome, report }: Ended, program: Program, shown: readonly Relation[]): Generator<string> {
  for (const relation of shown) {
    const rows = sortedRows(network, relation);
    for (const row of rows) yield `${showRow(relation, row)}.\n`;
    yield rows.length === 0 ? `// ${relation.name} has no rows.\n\n` : "\n";
  }
  const { nodes, clock, messages, retractions, verifications, refused, undeliverable } = network.stats;
  const { attackers } = network.header;
  const state = { rest: "at rest after", until: "still running at", limit: "stopped at" }[outcome.kind];
  const who = `${counted(nodes, "node")}${attackers.length > 0 ? ` (${counted(attackers.length, "attacker")})` : ""}`;
  yield `${who}, ${state} ${clock.toLocaleString("en-US")} ms, with seed ${network.seed}.\n`;
  const traffic = [
    counted(messages, "message"),
    counted(retractions, "retraction"),
    counted(verifications, "verification"),
  ];
  yield `${traffic.join(", ")}.\n`;
  if (refused > 0)
    yield `Honest nodes refused ${counted(refused, "message")}: they take only message relations from the network.\n`;
  if (undeliverable > 0) yield `No link led to the receiver of ${counted(undeliverable, "message")}.\n`;
  const tables = [...program.relations.values()].filter(({ storage }) => storage.kind !== "event");
  const width = Math.max(0, ...tables.map(({ name }) => name.length));
  const sizes = tables.map(({ name }) => network.size(name).toLocaleString("en-US"));
  const digits = Math.max(0, ...sizes.map(({ length }) => length));
  if (tables.length > 0) yield "\nRows:\n";
  for (const [at, { name }] of tables.entries()) yield `  ${name.padEnd(width)}  ${sizes[at]?.padStart(digits)}\n`;
  if (report !== undefined) yield `\n${showReport({ ...report, events: network.stats.events })}\n`;
}
