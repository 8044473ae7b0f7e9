import { programFromSource } from "../../src/frontend/load.ts";
import { valueOrThrow } from "../../src/source/diagnostic.ts";
import { sourceFromText } from "../../src/source/read.ts";

/** The result of loading, with its diagnostics. */
export function load(text, path = "test.sl") {
  return programFromSource(sourceFromText(path, text));
}

/** A program that must load. */
export function programOf(text, path = "test.sl") {
  return valueOrThrow(load(text, path));
}
