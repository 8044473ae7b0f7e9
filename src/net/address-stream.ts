import { type Diagnostic, error, InputError } from "../source/diagnostic.ts";
import { type Lines, readLines } from "../source/lines.ts";
import { type Address, type Malformed, parseAddress } from "./address.ts";

export function badAddress({ cause, hint }: Malformed, place?: Parameters<typeof error>[2]): Diagnostic {
  return error("bad-address", cause, place, { hint: hint ?? "an address reads like 192.0.2.1 or 2001:db8::1" });
}

export interface AddressBatch {
  readonly addresses: readonly Address[];
  readonly errors: readonly Diagnostic[];
}

/** Addresses separated by blanks or lines, with `#` comments. Yields each line as soon as it has arrived. */
export async function* readAddresses(path: string, input: AsyncIterable<Uint8Array>): AsyncIterable<AddressBatch> {
  try {
    for await (const lines of readLines(path, input, { maxLineMiB: 1, lenient: true })) yield addressesIn(path, lines);
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    yield { addresses: [], errors: cause.diagnostics.map((each) => ({ ...each, hint: "give one address a line" })) };
  }
}

function addressesIn(path: string, { first, lines }: Lines): AddressBatch {
  const addresses: Address[] = [];
  const errors: Diagnostic[] = [];
  for (const [at, lineText] of lines.entries()) {
    const whole = parseAddress(lineText);
    if (whole.ok) addresses.push(whole.value);
    for (const { 0: word, index } of whole.ok ? [] : lineText.replace(/#.*/s, "").matchAll(/\S+/g)) {
      const parsed = parseAddress(word);
      const place = { path, line: first + at, column: index + 1, length: word.length, lineText };
      if (parsed.ok) addresses.push(parsed.value);
      else errors.push(badAddress(parsed, place));
    }
  }
  return { addresses, errors };
}
