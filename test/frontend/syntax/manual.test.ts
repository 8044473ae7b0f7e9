import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../support/program.ts";

const manual = readFileSync(new URL("../../../docs/language.md", import.meta.url), "utf8");

test.each([...manual.matchAll(/```sl\n(.*?)```/gs)].map(([, text]) => text))(
  "the manual's example %# loads",
  (text) => {
    expect(load(text).diagnostics).toEqual([]);
  },
);
