// The hand proofs of an imported file, under the names that things have in the program that imports it.
import { stagesOf } from "../../../core/program.ts";
import { type Result, resultOf } from "../../../source/diagnostic.ts";
import type { SourceFile } from "../../../source/position.ts";
import type { CoqDocument, Obligation } from "../document.ts";
import { sourceOf } from "../print/generate.ts";
import { identifier } from "../print/identifiers.ts";
import { isComment, theoremName } from "./items.ts";
import { declaredNames } from "./policy.ts";
import { obligationsOf } from "./print.ts";
import { type Entry, type Module, type ProofFile, readEntries } from "./read.ts";

/** Those that the module's own check could have had. */
export function obligationsWithin({ program, source }: Module, document: CoqDocument): Obligation[] {
  const files = new Set(program.imports.slice(0, program.imports.indexOf(source) + 1).map(({ path }) => path));
  const stages = new Map(stagesOf(program).map(({ name = "", file }) => [name, file]));
  return obligationsOf(document).filter(({ stage, span }) =>
    files.has((stage === undefined ? span.file : (stages.get(stage) ?? span.file)).path),
  );
}

/** Alone, a module's one stage has no name. Gives, for each Coq name that it then makes, the one that it makes here. */
function stageNames({ program, source }: Module): Map<string, string> {
  const stage = stagesOf(program).find(({ file, isNamedAfterFile }) => isNamedAfterFile && file.path === source.path);
  if (stage?.name === undefined) return new Map();
  const marker = "vcgen_module_stage";
  const claims = program.claims.map((claim) => (claim === stage ? { ...stage, name: marker } : claim));
  const marked = [...sourceOf({ ...program, claims }).names.namespace.declared].filter((name) =>
    name.startsWith(marker),
  );
  return new Map(
    marked.map((name) => [name.slice(marker.length + 1), name.replace(marker, identifier(stage.name ?? ""))]),
  );
}

/**
 * Reads a module's saved proofs. A helper whose name `isTaken` gets another, which `helperNames` then holds for the
 * modules that follow.
 */
export function readModuleEntries(
  proofs: ProofFile,
  module: Module,
  document: CoqDocument,
  isTaken: (name: string) => boolean,
  helperNames: Map<string, string>,
): Result<Entry[]> {
  const read = readEntries(proofs, document);
  if (!read.ok) return read;
  const { entries } = read.value;
  const claims = new Set(obligationsWithin(module, document).map(({ coqName }) => coqName));
  const ofStage = stageNames(module);
  // A rule may be named like a tactic, so its lemma is renamed only where it is stated.
  const lemmas = new Map([...ofStage].filter(([, name]) => claims.has(name)));
  const lemmaNamed = (name: string): string | undefined => lemmas.get(name.replace(/'lemma$/, ""));
  const isProof = ({ item, was }: Entry): boolean => {
    const name = theoremName(item.head) ?? "";
    return was === "obligation" || claims.has(name) || lemmaNamed(name) !== undefined;
  };
  for (const { item } of entries.filter((entry) => !isComment(entry.item.head) && !isProof(entry))) {
    for (const name of declaredNames(item.head) ?? []) {
      let free = name;
      for (let count = 2; isTaken(free); count++) free = `${name}_${count}`;
      helperNames.set(name, free);
    }
  }
  const names = new Map([...[...ofStage].filter(([name]) => !lemmas.has(name)), ...helperNames]);
  const again = readEntries({ ...proofs, file: renamed(proofs.file, names, lemmaNamed) }, document);
  if (!again.ok) return again;
  // The file's fingerprints are of the old names.
  const known = again.value.entries.map((entry, index) => ({ ...entry, was: entries[index]?.was ?? entry.was }));
  return resultOf(known.filter(({ setAside }) => !setAside));
}

function renamed(
  file: SourceFile,
  names: ReadonlyMap<string, string>,
  lemmaNamed: (name: string) => string | undefined,
): SourceFile {
  // Strings, the fingerprints and qualified names are passed over.
  const words = /"[^"]*"|\(\* vcgen tells.*?\*\)|\b((?:Lemma|Theorem)\s+)?([A-Za-z_][\w']*(?:\.[A-Za-z_][\w']*)*)/gs;
  const text = file.text.replace(words, (whole, keyword: string | undefined, word: string | undefined) => {
    if (word === undefined) return whole;
    return `${keyword ?? ""}${(keyword && lemmaNamed(word)) || (names.get(word) ?? word)}`;
  });
  return { ...file, text };
}
