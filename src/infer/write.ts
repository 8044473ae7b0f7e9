// Puts the invariants that were found into the user's text, and changes nothing that is there.

import { joined, substituteInFormula } from "../core/formula.ts";
import { type Program, stagesOf } from "../core/program.ts";
import type { Variable } from "../core/term.ts";
import { understand } from "../frontend/load.ts";
import type { Clause as Written } from "../frontend/syntax/tree.ts";
import { type Insertion, textOf } from "../source/position.ts";
import type { Reader } from "../source/read.ts";
import { type Clause, clausesOf, leavesOf } from "./clause.ts";
import type { Planned } from "./plan.ts";
import { keyOfClause, showClause, type Vocabulary } from "./print.ts";
import { closed, implicationOf, nowhere, truth } from "./simplify.ts";

export interface Source extends Vocabulary {
  /** The clauses of the program's own file. */
  readonly written: readonly Written[];
}

/** A RapidNet program keeps its claims in another file. */
export function canTakeInvariants({ file }: Program): boolean {
  return !/\.olg$/i.test(file.path);
}

export function sourceOf(program: Program, read?: Reader): Source {
  const { clauses } = understand(program.file, { read });
  const consts = clauses.flatMap((clause) =>
    clause.kind === "const" ? { name: clause.name.text, value: textOf(clause.value.span) } : [],
  );
  const uses = clauses.filter(({ kind }) => kind !== "const" && kind !== "relation").map(({ span }) => textOf(span));
  const literals = new Set(uses.join(" ").match(/"(?:\\.|[^"\\])*"|\b\d+\b/g));
  const isPlain = ({ value }: { value: string }): boolean =>
    !literals.has(value) &&
    value !== "0" &&
    value !== "1" &&
    consts.filter((other) => other.value === value).length === 1;
  return {
    program,
    reserved: new Set([
      ...consts.map(({ name }) => name),
      ...program.variants.flatMap(({ cases }) => cases.map(({ name }) => name)),
    ]),
    constants: new Map(consts.filter(isPlain).map(({ name, value }) => [value, name])),
    written: clauses.filter(({ span }) => span.file.path === program.file.path),
  };
}

/** Where a clause starts, with the comments that stand right above it. */
function startOf(text: string, offset: number): number {
  let start = text.lastIndexOf("\n", offset - 1) + 1;
  if (offset === 0 || text.slice(start, offset).trim() !== "") return offset;
  while (start > 1) {
    const above = text.lastIndexOf("\n", start - 2) + 1;
    if (above === 0 || !text.slice(above, start).trimStart().startsWith("//")) break;
    start = above;
  }
  return start;
}

/** From the end of a clause's last word: past its full stop, and a comment on that line. */
function endOf(text: string, offset: number): number {
  const ending = /^(\s|\/\/.*|\/\*[\s\S]*?\*\/)*\.([ \t]*(\/\/.*)?(?=\n|$))?/;
  return offset + (ending.exec(text.slice(offset))?.[0].length ?? 0);
}

/** One clause for those that speak of the same row under the same premises. */
function merged(source: Source, layer: readonly Clause[]): Clause[] {
  const groups = new Map<string, Clause[]>();
  for (const clause of layer) {
    const { variables, premises } = implicationOf(clause.body);
    const names = variables.map(({ name }) => name.split("'")[0]);
    const frame = keyOfClause(source, { ...clause, body: closed({ variables, premises, conclusion: truth(false) }) });
    const isApart = premises.length === 0 && variables.length > 0;
    const key = JSON.stringify([
      frame,
      names,
      leavesOf(clause).map(({ name }) => name),
      isApart && layer.indexOf(clause),
    ]);
    groups.set(key, [...(groups.get(key) ?? []), clause]);
  }
  return [...groups.values()].map((clauses) => {
    const first = clauses[0] as Clause;
    const { variables, premises } = implicationOf(first.body);
    const parts = clauses.map(({ body }) => {
      const own = implicationOf(body);
      return substituteInFormula(
        own.conclusion,
        new Map(own.variables.map(({ name }, index) => [name, variables[index] as Variable])),
      );
    });
    return { ...first, body: closed({ variables, premises, conclusion: joined("and", parts, nowhere) }) };
  });
}

export interface Rewritten {
  readonly text: string;
  /** The `stage` and `invariant` clauses that were added, in order. */
  readonly lines: readonly string[];
  readonly insertions: readonly Insertion[];
}

export function withStages(source: Source, plan: readonly Planned[]): Rewritten {
  const { program, written } = source;
  const { text } = program.file;
  const stated = stagesOf(program).filter((stage) => stage.file === program.file && clausesOf(stage).length > 0);
  const stageCount = plan.reduce(
    (count, { staging }) => count + staging.layers.length - Number(staging.own !== undefined),
    stated.length,
  );
  const isNamed = stageCount > 1 || written.some(({ kind }) => kind === "stage") || program.imports.length > 0;
  const taken = new Set([...program.claims, ...program.assumptions].flatMap(({ name }) => name ?? []));
  const heading = (hint: string): string[] => {
    let name = hint;
    for (let count = 2; taken.has(name) || program.rules.some((rule) => taken.has(`${name}_${rule.name}`)); count++)
      name = `${hint}${count}`;
    taken.add(name);
    return isNamed ? [`stage ${name}.`] : [];
  };
  const order = [...program.relations.keys()];
  const shown = (layer: readonly Clause[]): string[] =>
    merged(source, layer)
      .toSorted((a, b) => order.indexOf(a.relation) - order.indexOf(b.relation))
      .map((clause) => showClause(source, clause));

  const insertions = plan.flatMap(({ stage, invariants, statements, staging: { layers, own } }) => {
    const stages = (part: typeof layers, isLast: boolean): string[][] =>
      part.map((layer, index) => [
        ...heading(isLast && index === part.length - 1 ? "main" : index === 0 ? "origins" : "steps"),
        ...shown(layer),
      ]);
    const above = (offset: number, blocks: readonly string[][], close: string = "\n\n"): Added[] =>
      blocks.length === 0
        ? []
        : [
            {
              at: startOf(text, offset),
              lines: blocks.flat(),
              text: blocks.map((block) => block.join("\n")).join("\n\n") + close,
            },
          ];
    const first = statements[0]?.span.start ?? 0;
    if (stage === undefined) return above(first, stages(layers, true));
    const spans = [...stage.invariants, ...stage.restInvariants].map(({ span }) => span);
    const opening = written.find((clause) =>
      stage.name === undefined
        ? clause.kind === "invariant" || clause.kind === "theorem"
        : clause.kind === "stage" && clause.name.text === stage.name,
    );
    const before = stages(layers.slice(0, own), false);
    const name = stage.name === undefined && stageCount > 1 ? [heading("stated")] : [];
    const beside = shown((layers[own ?? layers.length] ?? []).filter((clause) => !invariants.includes(clause)));
    const end = endOf(text, Math.max(...spans.map((span) => span.end)));
    return [
      ...above(opening?.span.start ?? 0, [...before, ...name], name.length > 0 ? "\n" : "\n\n"),
      { at: end, lines: beside, text: beside.map((line) => `\n${line}`).join("") },
      ...above(first, own === undefined ? [] : stages(layers.slice(own + 1), true)),
    ];
  });
  const sorted = insertions.filter(({ lines }) => lines.length > 0).toSorted((a, b) => a.at - b.at);
  const pieces = sorted.map(({ at, text: added }, index) => text.slice(sorted[index - 1]?.at ?? 0, at) + added);
  return {
    text: pieces.join("") + text.slice(sorted.at(-1)?.at ?? 0),
    lines: sorted.flatMap(({ lines }) => lines),
    insertions: sorted,
  };
}

interface Added extends Insertion {
  readonly lines: readonly string[];
}
