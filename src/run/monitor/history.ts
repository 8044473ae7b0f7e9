// What the monitor keeps of a trace: the events that a claim can mention, and those that can explain them.

import type { TraceAtom } from "../../core/formula.ts";
import { type Program, type Relation, relationOf } from "../../core/program.ts";
import { type Type, typeKey } from "../../core/type.ts";
import type { Row } from "../../core/value.ts";
import type { RowEvent, TraceEvent, TraceHeader, TraceMark } from "../trace/event.ts";
import { keyOf } from "./evaluate/truth.ts";
import type { Stays } from "./stays.ts";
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
  /** It holds stays of this relation's rows. Each one's cause is the event that stored the row. */
  staysOf?: Relation;
}

/** The origin of a derived row that names no rule. An input has none at all. */
export const unnamedRule = "";

export function topicOf(program: Program, atom: TraceAtom): Topic {
  switch (atom.kind) {
    case "verify":
    case "verifymac":
      return { kind: atom.kind, type: atom.args[0]?.type as Type };
    case "derived":
    case "send":
    case "recv":
      return { kind: atom.kind === "recv" ? "recv" : "derived", relation: relationOf(program, atom.relation) };
  }
}

export function isOfRows(topic: Topic): topic is Extract<Topic, { kind: "derived" | "recv" }> {
  return topic.kind === "derived" || topic.kind === "recv";
}

/** What a history must keep for a program's claims. */
export interface Interests {
  readonly program: Program;
  /** Rows of other relations bear on no claim. */
  readonly relations: ReadonlySet<string>;
  readonly stays: readonly Stays[];
  /** The claims at rest say nothing of a run that gives facts to these. */
  readonly closed: ReadonlySet<string>;
}

/** From the event that stored the row to the one that removed it. */
interface Presence {
  readonly row: Row;
  readonly from: number;
  to: number;
}

/** The first of the instants that is at or after `time`. */
function firstFrom(instants: readonly number[], time: number): number | undefined {
  let [low, high] = [0, instants.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((instants[middle] as number) < time) low = middle + 1;
    else high = middle;
  }
  return instants[low];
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
  /** A relation that was given a fact, though claims at rest take its rows for derived. */
  wronglyGiven: string | undefined;
  readonly isMarked: boolean;
  private readonly interests: Interests;
  private readonly presences = new Map<string, { readonly all: Presence[]; readonly current: Map<string, Presence> }>();
  private clock = 0;
  private readonly byRelation = { derived: new Map<string, Log>(), recv: new Map<string, Log>() };
  /** By the type's key, and also by the type itself, which saves spelling it for each event. */
  private readonly byType = { verify: new Map<Type | string, Log>(), verifymac: new Map<Type | string, Log>() };

  constructor(interests: Interests, header: TraceHeader) {
    const { program, relations, stays } = interests;
    this.interests = interests;
    this.isMarked = header.marked === true;
    for (const { relation } of stays) this.presences.set(relation.name, { all: [], current: new Map() });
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
      for (const node of this.presences.has(relation) ? header.nodes : []) {
        for (const row of rows) this.follow({ kind: "input", time: 0, clock: 0, node, relation, row: [node, ...row] });
      }
    }
  }

  /** Logs the stays of the events so far. Without marks, a pause is where the clock moves on, and at the end. */
  settle(): void {
    for (const { relation, instant, open, ended } of this.interests.stays) {
      const instants =
        this.isMarked || instant === "rest" ? this.instants[instant] : [...this.instants.pause, this.end];
      const logs = [open, ended].map((each): Log => {
        const log = {
          topic: { kind: "derived", relation: each },
          table: new Table(each.columns.length),
          staysOf: relation,
        } as const;
        this.byRelation.derived.set(each.name, log);
        return log;
      });
      for (const { row, from, to } of this.presences.get(relation.name)?.all ?? []) {
        const [first, last] = [firstFrom(instants, from), firstFrom(instants, to)];
        if (first === undefined || first === last) continue;
        logs[last === undefined ? 0 : 1]?.table.add(
          first,
          row[0] as string,
          last === undefined ? row : [...row, last],
          null,
          [from],
        );
      }
    }
  }

  private follow(event: RowEvent): void {
    const presences = this.presences.get(event.relation);
    if (presences === undefined || event.row[0] !== event.node) return;
    const key = keyOf(event.row);
    const known = presences.current.get(key);
    if (event.kind === "delete") {
      if (known !== undefined) known.to = event.time;
      presences.current.delete(key);
    } else if (known === undefined) {
      const presence = { row: event.row, from: event.time, to: Infinity };
      presences.all.push(presence);
      presences.current.set(key, presence);
    }
  }

  private open(topic: Topic, rowLength: number): Log {
    const log = { topic, table: new Table(rowLength), shared: undefined };
    this.logs.push(log);
    return log;
  }

  log(topic: Topic): Log {
    if (isOfRows(topic)) return this.byRelation[topic.kind].get(topic.relation.name) as Log;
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
    if (this.presences.size === 0 && mark === "pause") return;
    if (mark === "loss") this.hasLoss = true;
    else if (pause.at(-1) !== this.end) pause.push(this.end);
    if (mark === "rest" && !this.hasLoss && rest.at(-1) !== this.end) rest.push(this.end);
  }

  record(event: TraceEvent): void {
    const { time, node } = event;
    if (!this.isMarked && event.clock !== this.clock) this.mark("pause");
    this.clock = event.clock;
    this.end = time;
    this.events++;
    if (this.presences.size > 0 && event.kind !== "verify" && event.kind !== "verifymac")
      this.follow(event as RowEvent);
    switch (event.kind) {
      case "input":
        if (this.interests.closed.has(event.relation) && !this.attackers.has(node))
          this.wronglyGiven ??= event.relation;
        this.byRelation.derived.get(event.relation)?.table.add(time, node, event.row, null, undefined);
        break;
      case "derive":
        // A static row is one that was given, whatever an attacker makes up.
        if (event.rule === undefined && this.interests.program.relations.get(event.relation)?.static) break;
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
