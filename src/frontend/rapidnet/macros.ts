import { refuse } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import { Cursor, type Token, tokenize } from "./tokens.ts";

export interface Macro {
  /** Missing where the macro takes no brackets. A last `__VA_ARGS__` takes all further arguments. */
  readonly parameters?: readonly string[];
  readonly body: readonly Token[];
}

export interface Expansion {
  readonly macros: Map<string, Macro>;
  /** Macros can grow exponentially, so their output is rationed. */
  tokensLeft: number;
}

/** A token, and the macros that made it: they do not expand again inside themselves. */
type Pending = Token & { readonly within?: readonly string[] };

const deepest = 100;

/** Pasting and quoting can double a token's length at each step, while the tokens stay few. */
const longestMade = 10_000;

/** What follows `#define NAME`. */
export function parseMacro(tokens: readonly Token[], name: Span): Macro {
  const [first] = tokens;
  if (first?.text !== "(" || first.followsSpace) return { body: tokens };
  const cursor = new Cursor(tokens, name);
  const parameters = cursor.bracketed(() => {
    if (cursor.accept(".") && cursor.expect(".") && cursor.expect(".")) return "__VA_ARGS__";
    return cursor.peek().kind === "word" ? cursor.next().text : cursor.unexpected("a parameter");
  });
  return { parameters, body: tokens.slice(tokens.findIndex(({ text }) => text === ")") + 1) };
}

export function expand(tokens: readonly Pending[], expansion: Expansion, depth = 0): Pending[] {
  const output: Pending[] = [];
  const pending = tokens.toReversed();
  for (let token = pending.pop(); token !== undefined; token = pending.pop()) {
    const macro = token.within?.includes(token.text) ? undefined : expansion.macros.get(token.text);
    if (macro === undefined || (macro.parameters !== undefined && pending.at(-1)?.text !== "(")) {
      output.push(token);
      continue;
    }
    const within = [...(token.within ?? []), token.text];
    const args = takeArguments(pending, token, macro);
    const isTooDeep = within.length > deepest || depth > deepest;
    const made = isTooDeep ? [] : substitute(token, macro, args, (arg) => expand(arg, expansion, depth + 1));
    expansion.tokensLeft -= made.length + 1;
    if (isTooDeep || expansion.tokensLeft < 0) refuseExpansion(token);
    for (const each of made.toReversed()) {
      pending.push({
        ...each,
        span: token.span,
        within: each.within ? [...new Set([...each.within, ...within])] : within,
      });
    }
  }
  return output;
}

function refuseExpansion({ text, span }: Token): never {
  return refuse("macro-too-large", `the expansion of ${text} is too large or too deep`, span);
}

function takeArguments(pending: Pending[], use: Token, { parameters }: Macro): Map<string, Pending[]> {
  if (parameters === undefined) return new Map();
  const args: Pending[][] = [[]];
  pending.pop();
  for (let depth = 0; ; ) {
    const token = pending.pop() ?? refuse("syntax", `the arguments of ${use.text} are never closed`, use.span);
    if (token.text === ")" && depth-- === 0) break;
    if (token.text === "(") depth++;
    if (token.text === "," && depth === 0 && parameters[args.length - 1] !== "__VA_ARGS__") args.push([]);
    else args.at(-1)?.push(token);
  }
  const given = parameters.length === 0 && args.flat().length === 0 ? 0 : args.length;
  if (given !== parameters.length && parameters[given] !== "__VA_ARGS__") {
    refuse("macro-arguments", `${use.text} takes ${parameters.length} arguments, but is given ${given}`, use.span);
  }
  return new Map(parameters.map((name, index) => [name, args[index] ?? []]));
}

function substitute(
  use: Token,
  { body }: Macro,
  args: ReadonlyMap<string, Pending[]>,
  expandArgument: (arg: Pending[]) => Pending[],
): Pending[] {
  const pieces: Pending[][] = [];
  const joined = (texts: readonly string[]): string =>
    texts.reduce((sum, { length }) => sum + length, 0) > longestMade ? refuseExpansion(use) : texts.join("");
  for (const [index, token] of body.entries()) {
    const [before, after] = [body[index - 1]?.text, body[index + 1]?.text];
    const arg = args.get(token.text);
    if (token.text === "##" || (token.text === "#" && args.has(after ?? ""))) continue;
    if (arg !== undefined && before === "#") {
      const text = joined(arg.map((each, at) => (at > 0 && each.followsSpace ? ` ${each.text}` : each.text)));
      pieces.push([{ ...token, kind: "string", text: JSON.stringify(text) }]);
    } else if (before === "##") {
      const [left, right] = [pieces.pop() ?? [], arg ?? [token]];
      const pasted = tokenize({
        path: token.span.file.path,
        text: joined([left.at(-1)?.text ?? "", right[0]?.text ?? ""]),
      });
      pieces.push([...left.slice(0, -1), ...pasted, ...right.slice(1)]);
    } else {
      pieces.push(arg !== undefined && after !== "##" ? expandArgument(arg) : (arg ?? [token]));
    }
  }
  return pieces.flat();
}
