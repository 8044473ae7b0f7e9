import { type Diagnostic, error, warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Expression, Literal, Premise } from "../syntax/tree.ts";
import { claimName } from "./ast.ts";
import type { Companion } from "./companion.ts";
import type { Relation } from "./schema.ts";
import { type Column, type Demand, dynamicList, isList, join, type Shape, sameShape, showShape } from "./shape.ts";

/** A lowered term, and what is known of its value. */
export interface Typed {
  readonly term: Expression;
  readonly shape: Shape;
  /** The columns that the value was read from, unchanged. They learn what is asked of it. */
  readonly sources?: readonly Column[];
}

/** What inference knows of the whole program. */
export interface Typing {
  readonly relations: ReadonlyMap<string, Relation>;
  readonly companion: Companion;
  /** What `f_sign` and `f_mac` are given. Signer and verifier must agree on its type, as on a column's. */
  readonly sealed: Column;
  /** No column is `none` any more. Until then, an operation on `none` yields `none`. */
  isSettled: boolean;
  /** Counts what has been learnt, so that a pass can tell that it changed nothing. */
  progress: number;
}

export function learn(typing: Typing, column: Column, aspect: "shape" | Demand, shape: Shape): void {
  const wider = join(column[aspect], shape);
  if (sameShape(wider, column[aspect]) || (aspect === "shape" && column.isFixed)) return;
  column[aspect] = wider;
  typing.progress++;
}

export function call(name: string, span: Span, ...args: Expression[]): Expression {
  return { kind: "call", name, args, span };
}

export function literal(value: Literal, span: Span): Expression {
  return { kind: "literal", ...value, span };
}

export function integerTerm(value: number, span: Span): Expression {
  return literal({ type: "int", value }, span);
}

export function conditional(test: Expression, ifTrue: Expression, ifFalse: Expression): Expression {
  return { kind: "conditional", test, ifTrue, ifFalse, span: test.span };
}

/** The lowering of one rule. */
export class Scope {
  readonly typing: Typing;
  readonly bindings = new Map<string, Typed>();
  readonly body: Premise[] = [];
  readonly diagnostics: Diagnostic[] = [];
  /** The calls of functions that RapidNet does not have. */
  readonly unknownCalls: { readonly name: string; readonly arity: number; readonly span: Span }[] = [];
  private readonly taken: Set<string>;

  constructor(typing: Typing) {
    this.typing = typing;
    this.taken = new Set(typing.companion.constants);
  }

  fresh(wanted: string, span: Span): Expression & { readonly kind: "name" } {
    return { kind: "name", name: claimName(this.taken, wanted), span };
  }

  equate(left: Expression, right: Expression, span: Span): void {
    this.body.push({ kind: "compare", operator: "==", left, right, span });
  }

  fail(code: string, message: string, span: Span, hint?: string): Typed {
    this.diagnostics.push(error(code, message, span, { hint }));
    return { term: call("f_nil_value", span), shape: "dynamic" };
  }

  warnOfAbort(problem: string, span: Span): void {
    const message = `${problem}: RapidNet aborts, and here the rule does not fire`;
    this.diagnostics.push(warning("type-mismatch", message, span));
  }

  /** Tells the columns that a value comes from what is asked of it. `dynamic` asks nothing. */
  ask(value: Typed, aspect: Demand, shape: Shape): void {
    if (shape !== "dynamic") for (const column of value.sources ?? []) learn(this.typing, column, aspect, shape);
  }

  /** The value as a `target`, which the operation at hand cannot do without. */
  need(value: Typed, target: Shape): Expression {
    this.ask(value, "needed", target);
    return this.coerce(value, target);
  }

  /** Widening always has a value. Narrowing has none when the value is of another kind. */
  coerce({ term, shape }: Typed, target: Shape): Expression {
    const { span } = term;
    if (shape === "none" || target === "none" || sameShape(shape, target)) return term;
    if (term.kind === "list" && isList(shape) && isList(target)) {
      return { ...term, items: term.items.map((item) => this.coerce({ term: item, shape: shape.list }, target.list)) };
    }
    if (target === "dynamic") return call(`f_from_${isList(shape) ? "list" : shape}`, span, term);
    if (isList(shape) && isList(target)) {
      if (shape.list === "none") return term;
      if (target.list === "dynamic") return call("f_from_items", span, term);
    }
    if (isList(target) && !sameShape(target, dynamicList)) {
      const message = `this is a ${showShape(shape)}, which cannot be narrowed to the declared ${showShape(target)}`;
      return this.fail("type-clash", message, span, "declare list(dynamic) or dynamic instead").term;
    }
    const kind = isList(target) ? "list" : target;
    if (shape !== "dynamic") this.warnOfAbort(`this is of type ${showShape(shape)}, where ${kind} is needed`, span);
    return call(`f_to_${kind}`, span, this.coerce({ term, shape }, "dynamic"));
  }

  /** Puts a value in a column, which widens to hold it, and passes on what its readers ask. */
  store(value: Typed, column: Column): Expression {
    learn(this.typing, column, "shape", value.shape);
    for (const source of value.sources ?? []) {
      learn(this.typing, source, "needed", column.isFixed ? column.shape : column.needed);
      learn(this.typing, source, "likely", column.likely);
      learn(this.typing, source, "guessed", column.guessed);
    }
    return this.coerce(value, column.shape);
  }

  printed({ term, shape }: Typed): Expression {
    return shape === "string" ? term : call("f_text_of", term.span, term);
  }
}
