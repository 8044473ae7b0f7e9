// What the monitor keeps of a trace: the events that a claim can mention, and those that can explain them.

import { type Formula, subformulas, type TraceAtom } from "../../core/formula.ts";
import { type Program, type Relation, relationOf, stagesOf } from "../../core/program.ts";
import { type Type, typeKey } from "../../core/type.ts";
import type { TraceEvent, TraceHeader, TraceMark } from "../trace/event.ts";
import { Table } from "./table.ts";

/** One kind of event. Inputs and derivations share a table, as they share an atom. */
export type Topic =
  | { readonly kind: "derived" | "recv"; readonly relation: Relation }
  | { readonly kind: "verify" | "verifymac"; readonly type: Type };

export interface Log {
  readonly topic: Topic;
  readonly table: Table;
  /** Rows that every listed node holds from time 0. Their node and location are blank. */
  shared?: Table;
}

/** The origin of a derived row that names no rule. An input has none at all. */
export const unnamedRule = "";

export function topicOf(program: Program, atom: TraceAtom): Topic {
  if (!("relation" in atom)) return { kind: atom.kind, type: atom.args[0]?.type as Type };
  return { kind: atom.kind === "recv" ? "recv" : "derived", relation: relationOf(program, atom.relation) };
}

/** The relations that claims mention, and those from which these are derived. */
export function relevantRelations(program: Program): Set<string> {
  const invariants = stagesOf(program).flatMap((stage) => stage.invariants);
  const relations = new Set(invariants.map(({ relation }) => relation));
  const predicates = new Set<string>();
  const visit = (formula: Formula): void => {
    if ("relation" in formula) relations.add(formula.relation);
    if (formula.kind === "predicate") predicates.add(formula.name);
    subformulas(formula).forEach(visit);
  };
  for (const { body } of invariants) visit(body);
  for (const claim of [...program.assumptions, ...program.claims]) if (claim.kind !== "stage") visit(claim.formula);
  for (const name of predicates) {
    const predicate = program.predicates.get(name);
    if (predicate?.kind === "define") visit(predicate.body);
    else for (const { premises } of predicate?.cases ?? []) premises.forEach(visit);
  }
  const sources = new Map<string, string[]>();
  for (const { head, body } of program.rules) {
    const used = body.flatMap((element) => ("relation" in element ? [element.relation] : []));
    sources.set(head.relation, [...(sources.get(head.relation) ?? []), ...used]);
  }
  for (const relation of relations) for (const source of sources.get(relation) ?? []) relations.add(source);
  return relations;
}

export class History {
  readonly nodes: ReadonlySet<string>;
  readonly attackers: ReadonlySet<string>;
  readonly logs: Log[] = [];
  /** The time of the last event. */
  end = 0;
  events = 0;
  /** The times of the pauses, and of the rests before any loss. */
  readonly instants = { pause: [0], rest: [] as number[] };
  hasLoss = false;
  private readonly byRelation = { derived: new Map<string, Log>(), recv: new Map<string, Log>() };
  /** By the type's key, and also by the type itself, which saves spelling it for each event. */
  private readonly byType = { verify: new Map<Type | string, Log>(), verifymac: new Map<Type | string, Log>() };

  constructor(program: Program, relations: ReadonlySet<string>, header: TraceHeader) {
    this.nodes = new Set(header.nodes);
    this.attackers = new Set(header.attackers);
    for (const name of relations) {
      const relation = relationOf(program, name);
      for (const kind of ["derived", "recv"] as const) {
        this.byRelation[kind].set(name, this.open({ kind, relation }, relation.columns.length));
      }
    }
    for (const { relation, rows } of header.shared) {
      const log = this.byRelation.derived.get(relation);
      if (log === undefined) continue;
      log.shared ??= new Table(log.table.width - 1);
      for (const row of rows) log.shared.add(0, "", ["", ...row], null, undefined);
    }
  }

  private open(topic: Topic, rowLength: number): Log {
    const log = { topic, table: new Table(rowLength), shared: undefined };
    this.logs.push(log);
    return log;
  }

  log(topic: Topic): Log {
    if ("relation" in topic) return this.byRelation[topic.kind].get(topic.relation.name) as Log;
    const logs = this.byType[topic.kind];
    let log = logs.get(topic.type);
    if (log === undefined) {
      log = logs.get(typeKey(topic.type)) ?? this.open(topic, 3);
      logs.set(typeKey(topic.type), log).set(topic.type, log);
    }
    return log;
  }

  mark(mark: TraceMark): void {
    const { pause, rest } = this.instants;
    if (mark === "loss") this.hasLoss = true;
    else if (pause.at(-1) !== this.end) pause.push(this.end);
    if (mark === "rest" && !this.hasLoss && rest.at(-1) !== this.end) rest.push(this.end);
  }

  record(event: TraceEvent): void {
    const { time, node } = event;
    this.end = time;
    this.events++;
    switch (event.kind) {
      case "input":
        this.byRelation.derived.get(event.relation)?.table.add(time, node, event.row, null, undefined);
        break;
      case "derive":
        this.byRelation.derived
          .get(event.relation)
          ?.table.add(time, node, event.row, event.rule ?? unnamedRule, event.premises);
        break;
      case "receive":
        this.byRelation.recv.get(event.relation)?.table.add(time, node, event.row, event.from, undefined);
        break;
      case "delete":
        break;
      default:
        this.log(event).table.add(time, node, [event.message, event.seal, event.key], null, undefined);
    }
  }
}
