import type { Command } from "commander";
import type { ScenarioFiles } from "../api/inputs.ts";
import { type Mutant, mutantsOf } from "../attack/mutants.ts";
import { type Fate, type Judgement, judge } from "../attack/mutation.ts";
import { defaultSteps, targetOf } from "../attack/target.ts";
import type { Program } from "../core/program.ts";
import { programFromSource } from "../frontend/load.ts";
import { parseProgram } from "../frontend/syntax/parse-program.ts";
import { checkProgram } from "../prove/coq/check/check.ts";
import { showClaim } from "../run/monitor/summary.ts";
import { error, InputError, valueOrThrow, warning } from "../source/diagnostic.ts";
import { placeOf, textOf } from "../source/position.ts";
import { suggestion } from "../source/suggest.ts";
import { loadSubject } from "./attack-subject.ts";
import { importFunctions } from "./host-functions.ts";
import { repeated, timeoutOption, wholeNumber, withScenarioOptions } from "./options.ts";
import { acceptInputs, exitStatus, print, printDiagnostics, printJson } from "./output.ts";

interface Options extends ScenarioFiles {
  readonly functions?: string;
  readonly rule?: readonly string[];
  readonly seed: number;
  readonly steps: number;
  readonly timeout: number;
  readonly json?: boolean;
}

interface Row extends Judgement {
  readonly rule: string;
  readonly line: number;
  readonly element: string;
  /** `null` for an element that was dropped. */
  readonly replacement: string | null;
}

export function register(program: Command): void {
  withScenarioOptions(program.command("mutate"), "the scenario to attack; without one, small networks are made up")
    .description("drop or alter one body element at a time, and say whether the result is proved, attacked or neither")
    .argument("<file>", "the program, a .sl file")
    .option("--rule <name>", "mutate only this rule; may be repeated", repeated)
    .option("--seed <number>", "the seed of each search", wholeNumber(0), 1)
    .option("--steps <number>", "the budget of each search", wholeNumber(1), defaultSteps)
    .addOption(timeoutOption("each obligation"))
    .option("--json", "print one JSON document")
    .action(mutate);
}

async function mutate(path: string, options: Options): Promise<void> {
  const { program: original, scenario } = acceptInputs(loadSubject({ ...options, program: path }));
  const mutants = mutantsIn(original, options.rule);
  const programs = mutants.flatMap((mutant) => {
    const loaded = programFromSource(mutant.file);
    return loaded.ok && sameSignature(loaded.value, original) ? [{ ...mutant, program: loaded.value }] : [];
  });
  const functions = await importFunctions(options.functions);
  if (!(await checkProgram(original, { timeoutSeconds: options.timeout })).ok) {
    const hint = "`vcgen check` says what is open";
    printDiagnostics([
      warning("unproved-original", `${path} is itself not proved, so its mutants say little`, undefined, { hint }),
    ]);
  }
  const rows: Row[] = [];
  for (const { rule, element, replacement, program } of programs) {
    const { ok, obligations } = await checkProgram(program, { timeoutSeconds: options.timeout });
    const open = obligations
      .filter(({ status }) => status !== "proved" && status !== "conditional")
      .map(({ name }) => name);
    const target = targetOf(program, scenario, functions, { steps: options.steps });
    const judgement = judge(target, { proved: ok, open }, options.seed);
    const change = {
      element: oneLine(textOf(element)),
      replacement: replacement === undefined ? null : oneLine(replacement),
    };
    const row = { rule, line: placeOf(element).line, ...change, ...judgement };
    if (!options.json) print(showRow(row, rows.at(-1)));
    rows.push(row);
  }
  const count = (fate: Fate): number => rows.filter((row) => row.fate === fate).length;
  const counts = {
    proved: count("proved"),
    attacked: count("attacked"),
    neither: count("neither"),
    both: count("both"),
  };
  const illFormed = mutants.length - programs.length;
  if (options.json) printJson({ ok: counts.both === 0, mutants: rows, counts, illFormed });
  else {
    const tally = Object.entries(counts).map(([fate, number]) => `${number} ${fate}`);
    print(
      `\n${rows.length} mutants: ${tally.join(", ")}. ${illFormed} other edits gave no program of the same types.\n`,
    );
  }
  process.exitCode = counts.both === 0 ? exitStatus.done : exitStatus.claimFails;
}

function mutantsIn(
  { file, rules, variants }: Program,
  only: readonly string[] | undefined,
): (Mutant & { rule: string })[] {
  if (file.path.endsWith(".olg"))
    throw new InputError([error("not-mutable", "only the rules of a .sl file can be mutated")]);
  const names = new Map(rules.filter(({ span }) => span.file === file).map(({ span, name }) => [span.start, name]));
  for (const name of only ?? []) {
    if ([...names.values()].includes(name)) continue;
    throw new InputError([
      error("unknown-rule", `${file.path} has no rule '${name}'`, undefined, {
        hint: suggestion(name, names.values()),
      }),
    ]);
  }
  const cases = variants.map((type) => type.cases.filter(({ fields }) => fields.length === 0).map(({ name }) => name));
  const rivals = new Map(cases.flatMap((all) => all.map((name) => [name, all.filter((other) => other !== name)])));
  return valueOrThrow(parseProgram(file)).clauses.flatMap((clause) => {
    const rule = names.get(clause.span.start) ?? "";
    return clause.kind === "rule" && (only?.includes(rule) ?? true)
      ? mutantsOf(clause, rivals).map((mutant) => ({ ...mutant, rule }))
      : [];
  });
}

/** Inference can make sense of a mixed-up column by giving an input other types, and that is another protocol. */
function sameSignature(mutant: Program, original: Program): boolean {
  const types = (program: Program, name: string): string =>
    JSON.stringify(
      program.relations.get(name)?.columns.map(({ type }) => type),
      // An abstract type is named after where inference met it, and a variant after its declaration.
      (_, value) => (value?.kind === "abstract" ? "abstract" : value),
    );
  return [...mutant.relations.keys()].every((name) => types(mutant, name) === types(original, name));
}

function oneLine(text: string): string {
  return text.replace(/\s*\n\s*/g, " ").replace(/\p{Cc}/gu, " ");
}

function showRow(
  { rule, line, element, replacement, fate, open, broken, silent }: Row,
  previous: Row | undefined,
): string {
  const heading =
    previous?.rule === rule && previous.element === element
      ? ""
      : `${previous ? "\n" : ""}${rule}, line ${line}: ${element}\n`;
  const remarks = [
    ...(broken ? [`breaks ${showClaim(broken)}`] : []),
    ...(fate === "neither" ? [open.length > 0 ? `open: ${open.join(", ")}` : "the check fails as a whole"] : []),
    ...(silent.length > 0 ? [`never fired: ${silent.join(", ")}`] : []),
  ];
  return `${heading}  ${fate.padEnd(8)}  ${replacement ?? "(dropped)"}${remarks.length > 0 ? `   [${remarks.join("; ")}]` : ""}\n`;
}
