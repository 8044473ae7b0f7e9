// Which attribute of a file's links is their weight, and its value.
import { quote } from "../../net/address.ts";
import { type Diagnostic, error, refuse } from "../../source/diagnostic.ts";
import { suggestion } from "../../source/suggest.ts";
import type { ListedLink, Listing } from "./listing.ts";

const usualNames = ["weight", "cost", "metric"];

export function isNumber(text: string): boolean {
  return /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text);
}

export interface Weights {
  /** Where they came from, in words. */
  readonly source: string;
  /** For each link of the listing. */
  readonly values: readonly (number | undefined)[];
  readonly problem?: Diagnostic;
}

export function weightsOf(listing: Listing, wanted: string | undefined): Weights {
  const { links } = listing;
  const numeric = new Map<string, boolean>();
  for (const { attributes } of links) {
    for (const [name, text] of attributes ?? []) numeric.set(name, numeric.get(name) !== false && isNumber(text));
  }
  const names = [...numeric.keys()];
  const spellings = (name: string): string[] => names.filter((each) => each.toLowerCase() === name.toLowerCase());
  const chosen =
    wanted === undefined
      ? (usualNames.map(spellings).find(({ length }) => length > 0) ?? spellings(listing.thirdColumn ?? ""))
      : names.includes(wanted)
        ? [wanted]
        : spellings(wanted);
  const [name] = chosen;
  if (name === undefined) {
    const listed = (some: readonly string[]): string => some.slice(0, 8).map(describe).join(", ");
    if (wanted !== undefined) {
      const hint =
        suggestion(wanted, names) ??
        (names.length > 0 ? `the links have ${listed(names)}` : "the links have only their ends");
      refuse("bad-topology", `no link has ${quote(wanted)} to give its weight`, undefined, hint);
    }
    const others = names.filter((each) => numeric.get(each));
    return { source: `no weights${others.length > 0 ? ` (--weight can name ${listed(others)})` : ""}`, values: [] };
  }
  const texts = links.map(({ attributes }) => chosen.map((each) => attributes?.get(each)).find(Boolean));
  for (const [at, text] of texts.entries()) {
    const problem = text === undefined ? undefined : problemWith(text, links[at] as ListedLink, listing);
    if (problem !== undefined) return { source: `no weights (${describe(name)} cannot be read)`, values: [], problem };
  }
  const lacking = texts.filter((text) => text === undefined).length;
  const source = `weights from ${describe(name)}${lacking > 0 ? ` (1 for the ${lacking} without)` : ""}`;
  return { source, values: texts.map((text) => (text === undefined ? undefined : Number(text))) };
}

/** A column without a heading is named by its number. */
function describe(name: string): string {
  return /^\d+$/.test(name) ? `column ${name}` : quote(name);
}

function problemWith(text: string, { span }: ListedLink, { groupsDigits }: Listing): Diagnostic | undefined {
  if (groupsDigits && /^\d{1,3}\.\d{3}$/.test(text)) {
    const hint = "write the weight with digits alone";
    return error("bad-topology", `the point in ${text} may separate thousands`, span, { hint });
  }
  if (isNumber(text) && Number.isFinite(Number(text))) return undefined;
  const hint = /^[\d\s.,']+$/.test(text)
    ? "write a fraction with a point, and nothing between thousands"
    : "--weight names another column or attribute";
  return error("bad-topology", `the weight ${quote(text)} is not a number`, span, { hint });
}
