import { type Diagnostic, error } from "../source/diagnostic.ts";
import { detectEncoding } from "../source/read.ts";
import { type Address, type Malformed, parseAddress } from "./address.ts";

export function badAddress({ cause, hint }: Malformed, place?: Parameters<typeof error>[2]): Diagnostic {
  return error("bad-address", cause, place, { hint: hint ?? "an address reads like 192.0.2.1 or 2001:db8::1" });
}

export interface AddressBatch {
  readonly addresses: readonly Address[];
  readonly errors: readonly Diagnostic[];
}

const maxLineLength = 1 << 20;

/** Addresses separated by blanks or lines, with `#` comments. Yields each line as soon as it has arrived. */
export async function* readAddresses(path: string, input: AsyncIterable<Uint8Array>): AsyncIterable<AddressBatch> {
  let line = 0;
  for await (const lines of linesOf(input)) {
    const addresses: Address[] = [];
    const errors: Diagnostic[] = [];
    for (const lineText of lines) {
      line++;
      if (lineText.length > maxLineLength) {
        const place = { path, line, column: 1, length: 1, lineText };
        errors.push(error("bad-address", "this line is longer than 1 MiB", place, { hint: "give one address a line" }));
        yield { addresses, errors };
        return;
      }
      const whole = parseAddress(lineText);
      if (whole.ok) addresses.push(whole.value);
      for (const { 0: word, index } of whole.ok ? [] : lineText.replace(/#.*/s, "").matchAll(/\S+/g)) {
        const parsed = parseAddress(word);
        const place = { path, line, column: index + 1, length: word.length, lineText };
        if (parsed.ok) addresses.push(parsed.value);
        else errors.push(badAddress(parsed, place));
      }
    }
    yield { addresses, errors };
  }
}

async function* linesOf(input: AsyncIterable<Uint8Array>): AsyncIterable<string[]> {
  let decoder: TextDecoder | undefined;
  let pending = "";
  let afterReturn = false;
  for await (const chunk of input) {
    decoder ??= new TextDecoder(detectEncoding(chunk));
    const text: string = decoder.decode(chunk, { stream: true });
    const lines = (pending + (afterReturn ? text.replace(/^\n/, "") : text)).split(/\r\n?|\n/);
    if (text !== "") afterReturn = text.endsWith("\r");
    pending = lines.pop() as string;
    if (pending.length > maxLineLength) lines.push(pending);
    yield lines;
  }
  yield [pending + (decoder?.decode() ?? "")];
}
