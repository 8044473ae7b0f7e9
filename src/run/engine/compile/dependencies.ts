// What a term may call, and what a relation leads to.
import type { Meaning } from "../../../core/builtins/builtin.ts";
import { builtinNamed } from "../../../core/builtins/table.ts";
import { builtinCallsIn } from "../../../core/effects.ts";
import type { BodyElement, Program } from "../../../core/program.ts";
import { isMaintained, isOverStaticInputs, isRemote, readsOf, relationsRead } from "../../../core/rule.ts";
import type { Term } from "../../../core/term.ts";

/** Whether evaluating the term may call a built-in with such a meaning, also through the program's functions. */
export function calls(program: Program, term: Term, kind: Meaning["kind"]): boolean {
  return builtinCallsIn(program, [term]).some(({ name }) => builtinNamed(name).meaning.kind === kind);
}

export type Absent = Extract<BodyElement, { kind: "absent" }>;

/** Whether it is a `not` whose answer can change. */
export function isChangingNegation(program: Program, element: BodyElement): element is Absent {
  return element.kind === "absent" && !isOverStaticInputs(program, element);
}

/** For each rule, the most negations that lie on a way to its results within one node, its own included. */
export function strata(program: Program): number[] {
  const levels = new Map<string, number>();
  const levelOf = (body: readonly BodyElement[]): number =>
    Math.max(
      0,
      ...body.flatMap((element) =>
        readsOf(element).map(
          ({ relation }) => (levels.get(relation) ?? 0) + Number(isChangingNegation(program, element)),
        ),
      ),
    );
  const local = program.rules.filter((rule) => isMaintained(program, rule) && !isRemote(rule));
  for (let rises = true; rises; ) {
    rises = false;
    for (const { head, body } of local) {
      const level = levelOf(body);
      if (level <= (levels.get(head.relation) ?? 0)) continue;
      levels.set(head.relation, level);
      rises = true;
    }
  }
  return program.rules.map(({ body }) => levelOf(body));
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
