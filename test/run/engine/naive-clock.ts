// Gives the naive evaluator a clock: timers, events, soft state and `removed`. Its messages take no time, so it agrees
// with the engine where nothing else happens while they are on their way.
import { isRow, keyOf, rowsAt } from "./naive.ts";

export class NaiveClock {
  constructor(naive, nodes, facts) {
    const { rules, relations } = naive.program;
    const storage = ({ relation }) => relations.get(relation).storage.kind;
    this.triggerOf = ({ body }) =>
      body.find((each) =>
        each.kind === "tuple" ? storage(each) === "event" : ["timer", "removed"].includes(each.kind),
      );
    const isMaintained = (rule) =>
      rule.action === "insert" &&
      this.triggerOf(rule) === undefined &&
      (rule.head.aggregate !== undefined ||
        [rule.head, ...rule.body.filter(isRow)].every((each) => storage(each) === "hard"));
    this.maintained = rules.filter(isMaintained);
    this.triggered = rules.filter((rule) => !isMaintained(rule));
    this.naive = naive;
    this.nodes = nodes;
    /** The rows that need no support, each with the time at which it expires. */
    this.given = new Map(facts.map(([relation, row]) => [`${relation} ${keyOf(row)}`, { relation, row }]));
    this.tables = naive.tablesOf([]);
    this.now = -1;
  }

  /** Plays each instant up to `end` in which a change is due, a timer rings or a row expires. */
  playUntil(end, changes) {
    const rings = this.triggered.flatMap((rule) => {
      const { count = 0, delayMs, periodMs } = this.triggerOf(rule) ?? {};
      return Array.from({ length: count }, (_, at) => ({ time: delayMs + at * periodMs, rule }));
    });
    for (;;) {
      const due = [{ time: 0 }, ...changes, ...rings, ...this.given.values()].map(({ time }) => time);
      const now = Math.min(...due.filter((time) => time > this.now));
      if (now > end) return this.tables;
      this.now = now;
      const isDue = ({ time }) => time === now;
      const expired = [...this.given.values()]
        .filter(isDue)
        .map(({ relation, row }) => ({ relation, row, adds: false }));
      this.apply([...expired, ...changes.filter(isDue)]);
      for (const { rule } of rings.filter(isDue)) this.apply(this.results(rule, new Map(), () => true));
    }
  }

  apply(changes) {
    if (changes.length === 0 && this.now > 0) return;
    const { naive, given } = this;
    const news = naive.tablesOf([]);
    for (const { relation, row, adds } of changes) {
      const { kind, lifetimeMs } = naive.program.relations.get(relation).storage;
      const key = `${relation} ${keyOf(row)}`;
      if (!adds) given.delete(key);
      else if (kind !== "event") given.set(key, { relation, row, time: this.now + lifetimeMs });
      if (adds && kind !== "hard") news.get(relation).set(keyOf(row), row);
    }
    const before = this.tables;
    const facts = [...given.values()].map(({ relation, row }) => [relation, row]);
    this.tables = naive.evaluate(this.nodes, facts, this.maintained);
    const lost = naive.tablesOf([]);
    for (const [relation, rows] of this.tables) {
      for (const [key, row] of rows) if (!before.get(relation).has(key)) news.get(relation).set(key, row);
      for (const [key, row] of before.get(relation)) if (!rows.has(key)) lost.get(relation).set(key, row);
    }
    const next = this.triggered.flatMap((rule) => {
      const trigger = this.triggerOf(rule);
      if (trigger?.kind === "timer") return [];
      const tuples = rule.body.filter(isRow);
      const isNews = ({ rows }) => rows.some((row, at) => news.get(tuples[at].relation).has(keyOf(row)));
      return this.results(rule, trigger?.kind === "removed" ? lost : news, trigger ? () => true : isNews);
    });
    if (next.length > 0) this.apply(next);
  }

  /** What a triggered rule does, where its trigger matches the rows of `triggers`. */
  results(rule, triggers, fires) {
    const trigger = this.triggerOf(rule);
    return this.nodes.flatMap((node) => {
      const solutions = this.naive.solutions(
        rule.body,
        { [rule.location.name]: node },
        {
          rowsFor: (element) => rowsAt(element === trigger ? triggers : this.tables, node)(element),
          denied: rowsAt(this.tables, node),
          neighbours: this.nodes.filter((other) => other !== node),
        },
      );
      const heads = this.naive.headsOf(rule, [...solutions].filter(fires));
      return heads.map((row) => ({ relation: rule.head.relation, row, adds: rule.action === "insert" }));
    });
  }
}
