// A program as the API takes it: by its path, or as text.
import { resolve } from "node:path";
import type { Program } from "../core/program.ts";
import { loadProgram, programFromSource } from "../frontend/load.ts";
import { limits } from "../frontend/syntax/limits.ts";
import { type Diagnostic, type Result, resultOf } from "../source/diagnostic.ts";
import { diskReader, type Reader, sourceFromText } from "../source/read.ts";

export interface ProgramText {
  readonly text: string;
  /** Names it in diagnostics. Its extension chooses the dialect, and its imports and saved proofs are found beside it. */
  readonly path?: string;
  /** The texts of files that it imports, by path. Any other is read from the disk. */
  readonly files?: Readonly<Record<string, string>>;
}

/** A string is a path. */
export type ProgramSource = string | ProgramText;

export function loadSource(source: ProgramSource): Result<Program> {
  if (typeof source === "string") return loadProgram(source);
  if (typeof source?.text !== "string") throw new TypeError("a program is given by its path, or as { text }");
  const { text, path = "program.sl", files = {} } = source;
  const texts = new Map(Object.entries(files).map(([name, each]) => [resolve(name), each]));
  const fromDisk = diskReader(limits.programBytes);
  const read: Reader = (name) => {
    const given = texts.get(resolve(name));
    return given === undefined ? fromDisk(name) : resultOf(sourceFromText(name, given));
  };
  return programFromSource(sourceFromText(path, text), { read });
}

/** The program's errors and warnings. It throws for none of them. */
export function diagnose(program: ProgramSource): readonly Diagnostic[] {
  return loadSource(program).diagnostics;
}
