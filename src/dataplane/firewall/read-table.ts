// One table of a dump, from its chains and rules to those that a forwarded packet can meet.
import { closest, distance } from "fastest-levenshtein";
import { quote } from "../../net/address.ts";
import { catchRefusal, type Diagnostic, error, InputError, note, refuse, resultOf } from "../../source/diagnostic.ts";
import type { Place } from "../../source/position.ts";
import { chainsOnTheWay, jumpsIn } from "./hooks.ts";
import { readRule } from "./read-rule.ts";
import type { Chain, Rule, Table } from "./ruleset.ts";
import { builtInChains, targetKinds } from "./vocabulary.ts";
import type { Word } from "./words.ts";

export interface OpenTable extends Table {
  /** `iptables -S` prints a listing, which has no COMMIT. */
  readonly form: "dump" | "listing";
  readonly chains: Map<string, Chain & { readonly rules: Rule[] }>;
  /** The rules that could not be read, by chain. Whether they matter shows only at the table's end. */
  readonly faults: Map<string, Diagnostic[]>;
}

export const counters = /^\[\d+:\d+\]$/;
export const mostProblems = 20;
const deepestNesting = 200;

export function problemsOf(step: () => void): readonly Diagnostic[] {
  return catchRefusal(() => resultOf(step())).diagnostics;
}

/** A fault is an error only in a chain that a forwarded packet can meet. */
export function closeTable(open: OpenTable): { readonly table: Table; readonly diagnostics: readonly Diagnostic[] } {
  const met = new Set(chainsOnTheWay(open));
  const aside = [...open.chains.values()].filter((chain) => !met.has(chain));
  const faultsIn = (chains: readonly Chain[]): Diagnostic[] => {
    const faults = chains.flatMap(({ name }) => open.faults.get(name) ?? []);
    for (const jump of chains.flatMap(jumpsIn)) {
      if (faults.length < mostProblems) faults.push(...problemsOf(() => checkJump(open, jump)));
    }
    faults.sort((a, b) => (a.place?.line ?? 0) - (b.place?.line ?? 0));
    return [...faults.slice(0, mostProblems), ...problemsOf(() => checkNesting(open, chains))];
  };
  const errors = faultsIn([...met]);
  const notes = [note("no forwarded packet meets this chain, so the answer is the same")];
  const harmless =
    errors.length > 0 ? [] : faultsIn(aside).map((fault): Diagnostic => ({ ...fault, severity: "warning", notes }));
  const caveats = [...met].flatMap(({ rules }) => rules.flatMap((rule) => rule.caveats ?? [])).slice(0, mostProblems);
  const table = { name: open.name, place: open.place, chains: new Map([...met].map((chain) => [chain.name, chain])) };
  return { table, diagnostics: [...errors, ...harmless, ...caveats] };
}

/** `:NAME POLICY [PACKETS:BYTES]`. */
export function declare(table: OpenTable, words: readonly Word[], place: Place): void {
  const [first, policy, ...rest] = words as [Word, ...Word[]];
  const name = first.text.slice(1);
  const stray = rest.find(({ text }, index) => index > 0 || !counters.test(text));
  addChain(table, name, first.place);
  if (name === "" || policy === undefined || stray !== undefined) {
    refuse("bad-chain", "a chain is declared as `:NAME POLICY [PACKETS:BYTES]`", stray?.place ?? place);
  }
  setPolicy(table, name, policy, place);
}

/** `-N NAME`, or `-P NAME POLICY`, to which `iptables -S -v` adds `-c PACKETS BYTES`. */
export function declareListed(table: OpenTable, [command, name, policy, ...rest]: readonly Word[], place: Place): void {
  const isWhole = command?.text === "-N" ? policy === undefined : policy !== undefined;
  if (name === undefined || !isWhole || !/^(-c \d+ \d+)?$/.test(rest.map(({ text }) => text).join(" "))) {
    refuse("bad-chain", "a chain is declared as `-N NAME`, or as `-P NAME POLICY`", place);
  }
  if (table.name === "filter" && /^(PRE|POST)ROUTING$/.test(name.text) && policy !== undefined) {
    const hint = "a listing does not name its table; give the output of `iptables-save`, which has them all";
    refuse("bad-chain", `the filter table has no chain ${name.text}`, name.place, hint);
  }
  addChain(table, name.text, name.place);
  if (policy !== undefined) setPolicy(table, name.text, policy, place);
}

function addChain(table: OpenTable, name: string, place: Place): void {
  if (table.chains.has(name)) refuse("repeated-chain", `the chain ${quote(name)} is declared twice`, place);
  table.chains.set(name, { name, rules: [] });
}

function setPolicy(table: OpenTable, name: string, policy: Word, place: Place): void {
  if (!builtInChains.get(table.name)?.has(name)) {
    if (policy.text === "-") return;
    const message = `${quote(name)} is no built-in chain of the ${table.name} table, so its policy must be \`-\``;
    refuse("bad-policy", message, policy.place);
  }
  if (policy.text === "-") return;
  if (policy.text !== "ACCEPT" && policy.text !== "DROP") {
    refuse("bad-policy", `a policy is ACCEPT or DROP, not ${quote(policy.text)}`, policy.place);
  }
  const target = { kind: policy.text === "DROP" ? "drop" : "accept", name: policy.text, place: policy.place } as const;
  table.chains.set(name, { name, rules: [], policy: { conditions: [], target, place } });
}

export function append(table: OpenTable, [command, name, ...rest]: readonly Word[], place: Place): void {
  if (command?.text !== "-A" && command?.text !== "--append") {
    const hint = "to bring a script's commands into this form, load them and run `iptables-save`";
    const found = quote(command?.text ?? place.lineText);
    refuse(
      "unexpected-word",
      `expected \`-A\`, \`:CHAIN\` or \`COMMIT\`, and found ${found}`,
      command?.place ?? place,
      hint,
    );
  }
  if (name === undefined) refuse("missing-value", "`-A` needs the name of a chain", command.place);
  if (!table.chains.has(name.text) && builtInChains.get(table.name)?.has(name.text)) {
    table.chains.set(name.text, { name: name.text, rules: [] });
  }
  const chain = table.chains.get(name.text) ?? refuseChain(table, name.text, name.place, []);
  chain.rules.push(readRule(rest, place, (target) => table.chains.has(target)));
}

function refuseChain(table: Table, name: string, place: Place, others: readonly string[]): never {
  const similar = closest(name.slice(0, 100), ["", ...table.chains.keys(), ...others]);
  const isNear = similar !== "" && distance(name.toUpperCase(), similar.toUpperCase()) <= 2;
  const hint = isNear ? `did you mean ${quote(similar)}?` : `a chain is declared by ${quote(`:${name} - [0:0]`)}`;
  return refuse(
    "unknown-chain",
    `unknown chain ${quote(name)}: the ${table.name} table does not declare it`,
    place,
    hint,
  );
}

function checkJump(table: Table, { target: { name, place } }: Rule): void {
  if (builtInChains.get(table.name)?.has(name)) {
    refuse("bad-jump", `a rule cannot jump to the built-in chain ${name}`, place);
  }
  if (!table.chains.has(name)) refuseChain(table, name, place, [...targetKinds.keys()]);
}

function checkNesting(table: Table, starts: readonly Chain[]): void {
  const heights = new Map<string, number>();
  const path: { readonly chain: string; readonly jump: Rule }[] = [];
  const heightOf = (chain: Chain): number => {
    let height = 0;
    for (const jump of jumpsIn(chain)) {
      const next = table.chains.get(jump.target.name);
      if (next === undefined) continue;
      path.push({ chain: chain.name, jump });
      const start = path.findIndex((step) => step.chain === next.name);
      if (start !== -1) {
        const loop = path.slice(start);
        const message = `the chains form a loop: ${[...loop.map((step) => step.chain), next.name].join(" -> ")}`;
        const notes = loop.slice(0, -1).map((step) => note(`${step.chain} jumps here`, step.jump.target.place));
        throw new InputError([error("chain-loop", message, jump.target.place, { notes })]);
      }
      if (path.length + (heights.get(next.name) ?? 0) > deepestNesting) {
        refuse("chains-too-deep", `chains are nested more than ${deepestNesting} deep`, jump.target.place);
      }
      height = Math.max(height, 1 + (heights.get(next.name) ?? heightOf(next)));
      path.pop();
    }
    heights.set(chain.name, height);
    return height;
  };
  for (const chain of starts) if (!heights.has(chain.name)) heightOf(chain);
}
