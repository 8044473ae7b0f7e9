// Our hand-written Coq. A generated file carries the modules that it needs, so that plain `coqc` compiles it anywhere,
// or else requires them.
import address from "../../../../coq/Runtime/Address.v";
import dynamic from "../../../../coq/Runtime/Dynamic.v";
import prelude from "../../../../coq/Runtime/Prelude.v";
import finite from "../../../../coq/Semantics/Finite.v";
import model from "../../../../coq/Semantics/Model.v";
import replay from "../../../../coq/Semantics/Replay.v";
import rest from "../../../../coq/Semantics/Rest.v";
import soundness from "../../../../coq/Semantics/Soundness.v";
import addressLaws from "../../../../coq/Tactic/Addresses.v";
import backward from "../../../../coq/Tactic/Backward.v";
import equations from "../../../../coq/Tactic/Equations.v";
import forward from "../../../../coq/Tactic/Forward.v";
import hypotheses from "../../../../coq/Tactic/Hypotheses.v";
import laws from "../../../../coq/Tactic/Laws.v";
import search from "../../../../coq/Tactic/Search.v";
import steps from "../../../../coq/Tactic/Steps.v";
import tables from "../../../../coq/Tactic/Tables.v";

/** Each stands after those that it requires. */
const modules = {
  "Runtime.Prelude": prelude,
  "Runtime.Address": address,
  "Tactic.Laws": laws,
  "Tactic.Hypotheses": hypotheses,
  "Tactic.Equations": equations,
  "Tactic.Backward": backward,
  "Tactic.Forward": forward,
  "Tactic.Tables": tables,
  "Tactic.Steps": steps,
  "Tactic.Search": search,
  "Tactic.Addresses": addressLaws,
  "Semantics.Model": model,
  "Semantics.Soundness": soundness,
  "Semantics.Rest": rest,
  "Semantics.Replay": replay,
  "Semantics.Finite": finite,
} as const;

export type LibraryModule = keyof typeof modules;

const moduleNames = Object.keys(modules) as LibraryModule[];

/** It speaks of a program's own types, so it is no module, and is always pasted. */
export const dynamicValues: string = dynamic.trim();

/** The comments around pasted modules. */
export const libraryBounds = {
  start: "(* The Coq library of vcgen. *)",
  end: "(* The end of the library. *)",
} as const;

const requireLine = /^From Vcgen Require Export (.*)\.\s+/m;

function withRequired(name: LibraryModule): LibraryModule[] {
  const required = (requireLine.exec(modules[name])?.[1]?.split(" ") ?? []) as LibraryModule[];
  return [name, ...required.flatMap(withRequired)];
}

/** The text of `wanted` and of all that they require. */
export function pasteLibrary(wanted: readonly LibraryModule[]): string {
  const needed = new Set(wanted.flatMap(withRequired));
  const texts = moduleNames.filter((name) => needed.has(name)).map((name) => modules[name].replace(requireLine, ""));
  return [libraryBounds.start, ...texts.map((text) => text.trim()), libraryBounds.end].join("\n\n");
}

/** Gives the same names as `pasteLibrary`, where the files of `libraryFiles` are compiled. */
export function requireLibrary(wanted: readonly LibraryModule[]): string {
  return `From Vcgen Require Import ${wanted.join(" ")}.`;
}

export const projectFile = "_CoqProject";

/** The library as a Coq project: each text by its path, in an order in which they compile. */
export function libraryFiles(): Map<string, string> {
  const sources = moduleNames.map((name): [string, string] => [`${name.replace(".", "/")}.v`, modules[name]]);
  const project = ["-Q . Vcgen", ...sources.map(([path]) => path), ""].join("\n");
  return new Map([...sources, [projectFile, project]]);
}

const declaration =
  /^\s*(?:#\[\w+\]\s*)?(Definition|Lemma|Theorem|Corollary|Fixpoint|Notation|Ltac|Module|Inductive|Variant|Record|Class|Instance) (\w+)/;

/** The names that some generated file declares at its top level. Mode and program must not change a user's names. */
export function libraryNames(): string[] {
  const topLevel = [...Object.values(modules), dynamic]
    .join("\n")
    .replace(/\(\*.*?\*\)/gs, "")
    .replace(/^Module (\w+)\..*?^End \1\./gms, "Module $1.");
  return topLevel.split(/\.\s/).flatMap((sentence) => {
    const [, keyword = "", name] = declaration.exec(sentence) ?? [];
    if (name === undefined) return [];
    if (!["Inductive", "Variant", "Record", "Class"].includes(keyword)) return [name];
    const members = [...sentence.matchAll(/(?::=|[|{;])\s*(\w+)/g)].map(([, member]) => member as string);
    return [name, ...members, ...eliminatorsOf(name)];
  });
}

/** The names that Coq makes up for an inductive type. */
export function eliminatorsOf(name: string): string[] {
  return ["ind", "sind", "rec", "rect"].map((suffix) => `${name}_${suffix}`);
}
