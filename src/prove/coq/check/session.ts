// What one Coq knows: a stack of accepted texts, which can be extended, asked about, and taken back.
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { type Coq, CoqError, installHint, throwIfLibraryMissing } from "../installation.ts";
import { type CompiledLibrary, compiledLibrary } from "../library-cache.ts";
import { temporaryFolder } from "../process.ts";
import { Toplevel } from "./toplevel.ts";
import { defaultTimeoutSeconds } from "./verdict.ts";

export interface Reply {
  readonly outcome: "accepted" | "rejected" | "timeout";
  /** How many of the sentences Coq got through. */
  readonly passed: number;
  /** What Coq printed. Kept tactics can print anything, so it is evidence only where none of them ran. */
  readonly output: string;
  readonly error: string;
}

interface Step {
  /** A name that is declared just before the step, so that `Reset` can go back to there. */
  readonly mark: string;
  readonly sentences: readonly string[];
}

const settings = ["Set Printing Width 100.", "Set Printing Depth 100000."];
const leastStartSeconds = 5;
/** Coq keeps every state that it has left, so one that has gone back this often is started anew. */
const mostRewinds = 500;

/** The message that follows any warnings, up to the next prompt. */
function errorIn(stderr: string): string | undefined {
  const start = stderr.search(/^(\S+ < )*(Error|Anomaly)\b/m);
  if (start === -1) return undefined;
  const [message = ""] = stderr
    .slice(start)
    .replace(/^(\S+ < )*(Error:)?/, "")
    .split(/^\S+ < /m);
  return message.trim();
}

/**
 * Each request is `Load`ed from a file, so Coq takes all of it or none, and lives on after an error. One that runs out
 * of time is interrupted. If Coq has to be killed for that, the next request starts another and repeats the stack.
 */
export class Session {
  /** For text that is not a search for a proof: it is slow only on a machine that is. */
  readonly patientSeconds: number;
  /** When it aborts, the request in hand is interrupted and rejects. The session stays of use. */
  signal: AbortSignal | undefined;
  /** How long Coq took to start and greet us: a measure of the machine and its load. */
  greetingSeconds = 0;
  private readonly startSeconds: number;
  private readonly coq: Coq;
  private readonly folder = temporaryFolder();
  /** Marks progress in Coq's output. Kept text cannot know it, and so cannot print it. */
  private readonly secret = `vcgen_${randomBytes(12).toString("hex")}`;
  private readonly closing = new AbortController();
  private readonly steps: Step[] = [];
  private toplevel: Toplevel | undefined;
  /** The text that the first step stands for. */
  private library: string | undefined;
  private names = 0;
  private rewinds = 0;

  constructor(coq: Coq, timeoutSeconds: number = defaultTimeoutSeconds) {
    this.coq = coq;
    this.startSeconds = Math.max(leastStartSeconds, timeoutSeconds);
    this.patientSeconds = Math.max(defaultTimeoutSeconds, 15 * timeoutSeconds);
  }

  /**
   * Leaves each session knowing our library and no more. It is compiled once for all, or comes from the cache.
   * `meanwhile` is work of our own, to do while Coq loads it.
   */
  static async begin(sessions: readonly Session[], library: string, meanwhile = (): void => {}): Promise<void> {
    const stale = sessions.filter((session) => session.library !== library);
    for (const session of stale) session.forget();
    const [first] = stale;
    const [compiled] = await Promise.all([
      first && compiledLibrary(library, { seconds: first.patientSeconds, signal: first.closing.signal }),
      ...sessions.map((session) => (stale.includes(session) ? session.running() : session.rewind(1))),
    ]);
    await Promise.all([...stale.map((session) => session.install(library, compiled)), setImmediate().then(meanwhile)]);
  }

  /** How many texts it has accepted. */
  get depth(): number {
    return this.steps.length;
  }

  /** Adds `sentences` to what Coq knows, if it accepts them all. `enough` ends the time early. */
  async extend(sentences: readonly string[], seconds: number, enough?: AbortSignal): Promise<Reply> {
    const step = { mark: this.freshName(), sentences };
    const reply = await this.request(step, seconds, enough);
    if (reply.outcome === "accepted") this.steps.push(step);
    return reply;
  }

  /** For sentences that leave nothing behind that is needed later. */
  ask(sentences: readonly string[], seconds: number): Promise<Reply> {
    return this.request({ mark: this.freshName(), sentences }, seconds);
  }

  /** Adds generated text, which Coq has no reason to refuse. */
  async state(text: string): Promise<void> {
    this.requireAccepted(await this.extend([text], this.patientSeconds));
  }

  /** Takes back all but the first `depth` texts. */
  async rewind(depth: number): Promise<void> {
    const [first] = this.steps.splice(depth);
    const { toplevel } = this;
    if (first === undefined || toplevel === undefined || toplevel.isKilled) return;
    if (++this.rewinds % mostRewinds === 0) return toplevel.kill();
    const { interrupted, stderr } = await toplevel.exchange(`Reset ${first.mark}.`, this.patientSeconds);
    if (interrupted || errorIn(stderr) !== undefined) toplevel.kill();
  }

  /** A name that no other text can have declared. */
  freshName(): string {
    return `${this.secret}_name${this.names++}`;
  }

  /** Ends Coq and drops all that it knew. The next request starts another. */
  forget(): void {
    this.toplevel?.kill();
    this.steps.length = 0;
    this.library = undefined;
  }

  close(): void {
    this.closing.abort(new CoqError("the check was stopped", "run it again"));
    this.forget();
    this.folder.remove();
  }

  private async install(library: string, compiled: CompiledLibrary | undefined): Promise<void> {
    this.closing.signal.throwIfAborted();
    if (compiled !== undefined) writeFileSync(join(this.folder.path, compiled.file), compiled.bytes);
    for (const text of [...(compiled ? [compiled.sentence] : []), library]) {
      const step = { mark: this.freshName(), sentences: [text] };
      const reply = await this.load(await this.running(), step, this.patientSeconds);
      if (reply.outcome === "rejected" && text !== library) {
        compiled?.discard();
        continue;
      }
      this.requireAccepted(reply);
      this.steps.push(step);
      this.library = library;
      return;
    }
  }

  private requireAccepted({ outcome, error }: Reply): void {
    if (outcome === "accepted") return;
    if (outcome === "timeout") throw new CoqError(`Coq hangs: ${error}`, "if the machine is slow, raise --timeout");
    throwIfLibraryMissing(error);
    const hint =
      "unless a kept hint or a limit of the machine is the cause, this is a bug; coqc on the generated file shows where";
    throw new CoqError(`Coq refused generated text: ${error}`, hint);
  }

  private async request(step: Step, seconds: number, enough?: AbortSignal): Promise<Reply> {
    const toplevel = await this.running();
    const { signal } = this;
    signal?.throwIfAborted();
    const either = signal && enough ? AbortSignal.any([signal, enough]) : (signal ?? enough);
    const reply = await this.load(toplevel, step, seconds, either);
    if (reply.outcome === "timeout") signal?.throwIfAborted();
    return reply;
  }

  private async running(): Promise<Toplevel> {
    this.closing.signal.throwIfAborted();
    if (this.toplevel?.isKilled === false) return this.toplevel;
    const toplevel = new Toplevel(this.coq, this.folder);
    this.toplevel = toplevel;
    const start = performance.now();
    const greeting = await this.load(toplevel, { mark: this.freshName(), sentences: settings }, this.startSeconds);
    if (greeting.outcome !== "accepted") {
      toplevel.kill();
      throw new CoqError(`Coq did not start: ${greeting.error}`, `if it does not work by itself, ${installHint}`);
    }
    this.greetingSeconds = (performance.now() - start) / 1000;
    for (const step of this.steps) this.requireAccepted(await this.load(toplevel, step, this.patientSeconds));
    return toplevel;
  }

  private async load(
    toplevel: Toplevel,
    { mark, sentences }: Step,
    seconds: number,
    signal?: AbortSignal,
  ): Promise<Reply> {
    this.closing.signal.throwIfAborted();
    const step = `${this.secret}_step`;
    writeFileSync(join(this.folder.path, "request.v"), sentences.map((each) => `${each}\nLocate ${step}.\n`).join(""));
    const input = `Definition ${mark} := Prop.\nLoad "./request.v".`;
    const { interrupted, stdout, stderr } = await toplevel.exchange(input, seconds, signal);
    this.closing.signal.throwIfAborted();
    const passed = stdout.split(step).length - 1;
    const output = stdout.replace(new RegExp(`^.*${this.secret}.*\\n?`, "gm"), "");
    if (interrupted) {
      // Only an interrupt in the middle of the request is sure to have undone it.
      if (passed === sentences.length || !stdout.includes(mark)) toplevel.kill();
      return { outcome: "timeout", passed, output, error: `no answer in ${seconds} s` };
    }
    const error = errorIn(stderr);
    if (error !== undefined) return { outcome: "rejected", passed, output, error };
    if (passed === sentences.length) return { outcome: "accepted", passed, output, error: "" };
    toplevel.kill();
    throw new CoqError("Coq's answer makes no sense", `if it does not work by itself, ${installHint}`);
  }
}
