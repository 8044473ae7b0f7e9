// The JavaScript and the Coq meaning of each built-in of the dialect agree on generated arguments.
import fc from "fast-check";
import { expect, test } from "vitest";
import dynamicLibrary from "../../../coq/Runtime/Dynamic.v";
import prelude from "../../../coq/Runtime/Prelude.v";
import { rapidnet } from "../../../src/core/builtins/rapidnet.ts";
import { dynamicOf, variants } from "../../../src/core/dynamic.ts";
import { integer, ValuePool } from "../../../src/core/value.ts";
import { printType, printValue } from "../../../src/prove/coq/print/values.ts";
import { compileCoq } from "../../support/coq.ts";

const pool = new ValuePool();
const text = fc.constantFrom("", "a", "ab", "B", "é", "\u{ff5e}", "\u{1f600}");
const small = fc.integer({ min: -2, max: 3 });
const scalars = {
  int: fc.oneof({ arbitrary: small, weight: 5 }, fc.constantFrom(159, 1024, 2n ** 53n + 1n, -(2n ** 170n))),
  id: fc.oneof(fc.bigInt(0n, 3n), fc.constantFrom(2n ** 159n, 2n ** 160n - 1n)),
  real: fc.oneof(
    small.map((n) => n / 2),
    fc.integer().map((n) => n / 1000),
    fc.constantFrom(Number.MAX_VALUE, Number.MIN_VALUE, 3 * Number.MIN_VALUE, 2 ** 53, 1 + 2 ** -52, 2 ** -53),
  ),
  bool: fc.boolean(),
  ...Object.fromEntries(["string", "node", "key", "sig", "mac"].map((kind) => [kind, text])),
};

function values(type, depth = 0) {
  if (type.kind === "list" && depth > 1) return fc.constant(null);
  if (type.kind === "list")
    return fc.array(values(type.element, depth + 1), { maxLength: 3 }).map((items) => pool.list(items));
  if (type.kind !== "dynamic") return scalars[type.kind];
  const weights = { int: 8, real: 5, id: 5, string: 3, node: 3 };
  const tagged = Object.entries(variants).map(([tag, { payload }]) => ({
    arbitrary: (payload ? values(payload, depth) : fc.constant(null)).map((value) => dynamicOf(pool, tag, value)),
    weight: weights[tag] ?? 1,
  }));
  return fc.oneof(...tagged);
}

/** Their sums, differences, products or quotients lie just halfway between two doubles. */
const halfway = [
  [2 ** 53, 1],
  [2 ** 53 + 2, -1],
  [Number.MIN_VALUE, 0.5],
  [5 * Number.MIN_VALUE, 2],
];

function typeOf(scheme, any) {
  return scheme === "any" ? any : scheme.list ? { kind: "list", element: typeOf(scheme.list, any) } : { kind: scheme };
}

const phrase = (type, value) => `(${printValue(undefined, type, value).text})`;

/** The types of nodes and keys are strings here, so a list of them must say which it is. */
function argument(type, value) {
  if (type.kind !== "list") return phrase(type, value);
  return `(@id (${printType(undefined, type).text}) ${phrase(type, value)})`;
}

/** What Coq must be able to prove, given what the JavaScript gave. */
function goalFor({ meaning }, args, result) {
  const fill = (coq) => coq.replace(/\$(\d|A\b)/g, (_, n) => (n === "A" ? "Z.eq_dec" : args[n - 1]));
  if (meaning.kind === "term") return `(${fill(meaning.coq)}) = ${result}`;
  if (meaning.kind === "test")
    return `(${fill(meaning.coq)}) = ${result} /\\ (${fill(meaning.holds)} <-> ${result} = 1)`;
  const conditions = meaning.conditions.map(fill).join(" /\\ ");
  if (result === undefined)
    return `forall part${/\$/.test(conditions) ? "" : " : Z"}, ~ (${conditions.replace(/\$\w+/g, "part")})`;
  return `${conditions} /\\ ${fill(meaning.coq)} = ${result}`.replace(/\$\w+/g, result);
}

test("each built-in means in Coq what it does in JavaScript", async () => {
  const interpreted = rapidnet.filter(({ meaning }) => ["term", "test", "partial"].includes(meaning.kind));
  const goals = interpreted.flatMap((builtin) => {
    const takesItems = builtin.parameters[0]?.list === "any";
    const anys = takesItems ? [...Object.keys(scalars), "dynamic", { list: "node" }] : ["int"];
    return anys.flatMap((any) => {
      const types = builtin.parameters.map((scheme) => typeOf(scheme, typeOf(any)));
      const apply = builtin.javascript({ pool }, types);
      const numRuns = types.length > 1 ? (builtin.name.startsWith("f_dyn") ? 40 : 12) : takesItems ? 2 : 8;
      const samples = fc.sample(fc.tuple(...types.map((type) => values(type))), { seed: 7, numRuns });
      const onReals = builtin.parameters.join() === "real,real";
      return [...samples, ...(onReals ? halfway : [])].map((args) => {
        const result = apply(...args);
        if (builtin.result === "int" && result !== undefined) expect(result).toBe(integer(BigInt(result)));
        const shown = args.map((arg, index) => argument(types[index], arg));
        const goal = goalFor(builtin, shown, result === undefined ? result : phrase(typeOf(builtin.result), result));
        return `Goal ${goal}. Proof. agree ${builtin.name}. Abort.`;
      });
    });
  });
  const opaque = ["node", "key", "signature_value", "mac_value"].map(
    (name) => `Definition ${name} := string. Definition ${name}_eq_dec : decides_equality ${name} := string_dec.`,
  );
  const tactic = `Tactic Notation "agree" ident(name) :=
    solve [repeat apply conj; first [ vm_compute; reflexivity | intro; vm_compute; discriminate | lia ]]
    || fail "disagreement on" name.`;
  const { ok, output } = await compileCoq(
    [prelude, ...opaque, dynamicLibrary, "Unset Lia Cache.", tactic, ...new Set(goals)].join("\n"),
  );
  expect(ok, output).toBe(true);
  expect(interpreted.length).toBeGreaterThan(50);
});
