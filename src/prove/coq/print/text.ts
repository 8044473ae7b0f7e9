// Coq's concrete syntax, where no program is involved.

/** Text, and the level of Coq's grammar at which it parses: the higher, the more loosely it binds. */
export interface Phrase {
  readonly text: string;
  readonly level: number;
}

export const level = { atom: 0, application: 10, list: 60, relation: 70, loosest: 200 } as const;

export function atom(text: string): Phrase {
  return { text, level: level.atom };
}

export function within(limit: number, phrase: Phrase): string {
  return phrase.level > limit ? `(${phrase.text})` : phrase.text;
}

export function apply(head: string, args: readonly Phrase[]): Phrase {
  if (args.length === 0) return atom(head);
  return { text: [head, ...args.map((arg) => within(level.atom, arg))].join(" "), level: level.application };
}

export function indent(text: string, by: number): string {
  return text.replace(/^(?=.)/gm, " ".repeat(by));
}

/** Coq reads strings and nested comments inside a comment, so a user's text must hold neither. */
export function comment(text: string): string {
  const inert = text
    .replaceAll('"', "''")
    .replace(/\((?=\*)|\*(?=\))/g, "$& ")
    .replace(/[^\P{Cc}\n]|[\p{Zl}\p{Zp}]/gu, " ")
    .replace(/ +$/gm, "");
  return `(* ${indent(inert, 3).trimStart()} *)`;
}

export function integerLiteral(value: number | bigint): Phrase {
  return value < 0 ? { text: String(value), level: level.loosest } : atom(String(value));
}

/** Control characters, line separators and lone surrogates are spelt bit by bit: indenting or saving would change them. */
export function stringLiteral(value: string): Phrase {
  const [, front = "", rest = ""] = /^(.*[\p{Cc}\p{Cs}\p{Zl}\p{Zp}])?(.*)$/su.exec(value) ?? [];
  const characters = [...front].flatMap(bytesOf).map((byte) => {
    const bits = Array.from({ length: 8 }, (_, bit) => String(((byte >> bit) & 1) === 1));
    return `String (Ascii.Ascii ${bits.join(" ")}) (`;
  });
  const text = `${characters.join("")}"${rest.replaceAll('"', '""')}"%string${")".repeat(characters.length)}`;
  return { text, level: front === "" ? level.atom : level.application };
}

function bytesOf(character: string): number[] {
  const code = character.charCodeAt(0);
  if (!/\p{Cs}/u.test(character)) return [...Buffer.from(character)];
  return [0xe0 | (code >> 12), 0x80 | ((code >> 6) & 63), 0x80 | (code & 63)];
}
