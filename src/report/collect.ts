import { showNode, showValue } from "../core/json.ts";
import { type Program, relationOf, stagesOf } from "../core/program.ts";
import { showType, type Type } from "../core/type.ts";
import type { Row, Value } from "../core/value.ts";
import type { ClaimName, FalseFormula, MonitorReport, Violation } from "../run/monitor/report.ts";
import { showClaim } from "../run/monitor/summary.ts";
import type { TraceEvent, TraceHeader } from "../run/trace/event.ts";
import type { Diagnostic } from "../source/diagnostic.ts";
import { placeOf, textOf } from "../source/position.ts";
import { Abbreviations } from "./abbreviations.ts";
import {
  type EventKind,
  eventKinds,
  type PackedEvent,
  type PackedRow,
  type PageData,
  type PageRelation,
  type PageViolation,
} from "./data.ts";
import { isRowEvent, misfitWarning, RuleFit } from "./fit.ts";
import { layOut } from "./layout.ts";

/** A broken theorem is what the reader came for; the invariants that broke on the way are its symptoms. */
const gravity: readonly ClaimName["kind"][] = ["theorem", "test", "lemma", "assume", "invariant", "refuted"];

function gravestFirst(violations: readonly Violation[]): Violation[] {
  const titles = violations.map(showClaim);
  return violations.toSorted(
    (a, b) =>
      gravity.indexOf(a.kind) - gravity.indexOf(b.kind) || titles.indexOf(showClaim(a)) - titles.indexOf(showClaim(b)),
  );
}

/** Outside a row, a name such as an AS number cannot be taken for an integer, and needs no quotes. */
function labelOf(node: string): string {
  return /^[\p{L}\p{N}_.:/-]+$/u.test(node) ? node : showNode(node);
}

/** Numbers texts in the order in which they are first seen. */
class Numbering {
  private readonly numbers = new Map<string, number>();

  of(text: string): number {
    const known = this.numbers.get(text);
    if (known === undefined) this.numbers.set(text, this.numbers.size);
    return known ?? this.numbers.size - 1;
  }

  all(): string[] {
    return [...this.numbers.keys()];
  }
}

/** Packs a trace for the page, event by event. */
export class Collector {
  private readonly program: Program;
  private readonly header: TraceHeader;
  private readonly abbreviations = new Abbreviations();
  private readonly nodes = new Numbering();
  private readonly relations = new Numbering();
  private readonly rules = new Numbering();
  private readonly values = new Numbering();
  private readonly rows = new Numbering();
  private readonly events: PackedEvent[] = [];
  private readonly shared = new Map<string, number[]>();
  private readonly fit: RuleFit;

  constructor(program: Program, header: TraceHeader) {
    this.program = program;
    this.header = header;
    this.fit = new RuleFit(program, header);
    for (const node of [...header.nodes, ...header.attackers]) this.nodes.of(node);
    for (const name of program.relations.keys()) this.relations.of(name);
    for (const { relation, rows } of header.shared) {
      const packed = rows.map((row) => this.rowOf(relation, ["", ...row]));
      this.shared.set(relation, [...(this.shared.get(relation) ?? []), ...packed]);
    }
  }

  record(event: TraceEvent): void {
    const ours = this.fit.record(event);
    const add = (kind: EventKind, row: number, peer?: string, rule?: string, causes: readonly number[] = []): void => {
      const where = [this.nodes.of(event.node), row, peer === undefined ? -1 : this.nodes.of(peer)] as const;
      const how = rule === undefined ? -1 : this.rules.of(JSON.stringify([rule, ours]));
      this.events.push([event.time, event.clock, eventKinds.indexOf(kind), ...where, how, ...causes]);
    };
    if (!isRowEvent(event)) {
      const types: Type[] = [event.type, { kind: event.kind === "verify" ? "sig" : "mac" }, { kind: "key" }];
      add("check", this.pack(`${event.kind} check`, types, [event.message, event.seal, event.key]));
      return;
    }
    const row = this.rowOf(event.relation, event.row);
    const location = event.row[0] as string;
    if (event.kind === "receive")
      add("receive", row, event.from, undefined, event.sent === undefined ? [] : [event.sent]);
    else if (event.kind !== "derive") add(event.kind, row);
    else if (location === event.node) add("derive", row, undefined, event.rule, event.premises);
    else add("send", row, location, event.rule, event.premises);
  }

  private rowOf(relation: string, row: Row): number {
    return this.pack(
      relation,
      relationOf(this.program, relation).columns.map(({ type }) => type),
      row,
    );
  }

  private pack(relation: string, types: readonly Type[], row: Row): number {
    const values = types.map((type, column) => {
      this.abbreviations.learn(type, row[column] as Value);
      return this.values.of(this.abbreviations.shorten(showValue(type, row[column] as Value)));
    });
    return this.rows.of([this.relations.of(relation), ...values].join());
  }

  /** About the events so far. */
  warnings(): Diagnostic[] {
    return this.fit.misfits === undefined ? [] : [misfitWarning(this.fit.misfits)];
  }

  finish(report: MonitorReport): PageData {
    const violations = gravestFirst(report.violations).map((violation) => this.violation(violation));
    const allLinks = this.links();
    const names = this.nodes.all();
    const [attackers, listed] = [new Set(this.header.attackers), new Set(this.header.nodes)];

    // Where not all fit in the picture, attackers and their victims come first, and then the busiest.
    const weights = names.map((name): number => (attackers.has(name) ? 2 ** 40 : 0));
    for (const { node } of violations) if (node !== -1) weights[node] = 2 ** 40;
    for (const [, , , node] of this.events) weights[node] = (weights[node] ?? 0) + 1;
    const { positions, links } = layOut(
      [...names.keys()].sort((a, b) => (weights[b] ?? 0) - (weights[a] ?? 0)),
      allLinks,
    );

    const ruleTexts = new Map(this.program.rules.map(({ name, span }) => [name, textOf(span)]));
    return {
      nodes: names.map((name, id) => ({
        name: labelOf(name),
        attacker: attackers.has(name),
        listed: listed.has(name),
        position: positions.get(id),
      })),
      links,
      relations: this.relations.all().map((name) => this.relation(name)),
      rules: this.rules.all().map((key) => {
        const [name, ours]: [string, boolean] = JSON.parse(key);
        return { name, text: ours ? ruleTexts.get(name) : undefined };
      }),
      values: this.values.all(),
      rows: this.rows.all().map((key): PackedRow => JSON.parse(`[${key}]`)),
      events: this.events,
      abbreviations: this.abbreviations.all(),
      violations,
      claims: report.claims.map(({ kind, name, stage, atRest, ...rest }) => ({
        title: showClaim({ kind, name, stage, atRest }),
        expected: kind === "refuted",
        ...rest,
      })),
      warning: this.warnings()[0]?.message,
    };
  }

  /** The topology, and every pair of nodes between which a message went. */
  private links(): [number, number][] {
    const pairs = new Map<string, [number, number]>();
    const join = (a: number, b: number): void => {
      if (a !== b) pairs.set(a < b ? `${a} ${b}` : `${b} ${a}`, [a, b]);
    };
    for (const [, , , node, , peer] of this.events) if (peer !== -1) join(node, peer);
    for (const [a, b] of this.header.links ?? []) join(this.nodes.of(a), this.nodes.of(b));
    return [...pairs.values()];
  }

  private relation(name: string): PageRelation {
    const relation = this.program.relations.get(name);
    if (relation === undefined) return { name: name.replace(/ check$/, ""), columns: [], kind: "check", shared: [] };
    return {
      name,
      columns: relation.columns.map((column) => column.name ?? showType(column.type)),
      kind: relation.storage.kind === "event" ? "event" : "table",
      shared: this.shared.get(name) ?? [],
    };
  }

  private violation(violation: Violation): PageViolation {
    const shorten = (text: string): string => this.abbreviations.shorten(text);
    const formula = (each: FalseFormula): FalseFormula => ({
      ...each,
      bindings: Object.fromEntries(Object.entries(each.bindings).map(([name, value]) => [name, shorten(value)])),
    });
    return {
      title: showClaim(violation),
      expected: violation.kind === "refuted",
      node: violation.node === null ? -1 : this.nodes.of(violation.node),
      time: violation.time,
      source: sourceOf(this.program, violation),
      subformula: formula(violation.subformula),
      through: violation.through.map(formula),
      premises: violation.premises,
      derivation: violation.derivation.map((step) => ({
        ...step,
        node: labelOf(step.node),
        text: shorten(step.text),
      })),
    };
  }
}

/** A relation may have several invariants in a stage. The one meant is the last to start before the false part. */
function sourceOf(program: Program, { kind, name, stage, atRest, through, subformula }: Violation): string {
  const claims =
    kind === "invariant"
      ? stagesOf(program).flatMap((each) =>
          each.name === stage
            ? (atRest ? each.restInvariants : each.invariants).filter(({ relation }) => relation === name)
            : [],
        )
      : [...program.assumptions, ...program.claims, ...program.expectations].flatMap((each) =>
          each.kind === kind && each.name === name ? each : [],
        );
  const { file, line } = through[0] ?? subformula;
  const claim = claims.findLast(({ span }) => span.file.path === file && placeOf(span).line <= line) ?? claims[0];
  return claim === undefined ? "" : textOf(claim.span);
}
