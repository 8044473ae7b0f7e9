import type { Call, Term } from "../../core/term.ts";
import type { Bindings, Progress } from "./bindings.ts";
import { elementOf, hole, intTerm, listTerm } from "./terms.ts";

/** A list that must have a given length gets that many holes, up to this. */
const longestList = 32;

/** What the result of a call says of its arguments while they have holes. Other built-ins wait for their arguments. */
export function inverse(bindings: Bindings, { name, args }: Call, result: Term): Progress {
  const [first, second] = args as [Term, Term];
  if (name === "+") return solveSum(bindings, first, second, result);
  if (name === "-") return solveSum(bindings, result, second, first);
  if (first.type.kind !== "list") return undefined;

  const { type } = first;
  const item = (): Term => hole(elementOf(type));
  const { items, end } = bindings.spine(first);
  if (items.length > 2 * longestList) return false;
  const closed = end.kind === "nil";
  switch (name) {
    case "f_first":
      return bindings.unify(first, listTerm([result], type, hole(type)));
    case "f_removeFirst":
      return bindings.unify(first, listTerm([item()], type, result));
    case "f_last":
      return closed ? items.length > 0 && bindings.unify(result, items.at(-1) as Term) : undefined;
    case "f_removeLast":
      return closed ? items.length > 0 && bindings.unify(result, listTerm(items.slice(0, -1), type)) : undefined;
    case "f_concat":
      return closed ? bindings.unify(result, listTerm(items, type, second)) : undefined;
    case "f_reverse": {
      if (closed) return bindings.unify(result, listTerm(items.reverse(), type));
      const reversed = bindings.spine(result);
      return reversed.end.kind === "nil" ? bindings.unify(first, listTerm(reversed.items.reverse(), type)) : undefined;
    }
    case "f_size": {
      if (closed) return bindings.unify(result, intTerm(items.length));
      const size = numberIn(bindings, result);
      if (size === undefined) return undefined;
      return (
        size >= 0 && size <= longestList && bindings.unify(first, listTerm(Array.from({ length: size }, item), type))
      );
    }
    case "f_item": {
      const position = numberIn(bindings, second);
      if (position === undefined || position > longestList) return undefined;
      return (
        position > 0 &&
        bindings.unify(first, listTerm([...Array.from({ length: position - 1 }, item), result], type, hole(type)))
      );
    }
    case "f_member": {
      const equalities = items.map((each) => bindings.equal(each, second));
      if (equalities.includes(true)) return bindings.unify(result, intTerm(1));
      return closed && !equalities.includes(undefined) ? bindings.unify(result, intTerm(0)) : undefined;
    }
    default:
      return undefined;
  }
}

function numberIn(bindings: Bindings, term: Term): number | undefined {
  const top = bindings.top(term);
  return top.kind === "literal" && typeof top.value === "number" && Math.abs(top.value) < 2 ** 52
    ? top.value
    : undefined;
}

function solveSum(bindings: Bindings, left: Term, right: Term, sum: Term): Progress {
  const [a, b, total] = [left, right, sum].map((term) => numberIn(bindings, term));
  if (a !== undefined && b !== undefined) return bindings.unify(sum, intTerm(a + b));
  if (total !== undefined && a !== undefined) return bindings.unify(right, intTerm(total - a));
  return total !== undefined && b !== undefined ? bindings.unify(left, intTerm(total - b)) : undefined;
}
