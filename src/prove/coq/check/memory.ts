// What earlier checks have found, so that a later one proves only what can have changed.
import { createHash } from "node:crypto";
import { textOf } from "../../../source/position.ts";
import type { Obligation, Probe } from "../document.ts";
import type { KeptText } from "../kept/keep.ts";
import { generatedText, type Part } from "../kept/print.ts";
import type { Attempt } from "./attempt.ts";
import type { Findings } from "./prove.ts";
import type { Evidence, Vacuity } from "./vacuity.ts";

export interface Remembered {
  readonly attempt: Attempt;
  readonly seconds: number;
  /** Of a closed one: what the audit found that it rests on, and that is not proved. */
  readonly doubts: readonly string[];
}

const mostEntries = 20_000;

function digest(...fields: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(fields)).digest("base64");
}

/**
 * A digest of all that can bear on a proof at some point of a document. An earlier lemma is part of it only once
 * some text has named the lemma, since no tactic can find it otherwise. So an edit to one rule, whose lemmas
 * nothing names, leaves the other rules' keys as they were, unless it changes whether a stage holds.
 */
class Context {
  private readonly kept: KeptText;
  private readonly lemmas = new Map<string, { readonly statement: string; readonly stands: boolean }>();
  private state = "";

  constructor(kept: KeptText) {
    this.kept = kept;
  }

  keyOf(part: Obligation | Probe): string {
    const proof = part.kind === "obligation" ? this.kept.proofs.get(part) : undefined;
    return this.with(generatedText(part), proof ? textOf(proof.span) : "");
  }

  /** `stands` says of a lemma that it is proved outright, and of a helper that Coq took it. */
  pass(part: Part, stands: boolean): void {
    switch (part.kind) {
      case "obligation":
        this.lemmas.set(part.coqName, { statement: generatedText(part), stands });
        return;
      case "helper":
        this.state = this.with(stands, textOf(part.item.span));
        return;
      case "conclusion":
        this.state = this.with(
          part.restsOn.every((name) => this.lemmas.get(name)?.stands),
          part.text,
        );
        return;
      case "library":
      case "text":
        this.state = this.with(part.kind, part.text);
        return;
      case "probe":
        return;
    }
  }

  private with(fact: unknown, text: string): string {
    const words = this.lemmas.size === 0 ? [] : new Set(text.match(/[\w'\u0080-\uffff]+/g));
    return digest(
      this.state,
      fact,
      text,
      [...words].flatMap((word) => this.lemmas.get(word) ?? []),
    );
  }
}

export class Memory {
  readonly attempts = new Map<string, Remembered>();
  readonly probes = new Map<string, Vacuity | undefined>();
}

/** The entries that were used longest ago go first. */
function store<T>(entries: Map<string, T>, key: string, value: T): void {
  entries.delete(key);
  entries.set(key, value);
  if (entries.size > mostEntries) entries.delete(entries.keys().next().value as string);
}

/** One check's use of a memory. It is told of each part in turn, and then of the audit. */
export class Recall {
  private readonly memory: Memory;
  private readonly kept: KeptText;
  private readonly context: Context;
  private readonly parts: Part[] = [];
  private readonly recalled = new Map<Obligation, string>();

  constructor(memory: Memory, kept: KeptText) {
    this.memory = memory;
    this.kept = kept;
    this.context = new Context(kept);
  }

  attempt(obligation: Obligation): Remembered | undefined {
    const key = this.context.keyOf(obligation);
    const remembered = this.memory.attempts.get(key);
    if (remembered !== undefined) this.recalled.set(obligation, key);
    return remembered;
  }

  async probe(probe: Probe, evidence: Evidence, run: () => Promise<Vacuity | undefined>): Promise<Vacuity | undefined> {
    const isKnown = probe.subject.kind === "rule" ? evidence.fired.has(probe.subject.name) : evidence.assumptionsHold;
    const key = digest(this.context.keyOf(probe), isKnown);
    const { probes } = this.memory;
    store(probes, key, probes.has(key) ? probes.get(key) : await run());
    return probes.get(key);
  }

  /** Until the audit, a new proof is taken to stand. */
  pass(part: Part, { attempts, failedHelpers }: Findings): void {
    const tried = part.kind === "obligation" ? attempts.get(part) : undefined;
    const isProved = tried?.attempt.outcome === "closed" && !tried.doubts?.length;
    this.context.pass(part, part.kind === "helper" ? !failedHelpers.has(part.item) : isProved);
    this.parts.push(part);
  }

  /** Remembers the findings. False, and they must not be used, if one was recalled on a belief that the audit upset. */
  settle({ attempts, failedHelpers }: Findings, doubts: ReadonlyMap<Obligation, readonly string[]>): boolean {
    const context = new Context(this.kept);
    for (const part of this.parts) {
      if (part.kind !== "obligation") {
        context.pass(part, part.kind !== "helper" || !failedHelpers.has(part.item));
        continue;
      }
      const key = context.keyOf(part);
      if ((this.recalled.get(part) ?? key) !== key) return false;
      const { attempt, seconds } = attempts.get(part) as Omit<Remembered, "doubts">;
      // A timeout depends on the machine, an attack on the other rules, and a hand proof's failure points into its file.
      const failsAgain = attempt.outcome === "open" && !attempt.isCutShort && !this.kept.proofs.has(part);
      if (attempt.outcome === "closed" || failsAgain)
        store(this.memory.attempts, key, { attempt, seconds, doubts: doubts.get(part) ?? [] });
      context.pass(part, doubts.get(part)?.length === 0);
    }
    return true;
  }
}
