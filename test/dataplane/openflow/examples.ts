import { interfaces, routerOf } from "../router/generate.ts";

/** Without the guards for fragments, which the Coq model lacks. */
export function forWholePackets(flows) {
  return flows.filter(({ tests }) => tests.every(({ field }) => field !== "IpFragment"));
}

export function filterTable(policy, rules) {
  return ["*filter", `:FORWARD ${policy}`, ...rules.map((rule) => `-A FORWARD ${rule}`), "COMMIT", ""].join("\n");
}

/** A default route, and one for each of 10.0.0.0/24, 10.0.1.0/24 and so on, that none of the others makes needless. */
export function manyRoutes(count) {
  const route = (index) => `10.${index >> 8}.${index & 255}.0/24 dev ${interfaces[index % 2]}\n`;
  return `default dev wan\n${Array.from({ length: count }, (_, index) => route(index)).join("")}`;
}

/** Rules that accept for any destination, over enough routes that it is shorter to list what the policy drops. */
export function allowList(rules = 8, routes = 100) {
  const rule = (index) => `-s 10.${index % 3}.${index}.0/24 -p tcp --dport ${[22, 80][index % 2]} -j ACCEPT`;
  return routerOf(
    manyRoutes(routes),
    filterTable(
      "DROP",
      Array.from({ length: rules }, (_, index) => rule(index)),
    ),
  );
}
