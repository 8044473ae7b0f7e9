import type { Command } from "commander";
import { showDeclarations } from "../frontend/analysis/declarations.ts";
import { loadProgram } from "../frontend/load.ts";
import { accept, print } from "./output.ts";

export function register(program: Command): void {
  program
    .command("types")
    .description("Print the inferred declarations and empty invariants, ready to paste.")
    .argument("<file>", "the program")
    .action((path: string) => {
      print(showDeclarations(accept(loadProgram(path))));
    });
}
