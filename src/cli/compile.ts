import type { Command } from "commander";
import { loadProgram } from "../frontend/load.ts";
import { compileProgram } from "../run/engine/compile/program.ts";
import { declarationsText } from "../run/host/declarations.ts";
import { moduleHeading, moduleText } from "../run/host/module.ts";
import { catchRefusal, resultOf } from "../source/diagnostic.ts";
import { deliver, outputAt, startingWith } from "./files.ts";
import { accept, printDiagnostics } from "./output.ts";

const kind = startingWith("a module that vcgen compiled", moduleHeading);

export function register(command: Command): void {
  command
    .command("compile")
    .description("write the protocol as a JavaScript module that runs one node over the host's transport")
    .argument("<file>", "the program")
    .option("-o, --output <file>", "the module, with its TypeScript declarations beside it (default: standard output)")
    .action(compile);
}

function compile(file: string, { output: path }: { output?: string }): void {
  const program = accept(loadProgram(file));
  const output = outputAt(path, kind);
  const beside = path && /\.m?js$/.test(path) ? path.replace(/\.(m?)js$/, ".d.$1ts") : undefined;
  // Declarations that the user wrote stay, and are no reason to withhold the module.
  const declarations = catchRefusal(() => resultOf(outputAt(beside, kind)));
  printDiagnostics(declarations.diagnostics.map((each) => ({ ...each, severity: "warning" })));
  deliver(output, moduleText(compileProgram(program)));
  if (declarations.ok) declarations.value?.write(declarationsText(program));
}
