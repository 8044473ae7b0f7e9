// An attack, as the diagnosis of a verdict and as a note of its message.
import type { Attack } from "../attack/quick.ts";
import type { Diagnosis } from "../prove/coq/check/verdict.ts";
import { type Note, note } from "../source/diagnostic.ts";

export function falsehood({ text, facts }: Attack): Diagnosis {
  return { kind: "false", message: text, scenario: facts };
}

export function indentedNote(title: string, text: string): Note {
  return note([title, ...text.split("\n").map((line) => line && `    ${line}`)].join("\n"));
}

export function attackNote({ text }: Attack): Note {
  return indentedNote("the claim is false:", text);
}
