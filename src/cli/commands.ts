// The command table. A command's module is loaded only when it runs, so that none pays for the start-up of the others.
import type { Command } from "commander";

interface Entry {
  readonly summary: string;
  load(): Promise<{ register(program: Command): void }>;
}

export const commands: Readonly<Record<string, Entry>> = {
  generate: { summary: "write the Coq file", load: () => import("./generate.ts") },
  check: { summary: "prove every claim, or say why not", load: () => import("./check.ts") },
  infer: { summary: "find the invariants that the claims need", load: () => import("./infer.ts") },
  library: { summary: "write the Coq library that --library requires", load: () => import("./library.ts") },
  types: { summary: "print the inferred declarations", load: () => import("./types.ts") },
  run: { summary: "simulate a network, and check the run against the claims", load: () => import("./run.ts") },
  experiment: {
    summary: "play many trials of a scenario, and plot their means",
    load: () => import("./experiment.ts"),
  },
  compile: { summary: "write one node as a JavaScript module", load: () => import("./compile.ts") },
  monitor: { summary: "check a recorded trace against the claims", load: () => import("./monitor.ts") },
  witness: { summary: "prove in Coq that a small trace is a run", load: () => import("./witness.ts") },
  attack: { summary: "search for a run that breaks a claim", load: () => import("./attack.ts") },
  mutate: { summary: "show which parts of the rules the claims need", load: () => import("./mutate.ts") },
  report: { summary: "draw a trace as one HTML page", load: () => import("./report.ts") },
  lsp: { summary: "serve an editor, as a language server", load: () => import("./lsp.ts") },
  route: { summary: "work with a routing table", load: () => import("./route.ts") },
  packet: { summary: "trace one packet through a Linux router", load: () => import("./packet.ts") },
  openflow: { summary: "translate a Linux router to a flow table", load: () => import("./openflow.ts") },
};
