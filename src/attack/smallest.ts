// Every run of a few facts on the smallest networks, in order of size, so that luck plays no part in finding those.
import type { Relation } from "../core/program.ts";
import type { Term } from "../core/term.ts";
import { fieldsOf, type Type, typeKey } from "../core/type.ts";
import type { Action, Scenario } from "../run/scenario/scenario.ts";
import { Random } from "../source/random.ts";
import { staples, Vocabulary } from "./moves/vocabulary.ts";
import { madeUp, makeUp } from "./setting.ts";
import { fingerprint, invalidSeal, keyTerm, listTerm, literal, nodeTerm } from "./solve/terms.ts";
import type { Target } from "./target.ts";

/** The honest nodes, and how many inputs and messages a run has. */
export interface Level {
  readonly honest: number;
  readonly facts: number;
}

const levels: readonly Level[] = [
  { honest: 1, facts: 1 },
  { honest: 1, facts: 2 },
  { honest: 2, facts: 1 },
  { honest: 2, facts: 2 },
  { honest: 1, facts: 3 },
  { honest: 2, facts: 3 },
];
/** The number of runs grows too fast for more to be worth their steps. */
const mostRuns = 200;

/** The levels that fit, each whole. There are none for a scenario of the user's. */
export function smallestRuns(target: Target): { level: Level; scenarios: Scenario[] }[] {
  const found: { level: Level; scenarios: Scenario[] }[] = [];
  let room = target.given ? 0 : mostRuns;
  for (const level of levels) {
    const scenarios = room > 0 ? scenariosOf(target, level, room) : undefined;
    if (scenarios === undefined) break;
    room -= scenarios.length;
    found.push({ level, scenarios });
  }
  return found;
}

/** None if there are more than `most`. Each order of the facts is a run of its own. */
function scenariosOf(target: Target, { honest, facts }: Level, most: number): Scenario[] | undefined {
  const { program, inventable, hasAttackers } = target;
  const start = makeUp(target, honest, hasAttackers, new Vocabulary(), new Random(0));
  const relations = [...program.relations.values()].filter(
    ({ name, kind }) => inventable.has(name) || (kind === "message" && hasAttackers),
  );
  const actions: Action[] = [];
  for (const relation of relations) {
    const columns = relation.columns.map(({ type }, column) => {
      if (column === 0) return start.nodes.slice(0, honest).map(nodeTerm);
      return column === relation.sender ? [nodeTerm(madeUp.attacker)] : smallValues(target, start.nodes, type, 0);
    });
    if (columns.reduce((count, { length }) => count * length, 1) > most) return undefined;
    actions.push(...product(columns).map((args) => actionOf(relation, args)));
  }
  if (actions.length ** facts > most) return undefined;
  const isStatic = ({ relation }: Action): boolean => program.relations.get(relation)?.static === true;
  return product(Array.from({ length: facts }, () => actions)).map((chosen) => {
    const timed = chosen.map((action, index) => ({ ...action, at: isStatic(action) ? 0 : 100 * (index + 1) }));
    return { ...start, actions: [...start.actions, ...timed.sort((a, b) => a.at - b.at)] };
  });
}

function actionOf({ name: relation, kind }: Relation, args: readonly Term[]): Action {
  return kind === "message"
    ? { kind: "send", sender: madeUp.attacker, at: 0, relation, args }
    : { kind: "insert", at: 0, relation, args };
}

function product<T>(choices: readonly (readonly T[])[]): T[][] {
  return choices.reduce<T[][]>((rows, options) => rows.flatMap((row) => options.map((each) => [...row, each])), [[]]);
}

/** The nodes, two plain values and the program's own, and what can be built of these with lists of up to one item. */
function smallValues(target: Target, nodes: readonly string[], type: Type, depth: number): Term[] {
  const rows = (types: readonly Type[]): Term[][] =>
    types.reduce<Term[][]>(
      (made, part) => {
        const options = smallValues(target, nodes, part, depth + 1);
        return made.flatMap((row) => options.map((each) => [...row, each])).slice(0, mostRuns + 1);
      },
      [[]],
    );
  switch (type.kind) {
    case "node":
      return nodes.map(nodeTerm);
    case "key":
      return nodes.map((node) => keyTerm("public", nodeTerm(node)));
    case "sig":
    case "mac":
      return [invalidSeal(type)];
    case "list":
      return [[], ...rows([type.element])].map((items) => listTerm(items, type));
    case "tuple":
      return rows(type.items).map((items) => ({ kind: "tuple", items, type }));
    case "variant":
      return type.cases
        .filter(({ fields }) => depth === 0 || !fields.includes("itself"))
        .flatMap(({ name }) =>
          rows(fieldsOf(type, name) ?? []).map((args): Term => ({ kind: "construct", name, args, type })),
        );
    default: {
      const plain = (staples[type.kind] ?? []).slice(0, 2).map((value) => literal(value, type));
      const own = target.literals.filter((each) => typeKey(each.type) === typeKey(type));
      return [...new Map([...plain, ...own].map((each) => [fingerprint(each), each])).values()];
    }
  }
}
