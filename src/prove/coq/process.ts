// Starts Coq's programs so that nothing outlives us: neither they, nor what they start, nor their folders.
import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { atLatestOnExit } from "../../source/cleanup.ts";
import { type Coq, CoqError, installHint } from "./installation.ts";

export interface TemporaryFolder {
  readonly path: string;
  readonly remove: () => void;
}

export function temporaryFolder(parent: string = tmpdir()): TemporaryFolder {
  let path: string;
  try {
    path = mkdtempSync(join(resolve(parent), "vcgen-"));
  } catch (cause) {
    const message = `cannot make a folder for Coq in ${parent}: ${(cause as NodeJS.ErrnoException).code}`;
    throw new CoqError(message, "set TMPDIR to a folder that can be written");
  }
  return { path, remove: atLatestOnExit(() => rmSync(path, { recursive: true, force: true, maxRetries: 3 })) };
}

export interface CoqProcess {
  readonly child: ChildProcessWithoutNullStreams;
  /** How it ended, as in "Coq was killed by SIGKILL". By then its output has been delivered. */
  readonly ended: Promise<{ readonly code: number | null; readonly how: string }>;
  /** Kills it, with all that it started. */
  readonly kill: () => void;
}

// A watcher in Coq's process group waits on a pipe that only we hold open. So it cleans up even after a SIGKILL of us.
const watched = `{ read -r _ <&3; kill -KILL $$; command -p rm -rf -- "$0"; kill -KILL 0; } >/dev/null 2>&1 &
exec "$@" 3<&-`;

/** A child of Coq's may hold its output open after it has gone. */
const lastOutputMs = 1000;

export function startCoq(coq: Coq, args: readonly string[], folder: TemporaryFolder): CoqProcess {
  const line = [...coq.args, ...args];
  const hasGroups = process.platform !== "win32";
  const child = hasGroups
    ? (spawn("/bin/sh", ["-c", watched, folder.path, coq.command, ...line], {
        cwd: folder.path,
        detached: true,
        stdio: ["pipe", "pipe", "pipe", "pipe"],
      }) as ChildProcessWithoutNullStreams)
    : spawn(coq.command, line, { cwd: folder.path, windowsHide: true });
  const kill = atLatestOnExit(() => {
    try {
      if (child.pid !== undefined && hasGroups) process.kill(-child.pid, "SIGKILL");
      else if (child.pid !== undefined && child.exitCode === null)
        spawnSync("taskkill", ["/F", "/T", "/PID", String(child.pid)], { windowsHide: true });
    } catch {
      // The group has already gone.
    }
    for (const stream of child.stdio) stream?.destroy();
  });
  // A write to a Coq that has gone fails; `ended` tells of that.
  for (const stream of child.stdio) stream?.on("error", () => {});
  const outputs = [child.stdout, child.stderr].map((stream) => stream.setEncoding("utf8"));
  const delivered = Promise.all(outputs.map((stream) => new Promise((done) => stream.once("close", done))));
  const ended: CoqProcess["ended"] = new Promise((done) => {
    child.once("error", (cause) => done({ code: null, how: `could not be started (${cause.message})` }));
    child.once("exit", (code, signal) => {
      const timer = setTimeout(kill, lastOutputMs);
      void delivered.then(() => {
        clearTimeout(timer);
        done({ code, how: signal === null ? `exited with status ${code}` : `was killed by ${signal}` });
      });
    });
  });
  void ended.then(kill);
  return { child, ended, kill };
}

const longestTimerMs = 2 ** 31 - 1;

export function after(seconds: number, action: () => void): NodeJS.Timeout {
  return setTimeout(action, Math.min(seconds * 1000, longestTimerMs));
}

export const longestOutput = 16 << 20;

/** On Windows, Coq ends its lines with CRLF. */
export function withPlainLines(output: string): string {
  return output.replaceAll("\r\n", "\n");
}

export interface CoqRun {
  readonly outcome: "accepted" | "rejected" | "timeout";
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs one of Coq's programs to its end. Throws `CoqError` if it is killed, or fails without saying why. */
export async function runCoq(
  coq: Coq,
  args: readonly string[],
  { folder, seconds, signal }: { folder: TemporaryFolder; seconds: number; signal?: AbortSignal | undefined },
): Promise<CoqRun> {
  signal?.throwIfAborted();
  const { child, ended, kill } = startCoq(coq, args, folder);
  const text = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].on("data", (chunk: string) => {
      if (text[name].length < longestOutput) text[name] += chunk;
    });
  }
  child.stdin.end();
  let timedOut = false;
  const timer = after(seconds, () => {
    timedOut = true;
    kill();
  });
  signal?.addEventListener("abort", kill);
  const { code, how } = await ended;
  clearTimeout(timer);
  signal?.removeEventListener("abort", kill);
  signal?.throwIfAborted();

  const output = { stdout: withPlainLines(text.stdout), stderr: withPlainLines(text.stderr) };
  if (timedOut) return { outcome: "timeout", ...output };
  if (code === 0) return { outcome: "accepted", ...output };
  if (code !== null && /^Error\b/m.test(output.stderr)) return { outcome: "rejected", ...output };
  throw stopped(how, output.stderr);
}

export function stopped(how: string, stderr: string): CoqError {
  const said = stderr.replace(/^\S+ < /gm, "").trim();
  const hint = how.startsWith("was killed")
    ? "if nobody killed it, the machine may have run out of memory; try again, with fewer --jobs"
    : `see that Coq works by itself; if it does not, ${installHint}`;
  return new CoqError(`Coq ${how} before it had answered${said && `: ${said.slice(-2000)}`}`, hint);
}
