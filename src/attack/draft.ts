import { builtinNamed } from "../core/builtins/table.ts";
import type { Program } from "../core/program.ts";
import { subterms, type Term, type Variable } from "../core/term.ts";
import { listOf } from "../core/type.ts";
import type { Dice } from "./dice.ts";
import { elementOf, type Fact, hole, intTerm, isProjection, isSeal, keyTerm, listTerm, rubbish } from "./shapes.ts";
import { type Constraint, Solver } from "./solver.ts";
import type { Values } from "./values.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** The leanings of one run, as probabilities. No one mix suits every protocol, so each run draws its own. */
export interface Style {
  /** To turn to the `victim` again, so that moves build on each other. */
  readonly focus: number;
  readonly victim: Term;
  /** To have replies sent to an attacker. */
  readonly curiosity: number;
  /** To use a row that is there before bringing about another. */
  readonly thrift: number;
  /** To speak for an honest node, with seals overheard, before speaking for itself. */
  readonly mimicry: number;
}

/** The network at one moment, as the search sees it. */
export interface Situation {
  readonly program: Program;
  readonly values: Values;
  readonly vocabulary: Vocabulary;
  readonly nodes: readonly Term[];
  readonly honest: readonly Term[];
  readonly attackers: readonly Term[];
  readonly style: Style;
  /** Missing while the search only adds inputs. */
  readonly attacker?: {
    readonly node: Term;
    /** The honest nodes that it can send to. */
    readonly reaches: readonly Term[];
    /** The private keys, signatures and MACs that it has. */
    readonly secrets: readonly Term[];
  };
  /** The input relations whose rows the search may make up. */
  readonly inventable: ReadonlySet<string>;
  rows(relation: string, node: string): readonly (readonly Term[])[];
}

/** How many values are tried for one hole before an earlier choice is taken back. */
const breadth = 6;

/** Messages and inputs in the making, and what they must satisfy. */
export class Draft extends Solver {
  readonly messages: Fact[] = [];
  readonly inputs: Fact[] = [];
  protected readonly situation: Situation;
  protected readonly dice: Dice;
  /** The secrets that the attacker reuses, and the seals that it makes. */
  private readonly justified: Term[] = [];
  private readonly opened: Term[] = [];

  constructor(situation: Situation, dice: Dice) {
    super(situation.program, situation.values);
    this.situation = situation;
    this.dice = dice;
  }

  /** Each secret in a message is one that the attacker has, or a seal that it can make with a key that it has. */
  protected justify(next: () => boolean): boolean {
    const secret = this.findSecret(this.messages.flatMap(({ args }) => args));
    if (secret === undefined) return next();
    const goOn = (): boolean => this.propagate() && this.justify(next);
    const reuse = (): boolean =>
      this.first(
        this.dice.some(this.secretsLike(secret)),
        (known) => this.unify(secret, known) && this.push(this.justified, secret) && goOn(),
      );
    if (!isSeal(secret)) return reuse();
    // Made afresh, its message and its key need justifying in turn.
    const make = (): boolean => this.push(this.opened, secret) && goOn();
    return this.first(this.dice.chance(this.situation.style.mimicry) ? [reuse, make] : [make, reuse], (way) => way());
  }

  private findSecret(terms: readonly Term[]): Term | undefined {
    for (const term of terms) {
      const top = this.top(term);
      if (this.justified.includes(top)) continue;
      const isSecret =
        isSeal(top) ||
        (top.type.kind === "key" && (top.kind === "literal" || ("name" in top && top.name === "f_privateKey")));
      const found = isSecret && !this.opened.includes(top) ? top : this.findSecret(subterms(top));
      if (found) return found;
    }
    return undefined;
  }

  private secretsLike({ type }: Term): Term[] {
    return this.situation.attacker?.secrets.filter((secret) => secret.type.kind === type.kind) ?? [];
  }

  /** Fills every hole that matters, with values that meet the constraints. */
  protected complete(): boolean {
    const next = this.nextHole();
    if (next === undefined) return true;
    return this.first(
      this.candidates(next),
      (value) => this.unify(next, value) && this.propagate() && this.justify(() => this.complete()),
    );
  }

  /** The result of a call comes last, since its arguments give it; but a test's is chosen first, to guide them. */
  private nextHole(): Variable | undefined {
    const waiting = this.constraints.filter(({ settled }) => !settled);
    for (const constraint of waiting) {
      const result = isTest(constraint) ? this.top(constraint.result) : undefined;
      if (result?.kind === "variable") return result;
    }
    const results = waiting.flatMap((constraint) => {
      if (constraint.kind === "compare") return [];
      const backwards = constraint.kind === "call" && isProjection(constraint.call);
      return [this.top(backwards ? (constraint.call.args[0] as Term) : constraint.result)];
    });
    const terms = [...[...this.messages, ...this.inputs].flatMap(({ args }) => args), ...waiting.flatMap(operandsOf)];
    for (const wanted of [(each: Variable) => !results.includes(each), () => true]) {
      for (const term of terms) {
        const found = this.findHole(term, wanted);
        if (found) return found;
      }
    }
    return undefined;
  }

  private candidates(open: Variable): Term[] {
    const { dice, situation } = this;
    const { type } = open;
    const waiting = this.constraints.filter(({ settled }) => !settled);
    if (waiting.some((constraint) => isTest(constraint) && this.top(constraint.result) === open)) {
      return (dice.chance(0.8) ? [1, 0] : [0, 1]).map(intTerm);
    }
    switch (type.kind) {
      case "node":
        return this.freshFirst(dice.some(situation.nodes, breadth));
      case "tuple":
        return [{ kind: "tuple", items: type.items.map(hole), type }];
      case "list": {
        const lengths = dice.chance(0.5) ? [0, 1, 2, 3] : dice.some([0, 1, 2, 3]);
        return lengths.map((length) =>
          listTerm(
            Array.from({ length }, () => hole(elementOf(type))),
            type,
          ),
        );
      }
      case "dynamic": {
        const plain = [
          ...situation.vocabulary.some({ kind: "int" }, 2, dice),
          ...dice.some(situation.nodes, 1),
          listTerm([], listOf(type)),
        ];
        return dice.some([
          ...situation.vocabulary.some(type, 3, dice),
          ...plain.map((term) => situation.values.widened(term)),
        ]);
      }
      case "key":
        return dice.some([...this.secretsLike(open), keyTerm("public", hole({ kind: "node" }))], breadth);
      case "sig":
      case "mac":
        return dice.some([rubbish(type), ...dice.some(this.secretsLike(open), 2)]);
      default:
        return [
          ...situation.vocabulary.some(type, breadth, dice),
          ...waiting.flatMap((constraint) => this.boundsOn(open, constraint)),
        ];
    }
  }

  /** A message that names one node over and over is seldom the one that matters. */
  private freshFirst(nodes: readonly Term[]): Term[] {
    const names = (term: Term, node: Term): boolean => {
      const top = this.top(term);
      return top.kind === "literal" ? this.equal(top, node) === true : subterms(top).some((part) => names(part, node));
    };
    const isUsed = (node: Term): boolean => this.messages.some(({ args }) => args.some((arg) => names(arg, node)));
    return this.dice.chance(0.4) ? [...nodes] : [...nodes.filter((node) => !isUsed(node)), ...nodes.filter(isUsed)];
  }

  private boundsOn(open: Variable, constraint: Constraint): Term[] {
    const sides = constraint.kind === "compare" ? operandsOf(constraint).map((side) => this.top(side)) : [];
    const other = sides.includes(open) ? sides.find((side) => side.kind === "literal") : undefined;
    if (other?.type.kind !== "int" || typeof other.value !== "number") return [];
    return [other.value, other.value - 1, other.value + 1].filter(Number.isSafeInteger).map(intTerm);
  }
}

function isTest(constraint: Constraint): constraint is Extract<Constraint, { kind: "call" }> {
  return constraint.kind === "call" && ["test", "check"].includes(builtinNamed(constraint.call.name).meaning.kind);
}

function operandsOf(constraint: Constraint): readonly Term[] {
  if (constraint.kind === "compare") return [constraint.left, constraint.right];
  if (constraint.kind === "choice") return [constraint.test];
  return isProjection(constraint.call) ? [constraint.result, ...constraint.call.args] : constraint.call.args;
}
