// Tells whether a trace's derivations can have come from this program's rules. A trace does not name its program.
import { builtinNamed } from "../core/builtins/table.ts";
import type { BodyElement, Program, Rule } from "../core/program.ts";
import { matchedRow, type Read, termsOfRule } from "../core/rule.ts";
import { subterms, type Term } from "../core/term.ts";
import { Cell, caseOf, dataOf, itemsOf, type List, type Value } from "../core/value.ts";
import { counted } from "../run/monitor/summary.ts";
import type { RowEvent, TraceEvent, TraceHeader } from "../run/trace/event.ts";
import { type Diagnostic, warning } from "../source/diagnostic.ts";
import { unreachable } from "../source/unreachable.ts";

/** The derivations of honest nodes that no rule of the program explains. */
export interface Misfits {
  readonly count: number;
  readonly first: { readonly time: number; readonly reason: string };
}

export function misfitWarning({ count, first }: Misfits): Diagnostic {
  const tally = `its rules do not explain ${counted(count, "derivation")}`;
  const message = `the trace seems to be of another program: ${tally}; at time ${first.time}, ${first.reason}`;
  return warning("other-program", message, undefined, { hint: "give the program that was run, or run this one again" });
}

type Derivation = Extract<TraceEvent, { kind: "derive" }>;

/** What a rule asks of an event that names it. */
interface Shape {
  readonly rule: Rule;
  readonly reads: readonly Read[];
  readonly mayCheck: boolean;
  readonly mustCheck: boolean;
}

export class RuleFit {
  misfits: Misfits | undefined;
  private readonly shapes: ReadonlyMap<string, Shape>;
  private readonly attackers: ReadonlySet<string>;
  /** A shared row has no event, and so is never among the premises. */
  private readonly shared: ReadonlySet<string>;
  private readonly earlier = new Map<number, TraceEvent>();

  constructor(program: Program, header: TraceHeader) {
    this.shapes = new Map(program.rules.map((rule) => [rule.name, shapeOf(rule)]));
    this.attackers = new Set(header.attackers);
    this.shared = new Set(header.shared.map(({ relation }) => relation));
  }

  /** False if the event names a rule that is not the program's. An attacker may have rules of its own. */
  record(event: TraceEvent): boolean {
    this.earlier.set(event.time, event);
    const reason = event.kind === "derive" ? this.objection(event) : undefined;
    if (reason !== undefined && !this.attackers.has(event.node)) {
      const { count = 0, first = { time: event.time, reason } } = this.misfits ?? {};
      this.misfits = { count: count + 1, first };
    }
    return reason === undefined;
  }

  private objection({ rule: name, relation, row, premises: times }: Derivation): string | undefined {
    if (name === undefined) return undefined;
    const shape = this.shapes.get(name);
    if (shape === undefined) return `the rule ${JSON.stringify(name.slice(0, 100))} is not in the program`;
    const { rule, reads, mayCheck, mustCheck } = shape;
    if (rule.head.relation !== relation) return `${name} derives ${relation}, but here derives ${rule.head.relation}`;
    const premises = times?.flatMap((time) => this.earlier.get(time) ?? []);
    if (premises === undefined || premises.length !== times?.length) return undefined;

    const rows = premises.filter(isRowEvent);
    const unread = rows.find((premise) => !reads.some((read) => read.relation === premise.relation));
    if (unread !== undefined) return `${name} uses ${unread.relation}, but here does not read it`;
    const checked = rows.length < premises.length;
    if (checked && !mayCheck) return `${name} checks a signature or a MAC, but here makes no check`;
    // An aggregate stands on any number of its body's solutions.
    if (rule.head.aggregate !== undefined) return undefined;
    const needed = reads.filter((read) => !this.shared.has(read.relation));
    const missing = needed.find((read) => !rows.some((premise) => premise.relation === read.relation));
    if (missing !== undefined) return `${name} does without ${missing.relation}, but here needs it`;
    if (mustCheck && !checked) return `${name} checks no signature or MAC, but here needs a check`;
    const bound = new Map<string, Value>();
    if (agree(rule.head.args, row, bound) && joins(needed, rows, bound)) return undefined;
    return `the row that ${name} derives does not follow from its premises by the rule here`;
  }
}

export function isRowEvent(event: TraceEvent): event is RowEvent {
  return event.kind !== "verify" && event.kind !== "verifymac";
}

function shapeOf(rule: Rule): Shape {
  const isCheck = (term: Term): boolean => term.kind === "builtin" && builtinNamed(term.name).meaning.kind === "check";
  const mayCheck = (term: Term): boolean => isCheck(term) || term.kind === "call" || subterms(term).some(mayCheck);
  const demandsCheck = (element: BodyElement): boolean =>
    element.kind === "compare" &&
    element.operator === "==" &&
    [element.left, element.right].some(isCheck) &&
    [element.left, element.right].some((side) => side.kind === "literal" && side.value === 1);
  return {
    rule,
    reads: rule.body.flatMap((element) => matchedRow(element) ?? []),
    mayCheck: termsOfRule(rule).some(mayCheck),
    mustCheck: rule.body.some(demandsCheck),
  };
}

/** Whether each read has a premise, with one value for each variable. */
function joins([read, ...rest]: readonly Read[], rows: readonly RowEvent[], bound: Map<string, Value>): boolean {
  if (read === undefined) return true;
  return rows.some(({ relation, row }) => {
    if (relation !== read.relation) return false;
    const extended = new Map(bound);
    return agree(read.args, row, extended) && joins(rest, rows, extended);
  });
}

/** Calls agree with anything: their values may need keys and functions that only the run had. */
function agree(patterns: readonly Term[], values: readonly Value[], bound: Map<string, Value>): boolean {
  return patterns.every((pattern, index) => {
    const value = values[index] as Value;
    // RapidNet's values can be equal without being the same.
    if (pattern.type.kind === "dynamic") return true;
    switch (pattern.kind) {
      case "variable":
        if (!bound.has(pattern.name)) bound.set(pattern.name, value);
        return bound.get(pattern.name) === value;
      case "literal":
        return value === pattern.value;
      case "nil":
        return value === null;
      case "cons":
        return value instanceof Cell && agree([pattern.head, pattern.tail], [value.head, value.tail], bound);
      case "tuple":
        return agree(pattern.items, itemsOf(value as List), bound);
      case "construct":
        return caseOf(value) === pattern.name && agree(pattern.args, dataOf(value), bound);
      case "builtin":
      case "call":
      case "conditional":
      case "match":
        return true;
      default:
        return unreachable(pattern);
    }
  });
}
