import { builtins } from "../../core/builtins/table.ts";
import { warning } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Expression } from "../syntax/tree.ts";
import { asReal, concatenate, isNumber, lowerArithmetic, singleton } from "./arithmetic.ts";
import type { Call } from "./ast.ts";
import { call, conditional, literal, type Scope, type Typed } from "./scope.ts";
import { dynamicList, emptyList, isList, join, listOf, type Shape } from "./shape.ts";

interface Site {
  readonly scope: Scope;
  readonly span: Span;
}

/** A built-in of the dialect. It is given as many arguments as it takes. */
interface Lowering {
  readonly arity: number;
  readonly lower: (site: Site, ...args: [Typed, Typed, Typed, Typed, Typed]) => Typed;
}

/** `printed` takes any value, by its printed form. An `unused` argument is dropped. */
type Parameter = Shape | "printed" | "unused";

function argument({ scope }: Site, value: Typed, parameter: Parameter): Expression[] {
  if (parameter === "unused") return [];
  if (parameter === "printed") return [scope.printed(value)];
  if (isList(parameter)) return [scope.coerce(asList(scope, value), parameter)];
  return [scope.need(value, parameter)];
}

/** One that is a built-in of ours, once its arguments are coerced. */
function direct(name: string, parameters: readonly Parameter[], shape: Shape): Lowering {
  const lower = (site: Site, ...args: Typed[]): Typed => {
    const terms = parameters.flatMap((parameter, index) => argument(site, args[index] as Typed, parameter));
    return { term: call(name, site.span, ...terms), shape };
  };
  return { arity: parameters.length, lower };
}

/** One whose type depends on those of its arguments, and so waits for them. */
function generic(arity: number, lists: readonly number[], lower: Lowering["lower"]): Lowering {
  return {
    arity,
    lower: (site, ...given) => {
      const args = given.map((arg, index) => (lists.includes(index) ? asList(site.scope, arg) : arg)) as typeof given;
      const waiting = args.find(({ shape }) => shape === "none");
      return waiting === undefined ? lower(site, ...args) : { term: waiting.term, shape: "none" };
    },
  };
}

function asList(scope: Scope, value: Typed): Typed {
  scope.ask(value, "needed", emptyList);
  if (isList(value.shape) || value.shape === "none") return value;
  return { term: scope.coerce(value, dynamicList), shape: dynamicList };
}

function itemShape({ shape }: Typed): Shape {
  return isList(shape) ? shape.list : "none";
}

/** These have no value on an empty list. */
function listEnd(name: string, part: "item" | "rest"): Lowering {
  return generic(1, [0], ({ scope, span }, list) => {
    const isEmpty = itemShape(list) === "none";
    if (isEmpty && !scope.typing.isSettled) return { term: list.term, shape: "none" };
    const whole = isEmpty ? { term: call("f_from_items", span, list.term), shape: dynamicList } : list;
    return { term: call(name, span, whole.term), shape: part === "item" ? itemShape(whole) : whole.shape };
  });
}

function member({ scope, span }: Site, given: Typed, item: Typed): Typed {
  const list = asList(scope, given);
  if (item.shape !== "none") scope.ask(given, "guessed", listOf(item.shape));
  scope.ask(item, "guessed", itemShape(list));
  const shape = join(list.shape, listOf(item.shape));
  const term = call("f_member", span, scope.coerce(list, shape), scope.coerce(item, itemShape({ ...list, shape })));
  return { term, shape: "int" };
}

function seconds(scope: Scope, value: Typed): Expression {
  scope.ask(value, "guessed", "int");
  if (isNumber(value.shape)) return asReal(value);
  const zero: Typed = { term: literal({ type: "real", value: 0 }, value.term.span), shape: "real" };
  return scope.coerce(lowerArithmetic(scope, "+", zero, { ...value, sources: [] }, value.term.span), "real");
}

function joined(span: Span, before: Expression, after: Expression): Typed {
  const arrow = call("f_text_append", span, before, literal({ type: "string", value: "<-" }, span));
  return { term: call("f_text_append", span, arrow, after), shape: "string" };
}

/** A key is a value of type `key`, or the name of a key file. */
function keyOf({ scope, span }: Site, key: Typed, use: "f_privateKey" | "f_publicKey" | "f_shared_key"): Expression {
  scope.ask(key, "guessed", "key");
  if (key.shape === "key") return key.term;
  const name = scope.printed(key);
  const fromFile = call(use, span, use === "f_shared_key" ? name : call("f_key_owner", span, name));
  if (use !== "f_shared_key" && key.shape === "string") {
    const message = "no key file is read: its name stands for a node's key, as keys/a.pem and a_pub.pem do for node a";
    scope.diagnostics.push(warning("key-file", message, key.term.span));
  }
  if (key.shape !== "dynamic") return fromFile;
  return conditional(call("f_is_key", span, key.term), scope.coerce(key, "key"), fromFile);
}

function sealing(name: string, seal: "sig" | "mac", isCheck: boolean): Lowering {
  const use = seal === "mac" ? "f_shared_key" : isCheck ? "f_publicKey" : "f_privateKey";
  const lower: Lowering["lower"] = (site, message, second, third) => {
    const { scope, span } = site;
    const sealed = scope.store(asList(scope, message), scope.typing.sealed);
    const rest = isCheck ? [scope.need(second, seal), keyOf(site, third, use)] : [keyOf(site, second, use)];
    return { term: call(name, span, sealed, ...rest), shape: isCheck ? "int" : seal };
  };
  return { arity: isCheck ? 3 : 2, lower };
}

const provenanceSum = direct("f_provenance_sum", [dynamicList, "unused"], "string");
const provenanceRule = direct("f_provenance_rule", [dynamicList, "node", "printed"], "string");
const provenanceTuple = direct("f_provenance_tuple", [dynamicList, "unused"], "string");
const provenanceHead = direct("f_provenance_head", [dynamicList, "unused", "unused", "printed", "printed"], "string");

// biome-ignore format: a table
const lowerings = new Map<string, Lowering>(Object.entries({
  f_empty: { arity: 0, lower: ({ span }) => ({ term: { kind: "list", items: [], span }, shape: emptyList }) },
  f_append: generic(1, [], ({ scope }, item) => singleton(item, scope)),
  f_concat: generic(2, [0, 1], ({ scope, span }, front, back) => concatenate(scope, front, back, span)),
  f_prepend: generic(2, [1], ({ scope, span }, item, list) => concatenate(scope, singleton(item, scope), list, span)),
  f_size: { arity: 1, lower: ({ scope, span }, list) => ({ term: call("f_size", span, asList(scope, list).term), shape: "int" }) },
  f_member: { arity: 2, lower: member },
  f_item: direct("f_dyn_item", [dynamicList, "int"], "dynamic"),
  f_first: listEnd("f_first", "item"),
  f_last: listEnd("f_last", "item"),
  f_removeFirst: listEnd("f_removeFirst", "rest"),
  f_removeLast: listEnd("f_removeLast", "rest"),
  f_now: direct("f_now_seconds", [], "real"),
  f_diffTime: { arity: 2, lower: ({ scope, span }, later, earlier) => lowerArithmetic(scope, "-", later, earlier, span) },
  f_rand: { arity: 0, lower: ({ span }) => ({ term: call("f_text_of", span, call("f_rand", span)), shape: "string" }) },
  f_sha1: direct("f_text_sha1", ["printed"], "id"),
  f_typeOf: direct("f_type_of", ["dynamic"], "string"),
  f_hslsTtl: { arity: 2, lower: ({ scope, span }, _, period) =>
    ({ term: call("f_hsls_ttl", span, call("f_now_seconds", span), seconds(scope, period)), shape: "int" }) },
  f_svcreate: direct("f_sv_empty", [], "dynamic"),
  f_svappend: direct("f_sv_add", ["dynamic", "string"], "dynamic"),
  f_svremove: direct("f_sv_remove", ["dynamic", "string"], "dynamic"),
  f_svin: direct("f_sv_has", ["dynamic", "string"], "int"),
  f_svandnot: direct("f_sv_minus", ["dynamic", "dynamic"], "dynamic"),
  f_pEDB: { arity: 2, lower: ({ scope }, value) => ({ term: scope.printed(value), shape: "string" }) },
  f_pIDB: provenanceSum,
  f_pRULE: provenanceRule,
  f_pEDBTP: provenanceTuple,
  f_pIDBTP: { arity: 3, lower: (site, list, place, tuple, ...rest) =>
    joined(site.span, provenanceTuple.lower(site, tuple, place, tuple, ...rest).term, provenanceSum.lower(site, list, place, tuple, ...rest).term) },
  f_pRULEITM: { arity: 5, lower: (site, ...args) =>
    joined(site.span, provenanceHead.lower(site, ...args).term, provenanceRule.lower(site, ...args).term) },
  f_hashIp: direct("f_text_sum", ["printed"], "int"),
  f_modulo: direct("%", ["int", "int"], "int"),
  f_strlen: direct("f_text_length", ["printed"], "int"),
  f_indexof: direct("f_text_index", ["printed", "printed"], "int"),
  f_substr: direct("f_text_slice", ["printed", "int", "int"], "string"),
  f_sign: sealing("f_sign", "sig", false),
  f_verify: sealing("f_verify", "sig", true),
  f_mac: sealing("f_mac", "mac", false),
  f_verifymac: sealing("f_verifymac", "mac", true),
} satisfies Record<string, Lowering>));

export const builtinNames: readonly string[] = [...lowerings.keys()];

/** In RapidNet these give a void on an empty list, which does harm only once it is used. */
export function mayBeVoid(name: string): boolean {
  return /^f_(first|last|removeFirst|removeLast)$/.test(name);
}

export function lowerCall(scope: Scope, { name, span }: Call, args: readonly Typed[]): Typed {
  if (name === "f_broadcast_address") return { term: call(name, span), shape: "node" };
  const lowering = lowerings.get(name) ?? unknown(scope, name, args.length, span);
  if (lowering.arity === args.length)
    return lowering.lower({ scope, span }, ...(args as [Typed, Typed, Typed, Typed, Typed]));
  if (name === "f_pRULE" && args.length === 4) {
    return scope.fail(
      "fork-only",
      "f_pRULE with 4 arguments belongs to a fork of RapidNet; in version 1.0 it takes 3",
      span,
    );
  }
  return scope.fail("wrong-arity", `${name} takes ${lowering.arity} arguments, but is given ${args.length}`, span);
}

/** It takes and gives dynamic values, unless a companion file says otherwise. */
function unknown(scope: Scope, written: string, arity: number, span: Span): Lowering {
  const { companion } = scope.typing;
  // The built-ins of `.sl` are unknown to RapidNet too, and must not lend their meaning.
  const name = builtins.has(written) ? `${written}_olg` : written;
  scope.unknownCalls.push({ name, arity, span });
  const declared = companion.functions.get(name);
  const parameters =
    declared?.parameters.map(({ type }) => companion.shapeOf(type)) ?? Array.from({ length: arity }, () => undefined);
  return direct(
    name,
    parameters.map((shape) => shape ?? "dynamic"),
    companion.shapeOf(declared?.result) ?? "dynamic",
  );
}
