// The output file and the saved proofs can each hold a text for one name. The output file remembers the saved text that
// it last agreed with, so that we can tell which of the two a person has changed since.
import { type Diagnostic, error, note, warning } from "../../../source/diagnostic.ts";
import { type Item, isAdmitted } from "./items.ts";
import { agreementFingerprint } from "./marks.ts";

/** A proof or a helper, with the name that it has in its own file. */
export interface Version {
  readonly item: Item;
  readonly name: string;
  readonly text: string;
}

export interface Merged {
  readonly winner: Version;
  /** The saved text, if the next output file is to remember it. */
  readonly agreed?: string;
  readonly warning?: Diagnostic;
  /** Why the winner must not replace the saved text. */
  readonly conflict?: Diagnostic;
}

/** `remembered` are the output file's fingerprints. */
export function merge(
  output: Version | undefined,
  saved: Version | undefined,
  remembered: ReadonlySet<string>,
): Merged {
  if (saved === undefined) return { winner: output as Version };
  if (output === undefined || output.text === saved.text) return { winner: output ?? saved, agreed: saved.text };
  const wasAgreed = ({ text }: Version): boolean => remembered.has(agreementFingerprint(output.name, text));
  if (wasAgreed(output)) return { winner: saved, agreed: saved.text };

  const at = output.item.head.span;
  const notes = [note("the saved text", saved.item.head.span)];
  const unfinished = isAdmitted(output.item) && !isAdmitted(saved.item);
  const reason = wasAgreed(saved) ? unfinished && "this is admitted, and the saved proof is not" : "both have changed";
  const hint = reason
    ? "delete the one that you do not want"
    : "--save-proofs saves this one; delete it to go back to the saved one";
  return {
    winner: output,
    agreed: wasAgreed(saved) ? saved.text : undefined,
    warning: warning("overridden-proof", "this differs from the saved text, and is used instead of it", at, {
      notes,
      hint,
    }),
    conflict: reason
      ? error("conflicting-proofs", `will not save over the saved text: ${reason}`, at, { notes, hint })
      : undefined,
  };
}
