// The kinds of token. `scan.ts` finds them in a text.
import { createToken, type IToken, type TokenType } from "chevrotain";

function kind(name: string, label: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, label, categories });
}

export const Infix = kind("Infix", "an operator");
export const Constant = kind("Constant", "a value");

/** There are no reserved words: the grammar looks at a name's text where a keyword could stand. */
export const Word = kind("Word", "a name");

export const Address = kind("Address", "an address", Constant);
export const Real = kind("Real", "a number", Constant);
export const RingId = kind("RingId", "an identifier", Constant);
export const Whole = kind("Whole", "a whole number", Constant);
/** The closing quote is checked later, so that its absence gets a message of its own. */
export const Text = kind("Text", "a string", Constant);

export const OpenComment = kind("OpenComment", "a comment");
/** A character that starts no other token. */
export const Stray = kind("Stray", "a character");

const bySpelling = new Map<string, TokenType>();

function symbol(name: string, text: string, ...categories: TokenType[]): TokenType {
  const type = kind(name, `'${text}'`, ...categories);
  bySpelling.set(text, type);
  return type;
}

export const If = symbol("If", ":-");
export const Assign = symbol("Assign", ":=", Infix);
export const Colon = symbol("Colon", ":");
export const Equals = symbol("Equals", "=", Infix);
export const Yields = symbol("Yields", "=>");
export const Less = symbol("Less", "<", Infix);
export const Greater = symbol("Greater", ">", Infix);
export const Plus = symbol("Plus", "+", Infix);
export const Minus = symbol("Minus", "-", Infix);
export const Not = symbol("Not", "~");
export const At = symbol("At", "@");
export const Bar = symbol("Bar", "|");
export const Comma = symbol("Comma", ",");
export const Stop = symbol("Stop", ".");
export const Open = symbol("Open", "(");
export const Close = symbol("Close", ")");
export const OpenList = symbol("OpenList", "[");
export const CloseList = symbol("CloseList", "]");

const Operator = kind("Operator", "an operator", Infix);
for (const text of "<-> -> /\\ \\/ == != <= >= :: ++ * / %".split(" ")) bySpelling.set(text, Operator);

export const symbols: ReadonlyMap<string, TokenType> = bySpelling;

export const vocabulary: TokenType[] = [
  ...[Infix, Constant, Word, Address, Real, RingId, Whole, Text, OpenComment, Stray],
  ...new Set(symbols.values()),
];

export function endOf(token: IToken): number {
  return token.startOffset + token.image.length;
}
