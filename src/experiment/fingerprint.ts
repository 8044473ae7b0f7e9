import { createHash } from "node:crypto";
import type { Program } from "../core/program.ts";
import type { Study } from "../run/scenario/load.ts";

const rowsAtOnce = 1 << 14;

/** Enough for other stubs or transits to show in the picks. */
const trialsSampled = 16;

/** A digest of a study's program, scenario, topology and seed. No path is in it, so shards on different machines agree. */
export function fingerprintOf(program: Program, study: Study, functions: Readonly<Record<string, unknown>>): string {
  const { first, seed, text } = study;
  const hash = createHash("sha256");
  const programs = [program, ...first.attackers.flatMap(({ runs }) => runs?.program ?? [])];
  const texts = programs.flatMap(({ file, imports }) => [...imports, file].map((each) => each.text));
  hash.update(JSON.stringify([seed, text, texts, first.nodes, Object.entries(functions).map(String)]));
  for (const rows of [first.links ?? [], ...first.tables.map((table) => table.rows)]) {
    for (let at = 0; at < rows.length; at += rowsAtOnce) hash.update(`${rows.slice(at, at + rowsAtOnce).join("\n")}\n`);
    hash.update("\0");
  }
  return hash.digest("hex").slice(0, 32);
}

/** A digest of what the fingerprint cannot see: the `texts` of other inputs, and the groups that picks are drawn from. */
export function surroundingsOf(study: Study, texts: readonly string[]): string {
  const picks = Array.from({ length: trialsSampled }, (_, trial) => [
    ...study.picksFor({ seed: study.seed, trial, parameters: {} }),
  ]);
  const lines = texts.map((text) => text.replaceAll("\r\n", "\n"));
  return createHash("sha256")
    .update(JSON.stringify([picks, [...new Set(lines)].sort()]))
    .digest("hex")
    .slice(0, 32);
}
