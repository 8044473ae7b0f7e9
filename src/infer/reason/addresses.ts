// The laws of prefixes that the tactic knows too.
import { all, atMost, call, type Fact, implies, type Prop, type Sym } from "./symbols.ts";

function test(name: string, ...args: Sym[]): Fact {
  return { kind: "atom", name, args };
}

function law(kinds: readonly ("cidr" | "ip")[], body: (...values: Sym[]) => Prop): Prop {
  return {
    kind: "forall",
    variables: kinds.map((kind) => ({ type: { kind } })),
    free: [],
    body: (values) => body(...values),
  };
}

export const addressLaws: readonly Prop[] = [
  law(["cidr", "cidr", "cidr"], (outer, middle, inner) =>
    implies(all([test("f_covers", outer, middle), test("f_covers", middle, inner)]), test("f_covers", outer, inner)),
  ),
  law(["cidr", "cidr", "ip"], (outer, inner, address) =>
    implies(
      all([test("f_covers", outer, inner), test("f_contains", inner, address)]),
      test("f_contains", outer, address),
    ),
  ),
  law(["cidr", "cidr"], (outer, inner) =>
    implies(test("f_covers", outer, inner), atMost(call("f_masklen", [outer]), call("f_masklen", [inner]))),
  ),
];
