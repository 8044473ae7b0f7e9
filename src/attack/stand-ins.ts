// Arbitrary meanings for the functions that a program leaves to its host. A proof holds for every meaning, so a run
// under any one of them is a run that the proof speaks of.
import { type Json, valueToJson } from "../core/json.ts";
import type { Program, UserFunction } from "../core/program.ts";
import type { Type } from "../core/type.ts";
import { Random } from "../source/random.ts";
import { staples } from "./moves/vocabulary.ts";
import { madeUp } from "./setting.ts";
import type { HostFunctions } from "./target.ts";

export function missingFunctions({ functions }: Program, supplied: HostFunctions = {}): UserFunction[] {
  return [...functions.values()].filter(({ name, body }) => body === undefined && !Object.hasOwn(supplied, name));
}

export function standIns(program: Program, supplied: HostFunctions = {}): HostFunctions {
  const made = missingFunctions(program, supplied).map(({ name, result }) => [
    name,
    (...args: Json[]) => someJson(result, new Random(name, JSON.stringify(args))),
  ]);
  return { ...supplied, ...Object.fromEntries(made) };
}

function someJson(type: Type, random: Random): Json {
  switch (type.kind) {
    case "node":
      return random.pick(madeUp.honest.slice(0, 2)) as string;
    case "list":
      return random.chance(0.5) ? [] : [someJson(type.element, random)];
    case "tuple":
      return type.items.map((item) => someJson(item, random));
    case "variant": {
      const { name = "", fields = [] } =
        random.pick(type.cases.filter((each) => !each.fields.includes("itself"))) ?? {};
      return fields.length === 0 ? name : [name, ...fields.map((field) => someJson(field as Type, random))];
    }
    case "dynamic":
      return random.between(0, 3);
    default:
      return valueToJson(type, random.pick(staples[type.kind] ?? ["x", "y"]) ?? 0);
  }
}
