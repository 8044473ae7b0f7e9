import { type Command, Option } from "commander";
import { refuse } from "../source/diagnostic.ts";
import type { ExperimentOptions } from "./experimenting.ts";
import { shardOption, wholeNumber, withScenarioOptions } from "./options.ts";
import { maxMemoryOption } from "./worker.ts";

const forPlaying = [
  "facts",
  "topology",
  "weight",
  "scale",
  "undirected",
  "functions",
  "trials",
  "seed",
  "jobs",
  "shard",
  "monitor",
  "keep",
  "maxSteps",
  "maxMemory",
];

export function register(command: Command): void {
  withScenarioOptions(command.command("experiment"), "the scenario, with its parameters, picks and measures")
    .description("play many trials of a scenario, and give the mean of each measure at each point")
    .argument("<files...>", "the program; or, with --merge, the results of shards")
    .option("--trials <number>", "how many draws to play at every point", wholeNumber(1), 100)
    .option("--seed <number>", "chooses every draw (default: the scenario's, or 1)", wholeNumber(0))
    .option(
      "--jobs <number>",
      "how many threads play trials (default: one for each core, as memory allows)",
      wholeNumber(1),
    )
    .addOption(shardOption("trials"))
    .option("--monitor", "check every run against the program's claims")
    .option("--keep <file>", "save the trials here as they end, and go on from those that it holds")
    .addOption(
      new Option("--merge", "play nothing, and pool the files that --keep or --json wrote").conflicts(forPlaying),
    )
    .option("--max-steps <number>", "give up on a run after this many derivations", wholeNumber(1))
    .addOption(maxMemoryOption())
    .option("--json", "print the summary and the trials as one JSON document")
    .option("--csv <file>", "write the summary as CSV")
    .option("-o, --output <file>", "draw the summary, as FILE.svg or FILE.html")
    .action(async (files: [string, ...string[]], options: ExperimentOptions & { merge?: boolean }) => {
      if (!options.merge && files.length > 1)
        refuse("usage", "an experiment has one program", undefined, "to pool the results of shards, add --merge");
      if (!options.merge && options.facts === undefined)
        refuse("usage", "an experiment needs a scenario", undefined, "give one with --facts");
      const { experiment, merge } = await import("./experimenting.ts");
      process.exitCode = await (options.merge ? merge(files, options) : experiment(files[0], options));
    });
}
