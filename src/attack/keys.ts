import { type Program, type Relation, relationOf } from "../core/program.ts";
import { readsOf, termsOfRule } from "../core/rule.ts";
import { type Term, termKey, termsIn } from "../core/term.ts";
import type { Action } from "../run/scenario/scenario.ts";
import { keyTerm, literal, nodeTerm } from "./solve/terms.ts";

// A made-up network hands out keys as a careful operator would, so that an attack is the protocol's fault.

type Use = "verify" | "sign" | "mac";

const usesByBuiltin: ReadonlyMap<string, Use> = new Map([
  ["f_verify", "verify"],
  ["f_sign", "sign"],
  ["f_mac", "mac"],
  ["f_verifymac", "mac"],
]);

export function keyRelations({ relations }: Program): Relation[] {
  return [...relations.values()].filter(
    ({ kind, columns }) => kind === "input" && columns.some(({ type }) => type.kind === "key"),
  );
}

/** What the terms do with the keys, in the functions that they call too. */
function usesIn(program: Program, terms: readonly Term[], keys: readonly string[], within?: string): Use[] {
  return terms.flatMap(termsIn).flatMap((term) => {
    if (term.kind !== "builtin" && term.kind !== "call") return [];
    const isKey = term.args.map((arg) => arg.type.kind === "key" && keys.includes(termKey(arg)));
    if (term.kind === "builtin") return (isKey.at(-1) && usesByBuiltin.get(term.name)) || [];
    const { parameters = [], body } = program.functions.get(term.name) ?? {};
    const passed = parameters.filter((_, index) => isKey[index]).map(termKey);
    return body && passed.length > 0 && term.name !== within ? usesIn(program, [body], passed, term.name) : [];
  });
}

/** What the rules do with the keys in a column, wherever they are passed on to. */
function usesOf(program: Program, relation: string, column: number): Set<Use> {
  const uses = new Set<Use>();
  const places = new Map([[`${relation} ${column}`, { relation, column }]]);
  for (const place of places.values()) {
    for (const rule of program.rules) {
      const { head, body } = rule;
      const reads = body.flatMap(readsOf).filter((read) => read.relation === place.relation);
      const keys = reads.map(({ args }) => termKey(args[place.column] as Term));
      for (const use of usesIn(program, termsOfRule(rule), keys)) uses.add(use);
      for (const [index, arg] of head.args.entries()) {
        if (keys.includes(termKey(arg)))
          places.set(`${head.relation} ${index}`, { relation: head.relation, column: index });
      }
    }
  }
  return uses;
}

/**
 * A key that signs is its holder's own. One that makes MACs is shared by the two nodes of its row, or is the holder's
 * own if the row names no other. Any other is the public key of the row's last node.
 */
function keyFor(uses: ReadonlySet<Use>, holder: string, other: string | undefined): Term {
  if (uses.has("mac") && other !== undefined)
    return literal(`secret ${[holder, other].sort().join(" ")}`, { kind: "key" });
  if (uses.has("sign") || uses.has("mac")) return keyTerm("private", nodeTerm(holder));
  return keyTerm("public", nodeTerm(other ?? holder));
}

export interface KeyPlan {
  /** The relations that a scenario's `pki` fills rightly. */
  readonly pki: readonly string[];
  /** The rows of the others. `filler` gives the columns that are neither nodes nor keys. */
  rows(nodes: readonly string[], filler: (relation: Relation, column: number) => Term | undefined): Action[];
}

export function planKeys(program: Program): KeyPlan {
  const pki: string[] = [];
  const others = new Map<string, Set<Use>[]>();
  for (const { name, columns } of keyRelations(program)) {
    const uses = columns.map(({ type }, column) =>
      type.kind === "key" ? usesOf(program, name, column) : new Set<Use>(),
    );
    const shape = columns.map(({ type }) => type.kind).join(" ");
    const secret = uses.some((use) => use.has("sign") || use.has("mac"));
    const isStandard = name === program.pki?.publicKeys || name === program.pki?.privateKeys;
    if (isStandard || shape === (secret ? "node key" : "node node key")) pki.push(name);
    else others.set(name, uses);
  }
  const rows: KeyPlan["rows"] = (nodes, filler) =>
    [...others].flatMap(([name, uses]) => {
      const relation = relationOf(program, name);
      const paired = relation.columns.slice(1).some(({ type }) => type.kind === "node");
      return nodes.flatMap((holder) =>
        (paired ? nodes : [undefined]).flatMap((other): Action[] => {
          if (other === holder && uses.some((use) => use.has("mac"))) return [];
          const args = relation.columns.map(({ type }, column) => {
            if (type.kind === "node") return nodeTerm(column === 0 ? holder : (other ?? holder));
            return type.kind === "key" ? keyFor(uses[column] as Set<Use>, holder, other) : filler(relation, column);
          });
          return args.every((arg) => arg !== undefined) ? [{ kind: "insert", at: 0, relation: name, args }] : [];
        }),
      );
    });
  return { pki, rows };
}
