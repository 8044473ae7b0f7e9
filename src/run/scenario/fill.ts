import type { Program, Relation } from "../../core/program.ts";
import { closedRelations } from "../../core/rest.ts";
import type { Type } from "../../core/type.ts";
import type { Scalar } from "../../core/value.ts";
import { prefixOf, showPrefix } from "../../net/address.ts";
import { type Diagnostic, refuse, warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { type Link, type Topology, TopologyBuilder } from "../topology/topology.ts";
import type { Action, GivenTable } from "./scenario.ts";

export const roles = [
  "links",
  "arcs",
  "providers",
  "customers",
  "peers",
  "siblings",
  "relationships",
  "records",
  "nodes",
  "prefixes",
] as const;
export type Role = (typeof roles)[number];

export function isRole(word: string): word is Role {
  return roles.some((role) => role === word);
}

/** A relation that takes its rows from the topology. */
export interface Fill {
  readonly role: Role;
  readonly relation: Relation;
  /** For `records`: only the nodes that are given a row of this relation publish theirs. */
  readonly among?: string;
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

/** The cases of the third column, if they can say what a neighbour is in an AS graph. */
function relationshipCases(relation: Relation): string[] | undefined {
  const type = relation.columns.length === 3 && holds(relation, 1, "node") ? relation.columns[2]?.type : undefined;
  const names =
    type?.kind === "variant" ? type.cases.filter(({ fields }) => fields.length === 0).map(({ name }) => name) : [];
  return ["customer", "peer", "provider"].every((name) => names.includes(name)) ? names : undefined;
}

export function usesWeights({ role, relation }: Fill): boolean {
  return relation.columns.length === 3 && role !== "relationships" && role !== "records";
}

/** Without a `topology` directive, the names and columns of the inputs decide. */
export function defaultFills(
  program: Program,
  { links }: Topology,
  actions: readonly Action[],
  diagnostics: Diagnostic[],
): Fill[] {
  const claimed = closedRelations(program);
  const candidates = [...program.relations.values()].filter(
    (relation) => relation.kind === "input" && holdsLinks(relation) && !claimed.has(relation.name),
  );
  const named = (pattern: RegExp, role: Role): Fill[] =>
    candidates.filter(({ name }) => pattern.test(name)).map((relation) => ({ role, relation }));
  const isAsGraph = links.some(({ relationship }) => relationship !== undefined);
  const business = isAsGraph && named(/^(provider|customer)s?$/, "links").length > 0;
  const fills = business
    ? [
        ...named(/^providers?$/, "providers"),
        ...named(/^customers?$/, "customers"),
        ...named(/^peers?$/, "peers"),
        ...named(/^siblings?$/, "siblings"),
      ]
    : named(/^peers?$/, "links");
  fills.push(...named(/^(link|edge|neighbou?r)s?$/, "links"));
  for (const relation of isAsGraph ? program.relations.values() : []) {
    if (relation.kind === "input" && relationshipCases(relation)) fills.push({ role: "relationships", relation });
  }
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
function ends(
  role: Role,
  { directed, relationship: written }: Link,
  hasSiblings: boolean,
): readonly [boolean, boolean] {
  const relationship = written === "sibling" && !hasSiblings ? "peer" : written;
  if (role === "siblings") return [relationship === "sibling", relationship === "sibling"];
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

/** What a fill draws on. */
export interface FillSource {
  readonly nodes: readonly string[];
  readonly links: readonly Link[] | undefined;
  /** Whether some relation takes the siblings. Otherwise they count as peers. */
  readonly hasSiblings: boolean;
  /** Refuses the weights, if the file's could not be read. */
  readonly needWeights: () => void;
}

/** The name of the provider that a node with none lists: AS 0. */
const noProvider = "0";

function relationshipRows(links: readonly Link[], cases: readonly string[]): Scalar[][] {
  const sibling = cases.includes("sibling") ? "sibling" : "peer";
  return links.flatMap(({ from, to, relationship }) => {
    const [down, up] =
      relationship === "provider"
        ? ["customer", "provider"]
        : relationship === "sibling"
          ? [sibling, sibling]
          : ["peer", "peer"];
    return relationship === undefined
      ? []
      : [
          [from, to, down],
          [to, from, up],
        ];
  });
}

function recordRows(nodes: readonly string[], links: readonly Link[]): Scalar[][] {
  const rows = links.flatMap(({ from, to, relationship }) => (relationship === "provider" ? [["", to, from]] : []));
  const served = new Set(rows.map((row) => row[1]));
  return [...rows, ...nodes.flatMap((each) => (served.has(each) ? [] : [["", each, noProvider]]))];
}

export function tableOfFill(
  { role, relation, span }: Fill,
  { nodes, links, hasSiblings, needWeights }: FillSource,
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
  const cases =
    role === "relationships"
      ? (relationshipCases(relation) ?? unfit("(node, node, T), where T has the cases customer, peer and provider"))
      : undefined;
  if (role === "records" && !(columns.length === 3 && holds(relation, 1, "node") && holds(relation, 2, "node")))
    unfit("(node, node, node)");
  if (role !== "records" && !cases && !holdsLinks(relation)) unfit("(node, node) or (node, node, int)");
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
  if (cases) return { relation: name, types: columns.map(({ type }) => type), rows: relationshipRows(links, cases) };
  if (role === "records")
    return { relation: name, types: [node, node, node], rows: recordRows(nodes, links), everywhere: true };
  if (columns.length === 3) needWeights();
  const weightType: Type = { kind: columns[2]?.type.kind === "real" ? "real" : "int" };
  const rows: Scalar[][] = [];
  for (const link of role === "links" && columns.length === 3 ? withoutOpposites(links) : links) {
    const { from, to, weight = 1 } = link;
    if (columns.length === 3 && weightType.kind === "int" && !Number.isSafeInteger(weight)) {
      refuse(
        "bad-topology",
        `the link from ${from} to ${to} has the weight ${weight}, but ${name} takes an int`,
        link.span ?? span ?? relation.span,
        "--scale multiplies every weight and rounds it, as in --scale 10",
      );
    }
    const [forward, backward] = ends(role, link, hasSiblings);
    if (forward) rows.push(columns.length === 3 ? [from, to, weight] : [from, to]);
    if (backward) rows.push(columns.length === 3 ? [to, from, weight] : [to, from]);
  }
  return { relation: name, types: [node, node, weightType].slice(0, columns.length), rows };
}
