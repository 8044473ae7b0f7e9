import { relative } from "node:path";
import { showNode, showValue } from "../../core/json.ts";
import type { Term } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import type { Scalar } from "../../core/value.ts";
import type { Action, Router, Scenario } from "./scenario.ts";

function printScalar(type: Type, value: Scalar): string {
  const isIpv6 = (type.kind === "ip" || type.kind === "cidr") && String(value).includes(":");
  return isIpv6 ? JSON.stringify(value) : showValue(type, value);
}

/** A ground term as a scenario writes it. */
export function printTerm(term: Term): string {
  const all = (terms: readonly Term[]): string => terms.map(printTerm).join(", ");
  switch (term.kind) {
    case "literal":
      return printScalar(term.type, term.value);
    case "nil":
      return term.type.kind === "dynamic" ? "nil" : "[]";
    case "tuple":
      return term.type.kind === "dynamic" ? all(term.items.slice(1)) : `(${all(term.items)})`;
    case "cons": {
      const items: Term[] = [];
      let rest: Term = term;
      for (; rest.kind === "cons"; rest = rest.tail) items.push(rest.head);
      return rest.kind === "nil" ? `[${all(items)}]` : `(${[...items, rest].map(printTerm).join(" :: ")})`;
    }
    case "construct":
      return term.args.length === 0 ? term.name : `${term.name}(${all(term.args)})`;
    case "builtin":
    case "call":
      return /^\w/.test(term.name)
        ? `${term.name}(${all(term.args)})`
        : `(${term.args.map(printTerm).join(` ${term.name} `)})`;
    case "variable":
    case "conditional":
    case "match":
      throw new Error(`a scenario cannot hold a ${term.kind} term`);
  }
}

export function printAction({ kind, at, sender = "", relation, args, holders }: Action): string {
  const verb = { insert: "", delete: "-", send: `${showNode(sender)} sends ` }[kind];
  const [location, ...columns] = args.map(printTerm);
  const locations = holders === undefined ? [location] : holders === "all" ? ["_"] : holders.map(showNode);
  return locations
    .map((each) => `${at === 0 ? "" : `at ${at}: `}${verb}${relation}(@${[each, ...columns].join(", ")}).`)
    .join("\n");
}

function printRouter({ node, arrives, forwards, settings }: Router, path: (file: string) => string): string {
  const { routes, firewall, state, tcpFlags, approximate } = settings;
  return [
    `router ${showNode(node)} routes ${path(routes)} firewall ${path(firewall)}`,
    ...(state === undefined ? [] : [`state ${JSON.stringify(state)}`]),
    ...(tcpFlags === undefined ? [] : [`flags ${JSON.stringify(tcpFlags)}`]),
    ...(approximate === undefined ? [] : [`approximate ${approximate}`]),
    `answers ${arrives} with ${forwards}.`,
  ].join(" ");
}

/** A `.facts` file that gives the same run with no `--topology`. Its paths are relative to `folder`. */
export function printScenario(scenario: Scenario, folder: string = "."): string {
  const { nodes, attackers, links, pki, seed, until, delay, linkDelays, tables, routers, actions } = scenario;
  const path = (file: string): string => JSON.stringify(relative(folder, file));
  const names = (items: readonly string[]): string => items.map(showNode).join(", ");
  const directives = [
    ...(nodes.length === 0 ? [] : [`node ${names(nodes)}.`]),
    ...(links?.length === 0 ? ["edge."] : (links ?? []).map((link) => `edge ${names(link)}.`)),
    ...(pki.length === 0 ? [] : [`pki ${pki.join(", ")}.`]),
    ...attackers.map(({ node, runs }) => `attacker ${showNode(node)}${runs ? ` runs ${path(runs.path)}` : ""}.`),
    ...routers.map((router) => printRouter(router, path)),
    ...(seed === undefined ? [] : [`seed ${seed}.`]),
    ...(until === undefined ? [] : [`until ${until}.`]),
    ...(delay === undefined ? [] : [`delay ${delay.least}, ${delay.most}.`]),
    ...linkDelays.map(({ from, to, ms }) => `delay ${names([from, to])}, ${ms}.`),
  ];
  const given = tables.flatMap(({ relation, types, rows, everywhere }) =>
    rows.map(
      (row) =>
        `${relation}(@${row.map((value, at) => (everywhere && at === 0 ? "_" : printScalar(types[at] as Type, value))).join(", ")}).`,
    ),
  );
  const parts = [directives, given, actions.map(printAction)].filter((lines) => lines.length > 0);
  return parts.map((lines) => `${lines.join("\n")}\n`).join("\n");
}
