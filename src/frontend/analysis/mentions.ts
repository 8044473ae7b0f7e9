// What each name in the text stands for, for editors.
import { type Span, textOf } from "../../source/position.ts";

export interface Mention {
  /** Of the name alone. */
  readonly span: Span;
  readonly name: string;
  readonly kind: "type" | "case" | "constant" | "function" | "relation" | "predicate" | "variable" | "claim";
  /** The name where it is declared, or else first used. Missing for what is built in. */
  readonly definition?: Span;
  /** As a declaration would say it, with `_` for a type that is not known. */
  readonly type: string;
}

/** Types are only known at the end, and are spelt only if someone asks. */
export type Noted = Omit<Mention, "type" | "definition"> & { readonly definition?: Span | undefined; type(): string };

export function mentionsOf(noted: readonly Noted[]): Mention[] {
  const byPlace = new Map<string, Mention>();
  for (const { name, kind, type, ...wide } of noted) {
    const span = narrowed(wide.span, name);
    const key = `${span?.start} ${span?.file.path}`;
    if (span === undefined || byPlace.has(key)) continue;
    const definition = wide.definition && narrowed(wide.definition, name);
    byPlace.set(key, { span, name, kind, ...(definition && { definition }), type: type() });
  }
  return [...byPlace.values()];
}

/** None for a name that is not in the text, such as an operator or one that RapidNet's lowering made. */
function narrowed(span: Span, name: string): Span | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  const offset = textOf(span).search(new RegExp(`\\b${name}\\b`));
  return offset === -1
    ? undefined
    : { file: span.file, start: span.start + offset, end: span.start + offset + name.length };
}
