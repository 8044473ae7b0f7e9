// Keeps the reader's choice in the page's address, so that reloading, Back and a copied link give the same view.
import { type Choice, scopes } from "./view.ts";

/** Browsers refuse a page that changes its address too often, as a held key would. */
const quietMs = 350;

function print(choice: Choice): string {
  const fields = Object.entries(choice).filter(([, value]) => value !== undefined);
  return `#${fields.map(([name, value]) => `${name}=${encodeURIComponent(String(value)).replaceAll("%2C", ",")}`).join("&")}`;
}

/** An address is anyone's text: a field that makes no sense is left out. */
function parse(hash: string): Choice | undefined {
  const fields = new URLSearchParams(hash.slice(1));
  const numbers = (name: string): number[] | undefined => {
    const all = fields.get(name)?.split(",").map(Number);
    return all?.every(Number.isFinite) ? all : undefined;
  };
  const index = (name: string): number | undefined => numbers(name)?.find((n) => Number.isInteger(n) && n >= 0);
  const oneOf = <T extends string>(name: string, all: readonly T[]) => all.find((each) => each === fields.get(name));
  const position = index("position");
  const [x = 0, y = 0, scale = 0] = numbers("camera") ?? [];
  if (position === undefined) return undefined;
  return {
    position,
    violation: index("violation"),
    asked: index("asked"),
    pinned: index("pinned"),
    watched: fields.get("watched") ?? undefined,
    scope: oneOf("scope", scopes),
    camera: scale > 0 ? [x, y, scale] : undefined,
    moved: numbers("moved"),
    enlarged: oneOf("enlarged", ["sequence", "topology"]),
    theme: oneOf("theme", ["light", "dark"]),
  };
}

/** How many steps back through the history it was that the reader asked "why?". None, if the page was opened so. */
export function jumpsSinceAsking(): number {
  return Number(history.state) || 0;
}

export interface Address {
  read(): Choice | undefined;
  /** A `jump` is a place to come Back from. */
  write(choice: Choice, jump: boolean): void;
}

export function address(onTravel: (choice: Choice | undefined) => void): Address {
  let pending: Choice | undefined;
  let timer: number | undefined;
  const flush = (): void => {
    if (pending !== undefined) history.replaceState(history.state, "", print(pending));
    timer = pending === undefined ? undefined : window.setTimeout(flush, quietMs);
    pending = undefined;
  };
  addEventListener("popstate", () => {
    pending = undefined;
    onTravel(parse(location.hash));
  });
  return {
    read: () => parse(location.hash),
    write(choice, jump) {
      if (jump) {
        clearTimeout(timer);
        flush();
        const since = jumpsSinceAsking();
        const isSameQuestion = choice.asked === parse(location.hash)?.asked;
        history.pushState(isSameQuestion ? since && since + 1 : 1, "", print(choice));
        return;
      }
      pending = choice;
      if (timer === undefined) flush();
    },
  };
}
