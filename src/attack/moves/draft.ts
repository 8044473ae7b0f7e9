import type { Condition, Program, Statement } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import type { TraceHeader } from "../../run/trace/event.ts";
import type { Random } from "../../source/random.ts";
import type { Budget } from "../budget.ts";
import { Bindings, TooLarge } from "../solve/bindings.ts";
import { type Frame, Solver } from "../solve/solver.ts";
import { type Fact, nodeTerm } from "../solve/terms.ts";
import type { Values } from "../solve/values.ts";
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
  /** Whether the attacker sends only what the assumptions about received messages plainly allow. */
  readonly isLawful: boolean;
}

export const plainStyle: Style = {
  focus: 0,
  victim: nodeTerm(""),
  curiosity: 0,
  thrift: 1,
  mimicry: 0,
  isLawful: true,
};

export function castOf({ nodes, attackers }: TraceHeader): Pick<Situation, "nodes" | "honest" | "attackers"> {
  const honest = nodes.filter((node) => !attackers.includes(node));
  return { nodes: nodes.map(nodeTerm), honest: honest.map(nodeTerm), attackers: attackers.map(nodeTerm) };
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
  readonly assumptions: readonly Statement[];
  rows(relation: string, node: string): readonly (readonly Term[])[];
}

/** A move in the making: messages and inputs with holes. Its lists grow through `bindings`, which can take that back. */
export interface Draft {
  readonly situation: Situation;
  readonly random: Random;
  readonly bindings: Bindings;
  readonly solver: Solver;
  readonly messages: Fact[];
  readonly inputs: Fact[];
  /** What the rules followed so far would derive. */
  readonly derived: Fact[];
  /** The secrets that the attacker reuses, and the seals that it makes. */
  readonly justified: Term[];
  readonly opened: Term[];
  /** What no rows may meet, once the move is made. */
  readonly denials: { readonly body: readonly Condition[]; readonly frame: Frame }[];
  /** How many rules deep a missing row is traced back to its causes. */
  deepest: number;
  wasTooDeep: boolean;
}

export interface Move {
  readonly inputs: readonly Fact[];
  readonly messages: readonly Fact[];
}

/** The move that `build` makes of an empty draft, as a scenario spells it. `build` must leave no hole. */
export function drafted(
  situation: Situation,
  random: Random,
  budget: Budget,
  build: (draft: Draft) => boolean,
): Move | undefined {
  const bindings = new Bindings();
  const solver = new Solver(situation.program, situation.values, bindings);
  const lists = { messages: [], inputs: [], derived: [], justified: [], opened: [], denials: [] };
  const draft: Draft = { situation, random, bindings, solver, ...lists, deepest: 3, wasTooDeep: false };
  const written = ({ relation, args }: Fact): Fact => ({
    relation,
    args: args.map((arg) => situation.values.written(bindings.whole(arg))),
  });
  try {
    return build(draft) ? { inputs: draft.inputs.map(written), messages: draft.messages.map(written) } : undefined;
  } catch (thrown) {
    if (thrown instanceof TooLarge) return undefined;
    throw thrown;
  } finally {
    budget.spend(bindings.work);
  }
}

/** The rows that the node has, or will have after the move, and that the fact may be. */
export function rowsLike(draft: Draft, fact: Fact): (readonly Term[])[] {
  const { bindings, situation } = draft;
  const location = bindings.top(fact.args[0] as Term);
  const stored = location.kind === "literal" ? situation.rows(fact.relation, location.value as string) : [];
  const planned = [...draft.derived, ...draft.inputs, ...draft.messages].filter(
    ({ relation }) => relation === fact.relation,
  );
  return [...planned.map(({ args }) => args), ...stored].filter((row) => bindings.mayUnify(row, fact.args));
}

export function argsOf(draft: Draft, { args }: { readonly args: readonly Term[] }, frame: Frame): Term[] {
  return args.map((arg) => draft.solver.instantiate(arg, frame));
}

export const rowsTried = 24;

/** Makes the node one of these. */
export function among(draft: Draft, node: Term, nodes: readonly Term[], next: () => boolean): boolean {
  const { bindings, random, situation } = draft;
  const known = bindings.top(node);
  const named = (name: Term): Term[] =>
    nodes.filter((each) => each.kind === "literal" && name.kind === "literal" && each.value === name.value);
  if (known.kind === "literal") return named(known).length > 0 && next();
  const { victim, focus } = situation.style;
  return bindings.first(
    [...(random.chance(focus) ? named(victim) : []), ...random.some(nodes, rowsTried)],
    (each) => bindings.unify(node, each) && draft.solver.propagate() && next(),
  );
}
