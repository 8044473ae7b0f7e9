import {
  type Atom,
  countsRows,
  type Expr,
  isTimer,
  type LocatedRule,
  locationOf,
  type Table,
  variable,
} from "./ast.ts";
import { hasLocalHead, newName, type Rewriting, variablesOf } from "./localize.ts";
import { isEvent } from "./tables.ts";

// What one rule of the dialect does, but one rule of a `Program` cannot, is done by two.

function columnVariables({ args, span }: Atom): Expr[] {
  return args.map((_, column) => variable(`X${column + 1}`, span));
}

function relay(rule: LocatedRule, head: Atom, from: Atom): LocatedRule {
  return { ...rule, onLoss: undefined, head, atoms: [from], assignments: [], tests: [] };
}

/** Computes the aggregate into a local event, from which a second rule makes the head. */
export function viaLocalEvent(rule: LocatedRule, rewriting: Rewriting): LocatedRule[] {
  const { head, label } = rule;
  const isBroadcast = locationOf(head).kind === "neighbours";
  const here: Expr = { kind: "here", span: head.span };
  const name = newName(rewriting.relationNames, `${label.text}_result`, label.span);
  const aggregate = head.aggregate && { ...head.aggregate, column: head.aggregate.column + 1 };
  const columns = isBroadcast ? head.args.with(head.at, here) : head.args;
  const result: Atom = { name, args: [here, ...columns], at: 0, aggregate, span: head.span };
  const received = columnVariables(result);
  const args = isBroadcast ? received.slice(1).with(head.at, locationOf(head)) : received.slice(1);
  return [
    {
      ...rule,
      label: newName(rewriting.labels, `${label.text}_aggregate`, label.span),
      deletes: undefined,
      head: result,
    },
    relay(rule, { ...head, args, aggregate: undefined }, { ...result, args: received, aggregate: undefined }),
  ];
}

/** An aggregate cannot choose the receiver, be signed, be broadcast or delete. */
export function stageAggregate(rule: LocatedRule, rewriting: Rewriting): LocatedRule[] {
  const { head, label } = rule;
  const [trigger, ...joined] = rule.atoms as [Atom, ...Atom[]];
  if (head.aggregate === undefined || !isEvent(trigger, rewriting.tables)) return [rule];
  if (countsRows(head) && trigger.speaker !== undefined && !isTimer(trigger)) {
    // A bad signature must skip the rule, and not yield a count of 0.
    const name = newName(rewriting.relationNames, `${label.text}_checked`, label.span);
    const checked: Atom = { name, args: variablesOf([trigger]), at: trigger.at, span: trigger.span };
    const checker = {
      ...rule,
      label: newName(rewriting.labels, `${label.text}_check`, label.span),
      deletes: undefined,
    };
    return [relay(checker, checked, trigger), ...stageAggregate({ ...rule, atoms: [checked, ...joined] }, rewriting)];
  }
  const choosesReceiver = head.at >= head.aggregate.column && !hasLocalHead(rule);
  const isPlain = rule.deletes === undefined && head.speaker === undefined && locationOf(head).kind !== "neighbours";
  return isPlain && !choosesReceiver ? [rule] : viaLocalEvent(rule, rewriting);
}

/**
 * A tuple that is said to a remote table travels in a signed relation of its own, and a rule at the receiver checks
 * and stores it. Afterwards only signed relations have atoms with a `speaker`.
 */
export function stageSignatures(rules: readonly LocatedRule[], rewriting: Rewriting): LocatedRule[] {
  const { tables } = rewriting;
  const wires = new Map<string, Atom["name"]>();
  const unsigned = (atom: Atom): Atom => (isEvent(atom, tables) ? atom : { ...atom, speaker: undefined });
  return rules.flatMap((written) => {
    const rule = { ...written, atoms: written.atoms.map(unsigned) };
    const { head, deletes } = rule;
    if (head.speaker === undefined || isEvent(head, tables)) return [rule];
    if (hasLocalHead(rule)) return [{ ...rule, head: unsigned(head) }];
    // A maintained rule needs a table in between, so that its retractions arrive too.
    const isKept = deletes === undefined && [head, ...rule.atoms].every(({ name }) => isHard(tables.get(name.text)));
    const wanted = `${head.name.text}_${deletes ? "revoked" : isKept ? "signed" : "said"}`;
    const key = `${wanted} ${head.speaker} ${head.args.length}`;
    const known = wires.get(key);
    const name = known ?? newName(rewriting.relationNames, wanted, head.name.span);
    const sender = { ...rule, deletes: undefined, head: { ...head, name } };
    if (known !== undefined) return [sender];
    wires.set(key, name);
    if (isKept) tables.set(name.text, { name, keys: [], span: head.span });
    const args = columnVariables(head);
    const arrival = relay(rule, { ...unsigned(head), args }, { ...head, name, args });
    return [sender, { ...arrival, label: newName(rewriting.labels, `${name.text}_check`, name.span) }];
  });
}

function isHard(table: Table | undefined): boolean {
  return table !== undefined && table.lifetimeSeconds === undefined;
}
