import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { editor, placeOf } from "./neovim.ts";

const base = `type role = customer | peer.
input link(@node, node, role).
function f_rank(R: role): int = match R with | customer => 1 | peer => 2 end.
`;
const main = `import "base é.sl".
// Says hello.
r1 hello(@M, N, f_rank(R)) :- /* 🙂 */ link(@N, M, R), R != peer.
r2 heard(@N, M, C) :- hello(@N, M, C).
stage one.
invariant heard(@N, M, C): true.
`;
const project = {
  "main.sl": main,
  "base é.sl": base,
  "more/other.sl": 'import "../base é.sl".\r\no1 near(@N, M) :- link(@N, M, peer).\r\n',
  "stranger.sl": "s1 far(@N) :- link(@N).\n",
  "main-small.facts": "link(@a, b, peer).\n",
};
const brief = (marks) => marks.map((mark) => `${placeOf(mark)} ${mark.code}`);

test("shows several errors as one types, also those that an import or the disk brings", async () => {
  const { call, marks, folder } = await editor(project);
  expect(await marks()).toEqual([]);
  await call("type", main.replace("R != peer", "R != 7").replace("hello(@N, M, C)", "hello(@N M, C)"));
  expect(brief(await marks())).toEqual([":3:61 type-clash", ":4:32 syntax"]);
  await call("type", main);
  expect(await marks()).toEqual([]);

  writeFileSync(join(folder, "base é.sl"), `${base}const K = .\n`);
  const [foreign] = await marks(["syntax"]);
  expect([placeOf(foreign), foreign.message]).toEqual([":1:8", expect.stringMatching(/^base é.sl:4: /)]);
  await call("open", "base é.sl");
  await call("type", base.replace("node, role", "role"));
  await call("open", "main.sl");
  expect(brief(await marks(["wrong-arity"]))).toEqual([":3:40 wrong-arity"]);
});

test("gives types, definitions, references, an outline and completions", async () => {
  const { call, list } = await editor(project);
  const hover = async (text) => (await call("ask", "hover", text)).contents.value;
  expect([await hover("link"), await hover("hello(@M"), await hover("R != "), await hover("f_rank")]).toEqual([
    "input link(@node, node, role)",
    "message hello(@node, node, int)",
    "R: role",
    "function f_rank(role): int",
  ]);
  const places = async (...question) => (await list("ask", ...question)).map(placeOf).sort();
  expect(await places("definition", "peer")).toEqual(
    ["base%20%c3%a9.sl:1:24"].map((each) => expect.stringMatching(RegExp(each, "i"))),
  );
  expect(await places("definition", "base")).toEqual([expect.stringMatching(/^base.*:1:1$/)]);
  const context = { includeDeclaration: false };
  expect(await places("references", "link", { context })).toEqual([
    "main-small.facts:1:1",
    "main.sl:3:40",
    "other.sl:2:19",
  ]);
  expect(await places("references", "C) :-", { context: { includeDeclaration: true } })).toEqual([
    "main.sl:4:17",
    "main.sl:4:36",
  ]);

  const outline = await list("ask", "documentSymbol", "");
  expect(outline.map(({ name, children }) => children?.map((each) => `${name}/${each.name}`) ?? name)).toEqual([
    "base é.sl",
    "r1",
    "r2",
    ["one/heard"],
  ]);

  await call("type", `${main}r3 x(@Here, Cost) :- heard(@Here, _, Cost), li; // note`);
  const offered = async (text) => (await list("ask", "completion", text)).map(({ label }) => label);
  expect(await offered(";")).toEqual(expect.arrayContaining(["link", "Cost", "f_rank", "f_size", "peer", "not"]));
  expect(await offered(";")).not.toContain("M");
  expect(await offered("r3")).toContain("theorem");
  expect(await offered("note")).toEqual([]);
});

test("renames across imports and scenarios, and refuses what would change a meaning", async () => {
  const { call, folder } = await editor(project);
  const rename = (text, newName) => call("ask", "rename", text, { newName });
  expect((await rename("R != ", "M")).error).toMatch(/would break main.sl/);
  expect((await rename("M, C) :-", "N")).error).toMatch(/is 'N' taken/);
  expect((await rename("link", "a b")).error).toMatch(/letters, digits/);
  await call("apply", await rename("link", "wire"));
  await call("apply", await rename("peer", "equal"));
  await call("command", "wall");
  for (const [name, text] of Object.entries(project)) {
    const expected = name === "stranger.sl" ? text : text.replaceAll("link", "wire").replaceAll("peer", "equal");
    expect(readFileSync(join(folder, name), "utf8")).toBe(expected);
  }
  await call("type", `${await call("text")}\nr3 x(@N) :- wire(@N`);
  expect((await rename("wire", "link")).error).toMatch(/main.sl has errors/);
});

test("inserts the declarations that are missing", async () => {
  const { call, list, marks } = await editor({ ...project, "main.sl": `${main}r3 tag(@N, X) :- label(@N, X).\n` });
  const range = { start: { line: 2, character: 0 }, end: { line: 2, character: 0 } };
  const actions = () => list("ask", "codeAction", "", { range, context: { diagnostics: [] } });
  await call("apply", (await actions())[0].edit);
  expect(await call("text")).toMatch(
    /sl"\.\ntype \w+\.\nmessage hello\(@M: node, N: node, C: int\)\.\n(.*\n){3}\n\/\/ Says/,
  );
  expect([await marks(), await actions()]).toEqual([[], []]);
});

test("types a scenario against its program, wherever that is", async () => {
  const { call, list, marks } = await editor({ "run/a.facts": "link(@a, b, 3).\n", ...project });
  expect(brief(await marks())).toEqual([":1:1 no-program"]);
  await call("type", "// vcgen run main.sl\nlink(@a, b, 3).\nlnik(@a).\nlink(@a b).");
  expect((await marks()).map(placeOf).sort()).toEqual([":2:13", ":3:1", ":4:9"]);
  expect((await call("ask", "hover", "link")).contents.value).toBe("input link(@node, node, role)");
  expect((await list("ask", "completion", "lnik")).map(({ label }) => label)).toEqual(
    expect.arrayContaining(["link", "attacker"]),
  );
});

test("serves a RapidNet program and its claims as one", async () => {
  const olg =
    "materialize(link, infinity, infinity, keys(1,2)).\nmaterialize(near, infinity, infinity, keys(1,2)).\nr1 near(@N, M) :- link(@N, M).\n";
  const { call, list, marks } = await editor({
    "p.olg": olg,
    "p.claims.sl": "invariant near(@N, M)@T: link(@N, M)@T.\n",
  });
  expect(await marks()).toEqual([]);
  expect((await list("ask", "documentSymbol", "")).map(({ name }) => name)).toEqual(["link", "near", "r1"]);
  await call("apply", await call("ask", "rename", "near(@", { newName: "close" }));
  expect(await call("text")).toBe(olg.replaceAll("near", "close").trim());
  await call("open", "p.claims.sl");
  expect([await call("text"), await marks()]).toEqual(["invariant close(@N, M)@T: link(@N, M)@T.", []]);
  await call("open", "p.olg");
  await call("type", `${await call("text")}\nr2 far(@N, K) :- link(@N, M), link(@M, K).`);
  await call("apply", await call("ask", "rename", "M, K", { newName: "Via" }));
  expect(await call("text")).toContain(`link(@N, M).\nr2 far(@N, K) :- link(@N, Via), link(@Via, K).`);
  await call("type", `${olg}r2 far(@N) :- li;`);
  expect((await marks()).map(placeOf)).toContain(":4:17");
  expect((await list("ask", "completion", ";")).map(({ label }) => label)).toContain("link");
});
