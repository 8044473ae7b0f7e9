// Turns a scenario's expressions into typed terms with no variable.
import type { Scheme } from "../../core/builtins/builtin.ts";
import { anyIn, instantiate } from "../../core/builtins/scheme.ts";
import { builtins } from "../../core/builtins/table.ts";
import { isTag, variants } from "../../core/dynamic.ts";
import type { Program } from "../../core/program.ts";
import { termsOfRule } from "../../core/rule.ts";
import { type Term, termsIn } from "../../core/term.ts";
import { fieldsOf, listOf, showType, type Type, typeKey, type VariantType } from "../../core/type.ts";
import type { Scalar } from "../../core/value.ts";
import type { Expression } from "../../frontend/syntax/tree.ts";
import { type Parsed, parseAddress, parsePrefix, showAddress, showPrefix } from "../../net/address.ts";
import { InputError, refuse } from "../../source/diagnostic.ts";
import { suggestion } from "../../source/suggest.ts";
import { reservedPrefix } from "./scenario.ts";

type Literal = Extract<Expression, { kind: "literal" }>;
type Call = Extract<Expression, { kind: "call" }>;

const sealing = new Set(["f_sign", "f_verify", "f_mac", "f_verifymac", "f_sha1"]);

function sealedTypes(term: Term): Type[] {
  return termsIn(term).flatMap((part) =>
    part.kind === "builtin" && sealing.has(part.name) ? part.args.slice(0, 1).map(({ type }) => type) : [],
  );
}

function addressText(literal: Literal, kind: "ip" | "cidr"): string {
  const text = literal.value as string;
  const wellFormed = <T>(parsed: Parsed<T>): T =>
    parsed.ok ? parsed.value : refuse("bad-address", parsed.cause, literal.span, parsed.hint);
  return kind === "cidr" ? showPrefix(wellFormed(parsePrefix(text))) : showAddress(wellFormed(parseAddress(text)));
}

/** A `dynamic` is the pair of its tag and its payload. */
export function dynamicTerm(tag: string, payload: Term): Term {
  return {
    kind: "tuple",
    items: [{ kind: "literal", value: tag, type: { kind: "string" } }, payload],
    type: { kind: "dynamic" },
  };
}

/** Types the expressions of a scenario. The column says what is wanted, so `7` may be a node and `a` a region. */
export class GroundTyper {
  private readonly program: Program;
  /** What is signed is tagged with its type, so a scenario's message takes a type that the program signs. */
  private readonly messageTypes: readonly Type[];

  private readonly declared: ReadonlySet<string>;

  /** A number, string or address is a node only if it is `declared`. Otherwise it is more likely a slip. */
  constructor(program: Program, declared: ReadonlySet<string>) {
    const bodies = [...program.functions.values()].flatMap(({ body }) => body ?? []);
    const types = [...program.rules.flatMap(termsOfRule), ...bodies].flatMap(sealedTypes);
    this.program = program;
    this.declared = declared;
    this.messageTypes = [...new Map(types.map((type) => [typeKey(type), type])).values()];
  }

  /** Throws an `InputError`. */
  check(expression: Expression, type: Type): Term {
    if (type.kind === "dynamic") return this.dynamic(expression);
    if (
      type.kind === "variant" &&
      (expression.kind === "name" || (expression.kind === "call" && fieldsOf(type, expression.name)))
    ) {
      return this.variant(expression, type);
    }
    switch (expression.kind) {
      case "name":
        if (expression.name === "nil" && type.kind === "list") return { kind: "nil", type };
        if (type.kind === "node" || type.kind === "abstract") return { kind: "literal", value: expression.name, type };
        break;
      case "literal": {
        const value = this.literal(expression, type);
        if (type.kind === "node" && value !== undefined && !this.declared.has(value as string)) {
          const name = JSON.stringify(value);
          const hint = `a node is a bare name, such as a; if ${name} is one too, declare it: node ${name}.`;
          refuse("type-mismatch", `expected node, but this is ${expression.type}`, expression.span, hint);
        }
        if (value !== undefined) return { kind: "literal", value, type };
        break;
      }
      case "list": {
        if (type.kind !== "list") break;
        const items = expression.items.map((item) => this.check(item, type.element));
        return items.reduceRight((tail: Term, head) => ({ kind: "cons", head, tail, type }), { kind: "nil", type });
      }
      case "cons":
        if (type.kind !== "list") break;
        return {
          kind: "cons",
          head: this.check(expression.head, type.element),
          tail: this.check(expression.tail, type),
          type,
        };
      case "tuple":
        if (type.kind !== "tuple" || type.items.length !== expression.items.length) break;
        return {
          kind: "tuple",
          items: expression.items.map((item, at) => this.check(item, type.items[at] as Type)),
          type,
        };
      case "call":
        return this.call(expression, type);
      case "wildcard":
      case "conditional":
      case "if":
      case "match":
        refuse("not-ground", "a scenario's tuples have a value in every column", expression.span);
    }
    return this.mismatch(expression, type);
  }

  private variant(expression: Expression & { kind: "name" | "call" }, type: VariantType): Term {
    const { name, span } = expression;
    const args = expression.kind === "call" ? expression.args : [];
    const names = type.cases.map((each) => each.name);
    const fields =
      fieldsOf(type, name) ??
      refuse(
        "type-mismatch",
        `${name} is not a case of ${type.name}`,
        span,
        suggestion(name, names) ?? `its cases are ${names.join(", ")}`,
      );
    if (fields.length !== args.length)
      refuse(
        "arity",
        `the case ${name} has ${fields.length} field${fields.length === 1 ? "" : "s"}, not ${args.length}`,
        span,
      );
    return { kind: "construct", name, args: args.map((arg, at) => this.check(arg, fields[at] as Type)), type };
  }

  private mismatch(expression: Expression, wanted: Type): never {
    const own = this.guess(expression);
    const found = own === undefined ? `a ${expression.kind === "tuple" ? "tuple" : "list"}` : showType(own);
    const hint =
      expression.kind === "name"
        ? "in a scenario a bare name is a node; put text in double quotes"
        : "`vcgen types` prints the type of each column";
    return refuse("type-mismatch", `expected ${showType(wanted)}, but this is ${found}`, expression.span, hint);
  }

  private literal(literal: Literal, { kind }: Type): Scalar | undefined {
    const { type, value, span } = literal;
    if (type === "ip" || type === "cidr") {
      return kind === type || kind === "abstract" || kind === "node" ? addressText(literal, type) : undefined;
    }
    // An IPv6 address is written in quotes.
    if (type === "string" && (kind === "ip" || kind === "cidr")) return addressText(literal, kind);
    if (type === "int") {
      if (kind === "int" || kind === "time" || kind === "abstract") return value;
      if (kind === "id") return BigInt(value) === BigInt.asUintN(160, BigInt(value)) ? BigInt(value) : undefined;
      return kind === "real" ? Number(value) : kind === "node" ? String(value) : undefined;
    }
    if (type === "string" && (kind === "key" || kind === "sig" || kind === "mac")) {
      const hint = "write f_publicKey(a), f_privateKey(a), f_sign(...) or f_mac(...) for a real one";
      return reservedPrefix.test(value)
        ? refuse("reserved-text", `only the run makes a ${kind} like this`, span, hint)
        : value;
    }
    if ((type === "string" || type === "node") && (kind === "node" || kind === "abstract")) return value;
    return type === kind ? value : undefined;
  }

  private dynamic(expression: Expression): Term {
    if (expression.kind === "name" && expression.name === "nil")
      return dynamicTerm("nil", { kind: "nil", type: { kind: "dynamic" } });
    const own = expression.kind === "list" || expression.kind === "cons" ? "list" : this.guess(expression)?.kind;
    if (own === "dynamic" && expression.kind === "call") return this.call(expression, { kind: own });
    if (expression.kind === "literal" && own === "ip") {
      return dynamicTerm("node", { kind: "literal", value: addressText(expression, own), type: { kind: "node" } });
    }
    const payload = own !== undefined && isTag(own) ? variants[own].payload : undefined;
    if (own === undefined || payload === undefined) return this.mismatch(expression, { kind: "dynamic" });
    return dynamicTerm(own, this.check(expression, payload));
  }

  /** The type that an expression has by itself. An empty list has none. */
  private guess(expression: Expression): Type | undefined {
    switch (expression.kind) {
      case "name":
        return expression.name === "nil" ? undefined : { kind: "node" };
      case "literal":
        return { kind: expression.type };
      case "list":
      case "cons": {
        const items = expression.kind === "list" ? expression.items : [expression.head];
        const element = items.reduce((known: Type | undefined, item) => known ?? this.guess(item), undefined);
        return element && listOf(element);
      }
      case "tuple": {
        const items = expression.items.flatMap((item) => this.guess(item) ?? []);
        return items.length === expression.items.length ? { kind: "tuple", items } : undefined;
      }
      case "call": {
        const variant = this.program.variants.find((each) => fieldsOf(each, expression.name));
        if (variant !== undefined) return variant;
        const builtin = builtins.get(expression.name);
        if (builtin === undefined) return this.program.functions.get(expression.name)?.result;
        return (
          instantiate(builtin.result, undefined) ??
          instantiate(builtin.result, this.anyOf(expression, builtin.parameters))
        );
      }
      case "wildcard":
      case "conditional":
      case "if":
      case "match":
        return undefined;
    }
  }

  private anyOf({ args }: Call, parameters: readonly Scheme[]): Type | undefined {
    return args.map((arg, at) => anyIn(parameters[at] ?? "int", this.guess(arg))).find((type) => type !== undefined);
  }

  private call(call: Call, wanted: Type): Term {
    const { name, args, span } = call;
    const [head, tail] = args;
    if (name === "f_empty" && args.length === 0) return this.check({ kind: "list", items: [], span }, wanted);
    if (name === "f_prepend" && head && tail && args.length === 2)
      return this.check({ kind: "cons", head, tail, span }, wanted);
    // The parser reads `-2.5` as `0 - 2.5`.
    if (
      name === "-" &&
      wanted.kind === "real" &&
      head?.kind === "literal" &&
      head.value === 0 &&
      tail?.kind === "literal"
    ) {
      return {
        kind: "literal",
        value: 0 - Number(this.literal(tail, wanted) ?? this.mismatch(tail, wanted)),
        type: wanted,
      };
    }
    const own = this.program.functions.get(name);
    const builtin = own === undefined ? builtins.get(name) : undefined;
    const count = (own ?? builtin)?.parameters.length;
    if (count === undefined) {
      refuse(
        "unknown-function",
        `there is no function ${name}`,
        span,
        suggestion(name, [...this.program.functions.keys(), ...builtins.keys()]),
      );
    }
    if (count !== args.length)
      refuse("arity", `${name} takes ${count} argument${count === 1 ? "" : "s"}, not ${args.length}`, span);
    const any = builtin && (anyIn(builtin.result, wanted) ?? this.argumentType(call, builtin.name, builtin.parameters));
    const types =
      own?.parameters.map(({ type }) => type) ?? builtin?.parameters.map((each) => instantiate(each, any)) ?? [];
    const type = own?.result ?? instantiate(builtin?.result ?? "any", any);
    if (type === undefined || types.includes(undefined))
      refuse("unknown-type", "the type of an empty list cannot be told here", span);
    if (typeKey(type) !== typeKey(wanted) && !(wanted.kind === "abstract" && type.kind === "int"))
      this.mismatch(call, wanted);
    const typed = args.map((arg, at) => this.check(arg, types[at] as Type));
    return { kind: own === undefined ? "builtin" : "call", name: builtin?.name ?? name, args: typed, type };
  }

  private argumentType(call: Call, name: string, parameters: readonly Scheme[]): Type | undefined {
    const own = this.anyOf(call, parameters);
    const [message] = call.args;
    if (!sealing.has(name) || message === undefined) return own;
    if (own !== undefined && this.messageTypes.some((type) => typeKey(type) === typeKey(own))) return own;
    return this.messageTypes.find((type) => this.fits(message, type)) ?? own;
  }

  private fits(expression: Expression, type: Type): boolean {
    try {
      this.check(expression, type);
      return true;
    } catch (thrown) {
      if (thrown instanceof InputError) return false;
      throw thrown;
    }
  }
}

/** Calls `found` for each node that a ground term names. */
export function nodesIn(term: Term, found: (node: string) => void): void {
  for (const each of termsIn(term))
    if (each.kind === "literal" && each.type.kind === "node" && each.value !== "") found(each.value as string);
}
