// What a term may call, and what a relation leads to.
import type { Meaning } from "../../../core/builtins/builtin.ts";
import { builtinNamed } from "../../../core/builtins/table.ts";
import type { Program } from "../../../core/program.ts";
import { isMaintained, relationsRead } from "../../../core/rule.ts";
import { subterms, type Term } from "../../../core/term.ts";

/** Whether evaluating the term may call a built-in with such a meaning, also through the program's functions. */
export function calls(program: Program, term: Term, kind: Meaning["kind"]): boolean {
  if (term.kind === "builtin" && builtinNamed(term.name).meaning.kind === kind) return true;
  const body = term.kind === "call" ? program.functions.get(term.name)?.body : undefined;
  return [...subterms(term), ...(body === undefined ? [] : [body])].some((part) => calls(program, part, kind));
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
