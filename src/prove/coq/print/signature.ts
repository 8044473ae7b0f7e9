// The types and functions of a program.
import definitionTemplate from "../../../../templates/coq/definition.hbs";
import variantTemplate from "../../../../templates/coq/variant.hbs";
import type { Variable } from "../../../core/term.ts";
import { fieldsOf, partsOfType, type Type } from "../../../core/type.ts";
import type { Theory } from "../../logic/theory.ts";
import type { Usage } from "../../logic/usage.ts";
import { dynamicValues } from "./library.ts";
import { equalityOf, type Names, scalarNames } from "./names.ts";
import { wrap } from "./propositions.ts";
import { newScope, printBinders, printTerm, type Scope } from "./terms.ts";
import { apply, indent, type Phrase } from "./text.ts";
import { equalityProof, printType } from "./values.ts";

/** What every part of a file is printed from. */
export interface Source {
  readonly theory: Theory;
  readonly usage: Usage;
  readonly names: Names;
}

export interface UninterpretedFunction {
  readonly name: string;
  readonly type: string;
  readonly parameters: readonly Type[];
  readonly result: Type;
  readonly partial: boolean;
}

export function usesAddresses({ scalars }: Usage): boolean {
  return scalars.has("ip") || scalars.has("cidr");
}

export function usesDynamic({ scalars }: Usage): boolean {
  return scalars.has("real") || scalars.has("id") || scalars.has("dynamic");
}

export function uninterpretedTypes({ theory, usage, names }: Source): { name: string; equality: string }[] {
  const builtIn = (["node", "key", "sig", "mac"] as const).filter(
    (kind) => usage.scalars.has(kind) || usesDynamic(usage),
  );
  const own = theory.program.abstractTypes.map((name) => names.of("type", name));
  return [...builtIn.map((kind) => scalarNames[kind]), ...own].map((name) => ({ name, equality: equalityOf(name) }));
}

/** The types that are built on the uninterpreted ones. */
export function printDataTypes({ theory, usage, names }: Source): string {
  const variants = theory.program.variants.map((variant) => {
    const name = names.of("type", variant.name);
    const cases = variant.cases.map((each) => {
      const fields = fieldsOf(variant, each.name) as Type[];
      return `${names.of("constructor", each.name)}${fields.length === 0 ? "" : ` : ${arrowType(names, fields, name)}`}`;
    });
    return variantTemplate({
      name,
      cases,
      equality: equalityOf(name),
      proof: equalityProof(names, partsOfType(variant)),
    }).trim();
  });
  return [...(usesDynamic(usage) ? [dynamicValues] : []), ...variants].join("\n\n");
}

export function arrowType(names: Names, parameters: readonly Type[], result: string): string {
  return [...parameters.map((type) => printType(names, type).text), result].join(" -> ");
}

export function uninterpretedFunctions({ theory, usage, names }: Source): UninterpretedFunction[] {
  const builtIn = [...usage.instances].map(([key, instance]) => ({ ...instance, name: names.of("builtin", key) }));
  const own = theory.functions
    .filter(({ body }) => body === undefined)
    .map(({ name, parameters, result }) => {
      return {
        name: names.of("function", name),
        parameters: parameters.map(({ type }) => type),
        result,
        partial: false,
      };
    });
  return [...builtIn, ...own].map(({ name, parameters, result, partial }) => {
    const value = partial ? apply("option", [printType(names, result)]) : printType(names, result);
    return { name, parameters, result, partial, type: arrowType(names, parameters, value.text) };
  });
}

export function printDefinition(
  names: Names,
  name: string,
  parameters: readonly Variable[],
  type: string,
  body: (scope: Scope) => Phrase,
  decreasing?: Variable,
): string {
  const scope = newScope(names);
  const binders = printBinders(scope, parameters);
  const structure = decreasing ? [`{struct ${scope.locals.nameOf(decreasing.name)}}`] : [];
  const heading = wrap([name, ...binders, ...structure, `: ${type}`], "    ");
  return definitionTemplate({
    keyword: decreasing ? "Fixpoint" : "Definition",
    heading,
    body: indent(body(scope).text, 2),
  });
}

export function printFunctions({ theory, names }: Source): string[] {
  return theory.functions.flatMap(({ name, parameters, result, body, decreasing }) => {
    if (body === undefined) return [];
    const type = printType(names, result).text;
    const recursion = decreasing === undefined ? undefined : { name, decreasing, aliases: new Map() };
    const print = (scope: Scope): Phrase => printTerm({ ...scope, recursion }, body, true);
    return printDefinition(names, names.of("function", name), parameters, type, print, parameters[decreasing ?? -1]);
  });
}
