import { type Diagnostic, refuse, warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Name } from "../syntax/tree.ts";
import {
  type Atom,
  boundBy,
  claimName,
  countsRows,
  type Expr,
  type LocatedRule,
  locationOf,
  nameOf,
  type Table,
  type Variable,
} from "./ast.ts";
import { isEvent } from "./tables.ts";
import { beyondRapidnet } from "./tokens.ts";

/** The program while its rules are rewritten. New tables join `tables`; a new name not in it is an event. */
export interface Rewriting {
  readonly tables: Map<string, Table>;
  readonly relationNames: Set<string>;
  readonly labels: Set<string>;
  readonly diagnostics: Diagnostic[];
}

export function newName(taken: Set<string>, wanted: string, span: Span): Name {
  return { text: claimName(taken, wanted), span };
}

export function placeOfBody({ atoms }: LocatedRule): string | undefined {
  return nameOf(locationOf(atoms.at(-1) as Atom));
}

export function hasLocalHead(rule: LocatedRule): boolean {
  const destination = locationOf(rule.head);
  if (rule.head.aggregate?.column === rule.head.at) return false;
  const isOverwritten = rule.assignments.some(({ target }) => target.name === nameOf(destination));
  return destination.kind === "here" || (nameOf(destination) === placeOfBody(rule) && !isOverwritten);
}

/** Rules whose bodies are each at one location, with the trigger first, and with `deletes` only where it acts. */
export function localize(written: LocatedRule, rewriting: Rewriting): LocatedRule[] {
  const rule = settleDeletes(triggerFirst(withSpecialNames(written, rewriting), rewriting), rewriting);
  checkAggregate(rule, rewriting);
  const parts = cut(rule, rewriting);
  for (const { atoms } of parts) {
    const again = atoms.find((atom, index) => atoms.findIndex(({ name }) => name.text === atom.name.text) < index);
    if (again) rewriting.diagnostics.push(beyondRapidnet("using a table twice at one location", again.span));
  }
  return parts;
}

function withSpecialNames(rule: LocatedRule, { diagnostics }: Rewriting): LocatedRule {
  const bound = new Set([...rule.atoms.flatMap(boundBy), ...rule.assignments.map(({ target }) => target)].map(nameOf));
  const args = rule.head.args.map((arg, column): Expr => {
    const { span } = arg;
    const name = nameOf(arg);
    if (name !== "Local" && name !== "Broadcast") return arg;
    if (bound.has(name) && (name === "Broadcast" || name !== placeOfBody(rule))) {
      const meaning = name === "Local" ? "the node that evaluates the rule" : "the broadcast address";
      diagnostics.push(warning("special-name", `in a head ${name} is ${meaning}, whatever the body binds`, span));
    }
    if (name === "Local") return { kind: "here", span };
    if (column === rule.head.at) return { kind: "neighbours", span };
    return { kind: "call", name: "f_broadcast_address", args: [], span };
  });
  return { ...rule, head: { ...rule.head, args } };
}

function triggerFirst(rule: LocatedRule, { tables }: Rewriting): LocatedRule {
  const [event, second] = rule.atoms.filter((atom) => isEvent(atom, tables));
  if (event === undefined) return rule;
  if (second !== undefined) {
    const message = `a body has at most one event, but neither ${event.name.text} nor ${second.name.text} is a table`;
    refuse("two-events", message, second.span, "materialize one of them, or import the base program that does");
  }
  return { ...rule, atoms: [event, ...rule.atoms.filter((atom) => atom !== event)] };
}

function settleDeletes(rule: LocatedRule, { tables, diagnostics }: Rewriting): LocatedRule {
  const ignore = (keyword: Span | undefined, reason: string, effect: string): undefined => {
    if (keyword) diagnostics.push(warning("ignored-delete", `\`delete\` is ignored ${reason}: ${effect}`, keyword));
  };
  const hasEvent = isEvent(rule.atoms[0] as Atom, tables);
  const onLoss = hasEvent ? ignore(rule.onLoss, "beside an event", "the rule fires on the event") : rule.onLoss;
  const isTable = !isEvent(rule.head, tables);
  if (onLoss !== undefined) return { ...rule, deletes: isTable ? onLoss : undefined };
  const spans = rule.atoms.some((atom) => nameOf(locationOf(atom)) !== placeOfBody(rule));
  if (isTable && hasEvent && !spans) return { ...rule, onLoss };
  const reason = !isTable
    ? "before an event"
    : hasEvent
      ? "when the body spans locations"
      : "when the body has no event";
  return {
    ...rule,
    onLoss,
    deletes: ignore(rule.deletes, reason, `the rule ${isTable ? "inserts" : "sends"} its head`),
  };
}

function checkAggregate(rule: LocatedRule, { tables, diagnostics }: Rewriting): void {
  const { head, atoms } = rule;
  if (head.aggregate === undefined) return;
  const { span } = head.aggregate;
  const stored = atoms.filter((atom) => !isEvent(atom, tables));
  if (new Set(stored.map((atom) => nameOf(locationOf(atom)))).size > 1) {
    refuse("bad-aggregate", "an aggregate cannot range over tables at several locations", span);
  }
  if (countsRows(head) && (stored.length === 0 || stored.length === atoms.length)) {
    refuse("bad-aggregate", "a_COUNT and a_LIST need an event and at least one table in the body", span);
  }
  if (stored.length < atoms.length) return;
  if (rule.onLoss !== undefined || isEvent(head, tables) || !hasLocalHead(rule)) {
    refuse("bad-aggregate", "without an event in the body, an aggregate's head must be a table at the same node", span);
  }
  if (atoms.length + rule.assignments.length + rule.tests.length > 1) {
    diagnostics.push(beyondRapidnet("an aggregate without an event whose body is more than one atom", span));
  }
}

/** Cuts where the location first changes. The first part sends all its variables to the second. */
function cut(rule: LocatedRule, rewriting: Rewriting): LocatedRule[] {
  const first = rule.atoms[0] as Atom;
  const boundary = rule.atoms.findIndex((atom) => nameOf(locationOf(atom)) !== nameOf(locationOf(first)));
  if (boundary === -1) return [rule];
  const atoms = rule.atoms.slice(0, boundary);
  const next = locationOf(rule.atoms[boundary] as Atom) as Variable;
  const args = variablesOf(atoms);
  const at = args.map(nameOf).indexOf(next.name);
  if (at === -1) {
    const hint = "put an atom that binds it earlier in the body";
    refuse("unbound-location", `no atom before this one says which node ${next.name} is`, next.span, hint);
  }
  const { label } = rule;
  const name = newName(rewriting.relationNames, `${label.text}_at_${next.name}`, label.span);
  const carrier: Atom = { name, args, at, span: first.span };
  const table = rule.onLoss === undefined ? rewriting.tables.get(first.name.text) : undefined;
  if (table !== undefined) {
    const keys = table.keys.map(({ column, span }) => ({ column, span })).filter(({ column }) => column < args.length);
    rewriting.tables.set(name.text, { name, keys, span: first.span });
    warnOfCarrier(carrier, atoms, rewriting);
  }
  const sender = newName(rewriting.labels, `${label.text}_to_${next.name}`, label.span);
  return [
    { ...rule, label: sender, deletes: undefined, head: carrier, atoms, assignments: [], tests: [] },
    ...cut({ ...rule, onLoss: undefined, atoms: [carrier, ...rule.atoms.slice(boundary)] }, rewriting),
  ];
}

export function variablesOf(atoms: readonly Atom[]): Variable[] {
  return [...new Map(atoms.flatMap(boundBy).map((each) => [each.name, each])).values()];
}

/** The carrier is hard and has the first table's keys, whatever it carries. */
function warnOfCarrier(carrier: Atom, atoms: readonly Atom[], { tables, diagnostics }: Rewriting): void {
  const keyOf = ({ name, args, at }: Atom) => {
    const columns = tables.get(name.text)?.keys.map(({ column }) => column) ?? [];
    return args.filter((_, column) => columns.length === 0 || column === at || columns.includes(column)).map(nameOf);
  };
  const key = keyOf(carrier);
  const fixed = new Set(key);
  for (const _ of atoms) {
    const found = atoms.filter((atom) => keyOf(atom).every((name) => fixed.has(name)));
    for (const arg of found.flatMap(({ args }) => args)) fixed.add(nameOf(arg));
  }
  const lost = carrier.args.map(nameOf).filter((name) => !fixed.has(name));
  const hint = "split the rule yourself, and materialize the table between the two parts";
  const kept = `what this body sends to ${nameOf(locationOf(carrier))} is kept there`;
  if (lost.length > 0) {
    const message = `${kept} under the key (${key.join(", ")}), so rows that differ only in ${lost.join(", ")} replace each other`;
    diagnostics.push(warning("lossy-split", message, carrier.span, { hint }));
  }
  if (atoms.some(({ name }) => tables.get(name.text)?.lifetimeSeconds !== undefined)) {
    diagnostics.push(warning("lasting-split", `${kept} for ever, although it is soft here`, carrier.span, { hint }));
  }
}
