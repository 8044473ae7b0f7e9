// What the model cannot tell, and the sets of packets that it leaves uncertain.
import type { Place } from "../../source/position.ts";
import type { Region } from "./box.ts";

/** A match or a target whose outcome the model cannot tell. */
export interface Doubt {
  readonly kind: "state" | "tcp-flags" | "mark" | "opaque";
  readonly name: string;
  readonly place: Place;
}

/** A set of packets between two bounds. Without doubts, the two are one. */
export interface Packets {
  readonly possibly: readonly Region[];
  readonly certainly: readonly Region[];
  readonly doubts: readonly Doubt[];
}
