import { createHash } from "node:crypto";
import { type Diagnostic, refuse, warning } from "../../source/diagnostic.ts";
import { textOf } from "../../source/position.ts";
import { limits } from "../syntax/limits.ts";
import {
  type Atom,
  claimName,
  type Expr,
  isTimer,
  type LocatedRule,
  nameOf,
  type Rule,
  type Variable,
  variable,
  type WrittenAtom,
} from "./ast.ts";
import { tokenize } from "./tokens.ts";

/** Gives each atom the columns that SeNDlog leaves implicit, and each body atom distinct variables. */
export function locate(rule: Rule, label: string, diagnostics: Diagnostic[]): LocatedRule {
  const size = rule.atoms.length + rule.assignments.length + rule.tests.length;
  if (size > limits.bodyElements) refuse("too-large", "this body has too many elements", rule.span);
  if (rule.atoms.length === 0) refuse("no-atom", "this rule can never fire: its body has no atom", rule.span);
  const taken = new Set(tokenize({ path: "", text: textOf(rule.span) }).map(({ text }) => text));
  for (const arg of [rule.head, ...rule.atoms].flatMap(({ args }) => args)) taken.add(nameOf(arg) ?? "");
  const atoms = rule.atoms.map((atom) => bodyAtom(withColumns(atom, rule.context, false), taken, diagnostics));
  const head = withColumns(rule.head, rule.context, true);
  if (isTimer(head)) refuse("bad-head", "`periodic` is built in, and cannot be a head", head.span);
  for (const arg of head.args) {
    if (arg.kind === "variable" || arg.kind === "literal") continue;
    refuse("bad-head", "a head takes variables and literals", arg.span, "assign this to a variable in the body");
  }
  return { ...rule, label: { text: label, span: rule.label?.span ?? rule.head.name.span }, head, atoms };
}

/** For a rule without a label. Stored proofs are found by this name, so the recipe must never change. */
export function nameFromText({ head, span }: Rule): string {
  const tokens = tokenize({ path: "", text: textOf(span) }).map(({ text }) => text);
  return `${head.name.text}_${createHash("sha256").update(tokens.join(" ")).digest("hex").slice(0, 6)}`;
}

function withColumns(written: WrittenAtom, context: Variable | undefined, isHead: boolean): Atom {
  const { name, aggregate, speaker, destination, span } = written;
  if (written.args.length > limits.width) refuse("too-large", "this atom has too many columns", span);
  const args = [...written.args];
  const find = ({ name }: Variable) =>
    args.findIndex((arg, column) => name !== "_" && nameOf(arg) === name && column !== aggregate?.column);
  const columnOf = (wanted: Variable) => (find(wanted) === -1 ? args.push(wanted) - 1 : find(wanted));
  if (destination !== undefined && (!isHead || written.at !== undefined)) {
    refuse("two-locations", "a trailing `@` belongs to a head that has no other", destination.span);
  }
  const place = destination ?? context;
  let at = written.at;
  if (at === undefined) {
    if (place === undefined) refuse("no-location", `no argument of ${name.text} carries \`@\``, span);
    if (isHead && destination === undefined && find(place) === -1) {
      refuse("no-location", `this head neither mentions ${place.name} nor ends in \`@\` and a receiver`, span);
    }
    at = columnOf({ ...place, span: destination?.span ?? span });
  }
  return { name, args, at, aggregate, speaker: speaker && columnOf(speaker), span };
}

function bodyAtom(atom: Atom, taken: Set<string>, diagnostics: Diagnostic[]): Atom {
  if (atom.aggregate !== undefined) refuse("unsupported", "an aggregate can stand only in a head", atom.aggregate.span);
  if (isTimer(atom) && (atom.at !== 0 || atom.args.length < 3 || atom.args.length > 6)) {
    refuse("bad-timer", "expected periodic(@N, E, period [, count [, delay [, jitter]]])", atom.span);
  }
  const args = atom.args.map((arg, column): Expr => {
    if (isTimer(atom) && column >= 2) return timerSetting(arg, diagnostics);
    if (arg.kind !== "variable") {
      refuse("unsupported", "a body atom takes only variables", arg.span, "write a variable, and test it with `==`");
    }
    if (arg.name === "_") return variable(claimName(taken, "Any"), arg.span);
    const binder = nameOf(atom.args[atom.at]) === arg.name ? atom.at : atom.args.map(nameOf).indexOf(arg.name);
    if (binder === column) return arg;
    const message = `${arg.name} is repeated in this atom, but the two columns are not compared`;
    diagnostics.push(warning("repeated-variable", message, arg.span, { hint: "use two variables, and `==`" }));
    return variable(claimName(taken, arg.name), arg.span);
  });
  return { ...atom, args };
}

function timerSetting(setting: Expr, diagnostics: Diagnostic[]): Expr {
  const { span } = setting;
  if (setting.kind === "variable") {
    const message = `${setting.name} is a variable, since no #define names it; \`periodic\` reads it as 0`;
    diagnostics.push(warning("timer-variable", message, span));
    return { kind: "literal", type: "int", value: 0, span };
  }
  const isNumber = setting.kind === "literal" && (setting.type === "int" || setting.type === "real");
  if (isNumber && setting.value >= 0 && setting.value < 2 ** 31) return setting;
  return refuse("bad-timer", "`periodic` needs a number here, from 0 to 2^31", span);
}
