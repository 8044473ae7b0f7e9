// An OpenFlow switch with one table. This mirrors coq/OpenFlow/Switch.v, which has no fragments.
import { portProtocols, protocol } from "../firewall/vocabulary.ts";

export type MatchField =
  | "InPort"
  | "EtherSrc"
  | "EtherDst"
  | "EtherType"
  | "VlanId"
  | "VlanPriority"
  | "IpSrc"
  | "IpDst"
  | "IpProto"
  | "IpFragment"
  | "L4Src"
  | "L4Dst"
  | "IcmpType"
  | "IcmpCode";

/** A field that is left out is 0. */
export type Frame = Readonly<Partial<Record<MatchField, number>>>;

/** The field must equal `base`, apart from its lowest `free` bits. */
export interface Test {
  readonly field: MatchField;
  readonly base: number;
  readonly free: number;
}

/** A number is the port of an `output` action. */
export type Action = number | "in_port" | "drop";

export interface Flow {
  readonly priority: number;
  readonly tests: readonly Test[];
  readonly action: Action;
}

export type Behaviour = Flow | "NoAction" | "Undefined";

/** The values of `IpFragment`. The two kinds of fragment differ in the lowest bit, so one test can take both. */
export const fragment = { none: 0, first: 2, later: 3 } as const;

export const ipv4Type = 0x0800;
export const highestPriority = 0xffff;

/** The numbers above this are reserved, as for `in_port` and `controller`. */
export const highestPort = 0xfeff;

type Prerequisite = readonly [MatchField, (value: number) => boolean];

const isIpv4: Prerequisite = ["EtherType", (type) => type === ipv4Type];
const hasPorts: Prerequisite = ["IpProto", (number) => portProtocols.includes(number)];
const isIcmp: Prerequisite = ["IpProto", (number) => number === protocol.icmp];

const prerequisites: Readonly<Partial<Record<MatchField, Prerequisite>>> = {
  VlanPriority: ["VlanId", () => true],
  IpSrc: isIpv4,
  IpDst: isIpv4,
  IpProto: isIpv4,
  IpFragment: isIpv4,
  L4Src: hasPorts,
  L4Dst: hasPorts,
  IcmpType: isIcmp,
  IcmpCode: isIcmp,
};

export function hasPrerequisites(tests: readonly Test[]): boolean {
  return tests.every((test) => {
    const needed = prerequisites[test.field];
    return (
      needed === undefined ||
      tests.some(({ field, base, free }) => field === needed[0] && free === 0 && needed[1](base))
    );
  });
}

function passes({ base, free }: Test, value: number): boolean {
  return base <= value && value < base + 2 ** free;
}

/** No answer where a prerequisite is missing. A real switch may then ignore the field. */
export function matchFields(tests: readonly Test[], frame: Frame): boolean | undefined {
  return hasPrerequisites(tests) ? passesAll(tests, frame) : undefined;
}

function passesAll(tests: readonly Test[], frame: Frame): boolean {
  return tests.every((test) => passes(test, frame[test.field] ?? 0));
}

function hits(tests: readonly Test[], frame: Frame): boolean {
  return passesAll(tests, frame) && hasPrerequisites(tests);
}

/** Where several flows of the highest priority match, OpenFlow does not say which is taken. */
export function priorityMatch(table: readonly Flow[], frame: Frame): Behaviour {
  const hit = table.filter(({ tests }) => hits(tests, frame));
  const top = hit.reduce((highest, { priority }) => Math.max(highest, priority), 0);
  const [winner, rival] = hit.filter(({ priority }) => priority === top);
  return rival === undefined ? (winner ?? "NoAction") : "Undefined";
}

/** Equals `priorityMatch` on a table that is sorted and has no overlap. */
export function linearMatch(table: readonly Flow[], frame: Frame): Behaviour {
  return table.find(({ tests }) => hits(tests, frame)) ?? "NoAction";
}

/** The port by which the frame leaves. A switch skips an `output` to the port that the frame came in on. */
export function egress(action: Action, { InPort = 0 }: Frame): number | undefined {
  if (action === "in_port") return InPort;
  return action === "drop" || action === InPort ? undefined : action;
}

function canAllHold(tests: readonly Test[]): boolean {
  return tests.every((a) => tests.every((b) => a.field !== b.field || passes(a, b.base) || passes(b, a.base)));
}

/** Two flows of one priority that the same frame could match. It compares every such pair. */
export function findOverlap(table: readonly Flow[]): [Flow, Flow] | undefined {
  const byPriority = new Map<number, Flow[]>();
  for (const flow of table) {
    const peers = byPriority.get(flow.priority) ?? [];
    const rival = peers.find((peer) => canAllHold([...peer.tests, ...flow.tests]));
    if (rival !== undefined) return [rival, flow];
    peers.push(flow);
    byPriority.set(flow.priority, peers);
  }
  return undefined;
}
