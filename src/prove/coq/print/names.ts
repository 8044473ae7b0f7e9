import type { ScalarKind, Type } from "../../../core/type.ts";
import type { Theory } from "../../logic/theory.ts";
import { instanceKey, type Usage } from "../../logic/usage.ts";
import { Namespace } from "./identifiers.ts";
import { eliminatorsOf } from "./library.ts";

/** Something that a generated file names, and the program's names that identify it. */
export type Subject =
  | readonly ["type" | "function" | "predicate" | "assumption" | "hypothesis" | "claim", name: string]
  | readonly ["atom" | "recv" | "send" | "tuple", relation: string]
  | readonly ["builtin" | "check" | "checked", instance: string]
  | readonly ["case", predicate: string, name: string]
  | readonly ["invariant" | "honest", stage: string, relation: string]
  | readonly ["lemma", stage: string, firing: number]
  | readonly ["fires", firing: number]
  | readonly ["stage_invariant" | "stage_theorem" | "rest_invariants" | "rest_theorem", stage: string]
  | readonly ["constructor", name: string]
  | readonly ["row" | "support" | "unique" | "past", relation: string]
  | readonly ["closure", rule: string]
  | readonly ["rest_invariant" | "rest_honest", stage: string, relation: string]
  | readonly ["rest_lemma", stage: string, rule: string]
  | readonly ["rest", part: "guard" | "time" | "supports" | "settled"];

export interface Names {
  readonly namespace: Namespace;
  /** Whether an `if` says what its test decides. RapidNet's dialect was released comparing the test with 0. */
  readonly hasPlainTests: boolean;
  of(...subject: Subject): string;
  subjectOf(coqName: string): Subject | undefined;
}

export const scalarNames: Readonly<Record<ScalarKind, string>> = {
  node: "node",
  int: "Z",
  time: "time",
  string: "string",
  bool: "bool",
  ip: "ip",
  cidr: "cidr",
  key: "key",
  sig: "signature_value",
  mac: "mac_value",
  real: "real",
  id: "ring_id",
  dynamic: "dynamic",
};

export const eventOf = (atom: string): string => `${atom}_event`;
export const equalityOf = (type: string): string => `${type}_eq_dec`;

export function inStage(stage: string, name: string): string {
  return stage === "" ? name : `${stage}_${name}`;
}

function typeWord(type: Type): string {
  if (type.kind === "list") return `${typeWord(type.element)}_list`;
  if (type.kind === "tuple") return type.items.map(typeWord).join("_");
  return type.kind === "abstract" || type.kind === "variant" ? type.name : type.kind === "time" ? "int" : type.kind;
}

/** Where two want one name, the earlier here keeps it. Both modes name everything, so that they agree. */
export function nameEverything(theory: Theory, usage: Usage): Names {
  const namespace = new Namespace();
  const table = new Map<string, string>();
  const subjects = new Map<string | undefined, Subject>();
  const declare = (subject: Subject, wanted: string, derived?: (name: string) => string[]): void => {
    table.set(subject.join(" "), namespace.declare(wanted, subject[0], derived));
    subjects.set(table.get(subject.join(" ")), subject);
  };
  const withEvent = (name: string): string[] => [eventOf(name)];
  const relations = [...theory.program.relations.keys()];
  const stages = theory.steps.filter((step) => step.kind === "stage");

  for (const name of ["any_tuple", "any_check", "rule_fires"].flatMap(eliminatorsOf)) namespace.declared.add(name);
  for (const step of theory.steps) if (step.kind !== "stage") declare(["claim", step.name], step.name);
  for (const { name: stage, lemmas } of stages) {
    for (const [index, { firing }] of lemmas.entries()) declare(["lemma", stage, index], inStage(stage, firing.name));
  }
  for (const name of relations) declare(["atom", name], name, withEvent);
  for (const { name, kind } of theory.predicates) {
    declare(["predicate", name], name, kind === "inductive" ? eliminatorsOf : undefined);
  }
  for (const { name } of theory.assumptions) declare(["assumption", name], name);
  for (const { name } of theory.functions) declare(["function", name], name);
  for (const name of theory.program.abstractTypes) declare(["type", name], name, (type) => [equalityOf(type)]);
  for (const { name, cases } of theory.program.variants) {
    declare(["type", name], name, (type) => [equalityOf(type), ...eliminatorsOf(type)]);
    for (const each of cases) declare(["constructor", each.name], each.name);
  }
  for (const predicate of theory.predicates) {
    if (predicate.kind === "inductive")
      for (const { name } of predicate.cases) declare(["case", predicate.name, name], name);
  }
  for (const name of relations) {
    declare(["recv", name], `recv_${name}`, withEvent);
    declare(["send", name], `send_${name}`);
  }
  for (const [key, { name, any }] of usage.instances)
    declare(["builtin", key], any ? `${name}_${typeWord(any)}` : name);
  for (const [key, { check, message }] of usage.checks) {
    declare(["check", key], `${check}_${typeWord(message)}`, withEvent);
  }
  for (const { name: stage, invariants } of stages) {
    for (const { relation } of invariants) {
      declare(["invariant", stage, relation], inStage(stage, `${relation}_inv`));
      declare(["honest", stage, relation], inStage(stage, `${relation}_honest`));
    }
  }

  for (const name of relations) declare(["tuple", name], `${name}_tuple`);
  for (const { check, message } of usage.checks.values()) {
    declare(["checked", instanceKey(check, message)], `${check}_${typeWord(message)}_check`);
  }
  for (const [index, { name }] of theory.firings.entries()) declare(["fires", index], `${name}_fires`);
  for (const { name } of theory.assumptions) declare(["hypothesis", name], `${name}_assumed`);
  for (const { name } of stages) {
    declare(["stage_invariant", name], inStage(name, "invariants"));
    declare(["stage_theorem", name], inStage(name, "invariants_hold"));
  }

  // The one name serves a static row in the history and at rest.
  for (const { name, static: isStatic } of theory.program.relations.values()) {
    if (isStatic) table.set(`row ${name}`, table.get(`atom ${name}`) as string);
  }
  if (theory.rest !== undefined) {
    const parts = [
      ["guard", "At_rest"],
      ["time", "rest_time"],
      ["supports", "rule_supports"],
      ["settled", "nothing_to_do"],
    ] as const;
    for (const [part, wanted] of parts) declare(["rest", part], wanted);
    for (const { relation } of theory.rest.tables) {
      for (const role of ["row", "support", "unique", "past"] as const)
        declare([role, relation.name], `${relation.name}_${role}`);
    }
    for (const { rule } of theory.rest.closures) declare(["closure", rule.name], `${rule.name}_closure`);
    for (const { name: stage, atRest } of stages) {
      for (const { firing } of atRest.lemmas)
        declare(["rest_lemma", stage, firing.name], inStage(stage, `${firing.name}_at_rest`));
      for (const { relation } of atRest.invariants) {
        declare(["rest_invariant", stage, relation], inStage(stage, `${relation}_rest_inv`));
        declare(["rest_honest", stage, relation], inStage(stage, `${relation}_rest_honest`));
      }
      declare(["rest_invariants", stage], inStage(stage, "rest_invariants"));
      declare(["rest_theorem", stage], inStage(stage, "rest_invariants_hold"));
    }
  }

  return {
    namespace,
    subjectOf: (coqName) => subjects.get(coqName),
    hasPlainTests: !theory.program.file.path.endsWith(".olg"),
    of(...subject) {
      const name = table.get(subject.join(" "));
      if (name === undefined) throw new Error(`no Coq name for ${subject.join(" ")}`);
      return name;
    },
  };
}
