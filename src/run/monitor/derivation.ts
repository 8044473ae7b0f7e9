// Follows events back through their premises, to inputs and received messages.

import { showRow, showValue } from "../../core/json.ts";
import type { Value } from "../../core/value.ts";
import { type History, isOfRows, type Log, type Topic, unnamedRule } from "./history.ts";
import type { DerivationStep } from "./report.ts";

const stepLimit = 200;

/** The first event with that node and row, which must have happened. */
export function firstStep(history: History, topic: Topic, columns: readonly Value[]): DerivationStep {
  const log = history.log(topic);
  const [node, ...row] = columns as [string, ...Value[]];
  if (log.staysOf !== undefined) {
    const entry = log.table.find(columns);
    const text = showRow(log.staysOf, row.slice(0, log.staysOf.columns.length));
    return (
      stepAt(history, log.table.causesOf(entry)[0] as number) ?? { time: 0, node, kind: "input", text, premises: [] }
    );
  }
  if (isOfRows(topic) && history.nodes.has(node) && (log.shared?.find(["", "", ...row.slice(1)]) ?? -1) !== -1) {
    return { time: 0, node, kind: "input", text: showRow(topic.relation, row), premises: [] };
  }
  return stepOf(log, log.table.find(columns));
}

export function derivationOf(history: History, roots: readonly DerivationStep[]): DerivationStep[] {
  const steps = [...roots];
  const seen = new Set(roots.map(({ time }) => time));
  for (const { premises } of steps) {
    for (const time of premises) {
      if (seen.has(time) || steps.length >= stepLimit) continue;
      seen.add(time);
      const step = stepAt(history, time);
      if (step !== undefined) steps.push(step);
    }
  }
  return steps.sort((a, b) => b.time - a.time);
}

function stepAt(history: History, time: number): DerivationStep | undefined {
  const log = history.logs.find(({ table }) => table.at(time) !== -1);
  return log && stepOf(log, log.table.at(time));
}

function stepOf({ topic, table }: Log, entry: number): DerivationStep {
  const common = { time: table.time(entry), node: table.value(entry, 0) as string };
  const row = table.row(entry);
  const origin = table.origin(entry);
  if (!isOfRows(topic)) {
    const [message, seal, key] = row as [Value, string, string];
    const text = `${topic.kind}(${showValue(topic.type, message)}, ${JSON.stringify(seal)}, ${JSON.stringify(key)})`;
    return { ...common, kind: topic.kind, text, premises: [] };
  }
  const text = showRow(topic.relation, row);
  if (origin === null) return { ...common, kind: "input", text, premises: [] };
  if (topic.kind === "recv") return { ...common, kind: "receive", text, from: origin, premises: [] };
  return {
    ...common,
    kind: "derive",
    text,
    ...(origin === unnamedRule ? {} : { rule: origin }),
    premises: table.causesOf(entry),
  };
}
