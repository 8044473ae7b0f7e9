// What varies between the trials of a scenario: its parameters, the nodes that it picks, and its random shares.
import type { Program } from "../../core/program.ts";
import type { ScenarioEntry } from "../../frontend/syntax/scenario-tree.ts";
import type { Expression, Name } from "../../frontend/syntax/tree.ts";
import { expressionsIn } from "../../frontend/syntax/walk.ts";
import { type Diagnostic, refuse, warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { Random } from "../../source/random.ts";
import type { Link } from "../topology/topology.ts";
import { Arguments, type Directive, relationNamed } from "./arguments.ts";
import { type Part, partOf } from "./part.ts";

const groups = ["nodes", "stubs", "transits"] as const;

/** A value for each parameter: a number, or the text of a name or of another constant. */
export type Point = Readonly<Record<string, number | string>>;

export interface Design {
  /** Each with its values, and how they are written. */
  readonly parameters: Map<string, ReadonlyMap<number | string, Expression>>;
  readonly picks: { readonly name: string; readonly group: (typeof groups)[number]; readonly span: Span }[];
  readonly measures: string[];
}

/** One trial at one point of the curve. */
export interface Draw {
  readonly seed: number;
  readonly trial: number;
  readonly parameters: Point;
}

const usages: Readonly<Record<string, string>> = {
  parameter: "parameter Rate = 0, 20, 50.",
  pick: "pick Victim, Thief from stubs.",
  measure: "measure hijacked.",
};

export const studyDirectives: readonly string[] = Object.keys(usages);

export function isStudyDirective(entry: ScenarioEntry): entry is Directive {
  return entry.kind === "directive" && studyDirectives.includes(entry.name.text);
}

export function readStudyDirective(directive: Directive, program: Program, design: Design): void {
  const { name, span } = directive;
  const args: Arguments = new Arguments(directive, usages[name.text] as string);
  if (directive.at !== undefined || directive.atParameter !== undefined)
    refuse("timed-directive", `${name.text} holds for the whole run, and takes no time`, span);
  const newName = (): string => {
    const { text, span } = args.name("a name");
    const isTaken = design.parameters.has(text) || design.picks.some((pick) => pick.name === text);
    return isTaken
      ? refuse("repeated-directive", `the scenario already has a parameter or a pick named ${text}`, span)
      : text;
  };
  if (name.text === "parameter") design.parameters.set(newName(), new Map(args.each(() => args.value())));
  else if (name.text === "measure") {
    for (const relation of args.each(() => relationNamed(program, args.name("a relation")))) {
      if (relation.storage.kind === "event") args.expected(`a table, but ${relation.name} is an event`);
      if (!design.measures.includes(relation.name)) design.measures.push(relation.name);
    }
  } else {
    const first = design.picks.length;
    do design.picks.push({ name: newName(), group: "nodes", span });
    while (args.left > 0 && !args.sees("from"));
    const word = args.name(`'from', and one of ${groups.join(", ")}`).text;
    const group = groups.find((each) => each === word) ?? args.expected(`one of ${groups.join(", ")}`);
    design.picks.push(...design.picks.splice(first).map((pick) => ({ ...pick, group })));
  }
  args.end();
}

/** Every combination of the parameters' values. The last parameter varies fastest. */
export function pointsOf({ parameters }: Design): Point[] {
  return [...parameters].reduce<Point[]>(
    (points, [name, values]) =>
      points.flatMap((point) => [...values.keys()].map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

export function nodeGroups(
  nodes: readonly string[],
  links: readonly Link[] = [],
): Record<(typeof groups)[number], readonly string[]> {
  const providers = new Set(links.flatMap(({ from, relationship }) => (relationship === "provider" ? from : [])));
  return {
    nodes,
    stubs: nodes.filter((node) => !providers.has(node)),
    transits: nodes.filter((node) => providers.has(node)),
  };
}

/** The node that each pick stands for. It depends on the seed and the trial alone. */
export function picksFor(
  { picks }: Design,
  members: ReturnType<typeof nodeGroups>,
  { seed, trial }: Draw,
): Map<string, string> {
  const values = new Map<string, string>();
  const random = new Random(seed, trial, "pick");
  const taken = new Set<string>();
  for (const { name, group, span } of picks) {
    const among = members[group];
    if (among.length <= taken.size && among.every((node) => taken.has(node))) {
      const hint =
        group === "transits"
          ? "a transit has customers, which only a file of AS relationships says"
          : "give a larger topology";
      refuse("too-few-nodes", `the network has too few ${group} to pick ${name}`, span, hint);
    }
    let node = random.pick(among) as string;
    while (taken.has(node)) node = random.pick(among) as string;
    taken.add(node);
    values.set(name, node);
  }
  return values;
}

/** A larger share holds the nodes of every smaller one, so that the points of a curve compare. */
export function shareOf(
  nodes: readonly string[],
  percent: number,
  { seed, trial }: Draw,
  subject: string,
): Part<string> {
  const count = Math.round((nodes.length * percent) / 100);
  return partOf(nodes, new Random(seed, trial, subject).positions(nodes.length, count));
}

function expressionsOf(entry: ScenarioEntry): readonly Expression[] {
  if (entry.kind === "directive") return entry.args;
  return entry.kind === "send" ? [entry.sender, ...entry.tuple.args] : entry.tuple.args;
}

/** The names in the entry for which a parameter or a pick may stand. */
function namesIn(entry: ScenarioEntry): string[] {
  const percent = entry.kind === "directive" || entry.kind === "send" ? [] : (entry.percent ?? []);
  return [
    ...(entry.atParameter ? [entry.atParameter.text] : []),
    ...(entry.kind === "directive" ? [] : [entry.tuple.relation.text]),
    ...expressionsIn(expressionsOf(entry).concat(percent)).flatMap((part) => (part.kind === "name" ? part.name : [])),
  ];
}

/** Whether the entry differs from trial to trial. */
export function varies(entry: ScenarioEntry, { parameters, picks }: Design): boolean {
  if (entry.atParameter !== undefined) return true;
  if (entry.kind !== "directive" && entry.kind !== "send" && entry.percent !== undefined) return true;
  if (parameters.size + picks.length === 0) return false;
  return namesIn(entry).some((name) => parameters.has(name) || picks.some((pick) => pick.name === name));
}

/** A misspelt parameter would otherwise draw a flat curve. */
export function warnOfUnusedParameters(varying: readonly ScenarioEntry[], { parameters }: Design): Diagnostic[] {
  const used = new Set(varying.flatMap(namesIn));
  return [...parameters].flatMap(([name, values]) => {
    const message = `nothing uses the parameter ${name}, so its values give the same results`;
    return used.has(name) ? [] : warning("unused-parameter", message, [...values.values()][0]?.span);
  });
}

/** The parameters that stand before `percent`. */
export function percentagesIn(entries: readonly ScenarioEntry[], { parameters }: Design): string[] {
  const amounts = entries.map((entry) =>
    entry.kind === "directive" || entry.kind === "send" ? undefined : entry.percent,
  );
  return [...parameters.keys()].filter((name) => amounts.some((each) => each?.kind === "name" && each.name === name));
}

function timeAt({ text, span }: Name, point: Point): number {
  const value = Object.hasOwn(point, text) ? point[text] : undefined;
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= 0) return value;
  const message = "a time is a whole number of milliseconds, or a parameter with such values";
  return refuse(
    "bad-time",
    message,
    span,
    value === undefined ? `declare it: parameter ${text} = 100, 500.` : undefined,
  );
}

export function withValues(
  written: ScenarioEntry,
  { parameters }: Design,
  point: Point,
  picks: ReadonlyMap<string, string>,
): ScenarioEntry {
  const entry = written.atParameter ? { ...written, at: timeAt(written.atParameter, point) } : written;
  const filled = (part: Expression): Expression => {
    const { span } = part;
    switch (part.kind) {
      case "name": {
        const node = picks.get(part.name);
        if (node !== undefined) return { kind: "literal", type: "node", value: node, span };
        const value = parameters.get(part.name)?.get(point[part.name] as number | string);
        return value === undefined ? part : { ...value, span };
      }
      case "list":
      case "tuple":
        return { ...part, items: part.items.map(filled) };
      case "cons":
        return { ...part, head: filled(part.head), tail: filled(part.tail) };
      case "call":
        return { ...part, args: part.args.map(filled) };
      case "literal":
      case "wildcard":
      case "conditional":
      case "if":
      case "match":
        return part;
    }
  };
  if (entry.kind === "directive") return { ...entry, args: entry.args.map(filled) };
  const { relation, args } = entry.tuple;
  const text = Object.hasOwn(point, relation.text) ? String(point[relation.text]) : relation.text;
  const tuple = { ...entry.tuple, relation: { ...relation, text }, args: args.map(filled) };
  return entry.kind === "send"
    ? { ...entry, tuple, sender: filled(entry.sender) }
    : { ...entry, tuple, ...(entry.percent && { percent: filled(entry.percent) }) };
}
