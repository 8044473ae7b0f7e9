#!/usr/bin/env node
import { existsSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { CoqError } from "../prove/coq/installation.ts";
import { error, InputError } from "../source/diagnostic.ts";
import { exitStatus, printDiagnostics } from "./output.ts";

type CommandModule = { register(program: Command): void };

/** Loaded on demand, so that no command pays for the start-up of the others. */
const commands: ReadonlyMap<string, () => Promise<CommandModule>> = new Map<string, () => Promise<CommandModule>>([
  ["generate", () => import("./generate.ts")],
  ["check", () => import("./check.ts")],
  ["library", () => import("./library.ts")],
  ["types", () => import("./types.ts")],
  ["run", () => import("./run.ts")],
  ["compile", () => import("./compile.ts")],
  ["monitor", () => import("./monitor.ts")],
  ["witness", () => import("./witness.ts")],
  ["attack", () => import("./attack.ts")],
  ["mutate", () => import("./mutate.ts")],
  ["report", () => import("./report.ts")],
  ["route", () => import("./route.ts")],
  ["packet", () => import("./packet.ts")],
  ["openflow", () => import("./openflow.ts")],
]);

/** A first word that is no command is taken for a file, unless it can hardly be one. */
async function refuseMistypedCommand(word: string): Promise<void> {
  if (!/^[a-z]+$/i.test(word) || existsSync(word)) return;
  const { suggestion } = await import("../source/suggest.ts");
  const hint = suggestion(word, commands.keys()) ?? "`vcgen --help` lists the commands";
  throw new InputError([error("usage", `there is no command or file named ${word}`, undefined, { hint })]);
}

async function main(args: readonly string[]): Promise<void> {
  const program = new Command("vcgen")
    .description("Prove, run and attack protocols written in SANDLog. `vcgen FILE` is short for `vcgen generate FILE`.")
    .version(version)
    .exitOverride();
  const [first = "help"] = args;
  const general = ["help", "--help", "-h", "--version", "-V"].includes(first);
  const named = general || commands.has(first);
  if (!named) await refuseMistypedCommand(first);
  const line = named ? args : ["generate", ...args];
  for (const [name, load] of commands) if (general || name === line[0]) (await load()).register(program);
  await program.parseAsync(line, { from: "user" });
}

function statusAfter(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? exitStatus.done : exitStatus.badInput;
  if (thrown instanceof InputError) {
    printDiagnostics(thrown.diagnostics);
    return exitStatus.badInput;
  }
  if (thrown instanceof CoqError) {
    printDiagnostics([error("coq", thrown.message, undefined, { hint: thrown.hint })]);
    return exitStatus.unfinished;
  }
  if (process.env.VCGEN_DEBUG) console.error(thrown);
  const hint = "unless a limit of the machine was reached, this is a bug; VCGEN_DEBUG=1 shows where it happened";
  const cause = thrown instanceof Error ? thrown.message : String(thrown);
  printDiagnostics([error("internal", `could not finish: ${cause}`, undefined, { hint })]);
  return exitStatus.unfinished;
}

// A reader such as `head` may stop listening; that is no failure.
process.stdout.on("error", (cause: NodeJS.ErrnoException) => {
  process.exit(cause.code === "EPIPE" ? undefined : statusAfter(cause));
});

try {
  await main(process.argv.slice(2));
} catch (thrown) {
  process.exitCode = statusAfter(thrown);
}
