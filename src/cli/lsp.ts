import { type Command, Option } from "commander";
import { createConnection } from "vscode-languageserver/node";
import { version } from "../../package.json";
import { LiveChecker } from "../live/checker.ts";
import { serve } from "../lsp/server.ts";
import type { CheckFlags } from "./checking.ts";
import { timeoutOption } from "./options.ts";

export function register(program: Command): void {
  program
    .command("lsp")
    .description("serve an editor, as a language server on standard input and output")
    .addOption(timeoutOption("each obligation"))
    .option("--functions <file>", "a JavaScript module with the functions that have no body, for the searches")
    // Some editors add these to any server's command line.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action((flags: CheckFlags) => {
      const checker = new LiveChecker(async () => (await import("./live-worker.ts")).startWorker(flags));
      serve(createConnection(process.stdin, process.stdout), checker, version);
    });
}
