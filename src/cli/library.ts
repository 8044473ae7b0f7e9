// `vcgen library`: writes our Coq library as a project, for the files that `--library` makes.
import { existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { libraryFiles, projectFile } from "../prove/coq/print/library.ts";
import { refuse } from "../source/diagnostic.ts";
import { describeFileError, readSource } from "../source/read.ts";
import { updateOf } from "./files.ts";
import { accept } from "./output.ts";

export function register(program: Command): void {
  program
    .command("library")
    .description("write the Coq library that `--library` requires, with a _CoqProject")
    .argument("<folder>", "where to write it")
    .action(writeLibrary);
}

function writeLibrary(folder: string): void {
  const files = libraryFiles();
  const oldText = (name: string): string | undefined =>
    existsSync(join(folder, name)) ? accept(readSource(join(folder, name))).text : undefined;
  const [ours, found] = [linesOf(files.get(projectFile)), linesOf(oldText(projectFile))];
  // A project that binds the folder to our name is one that we wrote. What the user added to it stays.
  const written = found.includes(ours[0] as string) ? [projectFile, ...found] : [];
  files.set(projectFile, `${[...new Set([...ours, ...found])].join("\n")}\n`);

  const changed = [...files].filter(([name, text]) => oldText(name) !== text);
  const outputFor = (name: string) =>
    updateOf(join(folder, name), { name: "a file that vcgen library wrote", recognises: () => written.includes(name) });
  // Whatever is refused, is refused before a folder is made.
  for (const [name] of changed) if (oldText(name) !== undefined) outputFor(name);
  for (const [name, text] of changed.toReversed()) {
    makeFolderFor(join(folder, name));
    outputFor(name).write(text);
  }
}

function linesOf(text = ""): string[] {
  return text.split(/\r?\n/).filter((line) => line.trim() !== "");
}

function makeFolderFor(path: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (cause) {
    refuse("unwritable-file", `cannot write ${path}: ${describeFileError(cause)}`);
  }
}
