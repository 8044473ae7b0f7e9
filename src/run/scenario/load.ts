// Joins a scenario's text with a program and a topology.
import type { Program } from "../../core/program.ts";
import type { ScenarioEntry, ScenarioTree } from "../../frontend/syntax/scenario-tree.ts";
import {
  type Diagnostic,
  hasErrors,
  InputError,
  type Result,
  refuse,
  resultOf,
  valueOrThrow,
  warning,
} from "../../source/diagnostic.ts";
import { textOf } from "../../source/position.ts";
import { type Link, type Topology, TopologyBuilder } from "../topology/topology.ts";
import { actionReader, type TupleEntry } from "./actions.ts";
import { readDirective } from "./directives.ts";
import type { Draft } from "./draft.ts";
import { defaultFills, type Fill, tableOfFill, usesWeights } from "./fill.ts";
import { readEach } from "./read-each.ts";
import { publisher } from "./records.ts";
import { tableOfDump } from "./routes.ts";
import { type Action, defaultSeed, type GivenTable, type Scenario } from "./scenario.ts";
import {
  type Design,
  type Draw,
  isStudyDirective,
  nodeGroups,
  type Point,
  percentagesIn,
  picksFor,
  pointsOf,
  readStudyDirective,
  shareOf,
  varies,
  warnOfUnusedParameters,
  withValues,
} from "./study.ts";

export interface ScenarioParts {
  readonly tree?: ScenarioTree | undefined;
  readonly topology?: Topology | undefined;
  /** Reads the program that an attacker runs. */
  readonly loadProgram: (path: string) => Result<Program>;
  /** Overrides the scenario's, for what it draws. */
  readonly seed?: number | undefined;
}

/** A scenario and all its trials. They have the same `nodes` and `links`, and share the tables that do not vary. */
export interface Study {
  readonly first: Scenario;
  readonly seed: number;
  /** The scenario's own text. */
  readonly text: string;
  readonly points: readonly Point[];
  /** The parameters that are shares of the nodes. */
  readonly percentages: readonly string[];
  readonly measures: readonly string[];
  /** Whether some relation takes the topology's weights. */
  readonly usesWeights: boolean;
  /** Throws an `InputError`. */
  scenarioFor(draw: Draw): Scenario;
  picksFor(draw: Draw): ReadonlyMap<string, string>;
}

/** Types a scenario against the program, and joins it with the topology. */
export function buildScenario(program: Program, parts: ScenarioParts): Result<Scenario> {
  const study = buildStudy(program, parts);
  return study.ok ? { ...study, value: study.value.first } : study;
}

export function buildStudy(program: Program, parts: ScenarioParts): Result<Study> {
  const { tree, topology } = parts;
  const diagnostics: Diagnostic[] = [];
  const design: Design = { parameters: new Map(), picks: [], measures: [] };
  const all = tree?.entries ?? [];
  readEach(all.filter(isStudyDirective), diagnostics, (directive) => readStudyDirective(directive, program, design));
  const entries = all.filter((entry): boolean => !isStudyDirective(entry));
  const varying = new Set(entries.filter((entry) => varies(entry, design)));
  const fixed = varying.size === 0 ? entries : entries.filter((entry) => !varying.has(entry));

  const draft = emptyDraft(program, parts, diagnostics);
  readEach(fixed, diagnostics, (entry) => entry.kind === "directive" && readDirective(entry, draft));
  if (program.pki)
    for (const name of [program.pki.publicKeys, program.pki.privateKeys])
      if (!givesRows(entries, name)) draft.pki.add(name);
  const links = draft.edges === undefined ? topology?.links : merged(topology, draft);
  for (const node of locationsIn(entries)) draft.nodes.add(node);
  const typed = new Map<ScenarioEntry, Action>();
  const readAction = actionReader(draft, links);
  readEach(fixed, diagnostics, (entry) => entry.kind !== "directive" && typed.set(entry, readAction(entry)));

  const seed = parts.seed ?? draft.settings.seed ?? defaultSeed;
  const points = pointsOf(design);
  const known = [...draft.nodes];
  const members = design.picks.length > 0 ? nodeGroups(known, links) : { nodes: known, stubs: [], transits: [] };
  const vary = (draw: Draw, problems: Diagnostic[]): Varied => {
    const own: Draft = {
      ...draft,
      diagnostics: problems,
      attackers: new Map(draft.attackers),
      settings: { ...draft.settings },
      linkDelays: [...draft.linkDelays],
    };
    const actions = new Map<ScenarioEntry, Action>();
    readEach(varying.size > 0 ? [draw] : [], problems, () => {
      const picks = picksFor(design, members, draw);
      const filled = [...varying].map((entry) => [entry, withValues(entry, design, draw.parameters, picks)] as const);
      readEach(filled, problems, ([, entry]) => entry.kind === "directive" && readVaryingDirective(entry, own));
      const read = actionReader(own, links);
      readEach(
        filled,
        problems,
        ([written, entry]) =>
          entry.kind !== "directive" && actions.set(written, withShare(read(entry), entry, known, draw)),
      );
    });
    return { draft: own, actions: entries.flatMap((entry) => typed.get(entry) ?? actions.get(entry) ?? []) };
  };
  const first = vary({ seed, trial: 0, parameters: points[0] ?? {} }, diagnostics);

  // Every point is typed now, so that a bad value shows before any trial, and all trials have the same nodes.
  for (const parameters of points.slice(1))
    if (!hasErrors(diagnostics)) vary({ seed, trial: 0, parameters }, diagnostics);

  if (!hasErrors(diagnostics)) diagnostics.push(...warnOfUnusedParameters([...varying], design));

  const nodes = [...draft.nodes];
  if (topology !== undefined && !hasErrors(diagnostics)) {
    if (draft.fills.every(({ role }) => role === "records"))
      draft.fills.unshift(...defaultFills(program, topology, first.actions, diagnostics));
    diagnostics.push(...strangers(topology, draft));
  }
  const needWeights = (): void => {
    if (topology?.weightProblem) throw new InputError([topology.weightProblem]);
  };
  const ground = { nodes, links, hasSiblings: draft.fills.some(({ role }) => role === "siblings"), needWeights };
  const tables: [GivenTable, Fill?][] = [];
  readEach(draft.fills, diagnostics, (fill) => tables.push([tableOfFill(fill, ground), fill]));
  readEach(draft.dumps, diagnostics, (dump) => tables.push([tableOfDump(dump, draft)]));
  const tablesFor = tables.map(([table, fill]) =>
    fill?.among === undefined ? () => table : publisher(table, fill.among, nodes),
  );
  const pairs = links?.map(({ from, to }) => [from, to] as const);
  const scenarioOf = ({ draft: { attackers, pki, settings, linkDelays, routers }, actions }: Varied): Scenario => ({
    nodes,
    attackers: [...attackers.values()],
    pki: [...pki],
    ...settings,
    linkDelays,
    tables: tablesFor.map((tableFor) => tableFor(actions)),
    routers,
    actions,
    ...(pairs && { links: pairs }),
  });
  const scenarioFor = (draw: Draw): Scenario => {
    const problems: Diagnostic[] = [];
    return scenarioOf(valueOrThrow(resultOf(vary(draw, problems), problems)));
  };
  const study = {
    first: scenarioOf(first),
    seed,
    text: all[0]?.span.file.text ?? "",
    points,
    percentages: percentagesIn(entries, design),
    measures: design.measures,
    usesWeights: draft.fills.some(usesWeights),
    scenarioFor,
    picksFor: (draw: Draw) => picksFor(design, members, draw),
  };
  return resultOf(study, diagnostics);
}

interface Varied {
  readonly draft: Draft;
  readonly actions: readonly Action[];
}

function emptyDraft(program: Program, { topology, loadProgram }: ScenarioParts, diagnostics: Diagnostic[]): Draft {
  const loaded = new Map<string, Result<Program>>();
  return {
    program,
    loadProgram: (path) => loaded.get(path) ?? (loaded.set(path, loadProgram(path)).get(path) as Result<Program>),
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
}

function givesRows(entries: readonly ScenarioEntry[], relation: string): boolean {
  return entries.some((entry) => entry.kind === "insert" && entry.tuple.relation.text === relation);
}

function readVaryingDirective(directive: ScenarioEntry & { kind: "directive" }, draft: Draft): void {
  if (!["attacker", "delay", "until"].includes(directive.name.text)) {
    const hint = "a parameter or a pick may stand in tuples, sends, attacker, delay and until";
    refuse("bad-directive", `all trials have one network, so ${directive.name.text} cannot vary`, directive.span, hint);
  }
  readDirective(directive, draft);
}

function withShare(action: Action, entry: TupleEntry, nodes: readonly string[], draw: Draw): Action {
  const amount = entry.kind === "send" ? undefined : entry.percent;
  if (amount === undefined) return action;
  const percent =
    amount.kind === "literal" && (amount.type === "int" || amount.type === "real") ? Number(amount.value) : Number.NaN;
  if (!(percent >= 0 && percent <= 100)) {
    refuse(
      "bad-share",
      "a share is a number from 0 to 100, or a parameter with such values",
      amount.span,
      "write it as: adopts(@_) for 20 percent.",
    );
  }
  return { ...action, holders: shareOf(nodes, percent, draw, textOf(entry.tuple.span).replace(/\s/g, "")) };
}

/** What stands after `@` can only be a node, so a string or an address there needs no `node` directive. */
function locationsIn(entries: readonly ScenarioEntry[]): string[] {
  return entries.flatMap((entry) => {
    const location = entry.kind === "directive" ? undefined : entry.tuple.args[0];
    return location?.kind === "literal" && (location.type === "string" || location.type === "ip") ? location.value : [];
  });
}

function merged(topology: Topology | undefined, { edges = [] }: Draft): readonly Link[] {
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
