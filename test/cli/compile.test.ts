import { readFileSync } from "node:fs";
import { join } from "node:path";
import { execa } from "execa";
import { expect, test } from "vitest";
import { root, scratch, vcgen } from "../support/cli.ts";

async function host(program, script) {
  const cwd = scratch({
    "p.sl": program,
    "host.mjs": `import { createNode, generateKeys } from "./p.mjs";\n${script}`,
  });
  expect(await vcgen(["compile", "p.sl", "-o", "p.mjs"], { cwd })).toMatchObject({ exitCode: 0 });
  const output = async (...args) =>
    JSON.parse(
      (await execa(process.execPath, ["--disallow-code-generation-from-strings", "host.mjs", ...args], { cwd })).stdout,
    );
  return { output, text: readFileSync(join(cwd, "p.mjs"), "utf8") };
}

test.each(["symbolic", "real"])("what one process signs, another verifies: %s", async (crypto) => {
  const { output } = await host(
    readFileSync(join(root, "programs/sbgp.sl"), "utf8"),
    `const crypto = "${crypto}";
     const sent = [];
     const send = (_, message) => sent.push(message);
     if (process.argv[2] === undefined) {
       const keys = crypto === "real" ? generateKeys() : { privateKey: "private:a", publicKey: "public:a" };
       const a = createNode({ name: "a", crypto, send });
       a.insert("privateKeys", ["a", keys.privateKey]);
       a.insert("link", ["a", "b"]);
       a.insert("prefix", ["a", "10.0.0.0/8"]);
       console.log(JSON.stringify({ key: keys.publicKey, message: sent[0] }));
     } else {
       const { key, message } = JSON.parse(process.argv[2]);
       const b = createNode({ name: "b", crypto, send });
       b.insert("publicKeys", ["b", "a", key]);
       b.insert("link", ["b", "a"]);
       b.receive("a", message);
       b.receive("a", { ...message, sequence: 2, row: message.row.with(2, "11.0.0.0/8") });
       console.log(JSON.stringify(b.rows("bestRoute").map((row) => row.slice(0, 4))));
     }`,
  );
  expect(await output(JSON.stringify(await output()))).toEqual([["b", "10.0.0.0/8", 1, ["b", "a"]]]);
});

test("no name or string of a program becomes code", async () => {
  const strings = ['"); process.exit(7); ("', `\`\${process.exit(7)}\``, "*/ \u2028 \\", "</script>'"];
  const facts = strings.map(
    (text, at) => `r${at} __proto__(@process, ${JSON.stringify(text)}) :- constructor(@process).`,
  );
  const { output, text } = await host(
    `${facts.join("\n")}\nfunction f_exit(eval: int): int = eval * 100000000000000000000.\nthis(@node, f_exit(2)) :- constructor(@node).`,
    `const node = createNode({ name: "a", send() {} });
     node.insert("constructor", ["a"]);
     console.log(JSON.stringify([node.rows("__proto__"), node.rows("this")]));`,
  );
  expect(await output()).toEqual([strings.toSorted().map((each) => ["a", each]), [["a", "200000000000000000000"]]]);
  const joins = text.slice(text.indexOf("function vcgenJoins"), text.indexOf("\n];\n}"));
  expect(joins).not.toMatch(/process|proto|constructor|exit|eval/);
});

test("replaces its own output, and no other file", async () => {
  const cwd = scratch({ "p.sl": "p(@N, 1).", "mine.js": "// mine" });
  const statuses = [];
  for (const name of ["p.js", "p.js", "mine.js"])
    statuses.push((await vcgen(["compile", "p.sl", "-o", name], { cwd })).exitCode);
  expect([statuses, readFileSync(join(cwd, "mine.js"), "utf8")]).toEqual([[0, 0, 2], "// mine"]);
});
