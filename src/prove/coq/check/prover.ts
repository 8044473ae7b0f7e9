// A live Coq that is asked about one obligation after another, of one program or of a changing one.
import { textOf } from "../../../source/position.ts";
import type { CoqDocument, Obligation } from "../document.ts";
import { CoqError, requireCoq } from "../installation.ts";
import { type KeptText, nothingKept } from "../kept/keep.ts";
import { generatedText, type Part, partsOf } from "../kept/print.ts";
import { type Attempt, attemptAutomatically, attemptByHand } from "./attempt.ts";
import { admit, libraryOf, runHelper } from "./prove.ts";
import { Session } from "./session.ts";
import { defaultTimeoutSeconds } from "./verdict.ts";

export interface Question {
  /** It may be a fraction. */
  readonly seconds?: number;
  /** Interrupts Coq, and makes the question reject. The prover stays of use. */
  readonly signal?: AbortSignal | undefined;
  /** Hand proofs and helpers, from `keepProofs` on the same document. */
  readonly kept?: KeptText;
  /** False spares the work of finding the goals that are left. */
  readonly goals?: boolean;
}

/** Coq starts at the first question. Questions are answered in turn. Call `close` at the end. */
export class Prover {
  private readonly session: Session;
  private readonly seconds: number;
  /** The parts that Coq has been told, each with the depth of the session after it. */
  private told: { readonly key: string; readonly depth: number }[] = [];
  private queue: Promise<unknown> = Promise.resolve();

  /** Throws `CoqError` where Coq is missing. */
  constructor(timeoutSeconds: number = defaultTimeoutSeconds) {
    this.session = new Session(requireCoq("repl"), timeoutSeconds);
    this.seconds = timeoutSeconds;
  }

  /**
   * Tries `obligation`, taking all that stands before it in `document` for granted: so `closed` is no verdict. Coq goes
   * back only to the first block that differs from those of the last question.
   */
  attempt(document: CoqDocument, obligation: Obligation, question: Question = {}): Promise<Attempt> {
    const { seconds = this.seconds, signal, kept = nothingKept, goals = true } = question;
    return this.inTurn(signal, async () => {
      const parts = partsOf(document, kept);
      if (!parts.includes(obligation)) throw new Error(`${obligation.name} is no obligation of this document`);
      await this.reach(document, parts.slice(0, parts.indexOf(obligation)), kept, seconds);
      const [statement, item] = [generatedText(obligation), kept.proofs.get(obligation)];
      if (item !== undefined && kept.refused.has(item)) return { outcome: "open", goals: [] };
      const attempt = await (item === undefined
        ? attemptAutomatically(this.session, statement, seconds, { wantsGoals: goals })
        : attemptByHand(this.session, statement, item, seconds));
      if (attempt.outcome === "closed") this.told.push({ key: statement, depth: this.session.depth });
      return attempt;
    });
  }

  /** Lends the session to a whole check, which takes nothing from earlier questions but the library. */
  lend<T>(signal: AbortSignal | undefined, work: (session: Session) => Promise<T>): Promise<T> {
    return this.inTurn(signal, () => {
      this.told = [];
      return work(this.session);
    });
  }

  close(): void {
    this.session.close();
  }

  private inTurn<T>(signal: AbortSignal | undefined, work: () => Promise<T>): Promise<T> {
    const turn = this.queue.then(async () => {
      signal?.throwIfAborted();
      this.session.signal = signal;
      try {
        return await work();
      } catch (thrown) {
        if (thrown instanceof CoqError) {
          this.session.forget();
          this.told = [];
        }
        throw thrown;
      }
    });
    this.queue = turn.catch(() => {});
    return turn;
  }

  private async reach(document: CoqDocument, parts: readonly Part[], kept: KeptText, seconds: number): Promise<void> {
    const { session } = this;
    const wanted = parts.filter((part) => part.kind !== "probe");
    const keys = wanted.map((part) => (part.kind === "helper" ? textOf(part.item.span) : generatedText(part)));
    const differs = this.told.findIndex(({ key }, index) => key !== keys[index]);
    if (differs !== -1) this.told.length = differs;
    const last = this.told.at(-1);
    await (last === undefined ? Session.begin([session], libraryOf(document)) : session.rewind(last.depth));
    for (const part of wanted.slice(this.told.length)) {
      if (part.kind === "helper") await runHelper(session, part.item, kept, seconds);
      else if (part.kind === "obligation") await admit(session, part);
      else if (part.kind !== "library") await session.state(part.text);
      this.told.push({ key: keys[this.told.length] as string, depth: session.depth });
    }
  }
}
