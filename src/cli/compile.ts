import { existsSync, statSync } from "node:fs";
import type { Command } from "commander";
import { loadProgram } from "../frontend/load.ts";
import { compileProgram } from "../run/engine/compile/program.ts";
import { moduleHeading, moduleText } from "../run/host/module.ts";
import { error, InputError } from "../source/diagnostic.ts";
import { readSource } from "../source/read.ts";
import { writeAtomically } from "../source/write.ts";
import { accept } from "./output.ts";
import { refuseToOverwrite } from "./overwrite.ts";

export function register(command: Command): void {
  command
    .command("compile")
    .description("write the protocol as a JavaScript module that runs one node over the host's transport")
    .argument("<file>", "the program")
    .option("-o, --output <file>", "the module to write (default: standard output)")
    .action((file: string, { output }: { output?: string }) => {
      const text = moduleText(compileProgram(accept(loadProgram(file))));
      if (output === undefined) {
        process.stdout.write(text);
        return;
      }
      refuseToOverwrite(output, [file]);
      const existing = existsSync(output) ? statSync(output) : undefined;
      if (existing?.isFile() && existing.size > 0 && !accept(readSource(output)).text.startsWith(moduleHeading)) {
        const hint = "delete it, or give the module another name";
        throw new InputError([
          error("usage", `will not overwrite ${output}, which vcgen did not write`, undefined, { hint }),
        ]);
      }
      accept(writeAtomically(output, text));
    });
}
