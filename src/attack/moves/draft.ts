import type { Program } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import type { Random } from "../../source/random.ts";
import { Bindings } from "../solve/bindings.ts";
import { Solver } from "../solve/solver.ts";
import type { Fact } from "../solve/terms.ts";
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
}

export function emptyDraft(situation: Situation, random: Random): Draft {
  const bindings = new Bindings();
  const solver = new Solver(situation.program, situation.values, bindings);
  return { situation, random, bindings, solver, messages: [], inputs: [], derived: [], justified: [], opened: [] };
}
