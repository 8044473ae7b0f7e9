import type { Meaning } from "../../../core/builtins/builtin.ts";
import { builtinNamed } from "../../../core/builtins/table.ts";
import { type BodyElement, type Program, type Rule, relationOf } from "../../../core/program.ts";
import { subterms, type Term } from "../../../core/term.ts";

export function termsOfElement(element: BodyElement): readonly Term[] {
  if (element.kind === "compare") return [element.left, element.right];
  if (element.kind === "lookup") return [element.address, ...element.args];
  return "args" in element ? element.args : [];
}

export function termsOfRule(rule: Rule): Term[] {
  return [...rule.head.args, ...rule.body.flatMap(termsOfElement)];
}

/** Whether evaluating the term may call a built-in with such a meaning, also through the program's functions. */
export function calls(program: Program, term: Term, kind: Meaning["kind"]): boolean {
  if (term.kind === "builtin" && builtinNamed(term.name).meaning.kind === kind) return true;
  const body = term.kind === "call" ? program.functions.get(term.name)?.body : undefined;
  return [...subterms(term), ...(body === undefined ? [] : [body])].some((part) => calls(program, part, kind));
}

/** The event, timer or `removed` tuple that alone fires the rule. */
export function triggerOf(program: Program, rule: Rule): BodyElement | undefined {
  return rule.body.find(
    (element) =>
      element.kind === "timer" ||
      element.kind === "removed" ||
      (element.kind === "tuple" && relationOf(program, element.relation).storage.kind === "event"),
  );
}

function relationsRead(rule: Rule): string[] {
  return rule.body.flatMap((element) => ("relation" in element ? [element.relation] : []));
}

export function isMaintained(program: Program, rule: Rule): boolean {
  if (rule.action === "delete" || triggerOf(program, rule) !== undefined) return false;
  if (rule.head.aggregate !== undefined) return true;
  return [rule.head.relation, ...relationsRead(rule)].every(
    (name) => relationOf(program, name).storage.kind === "hard",
  );
}

/** For each relation, those that maintained rules derive from it in one step or more. */
export function consequences(program: Program): ReadonlyMap<string, ReadonlySet<string>> {
  const direct = new Map([...program.relations.keys()].map((name) => [name, new Set<string>()]));
  for (const rule of program.rules.filter((each) => isMaintained(program, each))) {
    for (const name of relationsRead(rule)) direct.get(name)?.add(rule.head.relation);
  }
  return new Map(
    [...direct].map(([name, next]) => {
      const reached = new Set(next);
      for (const each of reached) for (const further of direct.get(each) ?? []) reached.add(further);
      return [name, reached];
    }),
  );
}
