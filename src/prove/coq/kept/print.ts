import { textOf } from "../../../source/position.ts";
import type { Block, CoqDocument, Obligation } from "../document.ts";
import { type Item, isComment, itemsOf } from "./items.ts";
import type { KeptText } from "./keep.ts";
import {
  admittedProof,
  automaticProof,
  fingerprint,
  headers,
  obligationFingerprint,
  printManifest,
  setAside,
} from "./marks.ts";
import { scanGenerated } from "./scanner.ts";

/** A part of the file that Coq sees. */
export type Part = Block | { readonly kind: "helper"; readonly item: Item };

export function obligationsOf({ blocks }: CoqDocument): Obligation[] {
  return blocks.filter((block) => block.kind === "obligation");
}

/** The one order of generated and kept text, for the file that is written and for the check. */
export function partsOf({ blocks }: CoqDocument, kept: KeptText): Part[] {
  const helpers = (anchor?: Obligation): Part[] =>
    (kept.helpers.get(anchor) ?? []).map((item) => ({ kind: "helper", item }));
  const lastClaim = blocks.findLast(({ kind }) => kind === "obligation" || kind === "conclusion") ?? blocks.at(-1);
  return blocks.flatMap((block) => [
    ...(block.kind === "obligation" ? helpers(block) : []),
    block,
    ...(block === lastClaim ? helpers() : []),
  ]);
}

/** A block's Coq text, without any proof of ours. */
export function generatedText(block: Block): string {
  if (block.kind === "probe") return `Goal ${block.statement}.`;
  if (block.kind !== "obligation") return block.text;
  return `${block.keyword} ${block.coqName} :\n${block.statement}.`;
}

export function fingerprintsOf({ blocks }: CoqDocument): string[] {
  const ofText = (text: string): string[] => itemsOf(scanGenerated(text)).map(({ head }) => fingerprint(head));
  return blocks.flatMap((block) => {
    if (block.kind === "obligation") return [...ofText(block.comment), obligationFingerprint(block.coqName)];
    return block.kind === "probe" ? [] : ofText(block.text);
  });
}

function printLemma(obligation: Obligation, kept: KeptText, fallback: string): string {
  const item = kept.proofs.get(obligation);
  const proof = item === undefined ? fallback : textOf({ ...item.span, start: item.head.span.end }).trim();
  return `${generatedText(obligation)}\n${proof}`;
}

/** A comment sits right on the helper that it describes. */
function printItem({ head, span }: Item): string {
  const standsApart = !isComment(head) || /^[ \t]*\n\s*\n/.test(span.file.text.slice(span.end, span.end + 80));
  return `${textOf(span)}${standsApart ? "\n\n" : "\n"}`;
}

function paragraph(text: string): string {
  return text.trim() === "" ? "" : `${text.replace(/^\n+/, "").trimEnd()}\n\n`;
}

function printFile(header: string, body: readonly string[], kept: KeptText, fingerprints: readonly string[]): string {
  const orphans = kept.orphans.map((group) => paragraph(setAside(group.map(printItem).join("").trimEnd())));
  return [paragraph(header), ...body, ...orphans, printManifest(fingerprints), "\n"].join("");
}

/** The file for `coqc`. With `admit`, a lemma that has no hand proof is left `Admitted`. */
export function printCoqFile(document: CoqDocument, kept: KeptText, admit: boolean): string {
  const body = partsOf(document, kept).map((part) => {
    if (part.kind === "helper") return printItem(part.item);
    if (part.kind !== "obligation") return part.kind === "probe" ? "" : paragraph(part.text);
    return paragraph(`${part.comment.trimEnd()}\n${printLemma(part, kept, admit ? admittedProof : automaticProof)}`);
  });
  // The first part is the library. The number does not change how many lines the header has.
  const start = `${paragraph(headers.output(0))}${body[0]}`.split("\n").length;
  return printFile(headers.output(start), body, kept, [
    ...fingerprintsOf(document),
    ...kept.agreements,
    ...kept.borrowed.values(),
  ]);
}

/** Without what is borrowed from modules. */
export function ownText(kept: KeptText): KeptText {
  const isOwn = (item: Item): boolean => !kept.borrowed.has(item);
  const helpers = [...kept.helpers].map(([anchor, items]) => [anchor, items.filter(isOwn)] as const);
  return {
    ...kept,
    proofs: new Map([...kept.proofs].filter(([, item]) => isOwn(item))),
    helpers: new Map(helpers.filter(([, items]) => items.length > 0)),
  };
}

/** The text of `NAME.proofs.v`. A lemma without a hand proof is in it only to mark the place of its helpers. */
export function printSavedProofs(document: CoqDocument, all: KeptText): string {
  const kept = ownText(all);
  const saved = new Set(obligationsOf(document).filter((each) => kept.proofs.has(each) || kept.helpers.has(each)));
  const body = partsOf(document, kept).map((part) => {
    if (part.kind === "helper") return printItem(part.item);
    return part.kind === "obligation" && saved.has(part) ? paragraph(printLemma(part, kept, automaticProof)) : "";
  });
  const fingerprints = [...saved].map(({ coqName }) => obligationFingerprint(coqName));
  return printFile(headers.saved, body, kept, fingerprints);
}
