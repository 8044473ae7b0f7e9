// Whether the cases of a `match` cover every value, and whether each can be reached. The method is that of Maranget,
// "Warnings for pattern matching".
import { showValue } from "../../core/json.ts";
import { subterms, type Term, termsIn } from "../../core/term.ts";
import { fieldsOf, type Type } from "../../core/type.ts";
import type { Span } from "../../source/position.ts";
import { suggestion } from "../../source/suggest.ts";
import { limits } from "../syntax/limits.ts";
import type { Context } from "./context.ts";

/** One way in which a value of some type can start. */
interface Shape {
  readonly key: string;
  readonly parts: readonly Type[];
  show(parts: readonly string[]): string;
}

/** A missing pattern matches anything. */
type Patterns = readonly (Term | undefined)[];

function keyOf(pattern: Term | undefined): string | undefined {
  if (pattern === undefined || pattern.kind === "variable") return undefined;
  if (pattern.kind === "literal") return showValue(pattern.type, pattern.value);
  return pattern.kind === "construct" ? pattern.name : pattern.kind;
}

const atomic = (key: string): Shape => ({ key, parts: [], show: () => key });

/** None if there is no end of them. */
function shapesOf(type: Type): Shape[] | undefined {
  switch (type.kind) {
    case "bool":
      return ["true", "false"].map(atomic);
    case "tuple":
      return [{ key: "tuple", parts: type.items, show: (parts) => `(${parts.join(", ")})` }];
    case "list":
      return [
        { key: "nil", parts: [], show: () => "[]" },
        {
          key: "cons",
          parts: [type.element, type],
          show: ([head = "", tail]) => `${head.includes("::") ? `(${head})` : head} :: ${tail}`,
        },
      ];
    case "variant":
      return type.cases.map(({ name }) => ({
        key: name,
        parts: fieldsOf(type, name) ?? [],
        show: (parts) => (parts.length === 0 ? name : `${name}(${parts.join(", ")})`),
      }));
    default:
      return undefined;
  }
}

/** Values that fit `wanted` and none of `rows`, as patterns in the user's syntax. */
function uncovered(
  rows: readonly Patterns[],
  wanted: Patterns,
  types: readonly Type[],
  step: () => void,
): string[] | undefined {
  step();
  const [type, ...laterTypes] = types;
  if (type === undefined) return rows.length === 0 ? [] : undefined;
  const within = (shape: Shape): string[] | undefined => {
    const opened = ([first, ...rest]: Patterns): Patterns[] => {
      const key = keyOf(first);
      if (key === undefined) return [[...shape.parts.map(() => undefined), ...rest]];
      return key === shape.key ? [[...subterms(first as Term), ...rest]] : [];
    };
    const found = uncovered(rows.flatMap(opened), opened(wanted)[0] as Patterns, [...shape.parts, ...laterTypes], step);
    return found && [shape.show(found.slice(0, shape.parts.length)), ...found.slice(shape.parts.length)];
  };
  const shapes = shapesOf(type);
  const key = keyOf(wanted[0]);
  if (key !== undefined) return within(shapes?.find((shape) => shape.key === key) ?? atomic(key));
  const used = new Set(rows.flatMap(([first]) => keyOf(first) ?? []));
  const missing = shapes?.find((shape) => !used.has(shape.key));
  if (shapes && !missing)
    return shapes.reduce<string[] | undefined>((found, shape) => found ?? within(shape), undefined);
  const general = rows.filter(([first]) => keyOf(first) === undefined).map((row) => row.slice(1));
  const rest = uncovered(general, wanted.slice(1), laterTypes, step);
  return rest && [missing && used.size > 0 ? missing.show(missing.parts.map(() => "_")) : "_", ...rest];
}

function isPattern(part: Term): boolean {
  if (part.kind === "literal") return ["int", "time", "bool", "string"].includes(part.type.kind);
  return ["variable", "nil", "cons", "tuple", "construct"].includes(part.kind);
}

export function checkMatches({ scopes, reporter }: Context): void {
  for (const { matches, typings } of scopes) {
    for (const [match, spans] of matches) {
      if (match.kind !== "match") continue;
      const span = typings.get(match)?.span as Span;
      const patterns = match.cases.map(({ pattern }) => pattern);
      const improper = patterns.findIndex((pattern) => !termsIn(pattern).every(isPattern));
      if (improper !== -1) {
        const hint =
          "a pattern is made of variables, numbers, strings, lists, tuples and cases; compare anything else with `if`";
        reporter.error("bad-pattern", "this is not a pattern", spans[improper] as Span, { hint });
        continue;
      }
      let steps = 0;
      const step = (): void =>
        reporter.within(++steps, limits.clauseSize, "the patterns of this match combine in too many ways", span);
      const left = (count: number, wanted?: Term): string[] | undefined =>
        uncovered(
          patterns.slice(0, count).map((pattern) => [pattern]),
          [wanted],
          [match.subject.type],
          step,
        );
      for (const [index, pattern] of patterns.entries()) {
        if (left(index, pattern)) continue;
        const hint =
          "the cases above it take all of its values; a name that is not a case is a variable, and matches anything";
        reporter.error("unreachable-case", "this case can never be reached", spans[index] as Span, { hint });
      }
      const [example] = left(patterns.length) ?? [];
      if (example === undefined) continue;
      reporter.error("missing-case", `this match has no case for ${example}`, span, {
        hint: `add \`| ${example} => ...\``,
      });
    }
  }
}

/** A misspelt case is a new variable, which matches anything. */
export function warnOfMisspeltCases({ scopes, reporter }: Context): void {
  for (const [term, { span }] of scopes.flatMap(({ typings }) => [...typings])) {
    if (term.kind !== "variable" || term.type.kind !== "variant" || !/^[a-z]\w{3}/.test(term.name)) continue;
    const hint = suggestion(
      term.name,
      term.type.cases.map(({ name }) => name),
    );
    if (hint)
      reporter.warn("unknown-case", `'${term.name}' is not a case of ${term.type.name}, so it is a variable`, span, {
        hint,
      });
  }
}
