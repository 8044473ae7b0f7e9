// Random programs that mix types freely: none is refused, and precise types change nothing that they compute.
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratch, vcgen } from "../../support/cli.ts";
import { compileCoq } from "../../support/coq.ts";
import { load, simulate, table } from "./support.ts";

const leaf = fc.constantFrom("A", "A", "A", "B", "B", "B", "N", "E", "0", "2", "1.5", '"s"', '"a"', "0x3I");
const unary = ["f_append", "f_size", "f_last", "f_removeFirst", "f_typeOf", "f_sha1", "f_strlen"];
const binary = ["f_concat", "f_member", "f_item", "f_prepend", "f_modulo", "f_pIDB"];
const operators = ["+", "+", "+", "+", "-", "*", "/", "<<", "==", "!=", "<", ">="];

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    leaf,
    fc.tuple(fc.constantFrom(...unary), tie("expression")).map(([name, a]) => `${name}(${a})`),
    fc.tuple(fc.constantFrom(...binary), tie("expression"), leaf).map(([name, a, b]) => `${name}(${a}, ${b})`),
    fc.tuple(tie("expression"), fc.constantFrom(...operators), leaf).map((parts) => `(${parts.join(" ")})`),
    fc.tuple(leaf, fc.constantFrom(...operators), leaf).map((parts) => `(${parts.join(" ")})`),
    fc.tuple(leaf, leaf).map(([a, b]) => `(A in (${a}, ${b}] || B == ${a})`),
  ),
}));

const layers = [0, 1, 2];

/** Each table is computed from the one before it, sometimes joined with the first. */
const programs = fc
  .tuple(...layers.map(() => fc.array(fc.tuple(expression, leaf, fc.boolean()), { minLength: 1, maxLength: 3 })))
  .map((rulesByLayer) => {
    const rules = rulesByLayer.flatMap((choices, layer) =>
      choices.map(([first, second, joins]) => {
        const join = joins && layer > 1 ? ", t1(@N, C, A)" : "";
        return `t${layer + 1}(@N, X, Y) :- t${layer}(@N, A, B)${join}, E := f_empty(), X := ${first}, Y := ${second}.`;
      }),
    );
    const tables = [...layers, 3].map((layer) => table(`t${layer}`, "1,2,3"));
    return [...tables, "t0(@N, 1, L) :- go(@N), L := f_append(N).", ...rules].join("\n");
  });

const allDynamic = [...layers, 3].map((layer) => `derived t${layer}(@node, dynamic, dynamic).`).join("\n");

test("inferred types give the same tables as dynamic ones", () => {
  let filled = 0;
  const agrees = fc.property(programs, (program) => {
    const [inferred, dynamic] = [program, { "p.olg": program, "p.claims.sl": allDynamic }].map((source) => {
      const run = simulate(source, "go(@a).");
      return layers.map((layer) =>
        run
          .rows(`t${layer + 1}`)
          .map((row) => JSON.stringify(row))
          .sort(),
      );
    });
    expect(inferred).toEqual(dynamic);
    filled += Number(inferred[2].length > 0);
  });
  fc.assert(agrees, { seed: 11, numRuns: 40 });
  expect(filled).toBeGreaterThan(5);
});

test("their Coq compiles", async () => {
  const renamed = fc.sample(programs, { seed: 5, numRuns: 4 }).map((text, at) => text.replace(/\bt(\d)/g, `p${at}t$1`));
  const generated = await vcgen([`${scratch({ "p.olg": renamed.join("\n") })}/p.olg`, "--certified"]);
  const { ok, output } = await compileCoq(generated.stdout);
  expect([generated.exitCode, ok], output).toEqual([0, true]);
});

test("a damaged program gets diagnostics with positions, and never an exception", () => {
  const words =
    `#define T 3 \n ${table("t", "1, 2:str", "T")} At N: r1 N says m(a_MIN<K>)@P :- periodic(N, E, T), t(N, K, P), K in (1, 5].
    r2 delete t(N, K, W) :- W says m(K), J := f_size(L) + "s", !J == 0x1I.`.split(/(?=[^\w"]|(?<=[^\w"]))/);
  const edits = fc.array(fc.tuple(fc.nat(words.length - 1), fc.constantFrom("", ...words)), { maxLength: 3 });
  const survives = fc.property(edits, (changes) => {
    const { diagnostics } = load(changes.reduce((text, [at, word]) => text.with(at, word), words).join(""));
    expect(diagnostics.every(({ place }) => place !== undefined)).toBe(true);
  });
  fc.assert(survives, { seed: 3, numRuns: 250 });
});
