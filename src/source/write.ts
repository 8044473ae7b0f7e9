import { realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { error, failure, type Result, resultOf } from "./diagnostic.ts";
import { describeFileError } from "./read.ts";

/** Replaces a file whole or not at all, so that a kill or a full disk leaves the old one. */
export function writeAtomically(path: string, text: string): Result<undefined> {
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing !== undefined && !existing.isFile()) {
      writeFileSync(path, text); // A device or a pipe must be written to, not replaced.
      return resultOf(undefined);
    }
    const target = existing === undefined ? path : realpathSync(path);
    temporary = `${target}.${process.pid}.tmp`;
    writeFileSync(temporary, text, { flush: true, mode: existing?.mode ?? 0o666 });
    renameSync(temporary, target);
    return resultOf(undefined);
  } catch (cause) {
    if (temporary !== undefined) rmSync(temporary, { force: true });
    return failure(error("unwritable-file", `cannot write ${path}: ${describeFileError(cause)}`));
  }
}
