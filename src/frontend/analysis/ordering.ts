import { note } from "../../source/diagnostic.ts";
import type { Name } from "../syntax/tree.ts";
import type { Reporter } from "./reporter.ts";

/** Each definition after those that it uses, and otherwise in source order. A circle is reported. */
export function inOrderOfUse<T extends { readonly name: Name }>(
  definitions: readonly T[],
  uses: (definition: T) => readonly (T | undefined)[],
  reporter: Reporter,
  hint: string,
): T[] {
  const done = new Set<T>();
  const open = new Set<T>();
  const stack: { definition: T; waiting: (T | undefined)[] }[] = [];
  const enter = (definition: T): void => {
    open.add(definition);
    stack.push({ definition, waiting: [...new Set(uses(definition))].reverse() });
  };
  for (const root of definitions) {
    if (!done.has(root)) enter(root);
    for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
      if (top.waiting.length === 0) {
        done.add(top.definition);
        stack.pop();
        continue;
      }
      const used = top.waiting.pop();
      if (used === undefined || done.has(used)) continue;
      if (!open.has(used)) enter(used);
      else {
        const { text, span } = top.definition.name;
        const notes =
          used === top.definition ? [] : [note(`it uses '${used.name.text}', which uses it`, used.name.span)];
        reporter.error("recursion", `'${text}' is defined in terms of itself`, span, { hint, notes });
      }
    }
  }
  return [...done];
}

export function byName<T extends { readonly name: Name }>(definitions: readonly T[]): Map<string, T> {
  return new Map(definitions.map((definition) => [definition.name.text, definition]));
}
