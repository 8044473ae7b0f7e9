import type { Environment } from "../../core/builtins/builtin.ts";
import { builtinNamed } from "../../core/builtins/table.ts";
import type { Program } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import type { List, Row, Value } from "../../core/value.ts";
import { error, InputError } from "../../source/diagnostic.ts";
import { printTerm } from "../scenario/print.ts";
import type { Action } from "../scenario/scenario.ts";
import { type Knowledge, termOf } from "./knowledge.ts";
import type { World } from "./runtime/world.ts";

/** Evaluates the terms of a scenario's action. A fact may use any key; a send, only what its sender knows. */
export class ActionEvaluator {
  private readonly program: Program;
  private readonly world: World;
  private readonly action: Action;
  private readonly knowledge: Knowledge | undefined;
  private readonly environment: Environment;

  constructor(program: Program, world: World, action: Action, knowledge: Knowledge | undefined) {
    const { cryptography } = world;
    this.program = program;
    this.world = world;
    this.action = action;
    this.knowledge = knowledge;
    this.environment = {
      pool: world.pool,
      now: () => world.clock,
      random: () => world.random(),
      keyOf: (node, half) => cryptography.keyOf(node, half),
      check: (kind, type, message, seal, key) => cryptography.check(kind, type, message, seal, key),
      seal: (kind, type, message, key) => {
        const seal = cryptography.seal(kind, type, message, key);
        const lacks = knowledge?.unknownPart(key, { kind: "key" }) ?? knowledge?.unknownPart(message, type);
        if (seal !== undefined && lacks === undefined)
          knowledge?.secrets.set(seal, { kind: kind === "verify" ? "sig" : "mac" });
        return seal;
      },
    };
  }

  row(): Row {
    return this.action.args.map((arg) => this.known(this.evaluate(arg, new Map()), arg.type));
  }

  private evaluate(term: Term, scope: ReadonlyMap<string, Value>): Value {
    const { pool } = this.world;
    const all = (terms: readonly Term[]): Value[] => terms.map((each) => this.evaluate(each, scope));
    switch (term.kind) {
      case "variable":
        return scope.get(term.name) as Value;
      case "literal":
        return term.value;
      case "nil":
        return null;
      case "tuple":
        return pool.list(all(term.items));
      case "cons": {
        // A scenario's list may be too long to recurse on.
        const items: Term[] = [];
        let rest: Term = term;
        for (; rest.kind === "cons"; rest = rest.tail) items.push(rest.head);
        return pool.list(all(items), this.evaluate(rest, scope) as List);
      }
      case "conditional":
        return this.evaluate(this.evaluate(term.test, scope) ? term.ifTrue : term.ifFalse, scope);
      default:
        return this.call(term, all(term.args));
    }
  }

  private call(term: Extract<Term, { kind: "builtin" | "call" }>, args: readonly Value[]): Value {
    const defined = term.kind === "call" ? this.program.functions.get(term.name) : undefined;
    if (defined?.body !== undefined) {
      return this.evaluate(defined.body, new Map(defined.parameters.map(({ name }, at) => [name, args[at] as Value])));
    }
    const types = term.args.map(({ type }) => type);
    // Sealing with another's key only names a seal. Any other function would let the secret leak into its result.
    const names = term.kind === "builtin" && (term.name === "f_sign" || term.name === "f_mac");
    if (!names) for (const [at, type] of types.entries()) this.known(args[at] as Value, type);
    const apply =
      term.kind === "call"
        ? this.world.hostFunction(term.name)
        : builtinNamed(term.name).javascript(this.environment, types);
    const result = apply(...args);
    if (result !== undefined) return result;
    const shown = printTerm({ ...term, args: types.map((type, at) => this.termFor(args[at] as Value, type)) });
    throw new InputError([error("no-value", `${shown} has no value`, this.action.span)]);
  }

  private known(value: Value, type: Type): Value {
    const part = this.knowledge?.unknownPart(value, type);
    if (part === undefined) return value;
    const shown = printTerm(this.termFor(part.value, part.type));
    const message = `at ${this.world.clock} ms, the attacker ${this.action.sender} does not know ${shown}`;
    const hint = "an attacker can use only its own keys, and what it has been given or sent by then";
    throw new InputError([error("unknown-to-attacker", message, this.action.span, { hint })]);
  }

  private termFor(value: Value, type: Type): Term {
    return termOf(this.world.cryptography, value, type);
  }
}
