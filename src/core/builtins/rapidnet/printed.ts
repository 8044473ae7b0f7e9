import { payloadOf, tagOf, variants } from "../../dynamic.ts";
import { itemsOf, type List, type Value } from "../../value.ts";

/** A dynamic value as RapidNet prints it. Programs hash and compare this text, so its oddities matter. */
export function printed(value: Value): string {
  const payload = payloadOf(value);
  switch (tagOf(value)) {
    case "real":
      return printedReal(payload as number);
    case "id":
      return (payload as bigint).toString(16);
    case "list": {
      const items = itemsOf(payload as List).map((item) => `${variants[tagOf(item)].typeName}:${printed(item)}`);
      return items.length === 0 ? ")" : `(${items.join(",")})`;
    }
    case "nil":
      return "nil";
    // Their bytes stay hidden: text made of a key would leak it past the symbolic cryptography.
    case "key":
      return "<key>";
    case "sig":
    case "mac":
      return "<byte-array>";
    default:
      return String(payload);
  }
}

/** C's `%g`: six significant digits. */
function printedReal(value: number): string {
  const [digits = "", power = ""] = value.toExponential(5).split("e");
  const exponent = Number(power);
  if (exponent >= -4 && exponent < 6) return String(Number(`${digits}e${power}`));
  return `${Number(digits)}e${power[0]}${power.slice(1).padStart(2, "0")}`;
}

function printedItems(list: List): string[] {
  return itemsOf(list).map(printed);
}

export function provenanceSum(list: List): string {
  const sum = printedItems(list).join("+");
  return list?.length === 1 ? sum : `(${sum})`;
}

/** A node that is named by an address goes by its middle two bytes, and any other by its name. */
export function provenanceRule(list: List, node: string, rule: string): string {
  const bytes = /^\d+\.(\d+)\.(\d+)\.\d+$/.exec(node);
  const place = bytes === null ? node : `n${Number(bytes[1]) * 256 + Number(bytes[2])}`;
  return `${rule}@${place}(${printedItems(list).join("*")})`;
}

export function provenanceTuple(list: List): string {
  const [name = "", ...columns] = printedItems(list);
  return `${name}${columns.length === 0 ? "" : "("}${columns.join(",")})`;
}

interface PrintedAtom {
  readonly name: string;
  readonly args: readonly string[];
}

function atomsIn(text: string): PrintedAtom[] {
  return [...text.matchAll(/\b(\w+)\(([^()]*)\)/g)].map(([, name = "", args = ""]) => ({
    name,
    args: args.split(",").map((arg) => arg.trim().replace(/^@/, "")),
  }));
}

/** Fills each variable of `head` from the tuple in `list` that stands for the first body atom to mention it. */
export function provenanceHead(list: List, head: string, body: string): string {
  const tuples = printedItems(list).flatMap((text) => atomsIn(text).slice(0, 1));
  const atoms = atomsIn(body);
  return head.replace(/@?\b([A-Z]\w*)/g, (_, variable: string) => {
    const atom = atoms.find(({ args }) => args.includes(variable));
    return tuples.find(({ name }) => name === atom?.name)?.args[atom?.args.indexOf(variable) ?? 0] ?? "";
  });
}
