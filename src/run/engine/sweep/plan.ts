// What a sweep needs to know of the programs that a network runs: the protocol, and then the attackers'.
import { builtinNamed } from "../../../core/builtins/table.ts";
import { builtinCallsIn } from "../../../core/effects.ts";
import type { Program, Relation, Rule } from "../../../core/program.ts";
import { isMaintained, isRemote, matchedRow, picksARow, relationsRead, termsOfRule } from "../../../core/rule.ts";

export function declaredKeys({ keys }: Relation): number[] | undefined {
  return keys && [...new Set([0, ...keys])].sort((a, b) => a - b);
}

export class SweepPlan {
  readonly programs: readonly Program[];
  private readonly rules: readonly Rule[];
  /** For each relation, itself and those on which it depends, at any node and in any of the programs. */
  private readonly sources = new Map<string, Set<string>>();

  constructor(programs: readonly Program[]) {
    this.programs = programs;
    this.rules = programs.flatMap(({ rules }) => rules);
    const direct = new Map<string, string[]>();
    for (const rule of this.rules)
      direct.set(rule.head.relation, [...(direct.get(rule.head.relation) ?? []), ...relationsRead(rule)]);
    for (const name of programs.flatMap(({ relations }) => [...relations.keys()])) {
      const reached = new Set([name]);
      for (const each of reached) for (const source of direct.get(each) ?? []) reached.add(source);
      this.sources.set(name, reached);
    }
  }

  /** Whether every rule is a pure function of hard tables, and can be followed by adding rows alone. */
  get isPossible(): boolean {
    return this.programs.every(
      (program) =>
        [...program.relations.values()].every(({ storage }) => storage.kind === "hard") &&
        program.rules.every((rule) => this.canFollow(program, rule)),
    );
  }

  /** A relation is complete before any of a later phase is begun. Those that depend on each other share a phase. */
  phaseOf(relation: string): number {
    return this.sources.get(relation)?.size ?? 0;
  }

  /** Whether the relation may still gain rows while the rule is at work. */
  growsWith(rule: Rule, relation: string): boolean {
    return this.sources.get(relation)?.has(rule.head.relation) === true;
  }

  /** Whether the nodes that run this program have all their rows of the relation from the scenario. */
  isGiven(program: Program, { name, kind }: Relation): boolean {
    return kind === "input" && (program === this.programs[0] || this.rules.every(({ head }) => head.relation !== name));
  }

  /** The columns on which no two rows of a derived table agree. None if a row may be there twice. */
  keysOf(relation: Relation): number[] | undefined {
    return declaredKeys(relation) ?? (this.mayRepeat(relation.name) ? undefined : [...relation.columns.keys()]);
  }

  /**
   * Looking for an equal row is most of the cost of adding one. It is spared where a repeat leads nowhere, and for a
   * message that comes from no other message, whose repeats end at the next table.
   */
  private mayRepeat(name: string): boolean {
    const matches = (rule: Rule): string[] => rule.body.flatMap((element) => matchedRow(element)?.relation ?? []);
    const isMessage = (relation: string): boolean =>
      this.programs.some(({ relations }) => relations.get(relation)?.kind === "message");
    const deriving = this.rules.filter(({ head }) => head.relation === name);
    if (deriving.every(({ head }) => head.aggregate !== undefined)) return true;
    if (isMessage(name)) return !deriving.some((rule) => matches(rule).some(isMessage));
    return this.rules.every((rule) => rule.head.aggregate !== undefined || !matches(rule).includes(name));
  }

  private canFollow(program: Program, rule: Rule): boolean {
    const { aggregate } = rule.head;
    // A private key has a value at one node alone, so a call that asks for one cannot be remembered.
    const isPure = builtinCallsIn(program, termsOfRule(rule)).every(
      ({ name }) => name !== "f_privateKey" && builtinNamed(name).meaning.kind !== "fresh",
    );
    return (
      isPure &&
      isMaintained(program, rule) &&
      (aggregate === undefined || (picksARow(aggregate) && aggregate.ties === undefined && !isRemote(rule))) &&
      rule.body.every((element) => element.kind !== "lookup" || !this.growsWith(rule, element.relation))
    );
  }
}
