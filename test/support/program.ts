import { programFromSource } from "../../src/load.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";
import { sourceFromText } from "../../src/source/read.ts";

export function load(text) {
  return programFromSource(sourceFromText("test.sl", text));
}

/** Throws the rendered diagnostics of a program that is refused. */
export function programOf(text) {
  return valueOrThrow(load(text));
}
