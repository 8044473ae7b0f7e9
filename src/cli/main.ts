// Runs one command line, and turns what it throws into an exit status.
import { subscribe } from "node:diagnostics_channel";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { isMainThread } from "node:worker_threads";
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { CoqError } from "../prove/coq/installation.ts";
import { cleanupChannel } from "../source/cleanup.ts";
import { error, InputError, refuse, warning } from "../source/diagnostic.ts";
import { commands } from "./commands.ts";
import { exitStatus, printDiagnostics, printStatus } from "./output.ts";

/** A first word that is no command is taken for a file, unless it can hardly be one. */
async function refuseMistypedCommand(word: string): Promise<void> {
  if (!/^[a-z]+$/i.test(word) || existsSync(word)) return;
  const { suggestion } = await import("../source/suggest.ts");
  const hint = suggestion(word, Object.keys(commands)) ?? "`vcgen --help` lists the commands";
  refuse("usage", `there is no command or file named ${word}`, undefined, hint);
}

/** Of two values for one option the last counts, and the user should know. */
function warnOfRepeats(command: Command): void {
  command.commands.forEach(warnOfRepeats);
  for (const option of command.options.filter(
    ({ required, variadic, description }) => required && !variadic && !description.includes("repeated"),
  )) {
    let count = 0;
    command.on(`option:${option.name()}`, () => {
      if (++count === 2 && isMainThread)
        printDiagnostics([warning("repeated-option", `${option.long} is given twice, and only the last counts`)]);
    });
  }
}

async function main(args: readonly string[]): Promise<void> {
  const program = new Command("vcgen")
    .description("Prove, run and attack protocols written in SANDLog. `vcgen FILE` is short for `vcgen generate FILE`.")
    .version(version)
    .configureOutput({ writeErr: printStatus })
    .exitOverride();
  const [first = "help", second = ""] = args;
  const isNamed = ["help", "--help", "-h", "--version", "-V"].includes(first) || Object.hasOwn(commands, first);
  if (!isNamed) await refuseMistypedCommand(first);
  const line = isNamed ? args : ["generate", ...args];
  for (const [name, { summary, load }] of Object.entries(commands)) {
    if (name === (first === "help" ? second : line[0])) (await load()).register(program);
    else program.command(name).description(summary);
  }
  warnOfRepeats(program);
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

// A reader such as `head` may stop listening. The command goes on, so that its status is its own.
process.stdout.on("error", (cause: NodeJS.ErrnoException) => {
  if (cause.code !== "EPIPE") process.exit(statusAfter(cause));
});
process.stderr.on("error", () => {});

// A handler would have to wait for a long search to end, so there is one only while there is something to undo.
const onSignal = (signal: NodeJS.Signals): never => process.exit(128 + constants.signals[signal]);
subscribe(cleanupChannel.name, (isPending) => {
  for (const signal of isMainThread ? ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] : [])
    process[isPending ? "on" : "off"](signal, onSignal);
});

main(process.argv.slice(2)).catch((thrown) => {
  process.exitCode = statusAfter(thrown);
});
