// Types the tuples and sends of a scenario.
import type { Program } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import type { ScenarioEntry, ScenarioTree } from "../../frontend/syntax/scenario-tree.ts";
import type { Expression } from "../../frontend/syntax/tree.ts";
import { type Diagnostic, type Result, refuse, resultOf } from "../../source/diagnostic.ts";
import type { Link } from "../topology/topology.ts";
import { nodeName, refuseClosed, refuseFalseSender, refuseLateStatic, relationNamed } from "./arguments.ts";
import type { Draft } from "./draft.ts";
import { GroundTyper, nodesIn } from "./ground-terms.ts";
import { readEach } from "./read-each.ts";
import type { Action, Scenario } from "./scenario.ts";

export type TupleEntry = Exclude<ScenarioEntry, { kind: "directive" }>;

const blank: Term = { kind: "literal", value: "", type: { kind: "node" } };

/** Types more actions for a network that exists. One with no time of its own happens `now`. */
export function readActions(
  program: Program,
  scenario: Scenario,
  { entries }: ScenarioTree,
  now: number,
): Result<Action[]> {
  const attackers = new Map(scenario.attackers.map((attacker) => [attacker.node, attacker]));
  const links = scenario.links?.map(([from, to]) => ({ from, to }));
  const readAction = actionReader({ program, attackers, nodes: new Set(scenario.nodes) }, links);
  const diagnostics: Diagnostic[] = [];
  const actions: Action[] = [];
  readEach(entries, diagnostics, (entry) => {
    if (entry.kind === "directive" || entry.atParameter || (entry.kind !== "send" && entry.percent)) {
      const message = "a directive, a parameter or a share belongs in the scenario that builds the network";
      refuse("late-directive", message, entry.span);
    }
    const { at = now } = entry;
    if (at < now) refuse("past-action", `the clock is already at ${now} ms`, entry.span);
    actions.push(readAction({ ...entry, at }));
  });
  return resultOf(actions, diagnostics);
}

/** An action at `@_` is for all nodes; the caller narrows it to a share. */
export function actionReader(
  { program, attackers, nodes }: Pick<Draft, "program" | "attackers" | "nodes">,
  links: readonly Link[] | undefined,
): (entry: TupleEntry) => Action {
  const typer = new GroundTyper(program, nodes);
  const mayBeGiven = new Set<string>();
  return (entry) => {
    const { kind, tuple, span, at = 0 } = entry;
    const name = tuple.relation.text;
    const sender =
      entry.kind === "send"
        ? (nodeName(entry.sender) ?? refuse("bad-sender", "expected a node", entry.sender.span))
        : undefined;
    const location = nodeName(tuple.args[0]);
    const own = attackers.get(sender ?? location ?? "")?.runs?.program.relations.get(name);
    const relation = program.relations.has(name) || own === undefined ? relationNamed(program, tuple.relation) : own;
    const count = relation.columns.length;
    if (tuple.args.length !== count) {
      refuse(
        "arity",
        `${name} has ${count} column${count === 1 ? "" : "s"}, but this tuple has ${tuple.args.length}`,
        tuple.span,
      );
    }
    if (sender === undefined) {
      if (!mayBeGiven.has(name)) refuseClosed(program, name, tuple.relation.span);
      mayBeGiven.add(name);
      if ((relation.static || own?.static) && (at > 0 || kind === "delete"))
        refuseLateStatic({ kind, relation: name, span });
      if (kind === "delete" && relation.storage.kind === "event")
        refuse("deleted-event", `${name} is an event, so it has no rows to delete`, span);
    } else if (!attackers.has(sender)) {
      refuse(
        "honest-sender",
        `${sender} is honest, and sends only what its rules derive`,
        span,
        `add: attacker ${sender}.`,
      );
    } else if (
      location !== undefined &&
      links?.every(({ from, to }) => (from !== sender || to !== location) && (to !== sender || from !== location))
    ) {
      refuse(
        "not-a-neighbour",
        `${sender} has no link to ${location}`,
        span,
        "with a topology, a node sends only to its neighbours",
      );
    }
    const isForAll = sender === undefined && tuple.args[0]?.kind === "wildcard";
    if (!isForAll && entry.kind !== "send" && entry.percent) {
      refuse(
        "bad-share",
        "a share is of all the nodes, so its location is `_`",
        tuple.span,
        `write ${name}(@_) for 20 percent.`,
      );
    }
    const args = relation.columns.map(({ type }, column) =>
      isForAll && column === 0 ? blank : typer.check(tuple.args[column] as Expression, type),
    );
    for (const arg of args) if (arg !== blank) nodesIn(arg, (node) => nodes.add(node));
    const action: Action = {
      kind,
      at,
      ...(sender === undefined ? {} : { sender }),
      relation: name,
      args,
      ...(isForAll && { holders: "all" }),
      span,
    };
    const named = sender === undefined ? undefined : args[relation.sender ?? -1];
    if (named?.kind === "literal" && named.value !== sender) refuseFalseSender(action, relation.sender as number);
    return action;
  };
}
