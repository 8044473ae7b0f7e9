// The match options that the reader understands, and the condition that each stands for.

import { quote } from "../../net/address.ts";
import { refuse } from "../../source/diagnostic.ts";
import type { Place } from "../../source/position.ts";
import { anyPacket, type Field, type Region } from "./box.ts";
import { difference, exactly, type Interval, setOf, type ValueSet } from "./intervals.ts";
import type { Condition } from "./ruleset.ts";
import * as values from "./values.ts";
import { portProtocols, protocol } from "./vocabulary.ts";
import { parsedWord, type Word } from "./words.ts";

/** One use of an option. `protocol` is the one that the rule's `-p` names, unless that is negated. */
export interface Use {
  readonly name: string;
  readonly args: readonly Word[];
  readonly negated: boolean;
  readonly protocol: number | undefined;
  readonly place: Place;
}

export interface MatchOption {
  /** The spellings; the first is the one that iptables-save prints. */
  readonly names: readonly string[];
  /** One of these must be loaded, by `-m` or by `-p`. Without any, the option is iptables' own. */
  readonly modules?: readonly string[];
  readonly arity: number;
  readonly condition: (use: Use, first: Word) => Condition | undefined;
}

function complement(field: Field, set: ValueSet): ValueSet {
  return difference([anyPacket[field]], set);
}

function header({ place }: Use, ...regions: Partial<Region>[]): Condition {
  return { kind: "header", regions, place };
}

function among(use: Use, field: Field, intervals: readonly Interval[]): Condition {
  return header(use, { [field]: use.negated ? complement(field, setOf(intervals)) : setOf(intervals) });
}

function opaque({ name, place }: Use, description: string = name): Condition {
  return { kind: "opaque", name: description, place };
}

const address = (field: Field) => (use: Use, word: Word) => {
  const listed = parsedWord(word, (text) => values.parseList(text, values.parseMaskedAddress));
  if (use.negated && listed.length > 1) refuse("bad-value", "a list of addresses cannot be negated", word.place);
  const intervals = listed.map(values.intervalsOf);
  if (intervals.includes(undefined)) return opaque(use, "a mask with more than 16 bits of gaps");
  return among(use, field, intervals.flat() as Interval[]);
};

const interfaceName = (field: "input" | "output") => (use: Use, word: Word) => {
  if (word.text === "") refuse("bad-value", "an interface's name cannot be empty", word.place);
  return { kind: "interface", field, pattern: word.text, negated: use.negated, place: use.place } as const;
};

function protocolIs(use: Use, word: Word): Condition | undefined {
  const number = parsedWord(word, values.parseProtocol);
  if (number !== 0) return among(use, "protocol", [exactly(number)]);
  return use.negated ? refuse("bad-value", "no packet is of another protocol than `all`", use.place) : undefined;
}

/** Without a field, either port may be among those listed. */
const ports = (field: Field | undefined, isList: boolean) => (use: Use, word: Word) => {
  const listed = isList
    ? parsedWord(word, (text) => values.parseList(text, values.parsePortRange))
    : [parsedWord(word, values.parsePortRange)];
  if (use.protocol === protocol.dccp || use.protocol === protocol.udplite)
    return opaque(use, "a DCCP or UDP-Lite port");
  if (!portProtocols.includes(use.protocol ?? 0)) {
    refuse("missing-protocol", `${quote(use.name)} needs \`-p tcp\`, \`-p udp\` or \`-p sctp\``, use.place);
  }
  if (field !== undefined) return among(use, field, listed);
  const [inside, outside] = [setOf(listed), complement("sourcePort", setOf(listed))];
  if (use.negated) return header(use, { sourcePort: outside, destinationPort: outside });
  return header(use, { sourcePort: inside }, { sourcePort: outside, destinationPort: inside });
};

const addressRange = (field: Field) => (use: Use, word: Word) =>
  among(use, field, [parsedWord(word, values.parseAddressRange)]);

function icmp(use: Use, word: Word): Condition | undefined {
  const { type, code } = parsedWord(word, values.parseIcmp);
  if (type.low === 255) return use.negated ? header(use) : undefined; // To the kernel, type 255 is `any`.
  if (code === undefined) return among(use, "icmpType", [type]);
  if (!use.negated) return header(use, { icmpType: [type], icmpCode: [code] });
  const otherCode = { icmpType: [type], icmpCode: complement("icmpCode", [code]) };
  return header(use, { icmpType: complement("icmpType", [type]) }, otherCode);
}

function state({ negated, place }: Use, word: Word): Condition {
  return { kind: "state", states: parsedWord(word, values.parseStates), negated, place };
}

function mark({ negated, place }: Use, word: Word): Condition {
  return { kind: "mark", ...parsedWord(word, values.parseBits), negated, place };
}

function tcpFlags({ args, negated, place }: Use): Condition {
  // Without arguments it is `--syn`: of FIN, SYN, RST and ACK, only SYN is set.
  const [examined = 23, set = 2] = args.map((word) => parsedWord(word, values.parseTcpFlags));
  return { kind: "tcp-flags", examined, set, negated, place };
}

const transports = ["tcp", "udp", "sctp", "dccp"];
const multiport = ["multiport", "mport"];
const otherConntrack =
  "proto origsrc origdst replsrc repldst origsrcport origdstport replsrcport repldstport status expire dir";

export const matchOptions: readonly MatchOption[] = [
  { names: ["-p", "--protocol"], arity: 1, condition: protocolIs },
  { names: ["-s", "--source", "--src"], arity: 1, condition: address("source") },
  { names: ["-d", "--destination", "--dst"], arity: 1, condition: address("destination") },
  { names: ["-i", "--in-interface"], arity: 1, condition: interfaceName("input") },
  { names: ["-o", "--out-interface"], arity: 1, condition: interfaceName("output") },
  { names: ["-f", "--fragment"], arity: 0, condition: (use) => opaque(use) },
  { names: ["-c", "--set-counters"], arity: 2, condition: () => undefined },
  { names: ["-4", "--ipv4"], arity: 0, condition: () => undefined },
  { names: ["--comment"], modules: ["comment"], arity: 1, condition: () => undefined },
  { names: ["--sport", "--source-port"], modules: transports, arity: 1, condition: ports("sourcePort", false) },
  {
    names: ["--dport", "--destination-port"],
    modules: transports,
    arity: 1,
    condition: ports("destinationPort", false),
  },
  // iptables takes any unambiguous start of an option, so `--dport` after `-m multiport` is `--dports`.
  {
    names: ["--sports", "--source-ports", "--sport", "--source-port"],
    modules: multiport,
    arity: 1,
    condition: ports("sourcePort", true),
  },
  {
    names: ["--dports", "--destination-ports", "--dport", "--destination-port"],
    modules: multiport,
    arity: 1,
    condition: ports("destinationPort", true),
  },
  { names: ["--ports", "--port"], modules: multiport, arity: 1, condition: ports(undefined, true) },
  { names: ["--src-range"], modules: ["iprange"], arity: 1, condition: addressRange("source") },
  { names: ["--dst-range"], modules: ["iprange"], arity: 1, condition: addressRange("destination") },
  { names: ["--icmp-type"], modules: ["icmp"], arity: 1, condition: icmp },
  { names: ["--state"], modules: ["state"], arity: 1, condition: state },
  { names: ["--ctstate"], modules: ["conntrack"], arity: 1, condition: state },
  { names: ["--mark"], modules: ["mark"], arity: 1, condition: mark },
  { names: ["--tcp-flags"], modules: ["tcp"], arity: 2, condition: tcpFlags },
  { names: ["--syn"], modules: ["tcp"], arity: 0, condition: tcpFlags },
  { names: ["--tcp-option"], modules: ["tcp"], arity: 1, condition: (use) => opaque(use) },
  { names: ["--chunk-types"], modules: ["sctp"], arity: 2, condition: (use) => opaque(use) },
  { names: ["--dccp-types", "--dccp-option"], modules: ["dccp"], arity: 1, condition: (use) => opaque(use) },
  {
    names: otherConntrack.split(" ").map((name) => `--ct${name}`),
    modules: ["conntrack"],
    arity: 1,
    condition: (use) => opaque(use),
  },
];

/** Any other module is opaque, whatever its options. */
export const knownModules: ReadonlySet<string> = new Set(matchOptions.flatMap(({ modules = [] }) => modules));
