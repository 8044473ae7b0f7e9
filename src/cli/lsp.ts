import { type Command, Option } from "commander";
import { createConnection } from "vscode-languageserver/node";
import { version } from "../../package.json";
import { serve } from "../lsp/server.ts";
import { timeoutOption } from "./options.ts";

export function register(program: Command): void {
  program
    .command("lsp")
    .description("serve an editor, as a language server on standard input and output")
    .addOption(timeoutOption("each obligation"))
    // Some editors add these to any server's command line.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(({ timeout }: { timeout: number }) => {
      serve(createConnection(process.stdin, process.stdout), { version, timeoutSeconds: timeout });
    });
}
