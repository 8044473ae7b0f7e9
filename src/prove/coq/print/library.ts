// The hand-written Coq that generated files carry, so that plain `coqc` compiles them anywhere.
import address from "../../../../coq/Address.v";

import dynamic from "../../../../coq/Dynamic.v";
import prelude from "../../../../coq/Prelude.v";
import semantics from "../../../../coq/Semantics.v";
import soundness from "../../../../coq/SemanticsProof.v";
import replay from "../../../../coq/SemanticsReplay.v";
import { tacticLibrary } from "../guidance.ts";

export const library = { prelude, address, dynamic, tactic: tacticLibrary, semantics, soundness, replay } as const;

const declaration =
  /^\s*(?:#\[\w+\]\s*)?(Definition|Lemma|Theorem|Corollary|Fixpoint|Notation|Ltac|Module|Inductive|Variant|Record|Class|Instance) (\w+)/;

/** The names that some generated file declares at its top level. Mode and program must not change a user's names. */
export function libraryNames(): string[] {
  const topLevel = Object.values(library)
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
