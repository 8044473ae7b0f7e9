// Remembers the files that some work has read, to tell later whether its result still stands.
import type { Result } from "./diagnostic.ts";
import type { SourceFile } from "./position.ts";
import type { Reader } from "./read.ts";

/** A file that is missing differs from one that cannot be read, and both from any text. */
function stateOf(result: Result<SourceFile> | undefined): string | false | undefined {
  return result?.ok && result.value.text;
}

export class Readings {
  private readonly source: Reader;
  private readonly seen = new Map<string, Result<SourceFile> | undefined>();

  constructor(source: Reader) {
    this.source = source;
  }

  /** Reads each file once, so that the work sees one version of it. */
  readonly read: Reader = (path) => {
    if (!this.seen.has(path)) this.seen.set(path, this.source(path));
    return this.seen.get(path);
  };

  /** Those that were looked for and not found are among them. */
  paths(): string[] {
    return [...this.seen.keys()];
  }

  areCurrent(): boolean {
    return [...this.seen].every(([path, result]) => stateOf(this.source(path)) === stateOf(result));
  }
}
