import { distance } from "fastest-levenshtein";
import { type Diagnostic, error, note, warning } from "../../source/diagnostic.ts";
import { suggestion } from "../../source/suggest.ts";
import { type Atom, isTimer, type LocatedRule, type Table } from "./ast.ts";

export function collectTables(declared: readonly Table[], diagnostics: Diagnostic[]): Map<string, Table> {
  const meaning = ({ lifetimeSeconds, keys }: Table) => `${lifetimeSeconds} ${keys.map(({ column }) => column)}`;
  const tables = new Map<string, Table>();
  for (const table of declared) {
    const first = tables.get(table.name.text);
    if (first === undefined) {
      tables.set(table.name.text, table);
    } else if (meaning(first) !== meaning(table)) {
      const message = `${table.name.text} is already materialized in another way; this declaration is ignored`;
      const notes = [note("this one counts", first.span)];
      diagnostics.push(warning("materialized-twice", message, table.span, { notes }));
    }
  }
  return tables;
}

export function isEvent(atom: Atom, tables: ReadonlyMap<string, Table>): boolean {
  return !tables.has(atom.name.text);
}

const secondsInAYear = 365 * 24 * 3600;

function isEndlessTimer(atom: Atom): boolean {
  const count = atom.args[3];
  return isTimer(atom) && (count?.kind !== "literal" || count.value === 0);
}

/**
 * A file does not say what it inherits from its base program. A predicate that it neither declares nor derives is
 * taken for such a table if it is `link`, or if it could not be an event. `settled` holds those that a companion
 * file declares.
 */
export function inheritTables(
  rules: readonly LocatedRule[],
  tables: Map<string, Table>,
  settled: ReadonlySet<string>,
  diagnostics: Diagnostic[],
): void {
  const derived = new Set(rules.map(({ head }) => head.name.text));
  const isDoubtful = (atom: Atom) =>
    isEvent(atom, tables) && !isTimer(atom) && !derived.has(atom.name.text) && !settled.has(atom.name.text);
  // A program of timers and soft tables counts on refreshes, which fire rules only if the table is soft.
  const livesOnRefreshes =
    rules.some(({ atoms }) => atoms.some(isEndlessTimer)) &&
    [...tables.values()].some(({ lifetimeSeconds }) => lifetimeSeconds !== undefined);
  const inherit = ({ name, span, args }: Atom) => {
    const columns = name.text === "link" && args.length >= 2 ? [0, 1] : [];
    const isSoft = name.text === "link" && livesOnRefreshes;
    const lifetimeSeconds = isSoft ? secondsInAYear : undefined;
    tables.set(name.text, { name, lifetimeSeconds, keys: columns.map((column) => ({ column, span })), span });
    const kind = isSoft
      ? "a soft table of a base program, which the scenario must refresh"
      : "a hard table of a base program";
    const hint = `in a companion file, name that program (import "base.olg".) or declare ${name.text}`;
    diagnostics.push(
      warning("inherited-table", `${name.text} is not materialized, and is taken for ${kind}`, name.span, { hint }),
    );
  };
  for (const atom of rules.flatMap(({ atoms }) => atoms)) {
    if (atom.name.text === "link" && isDoubtful(atom)) inherit(atom);
  }
  // Certain cases first: beside a known event. Then, of several doubtful atoms, the first is the event.
  for (const guessing of [false, true]) {
    for (const { atoms, onLoss } of rules) {
      const known = atoms.find((atom) => isEvent(atom, tables) && !isDoubtful(atom));
      const trigger = known ?? (guessing && onLoss === undefined ? atoms.find(isDoubtful) : undefined);
      if (trigger === undefined && onLoss === undefined) continue;
      for (const atom of atoms) if (atom !== trigger && isDoubtful(atom)) inherit(atom);
    }
  }
}

/** A misspelt name makes an event that never comes, or a table that nothing uses. */
export function checkSpelling(
  rules: readonly LocatedRule[],
  tables: ReadonlyMap<string, Table>,
  settled: ReadonlySet<string>,
  diagnostics: Diagnostic[],
): void {
  const known = new Set([...tables.keys(), ...rules.map(({ head }) => head.name.text)]);
  const used = new Map(rules.flatMap(({ head, atoms }) => [head, ...atoms]).map(({ name }) => [name.text, name]));
  for (const { text, span } of used.values()) {
    if (known.has(text) || settled.has(text) || text.length < 4) continue;
    const meant = [...known].find(
      (name) => !/\d/.test(name + text) && distance(name.toLowerCase(), text.toLowerCase()) <= 1,
    );
    if (meant === undefined) continue;
    const message = `no rule sends ${text}, so it is an event that only a scenario can give`;
    diagnostics.push(warning("unknown-relation", message, span, { hint: `did you mean '${meant}'?` }));
  }
  for (const { name } of tables.values()) {
    if (used.has(name.text) || settled.has(name.text)) continue;
    const details = { hint: suggestion(name.text, used.keys()) };
    diagnostics.push(
      warning("unused-table", `no rule uses the table ${name.text}, so it is left out`, name.span, details),
    );
  }
}

/** A predicate keeps its `@` in one column, since a tuple is stored at one node. */
export function checkLocations(rules: readonly LocatedRule[], diagnostics: Diagnostic[]): void {
  const firstUse = new Map<string, Atom>();
  for (const atom of rules.flatMap(({ head, atoms }) => [head, ...atoms])) {
    const first = firstUse.get(atom.name.text) ?? atom;
    firstUse.set(atom.name.text, first);
    if (first.at === atom.at) continue;
    const message = `${atom.name.text} is located at column ${atom.at + 1} here, but elsewhere at column ${first.at + 1}`;
    diagnostics.push(
      error("moved-location", message, atom.span, { notes: [note("it is first used here", first.span)] }),
    );
  }
}
