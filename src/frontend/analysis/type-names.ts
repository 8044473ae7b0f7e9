import { partsOfType, scalarKinds, showType, type Type, type VariantCase, type VariantType } from "../../core/type.ts";
import type { Span } from "../../source/position.ts";
import { suggestion } from "../../source/suggest.ts";
import { limits } from "../syntax/limits.ts";
import type { TypeClause, TypeExpression } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { guessOf, partsOf, type Slot, unknown } from "./inference.ts";
import { byName, inOrderOfUse } from "./ordering.ts";

/** Only RapidNet's dialect makes values of these, so a program may take their names. */
const yieldingNames = ["real", "id", "dynamic"];

export function declareTypes(
  context: Context,
  all: readonly TypeClause[],
): { abstract: string[]; variants: VariantType[] } {
  const { reporter, types } = context;
  for (const kind of scalarKinds) types.set(kind, { kind });
  const isAbstract = ({ definition, cases }: TypeClause): boolean => !definition && !cases;
  const repeats = (first: TypeClause, again: TypeClause): boolean => isAbstract(first) && isAbstract(again);
  const clauses = context.distinct(all, "a type", repeats).filter(({ name: { text, span } }) => {
    if (text !== "list" && (!types.has(text) || yieldingNames.includes(text))) return true;
    reporter.error("reserved-name", `'${text}' is a built-in type`, span, {
      hint: "use it as it is, or choose another name",
    });
    return false;
  });
  const named = byName(clauses);
  for (const { name } of clauses) {
    types.set(name.text, undefined);
    context.definitions.type.set(name.text, name.span);
    mentionType(context, name.text, name.span);
  }
  context.distinct(
    clauses.flatMap(({ cases = [] }) => cases),
    "a case",
  );
  const uses = ({ name, definition, cases = [] }: TypeClause) => {
    const fields = cases.flatMap((each) => each.fields).filter((field) => !isNamed(field, name.text));
    return (definition ? [definition] : fields).flatMap(namesIn).map((used) => named.get(used));
  };
  const hint = "only a variant can hold itself, as a whole field of one of its cases";
  const variants: VariantType[] = [];
  for (const clause of inOrderOfUse(clauses, uses, reporter, hint)) {
    const { name, definition, cases } = clause;
    const variant = cases && variantOf(context, clause);
    if (variant) variants.push(variant);
    const other: Type | undefined = definition
      ? slotOf(context, definition).declared
      : { kind: "abstract", name: name.text };
    types.set(name.text, cases ? variant : other);
  }
  return { abstract: clauses.filter(isAbstract).map(({ name }) => name.text), variants };
}

function isNamed(type: TypeExpression, name: string): boolean {
  return type.kind === "named" && type.name === name;
}

function mentionType(context: Context, text: string, span: Span): void {
  context.mention("type", { text, span }, context.definitions.type.get(text), () => {
    const type = context.types.get(text);
    if (type?.kind === "variant") return type.cases.map((each) => showCase(type, each)).join(" | ");
    return type ? showType(type) : "_";
  });
}

export function showCase(type: VariantType, { name, fields }: VariantCase): string {
  const data = fields.map((field) => showType(field === "itself" ? type : field));
  return data.length === 0 ? name : `${name}(${data.join(", ")})`;
}

function variantOf(context: Context, { name, cases: written = [], span }: TypeClause): VariantType | undefined {
  const { reporter } = context;
  reporter.within(written.length, limits.width, "this variant has too many cases", span);
  const cases = written.map((each) => {
    reporter.within(each.fields.length, limits.width, "this case has too many fields", each.name.span);
    const fields = each.fields.map((field) => {
      const { declared } = slotOf(context, field);
      return isNamed(field, name.text) ? "itself" : declared;
    });
    return { name: each.name.text, fields };
  });
  if (cases.every(({ fields }) => fields.includes("itself"))) {
    const hint = `add a case that does not hold '${name.text}'`;
    reporter.error("recursion", `every case of '${name.text}' holds another, so it has no values`, name.span, { hint });
  }
  const isWhole = cases.every(({ fields }) => !fields.includes(undefined));
  const type = isWhole ? ({ kind: "variant", name: name.text, cases: cases as VariantCase[] } as const) : undefined;
  if (type)
    reporter.within(sizeOf(type, limits.typeSize * 10), limits.typeSize * 10, "this type has too many parts", span);
  for (const each of written) {
    const { text, span } = each.name;
    if (["true", "false", "nil", "_"].includes(text)) {
      reporter.error("reserved-name", `'${text}' is built in`, span, { hint: "choose another name" });
    } else if (!context.cases.has(text)) {
      context.cases.set(text, { ...(type && { type }), arity: each.fields.length, span });
      context.mention("case", each.name, span, () => name.text);
    }
  }
  return type;
}

/** With the variants that it holds written out. It stops counting past `limit`. */
function sizeOf(type: Type, limit: number): number {
  const parts = [type];
  for (const part of parts) if (parts.length <= limit) parts.push(...partsOfType(part));
  return parts.length;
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
  if (types.has(name)) mentionType(context, name, span);
  else if (!context.isLost(name)) {
    const usual =
      suggestion(name, types.keys()) ?? `declare it with \`type ${name}.\`; a named column is \`${name}: type\``;
    const hint = name === "list" ? "say what it holds, as in list(node)" : usual;
    reporter.error("unknown-type", `there is no type '${name}'`, span, { hint });
  }
  return types.get(name);
}
