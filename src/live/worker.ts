// The thread that checks. A search for an attack does not yield for seconds, and an editor cannot wait so long.
import type { MessagePort } from "node:worker_threads";
import type { Program } from "../core/program.ts";
import { Memory } from "../prove/coq/check/memory.ts";
import { Prover } from "../prove/coq/check/prover.ts";
import type { ObligationVerdict, ProgramVerdict, Status } from "../prove/coq/check/verdict.ts";
import type { Obligation } from "../prove/coq/document.ts";
import { CoqError } from "../prove/coq/installation.ts";
import { type Diagnostic, error, InputError, type Note, resultOf } from "../source/diagnostic.ts";
import type { Span } from "../source/position.ts";
import { diskReader, type Reader } from "../source/read.ts";
import { attackNote, Refuter } from "../verify/falsehood.ts";
import { verify } from "../verify/verify.ts";

export interface Settings {
  readonly certified?: boolean | undefined;
  readonly infer?: boolean | undefined;
  readonly coqGoals?: boolean | undefined;
  /** For each obligation. */
  readonly timeoutSeconds?: number | undefined;
  /** Gives the functions that have no body. */
  loadFunctions(): Promise<Record<string, unknown>>;
}

/** News of one obligation. A later step of the same name replaces it. */
export interface Step {
  readonly name: string;
  readonly span: Span;
  /** Coq's `Qed` leaves it `pending`: it may yet rest on a proof that fails, or on assumptions that no run keeps. */
  readonly status: Status | "pending";
  readonly verdict?: ObligationVerdict;
  /** Before the verdict of one that has failed: an attack that a short search has found. */
  readonly attack?: Note;
}

export type Order =
  | { readonly kind: "check"; readonly id: number; readonly program: Program }
  | { readonly kind: "cancel"; readonly id: number }
  | { readonly kind: "close" };

export type Answer = { readonly id: number } & (
  | { readonly kind: "step"; readonly step: Step }
  | { readonly kind: "done"; readonly verdict: ProgramVerdict }
  | { readonly kind: "failed"; readonly diagnostics: readonly Diagnostic[] }
);

/** A diagnosis reads the imports again, and an editor's may differ from those on the disk. */
function readerOf({ imports }: Program): Reader {
  const disk = diskReader();
  return (path) => {
    const known = imports.find((file) => file.path === path);
    return known ? resultOf(known) : disk(path);
  };
}

function explain(thrown: unknown): readonly Diagnostic[] {
  if (thrown instanceof InputError) return thrown.diagnostics;
  if (thrown instanceof CoqError) return [error("coq", thrown.message, undefined, { hint: thrown.hint })];
  return [error("internal", `could not finish: ${thrown instanceof Error ? thrown.message : String(thrown)}`)];
}

/** Enough for most attacks on a small protocol, and short enough not to keep Coq waiting for its next proof. */
const glance = { steps: 12_000, seconds: 1 };

export function obey(port: MessagePort, settings: Settings): void {
  const running = new Map<number, AbortController>();
  const memory = new Memory();
  let prover: Prover | undefined;
  const answer = (message: Answer): void => port.postMessage(message);

  const check = async (id: number, program: Program, signal: AbortSignal): Promise<ProgramVerdict> => {
    // Coq may be installed while we wait, so it is looked for until it is found.
    prover ??= new Prover(settings.timeoutSeconds);
    const tell = (step: Step): void => answer({ kind: "step", id, step });
    const functions = await settings.loadFunctions();
    const refuter = new Refuter(program, functions, glance);
    let hasVerdicts = false;
    const lookForAttack = (obligation: Obligation, step: Step): void => {
      if (hasVerdicts || signal.aborted) return;
      try {
        const attack = refuter.isFalse(obligation) ? refuter.attackOn(obligation) : undefined;
        if (attack !== undefined) tell({ ...step, attack: attackNote(attack) });
      } catch {
        // The diagnosis searches again, and says what broke.
      }
    };
    return verify(program, {
      ...settings,
      functions,
      read: readerOf(program),
      prover,
      memory,
      signal,
      onAttempt: (obligation, { outcome }) => {
        const { name, span } = obligation;
        const step: Step = { name, span, status: outcome === "closed" ? "pending" : outcome };
        tell(step);
        // By then Coq is at its next proof, and this thread has nothing to do.
        if (outcome === "open" || outcome === "timeout") setImmediate(lookForAttack, obligation, step);
      },
      onVerdict: (verdict) => {
        hasVerdicts = true;
        tell({ name: verdict.name, span: verdict.span, status: verdict.status, verdict });
      },
    });
  };

  port.on("message", (order: Order) => {
    switch (order.kind) {
      case "check": {
        const [{ id, program }, stop] = [order, new AbortController()];
        running.set(id, stop);
        void check(id, program, stop.signal)
          .then((verdict) => answer({ kind: "done", id, verdict }))
          .catch((thrown) => answer({ kind: "failed", id, diagnostics: explain(thrown) }))
          .finally(() => running.delete(id));
        return;
      }
      case "cancel":
        running.get(order.id)?.abort();
        return;
      case "close":
        for (const stop of running.values()) stop.abort();
        prover?.close();
        port.close();
    }
  });
}
