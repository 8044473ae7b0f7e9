// Splits a term, as Coq prints it, into bracketed groups. Coq's operators bind as ours do, so no more is needed.

export type Piece =
  /** A name, a number or a string. */
  | { readonly kind: "word"; readonly text: string }
  /** An operator, a keyword or a separator. */
  | { readonly kind: "mark"; readonly text: string }
  | { readonly kind: "group"; readonly bracket: "(" | "[" | "match"; readonly pieces: readonly Piece[] };

const name = String.raw`[\p{L}_][\p{L}\p{N}_']*`;
const token = new RegExp(
  String.raw`"(?:[^"]|"")*"|%\w+|[@?]?${name}(?:\.${name})*|\d+|[()[\],;]|[^\s\p{L}\p{N}_()[\],;"]+`,
  "gu",
);
const keywords = new Set("forall exists fun if then else with let in mod".split(" "));

export function piecesOf(text: string): Piece[] {
  const open: Piece[][] = [[]];
  for (const [found] of text.matchAll(token)) {
    const current = open.at(-1) as Piece[];
    if (found === "(" || found === "[" || found === "match") {
      const pieces: Piece[] = [];
      current.push({ kind: "group", bracket: found, pieces });
      open.push(pieces);
    } else if (found === ")" || found === "]" || found === "end") open.length = Math.max(1, open.length - 1);
    else if (!found.startsWith("%")) {
      const isWord = /^[@?]?[\p{L}\p{N}_"]/u.test(found) && !keywords.has(found);
      current.push({ kind: isWord ? "word" : "mark", text: found });
    }
  }
  return open[0] as Piece[];
}

export function isMark(piece: Piece | undefined, ...texts: string[]): boolean {
  return piece?.kind === "mark" && texts.includes(piece.text);
}

export function wordsIn(pieces: readonly Piece[]): string[] {
  return pieces.flatMap((piece) =>
    piece.kind === "group" ? wordsIn(piece.pieces) : piece.kind === "word" ? piece.text : [],
  );
}

/** Marks, and between them the runs of other pieces: each a function with its arguments, or a lone operand. */
export function runsOf(pieces: readonly Piece[]): (string | Piece[])[] {
  const runs: (string | Piece[])[] = [];
  for (const piece of withoutTypes(pieces)) {
    const last = runs.at(-1);
    if (piece.kind === "mark") runs.push(piece.text);
    else if (Array.isArray(last)) last.push(piece);
    else runs.push([piece]);
  }
  return runs;
}

/** A quantifier's variables become one mark with it, so that they are not taken for a call. */
function withoutTypes(pieces: readonly Piece[]): Piece[] {
  const kept: Piece[] = [];
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at] as Piece;
    const end = isMark(piece, "forall", "exists")
      ? pieces.findIndex((each, index) => index > at && isMark(each, ","))
      : -1;
    if (piece.kind !== "mark" || end === -1) kept.push(piece);
    else {
      kept.push({ kind: "mark", text: `${piece.text} ${boundIn(pieces.slice(at + 1, end)).join(" ")},` });
      at = end;
    }
  }
  return kept;
}

function boundIn(binders: readonly Piece[]): string[] {
  const colon = binders.findIndex((piece) => isMark(piece, ":"));
  return (colon === -1 ? binders : binders.slice(0, colon)).flatMap((piece) =>
    piece.kind === "group" ? boundIn(piece.pieces) : piece.text,
  );
}
