import { type Command, Option } from "commander";
import { repeated, wholeNumber, withScenarioOptions } from "./options.ts";
import type { RunOptions } from "./running.ts";
import { maxMemoryOption, withHeap } from "./worker.ts";

export function register(command: Command): void {
  withScenarioOptions(command.command("run"), "the scenario: inputs, changes, keys and attackers")
    .description("simulate the program on a network, and check the run against its claims")
    .argument("<file>", "the program")
    .option("--seed <number>", "chooses the delays and random values (default: the scenario's, or 1)", wholeNumber(0))
    .addOption(
      new Option("--crypto <kind>", "real is Ed25519 and HMAC").choices(["symbolic", "real"]).default("symbolic"),
    )
    .option(
      "--until <ms>",
      "stop at this simulated time (default: at rest, or after 60 s of endless timers)",
      wholeNumber(0),
    )
    .option(
      "--max-steps <number>",
      "give up after this many derivations (default: grows with the inputs)",
      wholeNumber(1),
    )
    .addOption(maxMemoryOption())
    .option("--trace <file>", "write the trace, gzipped if the name ends in .gz")
    .option("--show <relation>", "print its final rows; may be repeated", repeated)
    .option("--no-monitor", "check no claims")
    .option("--json", "print the result as one JSON document")
    .action(async (file: string, options: Omit<RunOptions, "maxMemory"> & { maxMemory?: number }) => {
      process.exitCode = await withHeap(options.maxMemory, async (maxMemory) =>
        (await import("./running.ts")).run(file, { ...options, maxMemory }),
      );
    });
}
