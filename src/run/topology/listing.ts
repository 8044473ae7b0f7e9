// What each reader gives: a file's links as it lists them, before a weight is chosen and parallel links are merged.
import type { Diagnostic } from "../../source/diagnostic.ts";
import type { Span } from "../../source/position.ts";
import type { Link } from "./topology.ts";

export interface ListedLink extends Omit<Link, "weight"> {
  readonly span: Span;
  /** The text of each attribute that it has, by name. */
  readonly attributes?: ReadonlyMap<string, string>;
}

export interface Listing {
  readonly format: string;
  /** Those that the file declares apart from its links. */
  readonly nodes?: readonly string[];
  readonly links: readonly ListedLink[];
  /** The attribute that is the weight by its position, if none is by its name. */
  readonly thirdColumn?: string | undefined;
  /** A point between digits may separate thousands, as in a spreadsheet that separates cells with semicolons. */
  readonly groupsDigits?: boolean;
  /** The choices that the reader made, for the line that says how the file was read. */
  readonly remarks?: readonly string[];
  readonly warnings?: readonly Diagnostic[];
}
