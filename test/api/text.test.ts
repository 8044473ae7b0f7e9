import { join } from "node:path";
import { expect, test } from "vitest";
import { diagnose, InputError, loadProtocol } from "../../src/index.ts";
import { scratch } from "../support/cli.ts";

test("a program's text may import texts and files", () => {
  const folder = scratch({ "disk.sl": "type t = one | two." });
  const text = 'import "lib/given.sl". import "disk.sl".';
  const files = { [join(folder, "lib/given.sl")]: "p(@N, two) :- q(@N)." };
  const protocol = loadProtocol({ text, files, path: join(folder, "main.sl") });
  expect(protocol.network({ scenario: "q(@a)." }).run().rows("p")).toEqual([["a", "two"]]);
  expect(() => loadProtocol({ path: "main.sl" })).toThrow("by its path, or as { text }");
});

test("diagnostics are data", () => {
  expect(diagnose({ text: "p(@N).\nq(@N, X)." })).toMatchObject([
    { severity: "error", code: "unbound-variable", place: { path: "program.sl", line: 2, column: 7, length: 1 } },
  ]);
  expect(diagnose("no/such.sl")).toMatchObject([{ code: "unreadable-file" }]);
  expect(loadProtocol({ text: "route(@N). best(@N) :- routes(@N)." }).diagnostics).toMatchObject([
    { severity: "warning", hint: expect.stringContaining("'route'") },
  ]);
});

test("the monitor reads a trace's text or its file, with the host's functions", async () => {
  const protocol = loadProtocol({ text: "function f(int): int. q(@N, X) :- p(@N, X). invariant q(@N, X): f(X) < 5." });
  const functions = { f: (x) => 2 * x };
  const network = protocol.network({ scenario: "p(@a, 1). p(@b, 3).", functions, trace: true }).run();
  const text = network.trace();
  expect(network.report().violations).toMatchObject([{ node: "b" }]);
  expect(await protocol.monitor({ text }, { functions })).toEqual(network.report());
  expect((await protocol.monitor(join(scratch({ t: text }), "t"))).claims).toMatchObject([{ status: "unchecked" }]);
  await expect(protocol.monitor({ text: text.slice(0, -30) })).rejects.toThrow(InputError);
});
