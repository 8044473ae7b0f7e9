import { programFromSource } from "../../src/load.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";
import { sourceFromText } from "../../src/source/read.ts";

/** A program that must load. */
export function programOf(text, path = "test.sl") {
  return valueOrThrow(programFromSource(sourceFromText(path, text)));
}
