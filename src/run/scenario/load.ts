import type { Program } from "../../core/program.ts";
import type { ScenarioEntry, ScenarioTree } from "../../frontend/syntax/scenario-tree.ts";
import { type Diagnostic, hasErrors, type Result, refuse, resultOf, warning } from "../../source/diagnostic.ts";
import { type Topology, TopologyBuilder } from "../topology/topology.ts";
import { nodeName, refuseInvariant, relationNamed } from "./arguments.ts";
import { readDirective } from "./directives.ts";
import type { Draft } from "./draft.ts";
import { defaultFills, tableOfFill } from "./fill.ts";
import { GroundTyper, nodesIn } from "./ground-terms.ts";
import { readEach } from "./read-each.ts";
import { tableOfDump } from "./routes.ts";
import type { Action, GivenTable, Scenario } from "./scenario.ts";

type TupleEntry = Exclude<ScenarioEntry, { kind: "directive" }>;

export interface ScenarioParts {
  readonly tree?: ScenarioTree | undefined;
  readonly topology?: Topology | undefined;
  /** Reads the program that an attacker runs. */
  readonly loadProgram: (path: string) => Result<Program>;
}

/** Types a scenario against the program, and joins it with the topology. */
export function buildScenario(program: Program, { tree, topology, loadProgram }: ScenarioParts): Result<Scenario> {
  const diagnostics: Diagnostic[] = [];
  const draft: Draft = {
    program,
    loadProgram,
    diagnostics,
    nodes: new Set(topology?.nodes),
    attackers: new Map(),
    pki: new Set(),
    settings: {},
    linkDelays: [],
    fills: [],
    addresses: new Map(),
    dumps: [],
    routers: [],
  };
  const entries = tree?.entries ?? [];
  readEach(entries, diagnostics, (entry) => entry.kind === "directive" && readDirective(entry, draft));
  const links = draft.edges === undefined ? topology?.links : merged(topology, draft);
  const actions: Action[] = [];
  for (const node of locationsIn(entries)) draft.nodes.add(node);
  const readAction = actionReader(draft, links);
  readEach(entries, diagnostics, (entry) => entry.kind !== "directive" && actions.push(readAction(entry)));
  const nodes = [...draft.nodes];
  const tables: GivenTable[] = [];
  if (topology !== undefined && !hasErrors(diagnostics)) {
    if (draft.fills.length === 0) draft.fills.push(...defaultFills(program, topology, actions, diagnostics));
    diagnostics.push(...strangers(topology, draft));
  }
  readEach(draft.fills, diagnostics, (fill) => tables.push(tableOfFill(fill, nodes, links)));
  readEach(draft.dumps, diagnostics, (dump) => tables.push(tableOfDump(dump, draft)));
  const { attackers, pki, settings, linkDelays, routers } = draft;
  const scenario = {
    nodes,
    attackers: [...attackers.values()],
    pki: [...pki],
    ...settings,
    linkDelays,
    tables,
    routers,
    actions,
  };
  return resultOf(
    { ...scenario, ...(links && { links: links.map(({ from, to }) => [from, to] as const) }) },
    diagnostics,
  );
}

/** What stands after `@` can only be a node, so a string or an address there needs no `node` directive. */
function locationsIn(entries: readonly ScenarioEntry[]): string[] {
  return entries.flatMap((entry) => {
    const location = entry.kind === "directive" ? undefined : entry.tuple.args[0];
    return location?.kind === "literal" && (location.type === "string" || location.type === "ip") ? location.value : [];
  });
}

function merged(topology: Topology | undefined, { edges = [] }: Draft): Topology["links"] {
  const builder = new TopologyBuilder();
  for (const link of [...(topology?.links ?? []), ...edges]) builder.link(link);
  return builder.links;
}

/** A misspelt node would otherwise be one more node, with no link and nothing to say. */
function strangers(topology: Topology, { nodes, edges = [] }: Draft): Diagnostic[] {
  const linked = new Set(edges.flatMap(({ from, to }) => [from, to]));
  const names = [...nodes].slice(topology.nodes.length).filter((node) => !linked.has(node));
  if (names.length === 0) return [];
  const listed = `${names.slice(0, 5).join(", ")}${names.length > 5 ? ` and ${names.length - 5} more` : ""}`;
  const hint = `the topology's nodes have names such as ${JSON.stringify(topology.nodes[0])}`;
  return [
    warning("isolated-node", `the scenario names nodes that the topology does not link: ${listed}`, undefined, {
      hint,
    }),
  ];
}

/** Types more actions for a network that exists. One with no time of its own happens `now`. */
export function readActions(
  program: Program,
  scenario: Scenario,
  { entries }: ScenarioTree,
  now: number,
): Result<Action[]> {
  const attackers = new Map(scenario.attackers.map((attacker) => [attacker.node, attacker]));
  const readAction = actionReader(
    { program, attackers, nodes: new Set(scenario.nodes) },
    scenario.links?.map(([from, to]) => ({ from, to })),
  );
  const diagnostics: Diagnostic[] = [];
  const actions: Action[] = [];
  readEach(entries, diagnostics, (entry) => {
    if (entry.kind === "directive")
      refuse("late-directive", "a directive belongs in the scenario that builds the network", entry.span);
    const { at = now } = entry;
    if (at < now) refuse("past-action", `the clock is already at ${now} ms`, entry.span);
    actions.push(readAction({ ...entry, at }));
  });
  return resultOf(actions, diagnostics);
}

function actionReader(
  { program, attackers, nodes }: Pick<Draft, "program" | "attackers" | "nodes">,
  links: Topology["links"] | undefined,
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
      if (!mayBeGiven.has(name)) refuseInvariant(program, name, tuple.relation.span);
      mayBeGiven.add(name);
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
    const args = relation.columns.map(({ type }, column) =>
      typer.check(tuple.args[column] as (typeof tuple.args)[number], type),
    );
    for (const arg of args) nodesIn(arg, (node) => nodes.add(node));
    return { kind, at, ...(sender === undefined ? {} : { sender }), relation: name, args, span };
  };
}
