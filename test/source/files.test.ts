import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { error, renderDiagnostic } from "../../src/source/diagnostic.ts";
import { readSource } from "../../src/source/read.ts";
import { prepareOutput } from "../../src/source/write.ts";
import { scratch } from "../support/cli.ts";

const text = "// é\np(@N).\n";
const read = (bytes, limit) => readSource(join(scratch({ file: bytes }), "file"), limit);

test.each([
  ["a byte-order mark", Buffer.from(`\uFEFF${text}`)],
  ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
  ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
  ["UTF-16 without a mark", Buffer.from(text, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le").swap16()],
  ["gzip", gzipSync(text)],
])("a file saved with %s reads as a clean one", (_, bytes) => {
  expect(read(bytes).value.text).toBe(text);
});

test("a legacy code page is refused at its first byte", () => {
  expect(read(Buffer.from(text, "latin1")).diagnostics).toMatchObject([{ place: { line: 1, column: 4 } }]);
});

test("the limit holds for what a gzipped file unpacks to", () => {
  expect(read(gzipSync("a".repeat(5000)), 1000).diagnostics).toMatchObject([{ code: "too-large" }]);
});

test("a diagnostic shows its line, and no control character", () => {
  const file = { path: "x.sl", text: "one\ntwo \u001b[2J three\n" };
  expect(renderDiagnostic(error("code", "wrong", { file, start: 4, end: 7 }, { hint: "mend it" }))).toBe(
    "x.sl:2:1: error: wrong\n  | two  [2J three\n  | ^^^\n  hint: mend it",
  );
});

test("replacing a file keeps its link and its mode, and leaves nothing else", () => {
  const folder = scratch({ real: "old" });
  chmodSync(join(folder, "real"), 0o600);
  symlinkSync("real", join(folder, "link"));
  prepareOutput(join(folder, "link"), { name: "a text", recognises: () => true }, []).write("new");
  expect(readFileSync(join(folder, "real"), "utf8")).toBe("new");
  expect(lstatSync(join(folder, "link")).isSymbolicLink()).toBe(true);
  expect(statSync(join(folder, "real")).mode & 0o777).toBe(0o600);
  expect(readdirSync(folder)).toEqual(["link", "real"]);
});
