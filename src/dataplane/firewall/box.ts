// Sets of packets. A box has an interval for each field, and a region has any set of values.
import {
  commonPart,
  difference,
  type Interval,
  includes,
  intersection,
  setOf,
  setsTouch,
  touches,
  type ValueSet,
} from "./intervals.ts";

/** A field comes after those that give it its meaning: a port after the protocol, an ICMP code after the type. */
export const fields = [
  "protocol",
  "input",
  "output",
  "source",
  "destination",
  "sourcePort",
  "destinationPort",
  "icmpType",
  "icmpCode",
] as const;

export type Field = (typeof fields)[number];

/** `input` and `output` are positions in a list of interface names. */
export type Box = Readonly<Record<Field, Interval>>;
export type Region = Readonly<Record<Field, ValueSet>>;

/** Gives every record the same shape, which keeps access to its fields fast. */
export function byField<T>(valueAt: (field: Field) => T): Record<Field, T> {
  return {
    protocol: valueAt("protocol"),
    input: valueAt("input"),
    output: valueAt("output"),
    source: valueAt("source"),
    destination: valueAt("destination"),
    sourcePort: valueAt("sourcePort"),
    destinationPort: valueAt("destinationPort"),
    icmpType: valueAt("icmpType"),
    icmpCode: valueAt("icmpCode"),
  };
}

export const anyPacket: Box = byField((field) => {
  if (field === "source" || field === "destination") return { low: 0, high: 2 ** 32 - 1 };
  return { low: 0, high: field === "protocol" || field === "icmpType" || field === "icmpCode" ? 255 : 65535 };
});

/** The packets that can pass between that many interfaces. */
export function packetsBetween(interfaceCount: number): Box {
  const interfaces = { low: 0, high: interfaceCount - 1 };
  return { ...anyPacket, input: interfaces, output: interfaces };
}

export function isOpen(box: Box, field: Field): boolean {
  return includes(box[field], anyPacket[field]);
}

// The next two are the inner loop of the translation, so they name each field.
export function overlap(a: Box, b: Box): boolean {
  return (
    touches(a.source, b.source) &&
    touches(a.destination, b.destination) &&
    touches(a.destinationPort, b.destinationPort) &&
    touches(a.protocol, b.protocol) &&
    touches(a.input, b.input) &&
    touches(a.output, b.output) &&
    touches(a.sourcePort, b.sourcePort) &&
    touches(a.icmpType, b.icmpType) &&
    touches(a.icmpCode, b.icmpCode)
  );
}

export function encloses(outer: Box, inner: Box): boolean {
  return (
    includes(outer.source, inner.source) &&
    includes(outer.destination, inner.destination) &&
    includes(outer.destinationPort, inner.destinationPort) &&
    includes(outer.protocol, inner.protocol) &&
    includes(outer.input, inner.input) &&
    includes(outer.output, inner.output) &&
    includes(outer.sourcePort, inner.sourcePort) &&
    includes(outer.icmpType, inner.icmpType) &&
    includes(outer.icmpCode, inner.icmpCode)
  );
}

/** Of two boxes that overlap. */
export function meet(a: Box, b: Box): Box {
  return byField((field) => commonPart(a[field], b[field]));
}

export function regionOf(box: Box): Region {
  return byField((field) => [box[field]]);
}

export function regionsTouch(a: Region, b: Partial<Region>): boolean {
  for (const field in b) if (!setsTouch(a[field as Field], b[field as Field] as ValueSet)) return false;
  return true;
}

/** What lies in one of `regions` and in one of `limits`. The parts are disjoint if those of each list are. */
export function within(regions: readonly Region[], limits: readonly Partial<Region>[]): Region[] {
  return regions.flatMap((region) =>
    limits
      .filter((limit) => regionsTouch(region, limit))
      .map((limit) => byField((field) => intersection(region[field], limit[field] ?? region[field]))),
  );
}

/** Cuts in the order of `fields`, so a part that limits a port has one protocol if the hole has. */
export function without(region: Region, hole: Region): Region[] {
  if (!regionsTouch(region, hole)) return [region];
  const parts: Region[] = [];
  let rest = region;
  for (const field of fields) {
    const outside = difference(rest[field], hole[field]);
    if (outside.length === 0) continue;
    parts.push({ ...rest, [field]: outside });
    rest = { ...rest, [field]: intersection(rest[field], hole[field]) };
  }
  return parts;
}

/** The same packets in fewer regions: those that differ in one address or port alone become one. */
export function merged(regions: readonly Region[]): readonly Region[] {
  let result = regions;
  for (const field of ["source", "destination", "destinationPort"] as const) {
    if (result.length < 2) break;
    const alike = new Map<string, Region[]>();
    for (const region of result) {
      const key = fields
        .map((other) => (other === field ? "" : region[other].map(({ low, high }) => `${low}-${high}`)))
        .join(" ");
      if (!alike.has(key)) alike.set(key, []);
      alike.get(key)?.push(region);
    }
    result = [...alike.values()].map((group) => ({
      ...(group[0] as Region),
      [field]: setOf(group.flatMap((each) => each[field])),
    }));
  }
  return result;
}
