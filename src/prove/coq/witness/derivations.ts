import { encodeMessage } from "../../../core/builtins/cryptography.ts";
import { dynamicOf, payloadOf, tagOf, variants } from "../../../core/dynamic.ts";
import type { CheckKind } from "../../../core/formula.ts";
import { relationOf } from "../../../core/program.ts";
import { fieldsOf, type Type, typeKey, type VariantCase } from "../../../core/type.ts";
import {
  caseOf,
  dataOf,
  itemsOf,
  type List,
  type Row,
  type Value,
  type ValuePool,
  variantValue,
} from "../../../core/value.ts";
import { isRowEvent, type TraceEvent } from "../../../run/trace/event.ts";
import type { Theory } from "../../logic/theory.ts";
import type { Assignment, Observation } from "./evaluation.ts";
import { type Evidence, explain } from "./search.ts";

type Derive = Extract<TraceEvent, { kind: "derive" }>;

export interface Derivation {
  readonly event: Derive;
  /** An index into the theory's firings. Missing when no rule has that head. */
  readonly firing?: number;
  readonly assignment?: Assignment;
}

export interface StoredRow {
  readonly relation: string;
  readonly row: Row;
}

export interface Explanation {
  readonly derivations: readonly Derivation[];
  readonly observations: readonly Observation[];
  /** The rows of the last state that some rule supports, each after those that support it. */
  order(): StoredRow[];
}

/** What one node has been through. */
interface History {
  readonly stored: Map<string, Set<List>>;
  readonly everStored: Map<string, Set<List>>;
  readonly checks: Set<string>;
  readonly keys: Set<string>;
}

export function anyValueOf(type: Type, pool: ValuePool): Value {
  if (type.kind === "tuple") return pool.list(type.items.map((item) => anyValueOf(item, pool)));
  if (type.kind === "dynamic") return dynamicOf(pool, "nil", null);
  if (type.kind === "variant") {
    const { name, fields } = type.cases.find((each) => !each.fields.includes("itself")) as VariantCase;
    return variantValue(
      pool,
      name,
      fields.map((field) => anyValueOf(field as Type, pool)),
    );
  }
  const simple: Partial<Record<Type["kind"], Value>> = {
    int: 0,
    time: 0,
    real: 0,
    id: 0n,
    bool: false,
    ip: "0.0.0.0",
    cidr: "0.0.0.0/0",
  };
  return type.kind === "list" ? null : (simple[type.kind] ?? "");
}

/** The value and all that is in it, where they have the wanted type. */
function partsOfType(wanted: string, type: Type, value: Value): Value[] {
  const own = typeKey(type) === wanted ? [value] : [];
  if (type.kind === "dynamic") {
    const { payload } = variants[tagOf(value)];
    return [...own, ...(payload ? partsOfType(wanted, payload, payloadOf(value)) : [])];
  }
  if (type.kind === "variant") {
    const fields = fieldsOf(type, caseOf(value)) as Type[];
    return [...own, ...dataOf(value).flatMap((item, index) => partsOfType(wanted, fields[index] as Type, item))];
  }
  if (type.kind !== "list" && type.kind !== "tuple") return own;
  const typeAt = (index: number): Type => (type.kind === "list" ? type.element : (type.items[index] as Type));
  return [...own, ...itemsOf(value as List).flatMap((item, index) => partsOfType(wanted, typeAt(index), item))];
}

function checkKey(check: CheckKind, type: Type, message: Value, seal: string, key: string): string {
  return JSON.stringify([check, encodeMessage(type, message), seal, key]);
}

/** A rule and its values for each derivation of an honest node, and the values that uninterpreted functions took. */
export function explainDerivations(
  { program, firings, rest }: Theory,
  events: readonly TraceEvent[],
  attackers: ReadonlySet<string>,
  pool: ValuePool,
): Explanation {
  const histories = new Map<string, History>();
  const observed = new Map<string, Observation>();
  const derivations: Derivation[] = [];

  function evidenceFor(event: Pick<Derive, "relation" | "row" | "clock" | "node">, history: History): Evidence {
    const { columns } = relationOf(program, event.relation);
    return {
      program,
      pool,
      observed,
      hasChecked: (...check) => history.checks.has(checkKey(...check)),
      rowsFor({ kind, relation }): Row[] {
        const past = kind === "removed" || relationOf(program, relation).storage.kind === "event";
        return [...((past ? history.everStored : history.stored).get(relation) ?? [])].map(itemsOf);
      },
      // The semantics asks nothing of a `not` over tables that change.
      rowsAgainst: (relation) =>
        relationOf(program, relation).static ? [...(history.stored.get(relation) ?? [])].map(itemsOf) : [],
      guesses(type) {
        const inHead = columns.flatMap((column, at) => partsOfType(typeKey(type), column.type, event.row[at] as Value));
        const clock = type.kind === "real" ? [event.clock / 1000] : typeKey(type) === "int" ? [event.clock] : [];
        // A key that the trace never shows gets a name of its own.
        const keys = type.kind === "key" ? [`key of ${event.node}`, ...history.keys] : [];
        return [...new Set([...clock, ...inHead, ...keys, anyValueOf(type, pool)])];
      },
    };
  }

  function derivationOf(event: Derive, history: History): Derivation {
    let closest: Derivation = { event };
    for (const [firing, { rule }] of firings.entries()) {
      if (rule.head.relation !== event.relation || (event.rule ?? rule.name) !== rule.name) continue;
      const { found, assignment } = explain(evidenceFor(event, history), rule, event.node, event.row);
      if (found) return { event, firing, assignment };
      if (closest.firing === undefined) closest = { event, firing, assignment };
    }
    return closest;
  }

  function order(): StoredRow[] {
    const supports = new Map(
      rest?.tables.flatMap((table) => (table.supports ? [[table.relation.name, table.supports] as const] : [])),
    );
    const originOf = ({ relation, row }: StoredRow): string => row[relationOf(program, relation).sender ?? 0] as string;
    const stored = [...histories.values()].flatMap((history) =>
      [...history.stored].flatMap(([relation, rows]) =>
        [...rows].map((list) => ({ relation, list, row: itemsOf(list) })),
      ),
    );
    const waiting = new Set(stored.filter((each) => supports.has(each.relation) && !attackers.has(originOf(each))));
    const isSupported = (wanted: StoredRow): boolean => {
      const node = originOf(wanted);
      const history = histories.get(node) as History;
      const rowsOf = (name: string, all: boolean): Row[] =>
        stored
          .filter((each) => each.relation === name && each.row[0] === node && (all || !waiting.has(each)))
          .map(({ row }) => row);
      const evidence: Evidence = {
        ...evidenceFor({ ...wanted, node, clock: 0 }, history),
        rowsFor: ({ relation }) => rowsOf(relation, false),
        rowsAgainst: (relation) => rowsOf(relation, true),
      };
      return (supports.get(wanted.relation) ?? []).some(({ rule }) => explain(evidence, rule, node, wanted.row).found);
    };
    const founded: StoredRow[] = [];
    for (let before = -1; before !== founded.length; ) {
      before = founded.length;
      for (const each of waiting) if (isSupported(each) && waiting.delete(each)) founded.push(each);
    }
    return founded;
  }

  for (const event of events) {
    const history = histories.get(event.node) ?? {
      stored: new Map(),
      everStored: new Map(),
      checks: new Set(),
      keys: new Set(),
    };
    histories.set(event.node, history);
    if (event.kind === "derive" && !attackers.has(event.node)) {
      const derivation = derivationOf(event, history);
      derivations.push(derivation);
      for (const [key, seen] of derivation.assignment?.calls ?? [])
        if (typeof key === "string") observed.set(key, seen);
    }
    remember(history, event, pool);
  }
  return { derivations, observations: [...observed.values()], order };
}

function remember(history: History, event: TraceEvent, pool: ValuePool): void {
  if (!isRowEvent(event)) {
    history.checks.add(checkKey(event.kind, event.type, event.message, event.seal, event.key));
    history.keys.add(event.key);
  } else if (event.kind === "delete") {
    history.stored.get(event.relation)?.delete(pool.list(event.row));
  } else if (event.row[0] === event.node) {
    for (const tables of [history.stored, history.everStored]) {
      tables.set(event.relation, (tables.get(event.relation) ?? new Set<List>()).add(pool.list(event.row)));
    }
  }
}
