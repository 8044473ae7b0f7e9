import { contains, covers, knownAddress, knownPrefix } from "../../net/address.ts";
import type { Builtin } from "./builtin.ts";

/** Their Coq meanings are in coq/Runtime/Address.v. */
export const addresses: readonly Builtin[] = [
  {
    name: "f_contains",
    parameters: ["cidr", "ip"],
    result: "int",
    javascript: () => (prefix: string, address: string) => Number(contains(knownPrefix(prefix), knownAddress(address))),
    meaning: { kind: "test", holds: "contains $1 $2", coq: "f_contains $1 $2" },
  },
  {
    name: "f_covers",
    parameters: ["cidr", "cidr"],
    result: "int",
    javascript: () => (outer: string, inner: string) => Number(covers(knownPrefix(outer), knownPrefix(inner))),
    meaning: { kind: "test", holds: "covers $1 $2", coq: "f_covers $1 $2" },
  },
  {
    name: "f_masklen",
    parameters: ["cidr"],
    result: "int",
    javascript: () => (prefix: string) => Number(prefix.slice(prefix.lastIndexOf("/") + 1)),
    meaning: { kind: "term", coq: "f_masklen $1" },
  },
];
