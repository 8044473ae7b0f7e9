import { statSync } from "node:fs";
import { extname, resolve } from "node:path";
import type { Program } from "../../../core/program.ts";
import { error, failure, type Result, resultOf } from "../../../source/diagnostic.ts";
import { type SourceFile, textOf } from "../../../source/position.ts";
import { readSource } from "../../../source/read.ts";
import type { CoqDocument } from "../document.ts";
import { type Item, isComment, itemsOf, theoremName } from "./items.ts";
import {
  admittedProof,
  automaticProof,
  borrowedFingerprint,
  type FileRole,
  fingerprint,
  firstLines,
  obligationFingerprint,
  readManifest,
  setAsideOpening,
} from "./marks.ts";
import { fingerprintsOf } from "./print.ts";
import { scan, wholeFile } from "./scanner.ts";

/** A generated file that someone may have worked in, or a file of saved proofs. */
export interface ProofFile {
  readonly role: FileRole;
  readonly file: SourceFile;
  /** They are the saved proofs of an imported file, which are never written to. */
  readonly module?: Module;
}

/** One of the files that `program` imports. */
export interface Module {
  readonly program: Program;
  readonly source: SourceFile;
}

/** An item of such a file that is not generated text. */
export interface Entry {
  readonly item: Item;
  /** `unknown` is a theorem in a file without fingerprints: a helper, or the lemma of a rule that has been renamed. */
  readonly was: "obligation" | "helper" | "unknown";
  readonly setAside: boolean;
}

const maxBytes = 64 << 20;

/** `NAME.proofs.v`, beside the program. */
export function savedProofsPath(programPath: string): string {
  return `${programPath.slice(0, programPath.length - extname(programPath).length)}.proofs.v`;
}

/** Gives no file where there is nothing to keep: the path is new, empty, or a device. */
export function readProofFile(path: string, role: FileRole): Result<ProofFile[]> {
  if (!mayHoldText(path)) return resultOf([]);
  const read = readSource(path, maxBytes);
  return read.ok ? resultOf(read.value.text.trim() === "" ? [] : [{ role, file: read.value }]) : read;
}

/** Those of each file that the program imports, and then its own. */
export function readSavedProofs(program: Program, read = readProofFile): Result<ProofFile[]> {
  const files: ProofFile[] = [];
  // `NAME.sl` may import `NAME.olg`, and their one file of proofs is then the importer's.
  const sources = new Map(
    [...program.imports, program.file].map((each) => [resolve(savedProofsPath(each.path)), each]),
  );
  for (const source of sources.values()) {
    const found = read(savedProofsPath(source.path), "saved");
    if (!found.ok) return found;
    files.push(
      ...found.value.map((each) => (source === program.file ? each : { ...each, module: { program, source } })),
    );
  }
  return resultOf(files);
}

function mayHoldText(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch (cause) {
    return !["ENOENT", "ENOTDIR", "ENAMETOOLONG"].includes((cause as NodeJS.ErrnoException).code ?? "");
  }
}

/** Fails unless we wrote the file, and so may replace it. */
export function requireOurs({ role, file }: ProofFile): Result<undefined> {
  if (`\n${file.text}`.includes(`\n${firstLines[role]}`)) return resultOf(undefined);
  const [kind, hint] =
    role === "output"
      ? ["a Coq file that vcgen generated", "choose another name with -o, or move that file away"]
      : ["a file that --save-proofs wrote", `to let vcgen rewrite it, make its first line ${firstLines.saved} *)`];
  const start = { file, start: 0, end: 1 };
  return failure(error("foreign-file", `this is not ${kind}, so it is left as it is`, start, { hint }));
}

export function proofText({ head, span }: Item): string {
  return textOf({ ...span, start: head.span.end }).trim();
}

export function hasHandProof(item: Item): boolean {
  return !["", automaticProof, admittedProof].includes(proofText(item).replace(/\s+/g, " "));
}

export function readEntries(
  { role, file }: ProofFile,
  document: CoqDocument,
): Result<{ entries: Entry[]; fingerprints: Set<string> }> {
  const scanned = scan(wholeFile(file));
  if (!scanned.ok) return scanned;
  const items = itemsOf(scanned.value);
  const manifests = items.map(({ span }) => readManifest(textOf(span))).filter((each) => each !== undefined);
  // If the fingerprints were deleted, all that the program does not generate today is taken to be the user's.
  const known = manifests.length === 0 && role === "output" ? fingerprintsOf(document) : manifests.flat();
  const unseen = new Map<string, number>();
  for (const each of known) unseen.set(each, (unseen.get(each) ?? 0) + 1);
  const take = (print: string): boolean => {
    const count = unseen.get(print) ?? 0;
    unseen.set(print, count - 1);
    return count > 0;
  };

  const entries: Entry[] = [];
  for (const item of items) {
    const comment = isComment(item.head) ? textOf(item.span) : "";
    const name = theoremName(item.head);
    if (comment.startsWith(setAsideOpening)) {
      const inner = scan({ file, start: item.span.start + setAsideOpening.length, end: item.span.end - 2 });
      if (!inner.ok) return inner;
      const group = itemsOf(inner.value);
      for (const each of group) {
        const was = each === group.at(-1) && theoremName(each.head) !== undefined ? "obligation" : "helper";
        entries.push({ item: each, was, setAside: true });
      }
    } else if (name !== undefined && take(obligationFingerprint(name))) {
      const isBorrowed = take(borrowedFingerprint(`${name} ${proofText(item)}`));
      const own = isBorrowed ? { span: item.head.span, head: item.head, proof: [] } : item;
      entries.push({ item: own, was: "obligation", setAside: false });
    } else if (take(borrowedFingerprint(textOf(item.span)))) {
      // It is taken afresh from the module.
    } else if (!comment.startsWith(firstLines[role]) && !readManifest(comment) && !take(fingerprint(item.head))) {
      entries.push({ item, was: name !== undefined && manifests.length === 0 ? "unknown" : "helper", setAside: false });
    }
  }
  return resultOf({ entries, fingerprints: new Set(known) });
}
