// What the reasoner knows of a state at rest.
import { type Formula, joined, quantified } from "../core/formula.ts";
import { type Program, type Relation, type Rule, relationOf } from "../core/program.ts";
import { relationsAtRest, uniqueColumns, whyMissing, whyUnsupported } from "../core/rest.ts";
import { picksARow, rulesDeriving } from "../core/rule.ts";
import { type Term, type Variable, variable } from "../core/term.ts";
import { stepOf } from "./candidates/steps.ts";
import type { Search } from "./reason/search.ts";
import { propOf } from "./reason/translate.ts";
import { closed, comparison, existential, nowhere, Renamer } from "./simplify.ts";

const now = variable("'now", { kind: "time" });

function present(relation: string, args: readonly Term[]): Formula {
  return { kind: "present", relation, args, span: nowhere };
}

function honest(node: Term): Formula {
  return { kind: "honest", node, span: nowhere };
}

/** A present row has been derived, is supported by a rule, and has no rival under its key. */
function ofRows(program: Program, relation: Relation, renamer: Renamer): Formula[] {
  const { name, kind, sender = 0 } = relation;
  const row = (): Variable[] => relation.columns.map(({ type }) => renamer.fresh({ name: "X", type }));
  const [args, others] = [row(), row()];
  const node = args[sender] as Term;
  const premises = [present(name, args), honest(args[0] as Term), honest(node)];
  const facts: Formula[] = [];
  if (!relation.static && (kind !== "message" || relation.sender !== undefined))
    facts.push({ kind: "derived", relation: name, args, node, time: now, span: nowhere });
  if (whyUnsupported(program, relation) === undefined) {
    const cases = rulesDeriving(program, name).map((rule) => {
      const body = stepOf(program, rule, now, true, renamer);
      return existential(body.variables, [
        ...body.head.args.map((term, index) => comparison("==", args[index] as Term, term)),
        ...body.facts,
      ]);
    });
    facts.push(joined("or", cases, nowhere));
  }
  const found = [closed({ variables: args, premises, conclusion: joined("and", facts, nowhere) })];
  const key = uniqueColumns(program, relation);
  if (key === undefined) return found;
  const rival = others.map((other, index) => (key.includes(index) ? (args[index] as Variable) : other));
  const conclusion = joined(
    "and",
    rival.map((other, index) => comparison("==", args[index] as Term, other)),
    nowhere,
  );
  return [
    ...found,
    closed({ variables: [...args, ...others], premises: [...premises.slice(0, 2), present(name, rival)], conclusion }),
  ];
}

/** A rule whose body holds has its result, or a better one. */
function closureOf(program: Program, rule: Rule, renamer: Renamer): Formula[] {
  const { aggregate, relation } = rule.head;
  if (whyMissing(program, rule) !== undefined || (aggregate && !picksARow(aggregate))) return [];
  const {
    variables,
    facts,
    head: { args: head, node },
  } = stepOf(program, rule, now, true, renamer);
  const premises = [...facts, honest(node), honest(head[0] as Term)];
  if (aggregate === undefined) return [closed({ variables, premises, conclusion: present(relation, head) })];
  const winner = relationOf(program, relation)
    .columns.slice(aggregate.column)
    .map(({ type }) => renamer.fresh({ name: "Best", type }));
  const order = comparison(
    aggregate.operator === "min" ? "<=" : ">=",
    winner[0] as Term,
    head[aggregate.column] as Term,
  );
  const best = joined("and", [present(relation, [...head.slice(0, aggregate.column), ...winner]), order], nowhere);
  return [closed({ variables, premises, conclusion: quantified("exists", winner, best) })];
}

export function factsAtRest(search: Search): void {
  const { program } = search;
  const renamer = new Renamer();
  const scope = new Map([[now.name, search.fresh(now.type, false)]]);
  for (const name of relationsAtRest(program)) {
    const closures = rulesDeriving(program, name).flatMap((rule) => closureOf(program, rule, renamer));
    // They make new rows without end, so they start deep.
    for (const fact of [...ofRows(program, relationOf(program, name), renamer), ...closures])
      search.assume(propOf(program, fact, scope), 0n, 3);
  }
}
