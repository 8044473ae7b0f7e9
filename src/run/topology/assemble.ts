// From the links that a file lists to a topology, and the line that says how the file was read.
import { type Diagnostic, type Result, refuse, resultOf, warning } from "../../source/diagnostic.ts";
import type { ListedLink, Listing } from "./listing.ts";
import { type Link, type Topology, TopologyBuilder } from "./topology.ts";
import { weightsOf } from "./weights.ts";

export interface TopologyOptions {
  /** The column or attribute that holds the weights. */
  readonly weight?: string | undefined;
  /** Every weight is multiplied by this, and rounded. */
  readonly scale?: number | undefined;
  /** Whether to ignore the directions that the file gives. */
  readonly undirected?: boolean | undefined;
}

export interface ReadTopology extends Topology {
  /** One line: the format, the counts, the directions and the weights. */
  readonly reading: string;
}

export function assemble(listing: Listing, { weight: name, scale, undirected }: TopologyOptions): Result<ReadTopology> {
  const weights = weightsOf(listing, name);
  const builder = new TopologyBuilder();
  for (const node of listing.nodes ?? []) builder.node(node);
  let vanished: Diagnostic | undefined;
  for (const [at, listed] of listing.links.entries()) {
    const { from, to, relationship, span } = listed;
    const written = weights.values[at];
    const weight = scale === undefined ? written : Math.round((written ?? 1) * scale);
    if (weight === 0 && written !== 0)
      vanished ??= warning("zero-weight", `--scale ${scale} rounds this weight to 0`, span);
    const link: { -readonly [Key in keyof Link]: Link[Key] } = { from, to };
    if (relationship !== undefined) link.relationship = relationship;
    if (listed.directed && !undirected) link.directed = true;
    if (weight !== undefined) link.weight = weight;
    // Only a weight that is no integer is ever blamed.
    if (weight !== undefined && !Number.isSafeInteger(weight)) link.span = span;
    const earlier = builder.link(link);
    if (relationship !== undefined) checkRelationship(listed, earlier, builder.opposite(link));
  }
  const source = scale === undefined ? weights.source : `${weights.source}, times ${scale} and rounded`;
  const { twice } = builder;
  const reading = [
    `${listing.format}, ${describeLinks(listing, builder, twice)}, ${source}`,
    ...leftOut(listing, builder.repeats + twice),
    ...(listing.remarks ?? []),
  ].join("; ");
  const topology = { ...builder.build(), reading, ...(weights.problem && { weightProblem: weights.problem }) };
  return resultOf(topology, [...(listing.warnings ?? []), ...(vanished ? [vanished] : [])]);
}

function checkRelationship({ from, to, relationship, span }: ListedLink, earlier?: Link, opposite?: Link): void {
  const isMutual = relationship !== "provider" && opposite?.relationship === relationship;
  if ((earlier !== undefined && earlier.relationship !== relationship) || (opposite !== undefined && !isMutual)) {
    refuse("bad-topology", `an earlier line gives ${from} and ${to} another relationship`, span);
  }
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

function describeLinks(listing: Listing, { nodes, links }: Topology, twice: number): string {
  const directed = links.filter((link) => link.directed).length;
  const plain = listing.links.some((link) => link.directed) ? "taken as undirected" : "undirected";
  const direction = directed === 0 ? plain : directed === links.length ? "directed" : `${directed} of them directed`;
  return `${counted(nodes.length, "node")}, ${counted(links.length - twice, "link")}, ${direction}`;
}

function leftOut({ links }: Listing, parallel: number): string[] {
  const loops = links.filter(({ from, to }) => from === to).length;
  return [
    ...(loops > 0 ? [`${counted(loops, "loop")} left out`] : []),
    ...(parallel > 0 ? [`${counted(parallel, "parallel link")} merged`] : []),
  ];
}
