import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { error, InputError } from "../source/diagnostic.ts";
import { inputChannel } from "../source/read.ts";

/** The exports of the module that `--functions` names. */
export async function importFunctions(path: string | undefined): Promise<Record<string, unknown>> {
  if (path === undefined) return {};
  inputChannel.publish(path);
  try {
    const module = await import(pathToFileURL(resolve(path)).href);
    return { ...module.default, ...module };
  } catch (cause) {
    const reason = (cause instanceof Error ? cause.message : String(cause)).replace(/ imported from .*/s, "");
    throw new InputError([error("unreadable-file", `cannot load ${path}: ${reason}`)]);
  }
}
