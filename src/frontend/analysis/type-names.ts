import { scalarKinds, type Type } from "../../core/type.ts";
import { suggestion } from "../../source/suggest.ts";
import { limits } from "../syntax/limits.ts";
import type { TypeClause, TypeExpression } from "../syntax/tree.ts";
import type { Context, Slot } from "./context.ts";
import { guessOf, partsOf, unknown } from "./inference.ts";
import { byName, inOrderOfUse } from "./ordering.ts";

/** Only RapidNet's dialect makes values of these, so a program may take their names. */
const yieldingNames = ["real", "id", "dynamic"];

export function declareTypes(context: Context, all: readonly TypeClause[]): string[] {
  const { reporter, types } = context;
  for (const kind of scalarKinds) types.set(kind, { kind });
  const repeats = (first: TypeClause, again: TypeClause): boolean => !first.definition && !again.definition;
  const clauses = context.distinct(all, "a type", repeats).filter(({ name: { text, span } }) => {
    if (text !== "list" && (!types.has(text) || yieldingNames.includes(text))) return true;
    reporter.error("reserved-name", `'${text}' is a built-in type`, span, {
      hint: "use it as it is, or choose another name",
    });
    return false;
  });
  const named = byName(clauses);
  for (const name of named.keys()) types.set(name, undefined);
  const uses = ({ definition }: TypeClause) => (definition ? namesIn(definition).map((name) => named.get(name)) : []);
  for (const { name, definition } of inOrderOfUse(clauses, uses, reporter, "a type cannot contain itself")) {
    types.set(name.text, definition ? slotOf(context, definition).declared : { kind: "abstract", name: name.text });
  }
  return clauses.filter(({ definition }) => !definition).map(({ name }) => name.text);
}

function namesIn(type: TypeExpression): string[] {
  if (type.kind === "named") return [type.name];
  return type.kind === "list" ? namesIn(type.element) : type.items.flatMap(namesIn);
}

/** A type that is missing or wrong is left to inference. */
export function slotOf(context: Context, written: TypeExpression | undefined): Slot {
  const declared = written && typeOf(context, written);
  if (!written || !declared) return { guess: unknown() };
  const guess = guessOf(declared, written.span);
  partsOf(guess, context.reporter, written.span);
  return { guess, declared };
}

function typeOf(context: Context, written: TypeExpression): Type | undefined {
  const { reporter, types } = context;
  if (written.kind === "list") {
    const element = slotOf(context, written.element).declared;
    return element && { kind: "list", element };
  }
  if (written.kind === "tuple") {
    reporter.within(written.items.length, limits.width, "this tuple has too many items", written.span);
    const items = written.items.map((item) => slotOf(context, item).declared);
    return items.every((item) => item !== undefined) ? { kind: "tuple", items } : undefined;
  }
  const { name, span } = written;
  if (!types.has(name)) {
    const usual =
      suggestion(name, types.keys()) ?? `declare it with \`type ${name}.\`; a named column is \`${name}: type\``;
    const hint = name === "list" ? "say what it holds, as in list(node)" : usual;
    reporter.error("unknown-type", `there is no type '${name}'`, span, { hint });
  }
  return types.get(name);
}
