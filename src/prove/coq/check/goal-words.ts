// A goal that Coq has printed, in the language of the program. It is only for reading: nothing is judged by it.
import { builtins } from "../../../core/builtins/table.ts";
import { type Program, relationOf } from "../../../core/program.ts";
import type { Names, Subject } from "../print/names.ts";
import { isMark, type Piece, piecesOf, runsOf, wordsIn } from "./goal-syntax.ts";
import type { Goal } from "./verdict.ts";

interface Glossary {
  readonly program: Program;
  readonly names: Names;
  /** The variables that Coq or the front end made up, under names that a person would choose. */
  readonly variables: ReadonlyMap<string, string>;
  /** The one constant that each number can stand for. */
  readonly constants: ReadonlyMap<string, string>;
}

const marks: Readonly<Record<string, string>> = {
  "<>": "!=",
  "=?": "=",
  "<?": "<",
  "<=?": "<=",
  ";": ",",
  mod: "%",
  "÷": "/",
};
const words: Readonly<Record<string, string>> = { True: "true", False: "false", nil: "[]" };

/** `source` is the text of the rule or claim. Where constants share a value, one that it names is preferred. */
export function inUsersWords(goal: Goal, program: Program, names: Names, source: string): Goal {
  const hypotheses = goal.hypotheses.map((line) => piecesOf(line.replace(/^\S+ : /, "")));
  const conclusion = piecesOf(goal.conclusion);
  const variables = renaming([...hypotheses, conclusion].flatMap(wordsIn), wordsIn(conclusion), names);
  const glossary = { program, names, variables, constants: constantsByValue(program, source) };
  const shown = hypotheses.map((pieces) => show(pieces, glossary)).filter((line) => line !== "true");
  return { hypotheses: [...new Set(shown)], conclusion: show(conclusion, glossary) };
}

function renaming(all: readonly string[], concluded: readonly string[], names: Names): Map<string, string> {
  const taken = new Set(all);
  const renamed = new Map<string, string>();
  for (const word of new Set(all)) {
    const isWildcard = /^_\d+'*$/.test(word);
    if (names.subjectOf(word) !== undefined || !(isWildcard || /^[a-z]\d*'*$/.test(word))) continue;
    const stem = isWildcard ? "V" : word.replaceAll("'", "").toUpperCase();
    let name = isWildcard && all.indexOf(word) === all.lastIndexOf(word) && !concluded.includes(word) ? "_" : stem;
    for (let count = 1; name !== "_" && taken.has(name); count++) name = `${stem.replace(/\d+$/, "")}${count}`;
    taken.add(name);
    renamed.set(word, name);
  }
  return renamed;
}

function constantsByValue({ constants }: Program, source: string): Map<string, string> {
  const mentioned = new Set(source.match(/\w+/g));
  const all = [...(constants ?? [])];
  const chosen = all.flatMap(([name, value]) => {
    const alike = all.filter(([, other]) => other === value).map(([other]) => other);
    const preferred = alike.length === 1 ? alike : alike.filter((other) => mentioned.has(other));
    return preferred.length === 1 && preferred[0] === name ? [[String(value), name] as const] : [];
  });
  return new Map(chosen);
}

function show(pieces: readonly Piece[], glossary: Glossary): string {
  const runs = runsOf(pieces);
  const shown = runs.map((run, index) => {
    if (typeof run === "string")
      return marks[run] ?? run.replace(/[^\s,]+/g, (word) => glossary.variables.get(word) ?? word);
    // A number is taken for a constant where it is compared with a variable, and not where it is a sum's part.
    const compared = [-1, 1].some(
      (side) => ["=", "<>"].includes(runs[index + side] as string) && runs[index + 2 * side]?.length === 1,
    );
    const isAlone = ![runs[index - 1], runs[index + 1]].some((mark) => ["+", "-", "*"].includes(mark as string));
    const text = showRun(run, glossary);
    return isAlone && (compared || !["0", "1"].includes(text)) ? (glossary.constants.get(text) ?? text) : text;
  });
  return shown
    .join(" ")
    .replace(/ ,/g, ",")
    .replace(/(?<=^|[=<>,*+] )- (?=\d)/g, "-");
}

function showRun([head, ...args]: readonly Piece[], glossary: Glossary): string {
  if (head === undefined) return "";
  if (args.length === 0) return showOperand(head, glossary);
  const shown = args.map((arg) => showArgument(arg, glossary));
  if (head.kind !== "word") return `${showOperand(head, glossary)}(${shown.join(", ")})`;
  if (head.text === "ever" && args[0]?.kind === "group")
    return showRun([...args[0].pieces, ...args.slice(1)], glossary);
  const subject = glossary.names.subjectOf(head.text) ?? glossary.names.subjectOf(head.text.replace(/_event$/, ""));
  return subject === undefined ? showStandard(head.text, shown) : showCall(subject, head.text, shown, glossary.program);
}

function showOperand(piece: Piece, glossary: Glossary): string {
  if (piece.kind === "word" && glossary.names.subjectOf(piece.text)?.[0] === "rest")
    return glossary.names.subjectOf(piece.text)?.[1] === "guard" ? "at rest" : "Now";
  if (piece.kind !== "group")
    return glossary.variables.get(piece.text) ?? words[piece.text] ?? piece.text.replace(/'\w+$/, "");
  const inside = show(piece.pieces, glossary);
  if (piece.bracket === "match") return `match ${inside} end`;
  return piece.bracket === "[" ? `[${inside}]` : `(${inside})`;
}

/** Between commas, only a tuple needs its brackets. */
function showArgument(piece: Piece, glossary: Glossary): string {
  const isPlain = piece.kind === "group" && piece.bracket === "(" && !piece.pieces.some((each) => isMark(each, ","));
  const text = isPlain ? show(piece.pieces, glossary) : showOperand(piece, glossary);
  return glossary.constants.get(text) ?? text;
}

function showCall(subject: Subject, coqName: string, args: readonly string[], program: Program): string {
  const [role, first] = subject;
  const name = String(first);
  const row = (relation: string): [string, string[]] => {
    const { length } = relationOf(program, relation).columns;
    return [`${relation}(@${args.slice(0, length).join(", ")})`, args.slice(length)];
  };
  const timed = (relation: string): string => {
    const [tuple, [node, time]] = row(relation);
    if (time === undefined) return node === undefined ? tuple : `${tuple}@${node}`;
    return node === args[0] && relationOf(program, relation).kind !== "message"
      ? `${tuple}@${time}`
      : `${tuple}@(${node}, ${time})`;
  };
  if (role === "atom" || role === "row") return timed(name);
  if (role === "rest_invariant") return `the invariant at rest of ${timed(subject[2])}`;
  if (role === "invariant") return `the invariant of ${timed(subject[2])}`;
  if (role === "recv") return `recv(${args[0]}, ${row(name)[0]})@${args.at(-1)}`;
  if (role === "send") return `send(${args.at(-2)}, ${row(name)[0]})@${args.at(-1)}`;
  if (role === "check")
    return `${/^\w+/.exec(name)?.[0]}(${args.slice(0, 3).join(", ")})@(${args.slice(3).join(", ")})`;
  if (role === "builtin") return `${/^\w+/.exec(name)?.[0]}(${args.join(", ")})`;
  return `${coqName.replace(/'\w*$/, "")}(${args.join(", ")})`;
}

/** The built-ins whose Coq meaning is one call, by the function that is called. */
const calls = new Map(
  [...builtins.values()].flatMap(({ name, meaning }) => {
    const texts = [
      ...(meaning.kind === "test" ? [[meaning.holds, " = 1"]] : []),
      ...(meaning.kind === "test" || meaning.kind === "term" || meaning.kind === "partial" ? [[meaning.coq, ""]] : []),
    ];
    return texts.flatMap(([text = "", after = ""]) => {
      const [, called, holes = ""] = /^(?:List\.)?([A-Za-z][\w.]*)((?: \$\w)+)$/.exec(text) ?? [];
      return called === undefined ? [] : [[called, { name, holes: holes.trim().split(" "), after }] as const];
    });
  }),
);

function showStandard(name: string, args: readonly string[]): string {
  const [last = ""] = args.slice(-1);
  if (name === "Honest") return `honest(${last})`;
  if (name === "Some" || name === "Z.of_nat") return last;
  if (/(^|\.)length$/.test(name)) return `f_size(${last})`;
  if (/(eq|string|bool)_dec$/.test(name) && args.length >= 2) return `${args.at(-2)} = ${last}`;
  const call = calls.get(name.replace(/^List\./, ""));
  if (call === undefined || call.holes.length !== args.length) return `${name}(${args.join(", ")})`;
  const ordered = args.flatMap((_, index) => args[call.holes.indexOf(`$${index + 1}`)] ?? []);
  if (/^\w/.test(call.name)) return `${call.name}(${ordered.join(", ")})${call.after}`;
  return `(${ordered.map((arg) => (arg.includes(" ") ? `(${arg})` : arg)).join(` ${call.name} `)})`;
}
