import type { Environment } from "../../core/builtins/builtin.ts";
import { applyBuiltin, evaluate } from "../../core/evaluate.ts";
import type { Program } from "../../core/program.ts";
import type { Call, Term } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import type { Row, Value } from "../../core/value.ts";
import { refuse } from "../../source/diagnostic.ts";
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
    const { pool } = this.world;
    const interpretation = { pool, functions: this.program.functions, apply: this.apply.bind(this) };
    return this.action.args.map((arg) => this.known(evaluate(interpretation, arg) as Value, arg.type));
  }

  /** Refuses a call that has no value. */
  private apply(term: Call, args: readonly Value[]): Value {
    const types = term.args.map(({ type }) => type);
    // Sealing with another's key only names a seal. Any other function would let the secret leak into its result.
    const names = term.kind === "builtin" && (term.name === "f_sign" || term.name === "f_mac");
    if (!names) for (const [at, type] of types.entries()) this.known(args[at] as Value, type);
    const result =
      term.kind === "call" ? this.world.hostFunction(term.name)(...args) : applyBuiltin(this.environment, term, args);
    if (result !== undefined) return result;
    const shown = printTerm({ ...term, args: types.map((type, at) => this.termFor(args[at] as Value, type)) });
    return refuse("no-value", `${shown} has no value`, this.action.span);
  }

  private known(value: Value, type: Type): Value {
    const part = this.knowledge?.unknownPart(value, type);
    if (part === undefined) return value;
    const shown = printTerm(this.termFor(part.value, part.type));
    const message = `at ${this.world.clock} ms, the attacker ${this.action.sender} does not know ${shown}`;
    const hint = "an attacker can use only its own keys, and what it has been given or sent by then";
    return refuse("unknown-to-attacker", message, this.action.span, hint);
  }

  private termFor(value: Value, type: Type): Term {
    return termOf(this.world.cryptography, value, type);
  }
}
