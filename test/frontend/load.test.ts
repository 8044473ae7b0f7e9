import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadProgram, understand } from "../../src/frontend/load.ts";
import { renderDiagnostic, resultOf } from "../../src/source/diagnostic.ts";
import { placeOf } from "../../src/source/position.ts";
import { sourceFromText } from "../../src/source/read.ts";
import { scratch } from "../support/cli.ts";

/** The first file is the program. None is on the disk. */
function understood(files) {
  const read = (path) => (path in files ? resultOf(sourceFromText(path, files[path])) : undefined);
  return understand(read(Object.keys(files)[0]).value, { read });
}

const places = ({ diagnostics }) => diagnostics.map(({ code, place }) => `${place.path}:${place.line} ${code}`);

describe("imports", () => {
  test("are relative to their file, are read once, and come first", () => {
    const { program } = understood({
      "main.sl": 'theorem last: true. import "lib/a.sl". import "lib/b.sl". m p(@N, one) :- q(@N).',
      "lib/a.sl": 'import "../base.sl". theorem a: true.',
      "lib/b.sl": 'import "./a.sl". import "../base.sl". theorem b: true.',
      "base.sl": "type number = one | two. r s(@N, X) :- p(@N, X).",
    });
    expect(program.imports.map(({ path }) => path)).toEqual(["base.sl", "lib/a.sl", "lib/b.sl"]);
    expect(program.rules.map(({ name }) => name)).toEqual(["r", "m"]);
    expect(program.claims.flatMap(({ name }) => name ?? [])).toEqual(["a", "b", "last"]);
    expect(program.relations.get("p").kind).toBe("derived");
  });

  test("a file is one file under any link", () => {
    const folder = scratch({ "main.sl": 'import "a.sl". import "b.sl".', "a.sl": "r p(@N)." });
    symlinkSync("a.sl", join(folder, "b.sl"));
    expect(loadProgram(join(folder, "main.sl")).value.rules).toHaveLength(1);
  });

  test("a module's one stage is named after its file", () => {
    const { program } = understood({
      "main.sl": 'import "my-lib.sl". s q(@N) :- p(@N). invariant q(@N): true.',
      "my-lib.sl": "r p(@N). invariant p(@N): true.",
    });
    expect(program.claims.map(({ name }) => name)).toEqual(["my_lib", undefined]);
  });

  test("a cycle is shown", () => {
    const result = understood({ "a.sl": 'import "b.sl".', "b.sl": 'import "c.sl".', "c.sl": '\nimport "a.sl".' });
    expect(places(result)).toEqual(["c.sl:2 import-cycle"]);
    expect(renderDiagnostic(result.diagnostics[0])).toMatch(/a\.sl -> b\.sl -> c\.sl -> a\.sl.*hint:/s);
    expect(places(understood({ "a.sl": 'import "a.sl".' }))).toEqual(["a.sl:1 import-cycle"]);
  });

  test.each([
    ["input p(@node).", "input p(@node, int)."],
    ["type t = a | b.", "type t = c | d."],
    ["const C = 1.", "const C = 2."],
    ["function f(int): int.", "function f(X) = X + 1."],
    ["define d := true.", "define d := false."],
    ["r p(@N).", "r q(@N)."],
    ["theorem t: true.", "test t: true."],
  ])("a name that two files declare is refused, with both places: %s", (first, second) => {
    const result = understood({ "main.sl": `import "lib.sl".\n${second}`, "lib.sl": first });
    expect(places(result)).toEqual(["main.sl:2 duplicate-name"]);
    expect(renderDiagnostic(result.diagnostics[0])).toMatch(/lib\.sl:1:\d+: note.*hint:/s);
  });

  test("an error names the file in which it stands", () => {
    expect(places(understood({ "main.sl": 'import "lib.sl".', "lib.sl": "\n\np(@N, X)." }))).toEqual([
      "lib.sl:3 unbound-variable",
    ]);
  });

  test("a missing file is the only error, though its names are used", () => {
    expect(places(understood({ "main.sl": '\nimport "lib.sl".\ninput p(@node, role). q(@N, f_x(1)).' }))).toEqual([
      "main.sl:2 unreadable-file",
    ]);
  });
});

describe("after errors", () => {
  const text = [
    "input cost(@node, int).",
    "function f_broken(X) = X + .",
    'a(@N, X) :- cost(@N, X), X == "dear".',
    "b(@N, Total) :- cost(@N, C), Total := C + 1, f_broken(C) == 1.",
  ].join("\n");

  test("a syntax error in one clause stands beside a type error in another, and causes none", () => {
    const result = understood({ "main.sl": text });
    expect(places(result)).toEqual(["main.sl:2 syntax", "main.sl:3 type-clash"]);
    expect([result.program, result.clauses.length]).toEqual([undefined, 3]);
  });

  test("the names of the other clauses have their types and definitions", () => {
    const where = (span) => `${placeOf(span).line}:${placeOf(span).column}`;
    const mentions = understood({ "main.sl": text }).mentions();
    const at = (place) => mentions.find(({ span }) => where(span) === place);
    expect([at("4:39").type, where(at("4:39").definition)]).toEqual(["int", "4:26"]);
    expect([at("4:17").kind, where(at("4:17").definition)]).toEqual(["relation", "1:7"]);
  });

  test("no cut through a program with every form gives an exception", () => {
    const whole = `import "lib.sl". static input k(@node, t). message m(@node, node, t) from 2. pki pub, priv.
      function f(L: list(int)): int = match L with | [] => 0 | X :: R => X + f(R) end.
      r m(@M, N, if d(X) or X < 1 then a else b(X)) :- e(@N, M, X), not (k(@N, b(Y)), Y > X), (X == 1 or k(@N, a)).
      s best(@N, min<(X, f_number(M))>) :- m(@N, M, b(X)). invariant best(@N, B) at rest: B >= (0, 0).
      test t: forall N T, ~ holds(k(@N, a))@T. theorem u by induction on L using t0: forall L, f(L) >= 0.`;
    const lib = "type t = a | b(int). define d(X) := X > 5. assume t0: true.";
    expect(places(understood({ "main.sl": whole, "lib.sl": lib }))).toEqual([]);
    const tokens = whole.match(/"[^"]*"|\w+|[^\w\s()[\],]+|\S/g);
    for (const at of tokens.keys()) {
      for (const damaged of [tokens.slice(0, at), tokens.toSpliced(at, 1)]) {
        const result = understood({ "main.sl": damaged.join(" "), "lib.sl": lib });
        result.mentions();
        for (const { message, place } of result.diagnostics)
          expect([place === undefined, /undefined|Expecting/.test(message)], damaged.join(" ")).toEqual([false, false]);
      }
    }
  });
});

test("100,000 carriage returns are so many lines", () => {
  expect(places(understood({ "main.sl": `p(@N).${"\r".repeat(100_000)}q(` }))).toEqual(["main.sl:100001 syntax"]);
});
