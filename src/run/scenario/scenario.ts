import type { Program } from "../../core/program.ts";
import type { Term } from "../../core/term.ts";
import type { Type } from "../../core/type.ts";
import type { Scalar } from "../../core/value.ts";
import type { Device, DeviceSettings } from "../../dataplane/router/device.ts";
import type { Span } from "../../source/position.ts";
import type { Part } from "./part.ts";

/** A typed scenario. It holds no value of any pool, so any number of networks can be built from it. */
export interface Scenario {
  /** All of them, with those that the links and actions name. They start in this order. */
  readonly nodes: readonly string[];
  readonly attackers: readonly Attacker[];
  /** Where given, a node sends only to its neighbours. Each link works both ways. */
  readonly links?: readonly (readonly [string, string])[];
  /** Each `(node, node, key)` relation holds all public keys, and each `(node, key)` one a node's private key. */
  readonly pki: readonly string[];
  readonly seed?: number;
  readonly until?: number;
  /** The range of the seeded delays of links, in milliseconds. */
  readonly delay?: { readonly least: number; readonly most: number };
  readonly linkDelays: readonly { readonly from: string; readonly to: string; readonly ms: number }[];
  /** Inputs in bulk, from a topology or a routing table. They are given before any action. */
  readonly tables: readonly GivenTable[];
  readonly routers: readonly Router[];
  /** Those of one millisecond happen in this order, after its messages have arrived. */
  readonly actions: readonly Action[];
}

export interface Attacker {
  readonly node: string;
  readonly runs?: { readonly path: string; readonly program: Program };
}

export interface Action {
  readonly kind: "insert" | "delete" | "send";
  readonly at: number;
  /** The attacker that makes a `send`. */
  readonly sender?: string;
  readonly relation: string;
  /** Ground terms, the location first. */
  readonly args: readonly Term[];
  /** It is done at each of these nodes, and the location in `args` is blank. */
  readonly holders?: "all" | Part<string>;
  readonly span?: Span;
}

export interface GivenTable {
  readonly relation: string;
  /** Those of the rows as they stand here; a `dynamic` column of the relation tags its values with them. */
  readonly types: readonly Type[];
  readonly rows: Part<readonly Scalar[]>;
  /** Every node holds each row, and their locations are blank. */
  readonly everywhere?: true;
}

/** For each row of `arrives` that the device forwards, the node is given a row of `forwards`. */
export interface Router {
  readonly node: string;
  readonly arrives: string;
  readonly forwards: string;
  readonly settings: DeviceSettings;
  readonly device: Device;
}

export const emptyScenario: Scenario = {
  nodes: [],
  attackers: [],
  pki: [],
  linkDelays: [],
  tables: [],
  routers: [],
  actions: [],
};

/** Keys and seals that a run makes start with one of these. Any other text is a secret, or verifies under no key. */
export const reservedPrefix = /^(public|private|sig|mac):/;

export const defaultSeed = 1;

/**
 * Unequal delays make a node choose routes that better ones soon replace. That exercises a protocol well, but on a
 * large graph it is most of the work.
 */
export function defaultDelay({ links = [] }: Scenario): { least: number; most: number } {
  return { least: 10, most: links.length > 10_000 ? 10 : 19 };
}

/** How long a program whose timers never end runs on after the scenario's last action. */
export const defaultTimedRunMs = 60_000;
