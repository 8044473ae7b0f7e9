import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { execa, type ResultPromise } from "execa";
import { type Coq, CoqError, installHint } from "../installation.ts";

export interface Reply {
  readonly outcome: "accepted" | "rejected" | "timeout";
  /** How many of the sentences Coq got through. */
  readonly passed: number;
  /** What Coq printed. Kept tactics can print anything, so it is evidence only where none of them ran. */
  readonly output: string;
  readonly error: string;
}

/** For text that is not a search for a proof: it is slow only on a machine that is. */
export const patientSeconds = 900;

const longestTimerMs = 2 ** 31 - 1;
const longestOutput = 16 << 20;
const settings = "Set Printing Width 100.\nSet Printing Depth 100000.\n";

/** The message that follows any warnings, up to the next prompt. */
function errorIn(stderr: string): string | undefined {
  const start = stderr.search(/^(Error|Anomaly)\b/m);
  return start === -1
    ? undefined
    : stderr
        .slice(start)
        .split(/^\S+ < /m)[0]
        ?.replace(/^Error:/, "")
        .trim();
}

/**
 * A Coq toplevel. Each request is `Load`ed from a file, so Coq takes all of it or none, and lives on after an error.
 * One that runs out of time is killed; the next request starts another and repeats what had been accepted.
 */
export class Session {
  private readonly coq: Coq;
  private readonly folder = mkdtempSync(join(tmpdir(), "vcgen-"));
  /** Marks progress in Coq's output. Kept text cannot know it, and so cannot print it. */
  private readonly secret = `vcgen_${randomBytes(12).toString("hex")}`;
  private readonly accepted: string[] = [];
  private toplevel: ResultPromise | undefined;
  private requests = 0;
  private closed = false;

  constructor(coq: Coq) {
    this.coq = coq;
  }

  /** Adds `sentences` to what Coq knows, if it accepts them all. */
  async extend(sentences: readonly string[], seconds: number): Promise<Reply> {
    const reply = await this.ask(sentences, seconds);
    if (reply.outcome === "accepted") this.accepted.push(sentences.join("\n"));
    return reply;
  }

  /** For sentences that leave nothing behind that is needed later. */
  async ask(sentences: readonly string[], seconds: number): Promise<Reply> {
    if (this.toplevel === undefined) {
      const replay = await this.load([settings, ...this.accepted], patientSeconds);
      if (replay.outcome !== "accepted") throw new CoqError(`Coq did not start: ${replay.error}`, installHint);
    }
    return this.load(sentences, seconds);
  }

  /** A name that no other text can have declared. */
  freshName(): string {
    return `${this.secret}_name${this.requests++}`;
  }

  close(): void {
    this.closed = true;
    this.kill();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  private kill(): void {
    this.toplevel?.kill("SIGKILL");
    for (const stream of this.toplevel?.stdio ?? []) stream?.destroy();
    this.toplevel = undefined;
  }

  private async load(sentences: readonly string[], seconds: number): Promise<Reply> {
    if (this.closed) throw new CoqError("the check was stopped", "run it again");
    const [step, end] = [`${this.secret}_step`, `${this.secret}_end${this.requests++}_`];
    writeFileSync(join(this.folder, "request.v"), sentences.map((each) => `${each}\nLocate ${step}.\n`).join(""));
    // The first query answers on standard output, and the second fails on standard error: both streams are then complete.
    const { ending, stdout, stderr } = await this.exchange(
      `Load "./request.v".\nLocate ${end}.\nCheck ${end}.\n`,
      end,
      seconds,
    );
    const passed = stdout.split(step).length - 1;
    const output = stdout.replace(new RegExp(`^.*${this.secret}.*\\n?`, "gm"), "");
    if (ending === "timeout") return { outcome: "timeout", passed, output, error: `no answer in ${seconds} s` };
    if (ending === "exit") {
      return {
        outcome: "rejected",
        passed,
        output,
        error: `Coq stopped, perhaps for lack of memory. ${stderr}`.trim(),
      };
    }
    const error = errorIn(stderr.slice(0, stderr.indexOf(end)));
    const outcome = passed === sentences.length && error === undefined ? "accepted" : "rejected";
    return { outcome, passed, output, error: error ?? "" };
  }

  private exchange(input: string, end: string, seconds: number) {
    const options = { cwd: this.folder, buffer: false, reject: false } as const;
    const toplevel = this.toplevel ?? execa(this.coq.command, [...this.coq.args, "-q"], options);
    this.toplevel = toplevel;
    return new Promise<{ ending: "answer" | "timeout" | "exit"; stdout: string; stderr: string }>((resolve) => {
      const text = { stdout: "", stderr: "" };
      const waiting = new Set(["stdout", "stderr"] as const);
      const finish = (ending: "answer" | "timeout" | "exit"): void => {
        clearTimeout(timer);
        for (const undo of listeners) undo();
        toplevel.off("close", onExit).off("error", onExit);
        if (ending !== "answer") this.kill();
        resolve({ ending, ...text });
      };
      const onExit = (): void => finish("exit");
      const timer = setTimeout(() => finish("timeout"), Math.min(seconds * 1000, longestTimerMs));
      const listeners = [...waiting].map((name) => {
        // Coq quotes the failed query before it says why, so the last line is the one that says "not found".
        const last =
          name === "stdout" ? new RegExp(end) : new RegExp(`${end}\\s+was\\s+not\\s+found.*?environment\\.`, "s");
        let tail = "";
        const listen = (chunk: string): void => {
          if (text[name].length < longestOutput) text[name] += chunk;
          tail = tail.slice(-300) + chunk;
          if (last.test(tail) && waiting.delete(name) && waiting.size === 0) finish("answer");
        };
        toplevel[name]?.setEncoding("utf8").on("data", listen);
        return () => toplevel[name]?.off("data", listen);
      });
      toplevel.on("close", onExit).on("error", onExit);
      if (toplevel.exitCode !== null || toplevel.signalCode !== null) onExit();
      else toplevel.stdin?.write(input);
    });
  }
}
