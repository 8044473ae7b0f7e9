// The guesses at invariants for some goals, from the likeliest to the most far-fetched.
import { claimedFormulas, formulasReached, relationsMentioned } from "../../core/claims.ts";
import { type Formula, formulasIn, freeVariablesOf, joined, operandsOf, termsOf } from "../../core/formula.ts";
import { type Program, relationOf, type Statement } from "../../core/program.ts";
import { whyUnsupported } from "../../core/rest.ts";
import { relationsRead, rulesDeriving } from "../../core/rule.ts";
import { freshVariable, type Term, termsIn } from "../../core/term.ts";
import { checkAboutThePast } from "../../frontend/analysis/past.ts";
import { Reporter } from "../../frontend/analysis/reporter.ts";
import { type Clause, leavesOf, type Row, rowsOf } from "../clause.ts";
import { keyOfClause, type Vocabulary } from "../print.ts";
import {
  comparison,
  existential,
  type Implication,
  implicationOf,
  nowhere,
  Renamer,
  simplified,
  solved,
} from "../simplify.ts";
import { continuations, startsOf } from "./loops.ts";
import {
  aboutRow,
  backwards,
  byMembership,
  equations,
  forwards,
  isReceivedIn,
  messageIn,
  type Step,
  stepOf,
  type Use,
  usesOf,
  withSender,
} from "./steps.ts";
import {
  guardedPhrases,
  instancesOf,
  pairs,
  phrasesIn,
  predicatesIn,
  remainders,
  stockFacts,
  withSlack,
} from "./templates.ts";

export interface Goals {
  readonly invariants: readonly Clause[];
  readonly statements: readonly Statement[];
}

/** A narrow batch is tried alone, since each guess is also a hypothesis that slows every proof. A wide one joins the wide ones before it. */
export interface Batch {
  readonly kind: "cheap" | "narrow" | "wide";
  readonly guesses: readonly Clause[];
}

const limits = { carriedForEachRelation: 40, varied: 8, size: 150 };

export function sizeOf({ body }: Pick<Clause, "body">): number {
  const parts = formulasIn(body);
  return parts.length + parts.flatMap(termsOf).flatMap(termsIn).length;
}

export class Pool {
  private readonly vocabulary: Vocabulary;
  private readonly program: Program;
  private readonly renamer = new Renamer();
  private readonly rows: ReadonlyMap<string, Row>;
  private readonly steps: readonly Step[];
  private readonly seen = new Set<string>();
  /** The guesses that were carried round a loop, back to a relation where they had been. */
  private readonly circular = new Set<Clause>();

  private readonly isTrivial: (clause: Clause) => boolean;

  constructor(vocabulary: Vocabulary, isTrivial: (clause: Clause) => boolean) {
    this.isTrivial = isTrivial;
    const { program, reserved } = vocabulary;
    this.vocabulary = vocabulary;
    this.program = program;
    this.rows = rowsOf(program, reserved);
    this.steps = program.rules.flatMap((rule) => {
      const row = rule.action === "insert" ? this.rows.get(rule.head.relation) : undefined;
      return row ? stepOf(program, rule, row.time, false, this.renamer) : [];
    });
  }

  /** Each batch is tried only if those before it were not enough. */
  *batches(goals: Goals): Generator<Batch> {
    const formulas = [...goals.invariants.map(({ body }) => body), ...goals.statements.map(({ formula }) => formula)];
    const assumed = this.program.assumptions.map(({ formula }) => formula);
    const mentioned = [
      ...goals.invariants.map(({ relation }) => relation),
      ...relationsMentioned(this.program, [...formulas, ...assumed]),
    ];
    const rows = [...this.upstreamOf(mentioned)].flatMap((name) => this.rows.get(name) ?? []);
    const tenses = [...goals.invariants, ...goals.statements].some(({ atRest }) => atRest) ? [false, true] : [false];
    // The invariant of a message that anyone may have sent helps no rule.
    const isTelling = (row: Row): boolean => row.columns.includes(row.node) || mentioned.includes(row.relation);
    const forEachRow = (make: (row: Row) => readonly Formula[]): Clause[] =>
      rows
        .filter(isTelling)
        .flatMap((row) => make(row).flatMap((body) => tenses.flatMap((atRest) => this.admit(row, body, atRest))));

    const seeds = [
      ...goals.invariants.flatMap((invariant) => this.restated(invariant)),
      ...goals.statements.flatMap((statement) => this.seedsOf(statement)),
    ];
    const pushed = this.carried(seeds, (clause) => this.pushedBack(clause));
    const senders = rows.flatMap((row) => this.senderOf(row));
    yield { kind: "cheap", guesses: [...pushed, ...senders] };
    const entries = rows.flatMap((row) => this.entriesOf(row));
    const origins = [
      ...rows.flatMap((row) => this.admit(row, this.originOf(row, this.stepsOf(row)), false)),
      ...this.carried(entries, (clause) => this.pushedOn(clause, rows)),
    ];
    yield { kind: "cheap", guesses: origins };
    const isLoop = (row: Row): boolean =>
      this.stepsOf(row).some((step) => step.rows.some(({ relation }) => relation === row.relation));
    const worded = (phrases: readonly Formula[], isNarrow: boolean): Clause[] =>
      forEachRow((row) => {
        const instances = phrases.map((phrase) => instancesOf(phrase, row, this.renamer));
        const guarded = guardedPhrases(instances, row, this.steps, isNarrow, this.renamer);
        return [...instances.flat(), ...(isLoop(row) ? pairs(instances, this.renamer) : []), ...guarded];
      });
    const reached = [...formulasReached(this.program, [...formulas, ...assumed])];
    const calls = predicatesIn(this.program, reached);
    const inLoops = (vary: (formula: Formula, row: Row) => Formula[]): Clause[] => {
      const own = (row: Row): Clause[] =>
        pushed.filter(({ relation }) => isLoop(row) && relation === row.relation).slice(0, limits.varied);
      const varied = forEachRow((row) => own(row).flatMap(({ body }) => vary(body, row)));
      return this.carried(varied, (clause) => this.pushedBack(clause, true));
    };
    const callsOf = (row: Row): Formula[] => calls.flatMap((phrase) => instancesOf(phrase, row, this.renamer));
    const direct = pushed.filter((clause) => !this.circular.has(clause));
    const continued = forEachRow((row) =>
      startsOf(row, this.stepsOf(row)).flatMap((start) =>
        direct
          .filter(({ relation }) => relation === row.relation)
          .flatMap(({ body }) => continuations(body, callsOf(row), start, this.renamer)),
      ),
    );
    if (continued.length > 0) yield { kind: "narrow", guesses: [...direct, ...senders, ...origins, ...continued] };
    const stock = forEachRow((row) => stockFacts(this.program, reached, row, this.renamer));
    yield { kind: "narrow", guesses: [...direct, ...senders, ...stock] };
    const wide = (...parts: Clause[][]): Batch => ({ kind: "wide", guesses: parts.flat() });
    yield wide(
      worded(calls, true),
      this.carried(continued, (clause) => this.pushedBack(clause, true)),
      inLoops((formula, row) => remainders(formula, [], row, this.renamer)),
    );
    yield wide(stock, inLoops(withSlack));
    yield wide(inLoops((formula, row) => remainders(formula, callsOf(row), row, this.renamer)));
    yield wide(worded([...calls, ...phrasesIn(this.program, formulas)], false));
  }

  /** That a known sender is the node that derived the message. A claim that names the two apart needs this. */
  private senderOf(row: Row): Clause[] {
    if (relationOf(this.program, row.relation).sender === undefined) return [];
    const node = freshVariable(
      new Set([...this.vocabulary.reserved, ...leavesOf(row).map(({ name }) => name)]),
      "I",
      row.node.type,
    );
    return this.admit({ ...row, node }, comparison("==", row.node, node), false);
  }

  private stepsOf({ relation }: Pick<Row, "relation">): Step[] {
    return this.steps.filter(({ head }) => head.relation === relation);
  }

  private upstreamOf(relations: readonly string[]): Set<string> {
    const found = new Set(relations);
    for (const name of found)
      for (const read of rulesDeriving(this.program, name).flatMap(relationsRead)) found.add(read);
    return found;
  }

  /** The clause, unless it is known already, says nothing, or could not be written as an invariant. */
  private admit(row: Row, body: Formula, atRest: boolean): Clause[] {
    const clause = { ...row, body, atRest };
    const bound = new Set([...leavesOf(row), ...(atRest ? [] : [row.time])].map(({ name }) => name));
    if (body.kind === "constant" && body.value) return [];
    if (atRest && whyUnsupported(this.program, relationOf(this.program, row.relation)) !== undefined) return [];
    if (
      sizeOf(clause) > limits.size * this.stepsOf(row).length ||
      !freeVariablesOf(body).every(({ name }) => bound.has(name))
    )
      return [];
    const key = keyOfClause(this.vocabulary, clause);
    if (this.seen.has(key)) return [];
    this.seen.add(key);
    return atRest || this.isAboutThePast(clause) ? [clause] : [];
  }

  private isAboutThePast(clause: Clause): boolean {
    const isOfTable = (part: Formula): boolean =>
      part.kind === "holds" || (part.kind === "present" && !relationOf(this.program, part.relation).static);
    if ([...formulasReached(this.program, [clause.body])].some(isOfTable)) return false;
    const reporter = new Reporter();
    const invariants = [{ ...clause, columns: [], span: nowhere }];
    checkAboutThePast(
      { ...this.program, claims: [{ kind: "stage", file: nowhere.file, invariants, restInvariants: [] }] },
      reporter,
    );
    return !reporter.failed;
  }

  /** The formula's parts if it is a conjunction, and its cases if it speaks of the members of a list that has parts. */
  private withParts(row: Row, formula: Formula, atRest: boolean): Clause[] {
    const { variables, premises, conclusion } = implicationOf(formula);
    const parts = [premises, ...byMembership(premises)].flatMap((given) =>
      operandsOf("and", conclusion).flatMap((part) =>
        aboutRow(row, { variables, premises: given, conclusion: part }, variables).slice(-1),
      ),
    );
    return parts.flatMap((part) => this.admit(row, part, atRest)).filter((clause) => !this.isTrivial(clause));
  }

  private restated(invariant: Clause): Clause[] {
    const row = this.rows.get(invariant.relation) as Row;
    const leaves = leavesOf(invariant);
    const values = new Map<string, Term>(leaves.map((leaf) => [leaf.name, this.renamer.fresh(leaf)]));
    const at = (term: Term): Term => values.get(term.kind === "variable" ? term.name : "") as Term;
    const goal = implicationOf(
      this.renamer.apart(invariant.body, new Map([...values, [invariant.time.name, row.time]])),
    );
    const use = { relation: row.relation, args: invariant.columns.map(at), node: at(invariant.node) };
    const premises = [...equations(row, use), ...goal.premises];
    const variables = [...values.values()].flatMap((value) => (value.kind === "variable" ? value : []));
    return aboutRow(row, { ...goal, variables: [...variables, ...goal.variables], premises }, goal.variables).flatMap(
      (body) => this.withParts(row, body, invariant.atRest),
    );
  }

  /** A claim that speaks of a row among its premises is a guess at that row's invariant. */
  private seedsOf({ formula, atRest: tense }: Statement): Clause[] {
    const atRest = tense === true;
    return this.casesOf(implicationOf(this.renamer.apart(formula, new Map()))).flatMap(
      ({ variables, premises, conclusion }) =>
        premises.flatMap((atom) =>
          this.usesIn(atom).flatMap((use) => {
            const row = this.rows.get(use.relation);
            if (row === undefined) return [];
            const times = variables
              .filter(({ type }) => type.kind === "time")
              .map((time) => comparison("==", row.time, time));
            const elsewhere = atom.kind === "send" ? [comparison("!=", use.args[0] as Term, use.node)] : [];
            const rest = [...equations(row, use), ...times, ...elsewhere, ...premises.filter((each) => each !== atom)];
            return aboutRow(row, { variables, premises: rest, conclusion }, variables).flatMap((body) => [
              ...this.withParts(row, body, atRest),
              ...(atRest ? this.withParts(row, body, false) : []),
            ]);
          }),
        ),
    );
  }

  private usesIn(atom: Formula): Use[] {
    if (atom.kind === "derived" || atom.kind === "send") return [atom];
    if (atom.kind === "recv") return usesOf(this.program, atom);
    return atom.kind === "present" ? usesOf(this.program, { ...atom, node: atom.args[0] as Term }) : [];
  }

  /** Opens the `define`s and disjunctions that hide a premise. */
  private casesOf(implication: Implication): Implication[] {
    const { variables, premises, conclusion } = solved(implication);
    if (conclusion.kind === "not")
      return this.casesOf({
        variables,
        premises: [...premises, conclusion.body],
        conclusion: { kind: "constant", value: false, span: nowhere },
      });
    for (const [index, premise] of premises.entries()) {
      const sides = premise.kind === "or" ? operandsOf("or", premise) : this.opened(premise);
      if (sides.length === 0 || relationsMentioned(this.program, [premise]).size === 0) continue;
      return sides
        .slice(0, 4)
        .flatMap((side) => this.casesOf({ variables, premises: premises.with(index, side), conclusion }))
        .slice(0, 16);
    }
    const inner = [...this.opened(conclusion), ...(conclusion.kind === "and" ? operandsOf("and", conclusion) : [])].map(
      implicationOf,
    );
    const deeper = inner.flatMap((each) =>
      this.casesOf({
        variables: [...variables, ...each.variables],
        premises: [...premises, ...each.premises],
        conclusion: each.conclusion,
      }),
    );
    return [{ variables, premises, conclusion }, ...deeper];
  }

  private opened(formula: Formula): Formula[] {
    const called = formula.kind === "predicate" ? this.program.predicates.get(formula.name) : undefined;
    if (formula.kind !== "predicate" || called?.kind !== "define") return [];
    return [
      this.renamer.apart(
        called.body,
        new Map(called.parameters.map(({ name }, index) => [name, formula.args[index] as Term])),
      ),
    ];
  }

  /** All that `move` makes of the clauses, and of its own results. No clause goes through a rule twice. */
  private carried(start: readonly Clause[], move: (clause: Clause) => Iterable<[Step, () => Clause[]]>): Clause[] {
    const paths = new Map<Clause, readonly Step[]>(start.map((clause) => [clause, []]));
    const counts = new Map<string, number>();
    for (const [clause, path] of paths) {
      for (const [step, results] of move(clause)) {
        for (const result of path.includes(step) ? [] : results()) {
          const passed = [...path, step].map(({ head }) => head.relation);
          if (this.circular.has(clause) || passed.includes(result.relation)) this.circular.add(result);
          counts.set(result.relation, (counts.get(result.relation) ?? 0) + 1);
          if ((counts.get(result.relation) ?? 0) <= limits.carriedForEachRelation) paths.set(result, [...path, step]);
        }
      }
    }
    return [...paths.keys()];
  }

  private *pushedBack(clause: Clause, leavesLoop: boolean = false): Generator<[Step, () => Clause[]]> {
    for (const own of this.stepsOf(clause)) {
      const step = clause.atRest ? stepOf(this.program, own.rule, own.time, true, this.renamer) : own;
      for (const use of step.rows) {
        if (leavesLoop && use.relation === clause.relation) continue;
        const row = this.rows.get(use.relation);
        if (row)
          yield [
            own,
            () =>
              backwards(this.program, clause, step, use, row, this.renamer).flatMap((body) =>
                this.withParts(row, body, clause.atRest),
              ),
          ];
      }
    }
  }

  private *pushedOn(clause: Clause, rows: readonly Row[]): Generator<[Step, () => Clause[]]> {
    const cycle = this.upstreamOf([clause.relation]);
    for (const row of rows.filter(({ relation }) => cycle.has(relation))) {
      for (const step of this.stepsOf(row)) {
        for (const use of step.rows.filter(({ relation }) => relation === clause.relation))
          yield [step, () => this.admit(row, forwards(clause, step, use, row, this.renamer), false)];
      }
    }
  }

  /** A row comes from one of its rules. */
  private originOf(row: Row, steps: readonly Step[]): Formula {
    const isTag = (term: Term): boolean => term.kind === "literal" || term.kind === "construct";
    const telling = (fact: Formula): Formula[] => {
      const message = messageIn(fact);
      if (message)
        return withSender(this.program, fact).slice(
          isReceivedIn(this.program, claimedFormulas(this.program), message.relation) ? 0 : 1,
        );
      // A row of the same relation would bring its own origin, and so on without end, unless it is of another sort.
      return fact.kind === "derived" && fact.relation === row.relation && !fact.args.some(isTag) ? [] : [fact];
    };
    const cases = steps.map((step) =>
      existential(step.variables, [...equations(row, step.head), ...step.facts.flatMap(telling)]),
    );
    return this.renamer.apart(simplified(joined("or", cases, nowhere)), new Map());
  }

  /** Where the rows of a recursive relation start: at the rules that do not read it, and at those outside its cycle. */
  private entriesOf(row: Row): Clause[] {
    const steps = this.stepsOf(row);
    const isDirect = (step: Step): boolean => step.rows.some(({ relation }) => relation === row.relation);
    const isCyclic = (step: Step): boolean => this.upstreamOf(relationsRead(step.rule)).has(row.relation);
    return [isDirect, isCyclic].flatMap((isRecursive) => {
      const first = steps.filter((step) => !isRecursive(step));
      return first.length === 0 || first.length === steps.length
        ? []
        : this.admit(row, this.originOf(row, first), false);
    });
  }
}
