// Follows a set of packets through a chain and those that it calls. Tracing one packet and flattening the whole chain
// are the same walk, from a small set or a large one.
import type { Place } from "../../source/position.ts";
import { type Box, merged, type Region, regionOf, regionsTouch, within, without } from "./box.ts";
import type { Doubt, Packets } from "./doubt.ts";
import { exactly, setOf } from "./intervals.ts";
import { refuseExpansion } from "./limit.ts";
import { type MarkWrite, testMark } from "./marks.ts";
import type { Bits, Chain, Condition, Rule, Table } from "./ruleset.ts";

/** What the user has stated of every packet. */
export interface Stated {
  readonly state?: readonly string[] | undefined;
  readonly tcpFlags?: number | undefined;
  /** By line: whether the matches there that the model cannot decide hold. */
  readonly settled?: ReadonlyMap<number, boolean> | undefined;
}

export interface Traffic extends Stated {
  readonly packets: Box;
  readonly interfaces: readonly string[];
  /** The bits of the mark that are known when the chain starts. It is asked at most once, and only for a test. */
  readonly arrivalMark?: () => Bits;
}

/** Packets that come to some point, unless an earlier rule has decided them. */
interface Reach extends Packets {
  /** The jumps that lead here. */
  readonly via: readonly Rule[];
}

/** A rule that ends the walk, with the packets that match it. */
export interface Ending extends Reach {
  readonly rule: Rule;
  /** The first test so far that has relied on `arrivalMark`. */
  readonly arrivalTest?: Place | undefined;
}

interface Match extends Packets {
  /** Whether it certainly holds of all the traffic. */
  readonly always: boolean;
}

export function namesInterface(pattern: string, name: string): boolean {
  return pattern.endsWith("+") ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

/** In order, up to the first that certainly takes all the traffic. The work is bounded in proportion to `limit`. */
export function* endingsOf(table: Table, chain: Chain, traffic: Traffic, limit: number): Generator<Ending> {
  const walk = new Walk(table, traffic, limit);
  const start = { possibly: walk.everything, certainly: walk.everything, doubts: [], via: [] };
  for (const ending of walk.through(chain, start)) {
    yield { ...ending, arrivalTest: walk.arrivalTest };
    if (walk.isEverything(ending.certainly)) return;
  }
  if (chain.policy !== undefined) yield { ...start, rule: chain.policy, arrivalTest: walk.arrivalTest };
}

class Walk {
  readonly everything: readonly [Region];
  arrivalTest: Place | undefined;
  private arrival: Bits | undefined;
  private readonly writes: MarkWrite[] = [];
  private readonly matches = new Map<Rule, Match>();
  private readonly table: Table;
  private readonly traffic: Traffic;
  private stepsLeft: number;

  constructor(table: Table, traffic: Traffic, limit: number) {
    this.table = table;
    this.traffic = traffic;
    this.everything = [regionOf(traffic.packets)];
    this.stepsLeft = 50 * Math.max(limit, 100_000);
  }

  isEverything(regions: readonly Region[]): boolean {
    return regions.length === 1 && without(this.everything[0], regions[0] as Region).length === 0;
  }

  *through(chain: Chain, entry: Reach): Generator<Ending> {
    const exits: Match[] = [];
    for (const rule of chain.rules) {
      const { kind, name, place, mark } = rule.target;
      this.spend(rule, 1);
      if (kind === "continue" && mark === undefined) continue;
      const match = this.matchOf(rule, entry);
      if (match.possibly.length === 0) continue;
      if (kind === "continue" && mark !== undefined) {
        this.writes.push({ ...this.narrow(entry, rule, match, exits), change: mark, rule });
        continue;
      }
      const reach = kind === "return" ? undefined : this.narrow(entry, rule, match, exits);
      if (reach !== undefined && reach.possibly.length > 0) {
        if (kind === "jump" || kind === "goto") {
          yield* this.through(this.table.chains.get(name) as Chain, { ...reach, via: [...reach.via, rule] });
        } else if (kind !== "other") yield { ...reach, rule };
        else
          yield {
            ...reach,
            rule,
            certainly: [],
            doubts: [...reach.doubts, { kind: "opaque", name: `-j ${name}`, place }],
          };
      }
      // A goto is a jump and then a RETURN on the same condition.
      if (kind === "return" || kind === "goto") exits.push(match);
      if (match.always && kind !== "jump") return;
    }
  }

  /** Of the packets that enter a chain, those that match a rule and have not returned before it. */
  private narrow(entry: Reach, rule: Rule, match: Match, exits: readonly Match[]): Reach {
    this.spend(rule, 100 * entry.possibly.length * match.possibly.length + exits.length / 20);
    const matching = within(entry.possibly, match.possibly);
    const touches = (regions: readonly Region[]) => (exit: Match) =>
      exit.possibly.some((hole) => regions.some((region) => regionsTouch(region, hole)));
    const near = exits.filter(touches(matching));
    const possibly = this.subtract(
      rule,
      matching,
      near.flatMap((exit) => exit.certainly),
    );
    const doubtful = near.filter(({ doubts }) => doubts.length > 0).filter(touches(possibly));
    const doubts = [...new Set([...entry.doubts, ...doubtful.flatMap((exit) => exit.doubts), ...match.doubts])];
    if (doubts.length === 0) return { possibly, certainly: possibly, doubts, via: entry.via };
    const sure = within(match.doubts.length > 0 ? within(possibly, match.certainly) : possibly, entry.certainly);
    const certainly = this.subtract(
      rule,
      sure,
      doubtful.flatMap((exit) => exit.possibly),
    );
    return { possibly, certainly, doubts, via: entry.via };
  }

  private subtract(rule: Rule, regions: readonly Region[], holes: readonly Region[]): readonly Region[] {
    this.spend(rule, 100 * holes.length);
    let rest = regions;
    for (const hole of merged(holes)) {
      this.spend(rule, 5 * rest.length);
      rest = rest.flatMap((region) => without(region, hole));
    }
    return rest;
  }

  private spend(rule: Rule, steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft >= 0) return;
    const message = "the jumps and RETURNs that lead to this rule expand past the limit";
    refuseExpansion(rule, message, "call its chain from fewer places, or raise --max-flows");
  }

  /** Right for the packets of `entry`, at this point of the walk. */
  private matchOf(rule: Rule, entry: Reach): Match {
    const fixed = this.fixedMatchOf(rule);
    let match: Packets = fixed;
    for (const test of rule.conditions) {
      if (test.kind !== "mark" || match.possibly.length === 0) continue;
      this.spend(rule, 100 * entry.possibly.length * match.possibly.length + this.writes.length);
      const outcome = testMark(test, within(entry.possibly, match.possibly), {
        arrival: () => (this.arrival ??= this.traffic.arrivalMark?.() ?? { value: 0, mask: 0 }),
        writes: this.writes,
        subtract: (regions, holes) => this.subtract(rule, regions, holes),
      });
      if (outcome.usesArrival) this.arrivalTest ??= test.place;
      const certainly = match.doubts.length === 0 ? outcome.certainly : within(outcome.certainly, match.certainly);
      match = { possibly: outcome.possibly, certainly, doubts: [...match.doubts, ...outcome.doubts] };
    }
    const holds = this.traffic.settled?.get(rule.place.line);
    if (holds !== undefined) {
      const regions = holds ? match.possibly : match.certainly;
      match = { possibly: regions, certainly: regions, doubts: [] };
    }
    return match === fixed ? fixed : { ...match, always: this.isEverything(match.certainly) };
  }

  /** By the conditions that no rule can change, which are all but those on the mark. */
  private fixedMatchOf(rule: Rule): Match {
    const known = this.matches.get(rule);
    if (known !== undefined) return known;
    let regions: readonly Region[] = this.everything;
    const doubts: Doubt[] = [];
    for (const condition of rule.conditions) {
      if (condition.kind === "mark") continue;
      const limits = limitsOf(condition, this.traffic);
      if (limits !== undefined) regions = within(regions, limits);
      else if (condition.kind === "opaque") doubts.push(condition);
      else if (condition.kind === "state") doubts.push({ ...condition, name: "the connection state" });
      else doubts.push({ kind: "tcp-flags", name: "the TCP flags", place: condition.place });
      this.spend(rule, regions.length);
    }
    const certainly = doubts.length === 0 ? regions : [];
    const match = { possibly: regions, certainly, doubts, always: this.isEverything(certainly) };
    this.matches.set(rule, match);
    return match;
  }
}

/** The packets of which a condition holds, if that can be told. */
export function limitsOf(
  condition: Condition,
  { interfaces, state, tcpFlags }: Traffic,
): readonly Partial<Region>[] | undefined {
  const allOrNone = (holds: boolean) => (holds ? [{}] : []);
  switch (condition.kind) {
    case "header":
      return condition.regions;
    case "interface": {
      const named = interfaces.flatMap((name, index) =>
        namesInterface(condition.pattern, name) !== condition.negated ? [exactly(index)] : [],
      );
      return [{ [condition.field]: setOf(named) }];
    }
    case "state":
      return state && allOrNone(condition.states.some((each) => state.includes(each)) !== condition.negated);
    case "tcp-flags":
      if (tcpFlags === undefined) return undefined;
      return allOrNone(((tcpFlags & condition.examined) === condition.set) !== condition.negated);
    case "mark":
    case "opaque":
      return undefined;
  }
}
