import { type Diagnostic, type Result, resultOf, warning } from "../../../source/diagnostic.ts";
import { textOf } from "../../../source/position.ts";
import type { CoqDocument, Obligation } from "../document.ts";
import { type Item, isComment, theoremName, tokensOf } from "./items.ts";
import { agreementFingerprint, borrowedFingerprint, type FileRole } from "./marks.ts";
import { merge, type Version } from "./merge.ts";
import { obligationsWithin, readModuleEntries } from "./modules.ts";
import { declaredNames, refuseHelper, refuseProof } from "./policy.ts";
import { generatedText, obligationsOf } from "./print.ts";
import { type Entry, hasHandProof, type ProofFile, proofText, readEntries } from "./read.ts";
import { scanGenerated } from "./scanner.ts";

/** What people wrote, and where in a document it belongs. */
export interface KeptText {
  /** Only an item's proof counts: its statement is never used. */
  readonly proofs: ReadonlyMap<Obligation, Item>;
  /** By the obligation that they stand before. Those under `undefined` follow the last claim. */
  readonly helpers: ReadonlyMap<Obligation | undefined, readonly Item[]>;
  /** Each is a proof whose lemma has gone, after the helpers that only it needs. */
  readonly orphans: readonly (readonly Item[])[];
  /** The proofs and helpers that may be neither run nor written. */
  readonly refused: ReadonlyMap<Item, Diagnostic>;
  /** Fingerprints of the saved texts, for the output file to remember. */
  readonly agreements: readonly string[];
  /** The proofs and helpers that come from modules, each with its fingerprint. */
  readonly borrowed: ReadonlyMap<Item, string>;
  /** Why saving would lose a proof. */
  readonly conflicts: readonly Diagnostic[];
}

export const nothingKept: KeptText = {
  proofs: new Map(),
  helpers: new Map(),
  orphans: [],
  refused: new Map(),
  agreements: [],
  borrowed: new Map(),
  conflicts: [],
};

/** The versions of one proof or helper, and the obligation that it belongs to or stands before. */
interface Slot extends Partial<Record<FileRole, Version>> {
  readonly obligation: Obligation | undefined;
  readonly isProof: boolean;
}

/** Finds the place of all that people wrote in `files`: an output file, and then files of saved proofs. */
export function keepProofs(document: CoqDocument, files: readonly ProofFile[]): Result<KeptText> {
  const slots: Slot[] = [];
  const earlier = new Map<Obligation | string, Slot[]>();
  const orphans: Item[][] = [];
  let remembered: ReadonlySet<string> = new Set();
  for (const file of files.filter(({ module }) => module === undefined)) {
    const read = readEntries(file, document);
    if (!read.ok) return read;
    const { entries, fingerprints } = read.value;
    if (file.role === "output") remembered = fingerprints;
    if (entries.every(({ item, was, setAside }) => was === "obligation" && !setAside && !hasHandProof(item))) continue;

    const add = (key: Obligation | string, obligation: Obligation | undefined, version: Version): void => {
      const other = earlier.get(key)?.find((slot) => slot[file.role] === undefined);
      if (other !== undefined) other[file.role] = version;
      else {
        const slot = { obligation, isProof: typeof key !== "string", [file.role]: version };
        slots.push(slot);
        earlier.set(key, [...(earlier.get(key) ?? []), slot]);
      }
    };
    const placed = place(entries, match(entries, obligationsOf(document)));
    for (const [obligation, item] of placed.proofs) {
      add(obligation, obligation, { item, name: theoremName(item.head) ?? "", text: proofText(item) });
    }
    for (const [anchor, item] of placed.helpers)
      add(keyOf(item), anchor, { item, name: keyOf(item), text: textOf(item.span) });
    const known = new Set(orphans.map((group) => orphanKey(group)));
    orphans.push(...placed.orphans.filter((group) => !known.has(orphanKey(group))));
  }

  const proofs = new Map<Obligation, Item>();
  const helpers = new Map<Obligation | undefined, Item[]>();
  const agreements: string[] = [];
  const merged = slots.map(({ obligation, isProof, output, saved }) => {
    const result = merge(output, saved, remembered);
    const { item, name } = result.winner;
    if (isProof && obligation) proofs.set(obligation, item);
    else if (!helpers.get(obligation)?.push(item)) helpers.set(obligation, [item]);
    if (result.agreed !== undefined)
      agreements.push(agreementFingerprint(isProof && obligation ? obligation.coqName : name, result.agreed));
    return result;
  });
  const borrowed = borrow(document, files, proofs, helpers);
  if (!borrowed.ok) return borrowed;
  const refused = refusals(document, [...proofs.values()], [...helpers.values()].flat());
  const conflicts = merged.flatMap(({ conflict }) => conflict ?? []);
  const diagnostics = [
    ...merged.flatMap((each) => each.warning ?? []),
    ...orphans.map((group) => orphaned(group.at(-1) as Item)),
  ];
  agreements.sort();
  return resultOf({ proofs, helpers, orphans, refused, agreements, borrowed: borrowed.value, conflicts }, diagnostics);
}

/** Adds the modules' text to `proofs` and `helpers`. An importer's proof of a lemma wins over its module's. */
function borrow(
  document: CoqDocument,
  files: readonly ProofFile[],
  proofs: Map<Obligation, Item>,
  helpers: Map<Obligation | undefined, Item[]>,
): Result<Map<Item, string>> {
  const borrowed = new Map<Item, string>();
  const helperNames = new Map<string, string>();
  for (const file of files) {
    if (file.module === undefined) continue;
    const taken = new Set([...helpers.values()].flat().flatMap(({ head }) => declaredNames(head) ?? []));
    const used = wordsAfterLibrary(document);
    const isTaken = (name: string): boolean => taken.has(name) || document.declared.has(name) || used.has(name);
    const entries = readModuleEntries(file, file.module, document, isTaken, helperNames);
    if (!entries.ok) return entries;
    const within = obligationsWithin(file.module, document);
    const placed = place(entries.value, match(entries.value, within));
    for (const [obligation, item] of placed.proofs) {
      const other = proofs.get(obligation);
      if (other !== undefined && !borrowed.delete(other)) continue;
      proofs.set(obligation, item);
      borrowed.set(item, borrowedFingerprint(`${obligation.coqName} ${proofText(item)}`));
    }
    const next = obligationsOf(document).find((each) => !within.includes(each));
    for (const [anchor = next, item] of placed.helpers) {
      const others = helpers.get(anchor) ?? [];
      helpers.set(anchor, others.toSpliced(others.filter((each) => borrowed.has(each)).length, 0, item));
      borrowed.set(item, borrowedFingerprint(textOf(item.span)));
    }
  }
  return resultOf(borrowed);
}

function keyOf(item: Item): string {
  return declaredNames(item.head)?.[0] ?? textOf(item.span).replace(/\s+/g, " ");
}

function orphanKey(group: readonly Item[]): string {
  return group.map(({ span }) => textOf(span).replace(/\s/g, "")).join("");
}

/** Pairs stored lemmas with obligations. A statement outranks a name, so that a proof follows a renamed rule. */
function match(entries: readonly Entry[], obligations: readonly Obligation[]): Map<Entry, Obligation> {
  const matched = new Map<Entry, Obligation>();
  const free = new Set(obligations);
  const pair = (
    candidates: readonly Entry[],
    stored: (entry: Entry) => string,
    wanted: (each: Obligation) => string,
  ) => {
    const waiting = candidates.filter((entry) => !matched.has(entry));
    if (waiting.length === 0) return;
    const byKey = new Map<string, Obligation[]>();
    for (const each of free) {
      const key = wanted(each);
      if (!byKey.get(key)?.push(each)) byKey.set(key, [each]);
    }
    for (const entry of waiting) {
      const found = byKey.get(stored(entry))?.shift();
      if (found !== undefined && free.delete(found)) matched.set(entry, found);
    }
  };
  const name = ({ item }: Entry): string => theoremName(item.head) ?? "";
  const statement = ({ item }: Entry): string => item.head.tokens.slice(3, -1).join(" ");
  const statementOf = (each: Obligation): string =>
    scanGenerated(`_ ${each.statement}.`)[0]?.tokens.slice(1, -1).join(" ") ?? "";
  const mentioned = new Set(
    entries.flatMap(({ item }) => tokensOf(item).filter((word) => word !== theoremName(item.head))),
  );
  const mayMove = (entry: Entry): boolean =>
    entry.was === "obligation" || (entry.was === "unknown" && !mentioned.has(name(entry)));

  // A proof in use comes before one that was set aside, and either before a lemma that only marks a place.
  const theorems = entries.filter(({ item }) => theoremName(item.head) !== undefined);
  const byHand = theorems.filter(({ item }) => hasHandProof(item));
  const ranks = [
    byHand.filter((entry) => !entry.setAside),
    byHand.filter((entry) => entry.setAside),
    theorems.filter(({ item }) => !hasHandProof(item)),
  ];
  for (const rank of ranks) {
    pair(
      rank,
      (entry) => `${name(entry)} ${statement(entry)}`,
      (each) => `${each.coqName} ${statementOf(each)}`,
    );
    pair(rank.filter(mayMove), statement, statementOf);
    // A helper that says something else than a new claim of its name must keep its statement.
    pair(
      rank.filter((entry) => entry.was !== "helper" || statement(entry) === "_"),
      name,
      (each) => each.coqName,
    );
  }
  return matched;
}

/** Goes backwards, since a helper belongs to the lemma that follows it. */
function place(entries: readonly Entry[], matched: ReadonlyMap<Entry, Obligation>) {
  const proofs: [Obligation, Item][] = [];
  const helpers: [Obligation | undefined, Item][] = [];
  const orphans: Item[][] = [];
  const needed = new Set<string>();
  let anchor: Obligation | undefined;
  let orphan: Item[] | undefined;
  for (const entry of entries.toReversed()) {
    const { item } = entry;
    const obligation = matched.get(entry);
    if (obligation !== undefined) {
      [anchor, orphan] = [obligation, undefined];
      if (hasHandProof(item)) proofs.push([obligation, item]);
    } else if (entry.was === "obligation") {
      orphan = hasHandProof(item) || entry.setAside ? [item] : undefined;
      if (orphan) orphans.push(orphan);
      continue;
    } else if (orphan && !declaredNames(item.head)?.some((each) => needed.has(each))) {
      orphan.unshift(item);
      continue;
    } else {
      helpers.push([anchor, item]);
    }
    for (const word of tokensOf(item)) needed.add(word);
  }
  return { proofs: proofs.reverse(), helpers: helpers.reverse(), orphans: orphans.reverse() };
}

function refusals(document: CoqDocument, proofs: readonly Item[], helpers: readonly Item[]): Map<Item, Diagnostic> {
  const declaring = helpers.filter(({ head }) => !isComment(head));
  const used = declaring.length === 0 ? new Set() : wordsAfterLibrary(document);
  const isTaken = (name: string): boolean => document.declared.has(name) || used.has(name);
  const judged = [
    ...declaring.map((item) => [item, refuseHelper(item, isTaken)] as const),
    ...proofs.map((item) => [item, refuseProof(item)] as const),
  ];
  return new Map(judged.flatMap(([item, refusal]) => (refusal ? [[item, refusal] as const] : [])));
}

/** Kept text never stands before the first obligation, so only what follows that could be read differently. */
function wordsAfterLibrary({ blocks }: CoqDocument): Set<string> {
  const first = blocks.findIndex(({ kind }) => kind === "obligation" || kind === "conclusion");
  const sentences = blocks.slice(Math.max(0, first)).flatMap((block) => scanGenerated(generatedText(block)));
  return new Set(sentences.flatMap(({ tokens }) => tokens));
}

function orphaned({ head }: Item): Diagnostic {
  const message = `the program has no place for this proof of \`${theoremName(head)}\`; it is set aside`;
  return warning("orphaned-proof", message, head.span, {
    hint: "it stays in a comment at the end of the file, and returns when its lemma does",
  });
}
