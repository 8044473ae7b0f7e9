import type { Span } from "../../../source/position.ts";
import { isName, type Sentence } from "./scanner.ts";

/** What stands at the top level of a Coq file: a comment, or a command with its proof if it has one. */
export interface Item {
  readonly span: Span;
  readonly head: Sentence;
  /** With its comments, and up to its `Qed` or the like, where there is one. */
  readonly proof: readonly Sentence[];
}

const theoremKeywords = new Set(["Lemma", "Theorem", "Corollary", "Proposition", "Fact", "Remark"]);
const proofEnds = new Set(["Qed", "Defined", "Admitted", "Abort", "Save"]);

export function isComment({ tokens }: Sentence): boolean {
  return tokens.length === 0;
}

/** The tokens after a locality such as `#[local]`. Any other attribute stays, and so is not taken for a known command. */
export function commandOf({ tokens }: Sentence): readonly string[] {
  if (/^#\[(local|export|global)\]$/.test(tokens.slice(0, 3).join(""))) return tokens.slice(3);
  return tokens[0] === "Local" || tokens[0] === "Global" ? tokens.slice(1) : tokens;
}

export function isTheorem(head: Sentence): boolean {
  return theoremKeywords.has(commandOf(head)[0] ?? "");
}

/** The name that a `Lemma`, or the like, declares. */
export function theoremName(head: Sentence): string | undefined {
  const name = commandOf(head)[1];
  return isTheorem(head) && isName(name) ? name : undefined;
}

/** Every command but `infoH` starts with a capital or an attribute, and none with a qualified name. */
export function isTactic({ tokens }: Sentence): boolean {
  const [first = "", second, third, fourth] = tokens;
  if (first === "[") return second === ">" || (isName(second) && third === "]" && fourth === ":");
  return first !== "infoH" && /^(?:[a-z_\d(!{}*+\u0080-\uffff-]|[A-Z][\w']*\.)/.test(first);
}

function opensProof(head: Sentence): boolean {
  const command = commandOf(head);
  return isTheorem(head) || (/^(Definition|Example|Fixpoint|Goal)$/.test(command[0] ?? "") && !hasBody(command));
}

/** A `:=` in brackets, or that of a `let` or a `fix`, is part of the statement. */
function hasBody(command: readonly string[]): boolean {
  let brackets = 0;
  let binders = 0;
  for (const [index, word] of command.entries()) {
    if (["(", "[", "{"].includes(word)) brackets++;
    else if ([")", "]", "}"].includes(word)) brackets--;
    else if (brackets > 0) continue;
    else if (word === "let" || (/^(co)?fix$/.test(word) && command[index - 1] !== "let")) binders++;
    else if (word === ":=" && binders-- === 0) return true;
  }
  return false;
}

export function endsProof({ tokens }: Sentence): boolean {
  return proofEnds.has(tokens[0] ?? "");
}

export function stepsOf(item: Item): Sentence[] {
  return item.proof.filter((sentence) => !isComment(sentence));
}

export function isAdmitted(item: Item): boolean {
  return item.proof.at(-1)?.tokens[0] === "Admitted";
}

export function tokensOf(item: Item): string[] {
  return [item.head, ...item.proof].flatMap(({ tokens }) => tokens);
}

export function itemsOf(sentences: readonly Sentence[]): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < sentences.length; ) {
    const head = sentences[at++] as Sentence;
    const proof = opensProof(head) ? sentences.slice(at, endOfProof(sentences, at)) : [];
    at += proof.length;
    items.push({ span: { ...head.span, end: (proof.at(-1) ?? head).span.end }, head, proof });
  }
  return items;
}

/** A proof that lacks its end stops before the next theorem, so that one slip does not swallow the file. */
function endOfProof(sentences: readonly Sentence[], start: number): number {
  let end = start;
  for (let at = start; at < sentences.length; at++) {
    const sentence = sentences[at] as Sentence;
    if (isComment(sentence)) continue;
    if (endsProof(sentence)) return at + 1;
    if (isTheorem(sentence) || (end === start && sentence.tokens[0] !== "Proof" && !isTactic(sentence))) break;
    end = at + 1;
  }
  return end;
}
