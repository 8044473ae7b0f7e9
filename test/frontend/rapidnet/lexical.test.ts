// Comments, tokens, literals and the preprocessor.
import { describe, expect, test } from "vitest";
import { codes, load, problems, simulate, valueAfter } from "./support.ts";

describe("the preprocessor", () => {
  test.each([
    ["a number", "#define TTL 30", "TTL", 30],
    ["a string", '#define TAG "x" // a tag', "TAG", "x"],
    ["a macro in a macro", "#define A B + 1\n#define B 2", "A", 3],
    ["no macro in a string", "#define A 1", '"A"', "A"],
    ["a negated macro", "#define A 1", "-A", -1],
    ["parameters", "#define TWICE(V) V + V\n#define ONE 1", "TWICE(TWICE(ONE))", 4],
    ["a bracket after a space", "#define A (1 + 2)", "10 - A", 7],
    ["further arguments", "#define CALL(F, ...) F(__VA_ARGS__)", "CALL(f_modulo, 7, 4)", 3],
    ["# and ##", "#define SHOW(A, B) #A + A ## B", "SHOW(1, 2)", "112"],
    ["a continued line", "#define A 1 + \\\n 2", "A", 3],
    ["#undef", "#define A 1\n#undef A\n#ifndef A\n#define A 2\n#endif", "A", 2],
    [
      "#if",
      "#define L 2\n#if L == 1\n#define A 1\n#elif defined(L) && 1 + L * 2 == 5\n#define A 2\n#else\n$\n#endif",
      "A",
      2,
    ],
    ["nested #if", "#if 0\n#if 1\n#define A 1\n#else\n#error no\n#endif\n#else\n#define A 5\n#endif", "A", 5],
    ["no define in a comment", "#define A 1\n/*\n#define A 2\n*/\n// #define A 3", "A", 1],
  ])("%s", (_, prelude, expression, value) => {
    expect(valueAfter(`X := ${expression}`, prelude)).toBe(value);
  });

  test("includes files, relative to the one that names them", () => {
    const files = {
      "p.olg": '#include "lib/a.h"\n#include "lib/a.h"\nout(@N, K) :- go(@N).',
      "lib/a.h": '#pragma once\n#include "b.h"\nr1 echo(@N) :- go(@N).',
      "lib/b.h": "#define K 4",
    };
    expect(simulate(files, "go(@a).").derived("out")).toEqual([["a", 4]]);
  });

  test("a misspelt macro is a variable, and a macro does not expand in itself", () => {
    expect(
      simulate("#define TTL 3\n#define V V\nout(@N, TLL, V) :- go(@N, TLL, V).", "go(@a, 1, 2).").derived("out"),
    ).toEqual([["a", 1, 2]]);
  });

  const doubling = Array.from({ length: 40 }, (_, n) => `#define M${n + 1} M${n} M${n}\n`).join("");
  test.each([
    ["#if 1\n", "unclosed-conditional 1:2"],
    ["#endif", "syntax 1:2"],
    ["#error stop here", "error-directive 1:2"],
    ["# a shell comment", "syntax 1:3"],
    ['#include "missing.h"', "unreadable-file 1:2"],
    ["#define F(A) A\nF(1, 2)", "macro-arguments 2:1"],
    [`#define D(x) x##x\n#define E(x) D(x)\n${"E(".repeat(40)}a${")".repeat(40)}`, "macro-too-large 3:53"],
    [`#define D(x) #x\n#define E(x) D(x)\n${"E(".repeat(40)}a${")".repeat(40)}`, "macro-too-large 3:53"],
    [`${doubling}M40`, "macro-too-large 41:1"],
    [{ "p.olg": '#include "p.olg"' }, "include-cycle 1:2"],
  ])("refuses bad directive %#", (source, problem) => {
    expect(problems(source)).toEqual([problem]);
  });
});

describe("tokens", () => {
  test("there are three kinds of comment, and /* does not nest", () => {
    expect(valueAfter("X := 1 /* a /* b */ + 2 // + 4\n %% + 8\n")).toBe(3);
  });

  test("a character that starts no token is skipped, with a warning", () => {
    expect(valueAfter("X := $1")).toBe(1);
    expect(problems("out(@N) :- go(@N, A), A === 1.")).toEqual(["skipped-character 1:27"]);
  });

  test("names take digits and underscores, and each _ is fresh", () => {
    const run = simulate("r_1 out_2(@N_1) :- go_3(@N_1, _, _).", "go_3(@a, 1, 2).");
    expect([run.derived("out_2"), run.codes]).toEqual([[["a"]], []]);
  });

  test("the words of .sl and of Coq are free", () => {
    const run = simulate("forall send(@N, Type) :- recv(@N, Type).\nhonest(@N) :- send(@N, S).", "recv(@a, 1).");
    expect(run.derived("honest")).toEqual([["a"]]);
  });

  test.each([
    ["7", 7],
    ["-7", -7],
    ["0x1f", 31],
    ["0x1e + 1", 31],
    ["010", 8],
    ["2.5", 2.5],
    ["f_typeOf(1e3) + 1e3", "real1000"],
    ["3.14159265", Number("3.14159")],
    ["f_typeOf(0x1fI) + 0x1fI", "id1f"],
    [String.raw`"a\n\r\t\f\"\\\q"`, 'a\n\r\t\f"\\q'],
    ["infinity", -1],
    ["5 - -1", 6],
  ])("the literal %s", (expression, value) => {
    expect(valueAfter(`X := ${expression}`)).toBe(value);
  });

  test.each([
    ["010", "octal"],
    ["3.14159265", "real-cut"],
    ["4294967296", "wide-integer"],
    ["A-1", "beyond-rapidnet"],
    ["7U", "bad-number"],
    ["09", "bad-number"],
    ["1e999", "bad-number"],
    ["null", "syntax"],
    ["true", "syntax"],
    ["f_sign_asym(A)", "syntax"],
    ["A & 1", "unsupported"],
    ['"open', "unclosed-string"],
    ["1 /* open", "unclosed-comment"],
    [`${"(".repeat(5000)}1`, "too-deep"],
  ])("reports expression %#", (expression, code) => {
    expect(codes(`out(@N, X) :- go(@N, A), X := ${expression}.`)).toEqual([code]);
  });

  test("an error does not hide those in later clauses", () => {
    expect(problems("a(@N) :- b(@N) c(@N).\nd(@N) :- .")).toEqual(["syntax 1:16", "syntax 2:10"]);
    expect(load("").ok).toBe(true);
  });
});

test.each([
  ["r1 0.8 likes(@N, X) :- knows(@N, X).", "fork-only 1:4"],
  ["r1 answer(@N, P) :- ask(@N, L, R, W), P := f_pRULE(L, N, R, W).", "fork-only 1:44"],
])("%s belongs to a fork", (source, problem) => {
  expect(problems(source)).toEqual([problem]);
});
