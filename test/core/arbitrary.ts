import fc from "fast-check";
import { variants } from "../../src/core/dynamic.ts";

const small = fc.integer({ min: -2, max: 4 });
const edges = [31n, 32n, 53n, 64n].flatMap((bits) => [-1n, 0n, 1n].flatMap((by) => [2n ** bits + by, by - 2n ** bits]));

const scalars = {
  int: fc.oneof(
    small,
    small,
    small,
    fc.constantFrom(...edges, 1023n, 1024n, 94906267n).map(String),
    fc.bigInt(-(2n ** 70n), 2n ** 70n).map(String),
  ),
  id: fc.oneof(fc.constantFrom(0n, 1n, 2n ** 160n - 1n), fc.bigInt(0n, 2n ** 160n - 1n)).map(String),
  real: fc.oneof(
    small,
    fc.constantFrom(0.1, 0.2, -2.5, 1e308, 5e-324, 2 ** 53),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  ),
  bool: fc.boolean(),
  string: fc.constantFrom("", "a", "ab", "b", 'say "*)"', "7", "é", "\uFF5E", "\u{1F600}"),
  ip: fc.constantFrom(
    "0.0.0.0",
    "10.0.0.0",
    "10.1.2.3",
    "10.255.255.255",
    "11.0.0.0",
    "255.255.255.255",
    "::",
    "::a01:203",
    "2001:db8::1",
  ),
  cidr: fc.constantFrom(
    "0.0.0.0/0",
    "10.0.0.0/8",
    "10.1.0.0/16",
    "10.1.2.3/32",
    "128.0.0.0/1",
    "::/0",
    "2001:db8::/32",
    "2001:db8::1/128",
  ),
  abstract: fc.constantFrom("north", "7", 7, { int: "9007199254740993" }, "9007199254740993"),
};

/** The JSON of a value of the type. Few values are likely, so that arguments often coincide, and many are at an edge. */
export function jsonOf(type, depth = 2) {
  if (type.kind === "list") return fc.array(jsonOf(type.element, depth - 1), { maxLength: 4 });
  if (type.kind === "tuple") return fc.tuple(...type.items.map((item) => jsonOf(item, depth)));
  if (type.kind !== "dynamic") return scalars[type.kind] ?? fc.constantFrom("a", "b");
  const tags = [...Object.keys(variants), "int", "int", "int", "real", "real", "id"].filter(
    (tag) => depth > 0 || tag !== "list",
  );
  return fc.constantFrom(...tags).chain((tag) => {
    const { payload } = variants[tag];
    return payload === undefined ? fc.constant(null) : jsonOf(payload, depth).map((json) => ({ [tag]: json }));
  });
}
