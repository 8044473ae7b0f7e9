import { type Program, type Relation, relationsWithInvariants } from "../../core/program.ts";
import type { Type } from "../../core/type.ts";
import type { Scalar } from "../../core/value.ts";
import { prefixOf, showPrefix } from "../../net/address.ts";
import { type Diagnostic, refuse, warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { type Link, type Topology, TopologyBuilder } from "../topology/topology.ts";
import type { Action, GivenTable } from "./scenario.ts";

export const roles = ["links", "arcs", "providers", "customers", "peers", "nodes", "prefixes"] as const;
export type Role = (typeof roles)[number];

export function isRole(word: string): word is Role {
  return roles.some((role) => role === word);
}

/** A relation that takes its rows from the topology. */
export interface Fill {
  readonly role: Role;
  readonly relation: Relation;
  readonly span?: Span;
}

const node: Type = { kind: "node" };

function holds({ columns }: Relation, column: number, ...kinds: Type["kind"][]): boolean {
  const kind = columns[column]?.type.kind;
  // A type that inference left open takes any name.
  return kind !== undefined && (kind === "dynamic" || kind === "abstract" || kinds.includes(kind));
}

function holdsLinks(relation: Relation): boolean {
  const { length } = relation.columns;
  return holds(relation, 1, "node") && (length === 2 || (length === 3 && holds(relation, 2, "int", "real")));
}

/** Without a `topology` directive, the names and columns of the inputs decide. */
export function defaultFills(
  program: Program,
  { links }: Topology,
  actions: readonly Action[],
  diagnostics: Diagnostic[],
): Fill[] {
  const claimed = relationsWithInvariants(program);
  const candidates = [...program.relations.values()].filter(
    (relation) => relation.kind === "input" && holdsLinks(relation) && !claimed.has(relation.name),
  );
  const named = (pattern: RegExp, role: Role): Fill[] =>
    candidates.filter(({ name }) => pattern.test(name)).map((relation) => ({ role, relation }));
  const business =
    links.some(({ relationship }) => relationship !== undefined) &&
    named(/^(provider|customer)s?$/, "links").length > 0;
  const fills = business
    ? [...named(/^providers?$/, "providers"), ...named(/^customers?$/, "customers"), ...named(/^peers?$/, "peers")]
    : named(/^peers?$/, "links");
  fills.push(...named(/^(link|edge|neighbou?r)s?$/, "links"));
  const [only, another] = candidates.filter(({ columns }) => columns[1]?.type.kind === "node");
  if (fills.length === 0 && only !== undefined && another === undefined) fills.push({ role: "links", relation: only });
  const given = new Set(
    actions.filter(({ kind, at }) => kind === "insert" && at === 0).map(({ relation }) => relation),
  );
  const broadcasts = program.rules.some(({ body }) => body.some(({ kind }) => kind === "neighbour"));
  if (fills.length === 0 && !broadcasts && !candidates.some(({ name }) => given.has(name))) {
    const hint = "say in the scenario which relation holds the links, as in: topology links link.";
    diagnostics.push(warning("topology-unused", "the topology fills no relation", undefined, { hint }));
  }
  return fills;
}

/** Whether the role gives the link a row at its first end, and at its second. */
function ends(role: Role, { directed, relationship }: Link): readonly [boolean, boolean] {
  if (role === "links") return [true, directed !== true];
  if (role === "peers") return [relationship === "peer", relationship === "peer"];
  if (role === "arcs") return [true, false];
  return [relationship === "provider" && role === "customers", relationship === "provider" && role === "providers"];
}

/** A link that is listed from both its ends is one link, with the lesser weight. */
function withoutOpposites(links: readonly Link[]): readonly Link[] {
  const builder = new TopologyBuilder();
  for (const link of links) {
    const known = link.directed !== true && builder.opposite(link) !== undefined;
    builder.link(known ? { ...link, from: link.to, to: link.from } : link);
  }
  return builder.links;
}

/** The /24 networks from 10.0.0.0 on, in the order of the nodes. */
function prefixNumber(number: number): string {
  return showPrefix(prefixOf({ family: 4, value: (10 << 24) + number * 256 }, 24));
}

export function tableOfFill(
  { role, relation, span }: Fill,
  nodes: readonly string[],
  links: readonly Link[] | undefined,
): GivenTable {
  const { name, columns } = relation;
  const unfit = (wanted: string): never =>
    refuse("bad-directive", `to hold ${role}, ${name} needs the columns ${wanted}`, span);
  if (role === "nodes") {
    return columns.length === 1
      ? { relation: name, types: [node], rows: nodes.map((each) => [each]) }
      : unfit("(node)");
  }
  if (role === "prefixes") {
    if (columns.length !== 2 || !["cidr", "abstract"].includes(columns[1]?.type.kind ?? "")) unfit("(node, cidr)");
    return { relation: name, types: [node, { kind: "cidr" }], rows: nodes.map((each, at) => [each, prefixNumber(at)]) };
  }
  if (!holdsLinks(relation)) unfit("(node, node) or (node, node, int)");
  if (links === undefined)
    refuse(
      "no-topology",
      `there is no topology to fill ${name}`,
      span,
      "give one with --topology, or with `edge` directives",
    );
  if (role !== "links" && role !== "arcs" && links.every(({ relationship }) => relationship === undefined)) {
    refuse("no-topology", `the topology does not say who are ${role}`, span, "only a file of AS relationships does");
  }
  const weightType: Type = { kind: columns[2]?.type.kind === "real" ? "real" : "int" };
  const rows: Scalar[][] = [];
  for (const link of role === "links" && columns.length === 3 ? withoutOpposites(links) : links) {
    const { from, to, weight = 1 } = link;
    if (columns.length === 3 && weightType.kind === "int" && !Number.isSafeInteger(weight)) {
      refuse(
        "bad-topology",
        `the link from ${from} to ${to} has the weight ${weight}, but ${name} takes an int`,
        span ?? relation.span,
      );
    }
    const [forward, backward] = ends(role, link);
    if (forward) rows.push(columns.length === 3 ? [from, to, weight] : [from, to]);
    if (backward) rows.push(columns.length === 3 ? [to, from, weight] : [to, from]);
  }
  return { relation: name, types: [node, node, weightType].slice(0, columns.length), rows };
}
