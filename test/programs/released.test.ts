// released/ holds the Coq that the first release wrote for each case study, without its library. Hand proofs rest on it.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { vcgen } from "../support/cli.ts";

const folder = new URL("released/", import.meta.url);

function declarationsOf(text) {
  const program = text.slice(text.indexOf("(* Types and functions."));
  return program.match(/^(?:Lemma|Theorem|Axiom|Definition|Inductive|Parameter) .*?\.$/gms);
}

test.each(readdirSync(folder))("%s has the released definitions and statements, to the letter", async (file) => {
  const released = declarationsOf(readFileSync(new URL(file, folder), "utf8"));
  const { stdout } = await vcgen([`programs/${file.replace(/\.v$/, ".sl")}`, "--library", "--admit"]);
  expect(released.length).toBeGreaterThan(20);
  expect(declarationsOf(stdout)).toEqual(released);
});
