// The options that several commands have, so that each is parsed and described in one way.
import { type Command, InvalidArgumentError, Option } from "commander";
import { defaultTimeoutSeconds } from "../prove/coq/check/verdict.ts";
import { warning } from "../source/diagnostic.ts";
import { printDiagnostics } from "./output.ts";

/** A parser for an option that takes a whole number. */
export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (Number.isSafeInteger(value) && value >= least) return value;
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`);
  };
}

export function seconds(text: string): number {
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number of seconds, above 0.");
}

/** For an option whose description says that it may be repeated. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export interface Shard {
  readonly index: number;
  readonly count: number;
}

export function shardOption(work: string): Option {
  return new Option("--shard <k/n>", `do the k-th of n parts of the ${work}`).argParser((text): Shard => {
    const [, index = 0, count = 0] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).map(Number);
    if (index >= 1 && index <= count) return { index, count };
    throw new InvalidArgumentError("Give K/N with K from 1 to N, such as 2/4.");
  });
}

export function timeoutOption(of: string, byDefault: number = defaultTimeoutSeconds): Option {
  return new Option("--timeout <seconds>", `the time allowed to ${of}`).argParser(seconds).default(byDefault);
}

function factor(text: string): number {
  if (Number.isFinite(Number(text)) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a number above 0, such as 10 or 0.001.");
}

export function withScenarioOptions(command: Command, facts: string): Command {
  return command
    .option("--facts <file>", facts)
    .option("--topology <file>", "the links, as GraphML, GML, CAIDA AS relationships, an edge list or as-like:SIZE")
    .option("--weight <name>", "the topology's column or attribute that holds the weights")
    .option("--scale <factor>", "multiply every weight of the topology by this, and round it", factor)
    .option("--undirected", "ignore the directions that the topology gives")
    .hook("preAction", (self) => {
      if (self.opts().topology === undefined) warnOfIdle(self, ["weight", "scale", "undirected"], "--topology");
    })
    .addOption(functionsOption());
}

export function functionsOption(): Option {
  return new Option("--functions <module>", "a JavaScript module that exports the functions that have no body");
}

/** Warns of each of the options that the user gave, since without `needed` they do nothing. */
export function warnOfIdle(command: Command, options: readonly string[], needed: string): void {
  const given = command.options.filter((option) => {
    const name = option.attributeName();
    return options.includes(name) && command.getOptionValueSource(name) === "cli";
  });
  printDiagnostics(given.map(({ long }) => warning("idle-option", `${long} does nothing without ${needed}`)));
}
