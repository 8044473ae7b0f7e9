// Small seeded AS graphs, and our modules running on them.
import { join } from "node:path";
import { parseProtocol } from "../../../src/api/protocol.ts";
import { root } from "../../support/cli.ts";

export const opposite = { customer: "provider", peer: "peer", provider: "customer" };

export function modules(...names) {
  return parseProtocol(
    names.map((name) => `import ${JSON.stringify(join(root, `programs/bgp/${name}.sl`))}.`).join("\n"),
  );
}

/** A link is [a, b, what b is to a]. The ASes are in order from the top, so no AS is above itself. */
export function someGraph(random, size) {
  const ases = random.some(Array.from({ length: size }, (_, index) => index + 1));
  const links = ases.slice(1).flatMap((as, index) => {
    const [first, ...others] = random.some(ases.slice(0, index + 1), Math.min(index + 1, random.between(2, 3)));
    return [[as, first, "provider"], ...others.map((other) => [as, other, random.pick(["provider", "peer"])])];
  });
  return { ases, links };
}

export function factsOfLinks(links) {
  const edges = links.map(
    ([a, b, role]) => `edge ${a}, ${b}. relation(@${a}, ${b}, ${role}). relation(@${b}, ${a}, ${opposite[role]}).`,
  );
  return edges.join("\n");
}
