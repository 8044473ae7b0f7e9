// A monitor's report as text for people.

import { showNode } from "../../core/json.ts";
import type { ClaimName, ClaimSummary, DerivationStep, FalseFormula, MonitorReport, Violation } from "./report.ts";

/** The first of each claim's violations, and then a line for each claim. */
export function showReport({ violations, claims, events }: MonitorReport): string {
  if (claims.length === 0) return "The program makes no claims.";
  const firsts = new Map<string, Violation>();
  for (const violation of violations)
    if (violation.kind !== "refuted" && !firsts.has(showClaim(violation))) firsts.set(showClaim(violation), violation);
  const width = Math.max(...claims.map((claim) => showClaim(claim).length));
  const table = claims.map(
    (claim) => `  ${claim.status.padEnd(9)}  ${showClaim(claim).padEnd(width)}  ${remark(claim)}`,
  );
  const tally = (["violated", "unchecked", "held"] as const).flatMap((status) => {
    const count = claims.filter((claim) => claim.status === status).length;
    return count === 0 ? [] : [`${count} ${status}`];
  });
  const heading = `${counted(claims.length, "claim")} on ${counted(events, "event")}: ${tally.join(", ")}`;
  return [...[...firsts.values()].map(showViolation), [heading, ...table].join("\n")].join("\n\n");
}

export function showClaim({ kind, name, stage, atRest }: ClaimName): string {
  const noun = kind === "assume" ? "assumption" : kind === "refuted" ? "refuted claim" : kind;
  return `${noun} ${name}${atRest && kind === "invariant" ? " at rest" : ""}${stage === undefined ? "" : ` (stage ${stage})`}`;
}

function remark({ kind, status, exercised, violations, reason }: ClaimSummary): string {
  if (status === "unchecked") return reason ?? "";
  const use = exercised === 0 ? "never exercised" : `exercised ${counted(exercised, "time")}`;
  return status === "violated"
    ? `${counted(violations, "violation")}${kind === "refuted" ? ", as expected" : ""}; ${use}`
    : use;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

export function showViolation(violation: Violation): string {
  const { node, time, subformula, through } = violation;
  const where = node === null ? "" : ` at node ${showNode(node)}`;
  const lines = [
    `${subformula.file}:${subformula.line}:${subformula.column}: ${showClaim(violation)} is violated${where}, time ${time}`,
    `  false: ${showFalse(subformula)}`,
    ...(subformula.note === undefined ? [] : [`  note: ${subformula.note}`]),
    ...through.toReversed().map((call) => `  so is: ${showFalse(call)}`),
    ...(violation.derivation.length === 0 ? [] : ["  derivation:", ...derivationLines(violation)]),
  ];
  // A control character from a trace must not drive the terminal.
  return lines.map((line) => line.replace(/\p{Cc}/gu, " ")).join("\n");
}

function showFalse({ text, bindings }: FalseFormula): string {
  const values = Object.entries(bindings).map(([name, value]) => `${name} = ${value}`);
  return values.length === 0 ? text : `${text}   with ${values.join(", ")}`;
}

const indentLimit = 12;

/** A tree, in which an event that was shown before stands without its causes. */
function derivationLines({ premises, derivation }: Violation): string[] {
  const byTime = new Map(derivation.map((step) => [step.time, step]));
  const shown = new Set<DerivationStep>();
  const lines = (step: DerivationStep | undefined, depth: number): string[] => {
    const indent = "  ".repeat(2 + Math.min(depth, indentLimit));
    if (step === undefined) return [`${indent}...`];
    if (shown.has(step)) return [`${indent}[${step.time}] as above`];
    shown.add(step);
    const causes = step.premises.flatMap((time) => lines(byTime.get(time), depth + 1));
    return [`${indent}[${step.time}] ${showStep(step)}`, ...causes];
  };
  return derivation.filter(({ time }) => premises.includes(time)).flatMap((step) => lines(step, 0));
}

function showStep({ kind, node, text, rule, from }: DerivationStep): string {
  if (kind === "input") return `${showNode(node)} was given ${text}`;
  if (kind === "receive") return `${showNode(node)} received ${text} from ${showNode(from ?? "")}`;
  if (kind === "derive") return `${showNode(node)} derived ${text}${rule === undefined ? "" : ` by ${rule}`}`;
  return `${showNode(node)} checked ${text}`;
}
