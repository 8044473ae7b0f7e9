// If a built-in's JavaScript and its Coq meaning differ, the proofs are about another program than the one that runs.

import fc from "fast-check";
import { expect, test } from "vitest";
import { rapidnet } from "../../src/core/builtins/rapidnet.ts";
import { builtins } from "../../src/core/builtins/table.ts";
import { showValue, valueFromJson, valueToJson } from "../../src/core/json.ts";
import { ValuePool } from "../../src/core/value.ts";
import { pasteLibrary } from "../../src/prove/coq/print/library.ts";
import { printEquality, printType, printValue } from "../../src/prove/coq/print/values.ts";
import { coqOutput } from "../support/coq.ts";
import { jsonOf } from "./arbitrary.ts";

const callsEach = Number(process.env.VCGEN_RUNS ?? 24);
const pool = new ValuePool();
const int = { kind: "int" };
const anyTypes = [
  int,
  { kind: "string" },
  { kind: "list", element: int },
  { kind: "tuple", items: [int, { kind: "bool" }] },
];
const all = [...new Set(builtins.values())];

function typeOf(scheme, any) {
  if (scheme === "any") return any;
  return typeof scheme === "string" ? { kind: scheme } : { kind: "list", element: typeOf(scheme.list, any) };
}

function callsOf(builtin, count) {
  const arguments_ = fc.constantFrom(...anyTypes).chain((any) => {
    const types = builtin.parameters.map((scheme) => typeOf(scheme, any));
    return fc.tuple(...types.map((type) => jsonOf(type))).map((json) => ({ any, types, json }));
  });
  const calls = fc.sample(fc.noBias(arguments_), { seed: 7, numRuns: count }).map(({ any, types, json }) => {
    const args = json.map((each, at) => valueFromJson(types[at], each, pool));
    const apply = () => builtin.javascript({ pool }, types)(...args);
    const text = `${builtin.name}(${args.map((arg, at) => showValue(types[at], arg)).join(", ")})`;
    return { builtin, any, types, args, apply, text, result: apply(), resultType: typeOf(builtin.result, any) };
  });
  return [...new Map(calls.map((call) => [call.text, call])).values()];
}

/** Each kind of result that a built-in gave is kept, so that rare ones such as "no value" are compared too. */
function variedCalls(builtin) {
  const groups = new Map();
  for (const call of callsOf(builtin, 10 * callsEach)) {
    const outcome = [undefined, 0, 1].indexOf(call.result);
    groups.set(outcome, [...(groups.get(outcome) ?? []), call]);
  }
  return [...groups].flatMap(([outcome, calls]) => calls.slice(0, outcome === -1 ? callsEach : callsEach / 3));
}

/** What Coq must be able to prove, if it agrees that the call has that result. */
function agreement({ builtin: { meaning }, any, types, args, result, resultType }) {
  const typed = (type, value) => `(${printValue(undefined, type, value).text} : ${printType(undefined, type).text})`;
  const fill = (text) =>
    text.replace(/\$(\w+)/g, (_, hole) => {
      if (/^\d/.test(hole)) return typed(types[hole - 1], args[hole - 1]);
      return hole === "A" ? `(${printEquality(undefined, any).text})` : hole;
    });
  const gives = result === undefined ? "False" : `(${fill(meaning.coq)}) = ${typed(resultType, result)}`;
  if (meaning.kind === "term") return [gives];
  if (meaning.kind === "test") return [gives, `${result === 1 ? "" : "~"} (${fill(meaning.holds)})`];
  const parts = Object.entries(meaning.parts).map(
    ([name, scheme]) => `(${name} : ${printType(undefined, typeOf(scheme, any)).text})`,
  );
  const bind = (quantifier) => (parts.length === 0 ? "" : `${quantifier} ${parts.join(" ")}, `);
  const conditions = meaning.conditions.map((condition) => `(${fill(condition)})`).join(" /\\ ");
  return [`${bind("forall")}${conditions} -> ${gives}`, ...(result === undefined ? [] : [bind("exists") + conditions])];
}

// The parts of a partial meaning are found by splitting lists; all else is computation.
const tactics = String.raw`
Ltac split_lists :=
  repeat match goal with
  | H : _ /\ _ |- _ => destruct H
  | H : ?a = ?b |- _ => discriminate H
  | H : _ :: _ = _ :: _ |- _ => injection H; clear H; intros; subst
  | H : _ = ?front ++ _ |- _ => is_var front; destruct front; cbn [app] in H
  end.
Ltac compute_all := vm_compute in *; solve [reflexivity | intuition (discriminate || congruence)].
Ltac witness :=
  lazymatch goal with
  | |- exists _ : list _, _ =>
      (eexists [] + eexists [_] + eexists [_; _] + eexists [_; _; _] + eexists [_; _; _; _] + eexists); witness
  | |- exists _, _ => eexists; witness
  | |- _ /\ _ => split; witness
  | |- _ => first [reflexivity | compute_all]
  end.
Ltac agrees := lazymatch goal with
  | |- exists _, _ => witness
  | |- forall _, _ => intros; split_lists; subst; compute_all
  | |- _ => compute_all
  end.
`;

/** The calls on which Coq does not confirm the result. */
async function disagreements(calls) {
  const checks = calls.flatMap((call, index) =>
    agreement(call).map((claim) => `Goal ${claim}. first [solve [agrees] | idtac "differs ${index}"]. Abort.`),
  );
  const output = await coqOutput([pasteLibrary(["Runtime.Prelude", "Runtime.Address"]), tactics, ...checks].join("\n"));
  return [...new Set([...output.matchAll(/^differs (\d+)/gm)].map(([, index]) => calls[index]))];
}

// test/frontend/rapidnet/builtins.test.ts does the same for those of RapidNet's dialect.
test("every built-in with a meaning in Coq computes the same there", async () => {
  const calls = all.filter((each) => "coq" in each.meaning && !rapidnet.includes(each)).flatMap(variedCalls);
  // Wrong on purpose, to show that the comparison can fail in each way.
  const wrong = (name, fits, result) => ({ ...calls.find((call) => call.builtin.name === name && fits(call)), result });
  const planted = [
    wrong("+", ({ result }) => result !== 77, 77),
    wrong("/", ({ result }) => result === undefined, 0),
    wrong("f_last", ({ result }) => result !== undefined, undefined),
    wrong("f_item", ({ any, result }) => any === int && result !== undefined && result !== 77, 77),
    wrong("f_member", ({ result }) => result === 1, 0),
  ];
  const found = await disagreements([...planted, ...calls]);
  expect(found.map(({ text }) => text)).toEqual(planted.map(({ text }) => text));
});

test("a built-in that Coq leaves uninterpreted is a function, and total unless it says otherwise", () => {
  // Those that give keys and seals ask the run's cryptography, which has tests of its own.
  const pure = all.filter(
    ({ meaning, result }) => meaning.kind === "uninterpreted" && !["key", "sig", "mac"].includes(result),
  );
  for (const { builtin, apply, result, text } of pure.flatMap((builtin) => callsOf(builtin, callsEach))) {
    expect(apply(), text).toBe(result);
    if (!builtin.meaning.partial) expect(result, text).toBeDefined();
  }
});

test("every result is the one representation of a value of its type", () => {
  for (const builtin of all.filter(({ meaning }) => "coq" in meaning)) {
    for (const { result, resultType, text } of callsOf(builtin, 2 * callsEach)) {
      if (result !== undefined)
        expect(valueFromJson(resultType, valueToJson(resultType, result, "exact"), pool), text).toBe(result);
    }
  }
});
