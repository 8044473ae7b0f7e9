import { createToken, type IToken, Lexer, type TokenType } from "chevrotain";

function symbol(name: string, text: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, pattern: text, label: `'${text}'`, categories });
}

export const Infix = createToken({ name: "Infix", pattern: Lexer.NA, label: "an operator" });
export const Constant = createToken({ name: "Constant", pattern: Lexer.NA, label: "a value" });

/** There are no reserved words: the grammar looks at a name's text where a keyword could stand. */
export const Word = createToken({ name: "Word", pattern: /[A-Za-z_][A-Za-z0-9_]*/, label: "a name" });

function constant(name: string, pattern: RegExp, label: string): TokenType {
  return createToken({ name, pattern, label, categories: [Constant] });
}

export const Address = constant("Address", /\d+\.\d+(?:\.\d+)+(?:\/\d+)?/, "an address");
export const Real = constant("Real", /\d+\.\d+/, "a number");
export const RingId = constant("RingId", /0x[0-9A-Fa-f]+I/, "an identifier");
export const Whole = constant("Whole", /0x[0-9A-Fa-f]+|\d+/, "a whole number");
/** The closing quote is checked later, so that its absence gets a message of its own. */
export const Text = constant("Text", /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?/, "a string");

export const OpenComment = createToken({ name: "OpenComment", pattern: /\/\*[\s\S]*/ });
export const If = symbol("If", ":-");
export const Assign = symbol("Assign", ":=", Infix);
export const Colon = symbol("Colon", ":");
export const Equals = symbol("Equals", "=", Infix);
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

const skipped = (name: string, pattern: RegExp): TokenType => createToken({ name, pattern, group: Lexer.SKIPPED });

/** Of two that start alike, the longer comes first. */
export const vocabulary: TokenType[] = [
  skipped("Space", /[ \t\n\r\f\u00a0\ufeff]+/),
  skipped("LineComment", /\/\/[^\n]*/),
  skipped("Comment", /\/\*[\s\S]*?\*\//),
  OpenComment,
  Word,
  Address,
  Real,
  RingId,
  Whole,
  Text,
  createToken({ name: "Operator", pattern: /<->|->|\/\\|\\\/|==|!=|<=|>=|::|\+\+|[*/%]/, categories: [Infix] }),
  ...[If, Assign, Colon, Equals, Less, Greater, Plus, Minus, Not, At, Bar, Comma, Stop],
  ...[Open, Close, OpenList, CloseList, Infix, Constant],
];

export function endOf(token: IToken): number {
  return token.startOffset + token.image.length;
}
