import { statSync } from "node:fs";
import { error, InputError } from "../source/diagnostic.ts";

function identity(path: string): string | undefined {
  try {
    const found = statSync(path);
    return found.isFile() ? `${found.dev} ${found.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** A slip of the hand must not replace a program, a scenario or a proof with a command's output. */
export function refuseToOverwrite(output: string, inputs: readonly (string | undefined)[]): void {
  const target = identity(output);
  if (target === undefined) return;
  if (/\.(sl|olg|facts|v)$/.test(output) || inputs.some((input) => input !== undefined && identity(input) === target)) {
    throw new InputError([
      error("usage", `will not overwrite ${output}`, undefined, { hint: "give the output another name" }),
    ]);
  }
}
