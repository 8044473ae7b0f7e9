// Between the schemes in a built-in's signature and the types of one call.
import { listOf, type Type } from "../type.ts";
import type { Scheme } from "./builtin.ts";

/** None if the scheme holds `any`, and nothing says what that stands for. */
export function instantiate(scheme: Scheme, any: Type): Type;
export function instantiate(scheme: Scheme, any: Type | undefined): Type | undefined;
export function instantiate(scheme: Scheme, any: Type | undefined): Type | undefined {
  if (scheme === "any") return any;
  if (typeof scheme === "string") return { kind: scheme };
  const element = instantiate(scheme.list, any);
  return element && listOf(element);
}

/** The type that `any` stands for, if `type` shows it. */
export function anyIn(scheme: Scheme, type: Type | undefined): Type | undefined {
  if (typeof scheme === "string") return scheme === "any" ? type : undefined;
  return type?.kind === "list" ? anyIn(scheme.list, type.element) : undefined;
}
