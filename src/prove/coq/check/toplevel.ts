// One running `coqtop`, and the exchange of one piece of input for all that it prints in answer.
import { randomBytes } from "node:crypto";
import type { Coq } from "../installation.ts";
import {
  after,
  type CoqProcess,
  longestOutput,
  startCoq,
  stopped,
  type TemporaryFolder,
  withPlainLines,
} from "../process.ts";

export interface Answer {
  /** Coq was stopped, by the clock or the signal. If it did not heed that in good order, it is no longer alive. */
  readonly interrupted: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** How long Coq may take to heed an interrupt. */
const graceSeconds = 2;

export class Toplevel {
  private readonly process: CoqProcess;
  private readonly secret = `vcgen_${randomBytes(12).toString("hex")}`;
  private exchanges = 0;
  private killed = false;
  /** How it ended, once it has. */
  private ending: string | undefined;
  private onEnd = (): void => {};

  constructor(coq: Coq, folder: TemporaryFolder) {
    this.process = startCoq(coq, ["-q"], folder);
    void this.process.ended.then(({ how }) => {
      this.ending = how;
      this.onEnd();
    });
  }

  get isKilled(): boolean {
    return this.killed;
  }

  kill(): void {
    this.killed = true;
    this.process.kill();
    this.onEnd();
  }

  /** Throws `CoqError` if Coq ends without our having asked it to. */
  exchange(input: string, seconds: number, signal?: AbortSignal): Promise<Answer> {
    const { child } = this.process;
    const end = `${this.secret}_end${this.exchanges++}_`;
    return new Promise((resolve, reject) => {
      const text = { stdout: "", stderr: "" };
      const waiting = new Set(["stdout", "stderr"] as const);
      let interrupted = false;
      let isOver = false;
      // If our own thread was busy, the answer may be waiting in the pipe when the time is up.
      const afterReading = (limit: number, action: () => void): NodeJS.Timeout =>
        after(limit, () => setImmediate(() => isOver || action()));
      const finish = (): void => {
        isOver = true;
        clearTimeout(timer);
        signal?.removeEventListener("abort", interrupt);
        for (const undo of listeners) undo();
        this.onEnd = () => {};
        const [stdout = "", stderr = ""] = [text.stdout, text.stderr].map((all) => upTo(end, withPlainLines(all)));
        if (this.ending !== undefined && !interrupted && !this.killed) {
          reject(stopped(this.ending, stderr));
          return;
        }
        // An interrupt that Coq has not yet met would strike the next input.
        if (interrupted && (waiting.size > 0 || !stderr.includes("User interrupt"))) this.kill();
        resolve({ interrupted: interrupted || this.killed, stdout, stderr });
      };
      const interrupt = (): void => {
        if (interrupted) return;
        interrupted = true;
        clearTimeout(timer);
        timer = afterReading(graceSeconds, finish);
        child.kill("SIGINT");
      };
      let timer = afterReading(seconds, interrupt);
      const listeners = [...waiting].map((name) => {
        // Coq quotes the failed query before it says why, so the last line is the one that says "not found".
        const last = new RegExp(name === "stdout" ? end : `${end}\\s+was\\s+not\\s+found.*?environment\\.`, "s");
        let tail = "";
        const listen = (chunk: string): void => {
          if (text[name].length < longestOutput) text[name] += chunk;
          tail = tail.slice(-300) + chunk;
          if (last.test(tail) && waiting.delete(name) && waiting.size === 0) finish();
        };
        child[name].on("data", listen);
        return () => child[name].off("data", listen);
      });
      signal?.addEventListener("abort", interrupt);
      this.onEnd = finish;
      if (this.ending !== undefined || this.killed) return finish();
      // The first query answers on standard output, and the second fails on standard error: both are then complete.
      child.stdin.write(`${input}\nLocate ${end}.\nCheck ${end}.\n`);
    });
  }
}

/** Without the line in which `mark` first stands, and all after it. */
function upTo(mark: string, text: string): string {
  const at = text.indexOf(mark);
  return at === -1 ? text : text.slice(0, text.lastIndexOf("\n", at) + 1);
}
