// One line of a trace, from parsed JSON to typed values.

import { IllTypedError, rowFromJson, showNode, valueFromJson } from "../../core/json.ts";
import type { Program, Relation } from "../../core/program.ts";
import { listOf, type ScalarKind, scalarKinds, type Type } from "../../core/type.ts";
import type { Row, ValuePool } from "../../core/value.ts";
import { suggestion } from "../../source/suggest.ts";
import { type RowEvent, type TraceEvent, type TraceHeader, type TraceMark, traceMarks } from "./event.ts";
import { traceFormat } from "./write.ts";

/** Fields that we do not know are ignored, so that another implementation can add its own. */
export type Fields = Readonly<Record<string, unknown>>;

export class FieldError extends Error {
  readonly field: string;
  readonly hint: string | undefined;

  constructor(field: string, message: string, hint?: string) {
    super(message);
    this.field = field;
    this.hint = hint;
  }
}

const kinds = ["input", "derive", "receive", "delete", "verify", "verifymac"] as const;

const isText = (json: unknown): json is string => typeof json === "string";
const isCount = (json: unknown): json is number => Number.isSafeInteger(json) && (json as number) >= 0;
const isClock = (json: unknown): json is number => typeof json === "number";
const isObject = (json: unknown): json is Fields => typeof json === "object" && json !== null;
const isPair = (json: unknown): json is [string, string] => isTexts(json) && json.length === 2;
const isTexts = arrayOf(isText);
const isCounts = arrayOf(isCount);

function arrayOf<T>(isItem: (json: unknown) => json is T): (json: unknown) => json is T[] {
  return (json): json is T[] => Array.isArray(json) && json.every(isItem);
}

function optional<T>(fields: Fields, name: string, fits: (json: unknown) => json is T, what: string): T | undefined {
  const json = fields[name] ?? undefined;
  if (json === undefined || fits(json)) return json;
  throw new FieldError(name, `"${name}" must be ${what}`);
}

function required<T>(fields: Fields, name: string, fits: (json: unknown) => json is T, what: string): T {
  const json = optional(fields, name, fits, what);
  if (json === undefined) throw new FieldError(name, `"${name}" is missing: it must be ${what}`);
  return json;
}

function typed<T>(field: string, decode: () => T): T {
  try {
    return decode();
  } catch (cause) {
    throw cause instanceof IllTypedError ? new FieldError(field, cause.message) : cause;
  }
}

export class Decoder {
  private readonly program: Program;
  private readonly pool: ValuePool;
  private readonly types = new Map<string, Type>();
  private attackers: ReadonlySet<string> = new Set();
  /** The honest nodes that have fired a rule, where that makes a static row late. */
  private readonly begun: Set<string> | undefined;
  private time = 0;
  private clock = 0;

  constructor(program: Program, pool: ValuePool) {
    this.program = program;
    this.pool = pool;
    this.begun = [...program.relations.values()].some((relation) => relation.static) ? new Set() : undefined;
  }

  header(fields: Fields): TraceHeader {
    if (fields.format !== traceFormat.format) {
      const example = JSON.stringify({ ...traceFormat, nodes: ["a", "b"], attackers: [] });
      throw new FieldError("format", "this is not the header of a trace", `the first line reads like ${example}`);
    }
    const version = required(fields, "version", isCount, "a whole number");
    if (version !== traceFormat.version) {
      throw new FieldError("version", `this trace has version ${version}, and we read version ${traceFormat.version}`);
    }
    const links = optional(fields, "links", arrayOf(isPair), "an array of pairs of nodes");
    const shared = (optional(fields, "shared", arrayOf(isObject), "an array of tables") ?? []).map((table) => {
      const relation = this.relation(table);
      const rows = required(table, "rows", Array.isArray, "an array of rows");
      return {
        relation: relation.name,
        rows: typed("rows", () => rows.map((row) => rowFromJson(relation, row, this.pool, 1))),
      };
    });
    const nodes = required(fields, "nodes", isTexts, "an array of names");
    const attackers = required(fields, "attackers", isTexts, "an array of names, which may be empty");
    this.attackers = new Set(attackers);
    return {
      nodes,
      attackers,
      ...(links === undefined ? {} : { links }),
      shared,
      ...(fields.marks !== undefined && { marked: true }),
    };
  }

  /** Marks that we do not know are ignored, like fields. */
  marks(fields: Fields): TraceMark[] {
    const written = required(fields, "marks", isTexts, "an array of words");
    return written.flatMap((word) => traceMarks.find((mark) => mark === word) ?? []);
  }

  /** What `static` and `from` promise, and every proof rests on. */
  private checkPromises(
    { name, static: isStatic, sender }: Relation,
    kind: RowEvent["kind"],
    node: string,
    row: Row,
    from: unknown,
  ): void {
    if (this.attackers.has(node)) return;
    if (isStatic && (kind !== "input" || this.begun?.has(node))) {
      const fault =
        kind === "input" ? `this row comes after ${showNode(node)} has fired a rule` : "this event changes it";
      throw new FieldError(
        "relation",
        `${name} is static, but ${fault}`,
        "a static row is given before the node's first rule fires, and stays",
      );
    }
    if (kind === "derive") this.begun?.add(node);
    if (sender === undefined || kind === "delete" || row[sender] === (kind === "receive" ? from : node)) return;
    throw new FieldError(
      "row",
      `column ${sender + 1} of ${name} is its true sender, but this row names ${showNode(row[sender] as string)}`,
      "a node refuses such a message, so leave it out",
    );
  }

  end(fields: Fields, count: number): void {
    const stated = required(fields, "events", isCount, "the number of events");
    if (stated !== count) throw new FieldError("events", `the trace should have ${stated} events, but has ${count}`);
  }

  event(fields: Fields): TraceEvent {
    const kind = kinds.find((each) => each === fields.kind);
    if (kind === undefined) throw new FieldError("kind", `"kind" must be one of ${kinds.join(", ")} and end`);
    const time = required(fields, "time", isCount, "a whole number from 1");
    if (time <= this.time) {
      const hint = 'logical time is one counter for the whole network, from 1; simulated time goes in "clock"';
      throw new FieldError("time", `time ${time} does not come after time ${this.time}`, hint);
    }
    const clock = optional(fields, "clock", isClock, "a number of milliseconds") ?? this.clock;
    [this.time, this.clock] = [time, clock];
    const node = required(fields, "node", isText, "a node's name");
    if (kind === "verify" || kind === "verifymac") {
      const type = this.type(required(fields, "type", isText, 'the type of the message, such as "(node, int)"'));
      const message = typed("message", () => valueFromJson(type, fields.message, this.pool));
      const seal = required(fields, "seal", isText, "a string");
      return { time, clock, node, kind, type, message, seal, key: required(fields, "key", isText, "a string") };
    }
    const declared = this.relation(fields);
    const relation = declared.name;
    const row = typed("row", () => rowFromJson(declared, fields.row, this.pool));
    if (this.begun !== undefined || declared.sender !== undefined)
      this.checkPromises(declared, kind, node, row, fields.from);
    if (kind === "derive") {
      const premises = optional(fields, "premises", isCounts, "an array of times");
      if (premises?.some((premise) => premise >= time))
        throw new FieldError("premises", "a premise must come before what it derives");
      return {
        time,
        clock,
        node,
        kind,
        relation,
        row,
        rule: optional(fields, "rule", isText, "a rule's name"),
        premises,
      };
    }
    if (row[0] !== node) {
      const located = `this row is located at ${showNode(row[0] as string)}, but the event is at ${showNode(node)}`;
      throw new FieldError("row", located, 'only a "derive" can have a row for another node');
    }
    if (kind !== "receive") return { time, clock, node, kind, relation, row };
    if (declared.kind !== "message" && !this.attackers.has(node)) {
      const hint = "every proof rests on this; leave out what the node dropped, or list it among the attackers";
      const message = `${showNode(node)} is honest, and so receives only messages; ${relation} is not one`;
      throw new FieldError("relation", message, hint);
    }
    const from = required(fields, "from", isText, "the sender's name");
    return { time, clock, node, kind, relation, row, from, sent: optional(fields, "sent", isCount, "a time") };
  }

  private relation(fields: Fields): Relation {
    const name = required(fields, "relation", isText, "a relation's name");
    const relation = this.program.relations.get(name);
    if (relation !== undefined) return relation;
    const shown = name.slice(0, 100);
    const hint = suggestion(shown, this.program.relations.keys()) ?? "is this a trace of another program?";
    throw new FieldError("relation", `the program has no relation ${JSON.stringify(shown)}`, hint);
  }

  private type(text: string): Type {
    const type = this.types.get(text) ?? parseType(text, this.program);
    this.types.set(text, type);
    return type;
  }
}

/** A misspelt type is refused: its checks would match no claim's, and every claim about them would seem to hold. */
function parseType(text: string, { abstractTypes, variants }: Program): Type {
  const tokens = (text.match(/[^\s(),]+|\S/g) ?? []).reverse();
  const fail = (): never => {
    const hint = 'spell it as a program does, with aliases written out: "(cidr, list(node))"';
    throw new FieldError("type", `${JSON.stringify(text.slice(0, 100))} is not a type of this program`, hint);
  };
  const bracketed = (): Type[] => {
    const items = [next()];
    for (let token = tokens.pop(); token !== ")"; token = tokens.pop()) items.push(token === "," ? next() : fail());
    return items;
  };
  const next = (): Type => {
    const name = tokens.pop() ?? fail();
    if (name === "(") {
      const items = bracketed();
      return items.length === 1 ? (items[0] as Type) : { kind: "tuple", items };
    }
    if (name === "list" && tokens.at(-1) === "(") return listOf(next());
    if (scalarKinds.includes(name as ScalarKind)) return { kind: name as ScalarKind };
    return abstractTypes.includes(name)
      ? { kind: "abstract", name }
      : (variants.find((each) => each.name === name) ?? fail());
  };
  const type = next();
  return tokens.length === 0 ? type : fail();
}
