// What kept text may say. The kernel judges proofs, but not whether a statement still means what the program says: a
// notation, a coercion or a shadowed name changes that and leaves no trace in `Print Assumptions`. So this is a list of
// what is allowed, and where it cannot tell what a command declares, it assumes more.
import { type Diagnostic, error } from "../../../source/diagnostic.ts";
import { commandOf, endsProof, type Item, isComment, isTactic, isTheorem, stepsOf } from "./items.ts";
import { isName, type Sentence } from "./scanner.ts";

const allowed = "kept text may hold Lemma, Definition, Fixpoint, Inductive, Ltac and Hint; a proof, only tactics";

function refuse(sentence: Sentence, message: string, hint: string = allowed): Diagnostic {
  return error("refused-text", message, sentence.span, { hint });
}

/** Why the proof of `item` cannot be run, if it cannot. */
export function refuseProof(item: Item): Diagnostic | undefined {
  const steps = stepsOf(item);
  const last = steps.at(-1);
  // First, since a proof with no end runs on into generated text.
  if (last === undefined ? isTheorem(item.head) : !endsProof(last)) {
    return refuse(item.head, "this proof has no end", "end it with Qed, or with Admitted while it is unfinished");
  }
  for (const [index, step] of steps.entries()) {
    const refusal = isTactic(step) ? refuseWords(step) : refuseInProof(step, index);
    if (refusal) return refusal;
  }
  return undefined;
}

function refuseInProof(step: Sentence, index: number): Diagnostic | undefined {
  const [first, second] = step.tokens;
  if (/^(Qed|Defined|Admitted|Unshelve) \.$/.test(step.tokens.join(" "))) return undefined;
  if (first !== "Proof") return refuse(step, `\`${commandOf(step)[0]}\` is not allowed in a kept proof`);
  if (index === 0 && (second === "." || second === "using" || second === "with")) return refuseWords(step);
  return refuse(step, "this form of `Proof` is not allowed in a kept proof", "write `Proof. exact TERM. Qed.`");
}

/** Words that reach beyond the sentence in which they stand. */
function refuseWords(sentence: Sentence): Diagnostic | undefined {
  const { tokens } = sentence;
  const abstracts = tokens.findIndex((word) => word === "abstract" || word === "transparent_abstract");
  if (abstracts !== -1 && tokens.includes("using", abstracts)) {
    return refuse(sentence, "`abstract ... using` declares a name from inside a tactic", "state a lemma instead");
  }
  if (tokens.includes("typeclass_instances")) {
    return refuse(sentence, "an instance could change what a later statement means", "use another hint database");
  }
  // Coq reads `0xawith` as a number and a keyword.
  const glued = tokens.find((word) => /^\d/.test(word) && !/^(\d[\d_]*|0x[\da-f][\da-f_]*)$/i.test(word));
  return glued === undefined ? undefined : refuse(sentence, `cannot read \`${glued}\``, "put a space after the number");
}

/** Why `item` cannot stand among the generated text, if it cannot. `isTaken` knows the names that this text needs. */
export function refuseHelper(item: Item, isTaken: (name: string) => boolean): Diagnostic | undefined {
  const { head } = item;
  if (isComment(head)) return undefined;
  const command = commandOf(head);
  const names = declaredNames(head);
  if (names === undefined) {
    if (isTactic(head) || endsProof(head)) return refuse(head, "this stands outside any proof");
    return refuse(head, `\`${command[0] === "#[" ? "#[...]" : command[0]}\` is not allowed in kept text`);
  }
  if (command.includes("where")) return refuse(head, "`where` declares a notation, which kept text may not");
  if (command.includes("::=")) return refuse(head, "kept text may not redefine a tactic", "define a new one");
  if (command[0] === "Inductive" && ["{", ":>", "#["].some((mark) => command.includes(mark))) {
    return refuse(head, "a kept `Inductive` may not hold braces, coercions or attributes", "list plain constructors");
  }
  if (!names.every(isName)) return refuse(head, "cannot tell which name this declares");
  const taken = names.find((name) => name.startsWith("sandlog") || isTaken(name));
  if (taken === undefined) return refuseWords(head) ?? refuseProof(item);
  return refuse(
    head,
    `the generated text uses the name \`${taken}\`, so kept text may not declare it`,
    "rename it; or, if it is the proof of that claim, write `_` as its statement",
  );
}

/** At least the names that an allowed command declares; nothing for any other command. */
export function declaredNames(head: Sentence): string[] | undefined {
  const command = commandOf(head);
  switch (isTheorem(head) ? "Definition" : command[0]) {
    case "Definition":
    case "Example":
    case "Fixpoint":
      return namesAfter(command, ["with"]);
    case "Inductive": {
      const schemes = (type: string): string[] => ["ind", "rec", "rect", "sind"].map((end) => `${type}_${end}`);
      const types = namesAfter(command, ["with"]);
      return [...types, ...types.flatMap(schemes), ...namesAfter(command, [":=", "|"]).filter(isName)];
    }
    case "Ltac": {
      const joined = [...command.join(" ").matchAll(/ with ([^\s|[(]+)(?: [\w'\u0080-\uffff]+)* :=/g)];
      return [command[1] ?? "", ...joined.map(([, name = ""]) => name)];
    }
    case "Hint":
      return [];
    case "Create":
      return command[1] === "HintDb" ? [command[2] ?? ""] : undefined;
    default:
      return undefined;
  }
}

/** The first name, and the token after each of `marks` that is outside all brackets and every `match`. */
function namesAfter(command: readonly string[], marks: readonly string[]): string[] {
  const names = [command[1] ?? ""];
  let brackets = 0;
  let matches = 0;
  for (const [index, word] of command.entries()) {
    if (word === "(" || word === "[" || word === "{" || word === "#[") brackets++;
    else if (word === ")" || word === "]" || word === "}") brackets--;
    else if (brackets > 0) continue;
    else if (word === "match") matches++;
    else if (word === "end") matches--;
    else if (matches <= 0 && marks.includes(word)) names.push(command[index + 1] ?? "");
  }
  return names;
}
