// Lets a program's recursive function run on a list of any length, with a bounded JavaScript stack.
import { Cell, type Value } from "./value.ts";

type Recursive = (...args: Value[]) => Value | undefined;

const deepest = 100;

/** Unwinds the stack from a call that was too deep to make. */
class Postponed {
  readonly args: readonly Value[];

  constructor(args: readonly Value[]) {
    this.args = args;
  }
}

function keyOf(args: readonly Value[]): string {
  return JSON.stringify(
    args.map((arg) => (arg instanceof Cell ? [arg.id] : typeof arg === "bigint" ? [`${arg}`] : arg)),
  );
}

/**
 * `body` is pure, and makes its recursive calls through the function that this returns. A call that is too deep is
 * made first, on an empty stack, and its callers are then run again and find its result.
 */
export function withoutDeepRecursion(body: Recursive): Recursive {
  let depth = 0;
  let results: Map<string, Value | undefined> | undefined;

  const finish = (waiting: (readonly Value[])[]): Value | undefined => {
    results = new Map();
    for (;;) {
      const args = waiting.at(-1) as readonly Value[];
      try {
        depth = 1;
        const result = body(...args);
        waiting.pop();
        if (waiting.length === 0) return result;
        results.set(keyOf(args), result);
      } catch (thrown) {
        if (!(thrown instanceof Postponed)) throw thrown;
        waiting.push(thrown.args);
      }
    }
  };

  const outermost: Recursive = (...args) => {
    try {
      depth = 1;
      return body(...args);
    } catch (thrown) {
      if (!(thrown instanceof Postponed)) throw thrown;
      return finish([args, thrown.args]);
    } finally {
      depth = 0;
      results = undefined;
    }
  };

  return (...args) => {
    if (depth === 0) return outermost(...args);
    if (depth === deepest) {
      const key = keyOf(args);
      if (results?.has(key)) return results.get(key);
      throw new Postponed(args);
    }
    depth++;
    const result = body(...args);
    depth--;
    return result;
  };
}
