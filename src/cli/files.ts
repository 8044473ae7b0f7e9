// The files of one call: those that it has read, and the outputs that must not replace them.
import { subscribe } from "node:diagnostics_channel";
import { inputChannel } from "../source/read.ts";
import { type Output, type OutputKind, prepareOutput } from "../source/write.ts";

/** A process serves one call. */
const inputs = new Set<string>();
subscribe(inputChannel.name, (path) => inputs.add(path as string));

export function startingWith(name: string, heading: string): OutputKind {
  return { name, recognises: (start) => start.startsWith(heading) };
}

/** Call it once the inputs are loaded, and before the work. `unread` are those that the work has yet to open. */
export function outputAt(path: string, kind: OutputKind, ...unread: string[]): Output;
export function outputAt(path: string | undefined, kind: OutputKind, ...unread: string[]): Output | undefined;
export function outputAt(path: string | undefined, kind: OutputKind, ...unread: string[]): Output | undefined {
  return path === undefined ? undefined : prepareOutput(path, kind, [...inputs, ...unread]);
}

/** For a file that the command reads in order to write it anew. */
export function updateOf(path: string, kind: OutputKind, ...unread: string[]): Output {
  return prepareOutput(path, kind, [...[...inputs].filter((input) => input !== path), ...unread]);
}

/** Without a file, the text goes to standard output as it is. */
export function deliver(output: Output | undefined, text: string): void {
  if (output === undefined) process.stdout.write(text);
  else output.write(text);
}
