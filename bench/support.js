// What the benchmarks share. Rivals take turns within one run, so that a busy machine slows them all alike.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

// With this set, every Node process reads a file of certificates as it starts, which would flatter our ratios.
delete process.env.NODE_EXTRA_CA_CERTS;

export const root = fileURLToPath(new URL("..", import.meta.url));

/** The command line of the built `vcgen`. */
export function vcgen(...args) {
  const cli = join(root, "dist/cli.js");
  if (!existsSync(cli)) throw new Error("run `npm run build` first");
  return [process.execPath, cli, ...args];
}

/** A folder that goes when the benchmark ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "vcgen-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

// Node does not report what a child used. Python's wait4 does, descendants included.
const meter = `
import json, os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[2:]).pid, 0)
seconds = time.perf_counter() - start
with open(sys.argv[1], "w") as out:
    json.dump([os.waitstatus_to_exitcode(status), seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss], out)
`;

/** Runs a command once, and throws unless it exits with `status`. With `quiet`, its standard output is dropped. */
export function measure({ command, cwd = root, input, status = 0, quiet = false }) {
  const figures = join(tmpdir(), `vcgen-bench-${process.pid}.json`);
  const stdio = ["pipe", quiet ? "ignore" : "pipe", "pipe"];
  const options = { cwd, input, stdio, encoding: "utf8", maxBuffer: 2 ** 30 };
  const run = spawnSync("python3", ["-c", meter, figures, ...command], options);
  if (run.status !== 0) throw new Error(`cannot run ${command[0]}: ${run.error?.message ?? run.stderr}`);
  const [exit, seconds, cpuSeconds, kibibytes] = JSON.parse(readFileSync(figures, "utf8"));
  rmSync(figures);
  if (exit !== status) throw new Error(`${command.join(" ")} exited with ${exit}:\n${run.stderr}`);
  return { seconds, cpuSeconds, peakMiB: kibibytes / 1024, stdout: run.stdout };
}

function measureCall(run) {
  const [start, cpu] = [performance.now(), process.cpuUsage()];
  const value = run();
  const { user, system } = process.cpuUsage(cpu);
  return { seconds: (performance.now() - start) / 1e3, cpuSeconds: (user + system) / 1e6, value };
}

/**
 * Times rivals in turn, and gives each one's medians with its last `stdout` or `value`. A rival has a `name`, and either
 * a `command` with the other settings of `measure`, or a function `run`. BENCH_RUNS overrides `runs`.
 */
export function compare(rivals, { runs = 5, warmups = 1 } = {}) {
  const samples = rivals.map(() => []);
  for (let round = -warmups; round < Number(process.env.BENCH_RUNS ?? runs); round++) {
    for (const [index, rival] of rivals.entries()) {
      const sample = rival.run ? measureCall(rival.run) : measure(rival);
      if (round >= 0) samples[index].push(sample);
    }
  }
  return samples.map((taken, index) => {
    const middle = (field) => (field in taken[0] ? median(taken.map((sample) => sample[field])) : undefined);
    const medians = { seconds: middle("seconds"), cpuSeconds: middle("cpuSeconds"), peakMiB: middle("peakMiB") };
    return { name: rivals[index].name, ...taken.at(-1), ...medians };
  });
}

/** Prints a Markdown table whose first row is its heading. */
export function printTable(rows) {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const line = (row) => `| ${row.map((cell, column) => String(cell).padEnd(widths[column])).join(" | ")} |`;
  console.log([rows[0], widths.map((width) => "-".repeat(width)), ...rows.slice(1)].map(line).join("\n"));
}

/** Prints what `compare` gave, as multiples of the first rival. */
export function printRatios(title, results) {
  const [peer] = results;
  console.log(`\n${title} (${cpus().length} x ${cpus()[0]?.model}, Node ${process.versions.node})\n`);
  printTable([
    ["", "seconds", "ratio", "CPU seconds", "CPU ratio", "peak MiB"],
    ...results.map(({ name, seconds, cpuSeconds, peakMiB }) => [
      name,
      seconds.toFixed(3),
      (seconds / peer.seconds).toFixed(2),
      cpuSeconds.toFixed(3),
      (cpuSeconds / peer.cpuSeconds).toFixed(2),
      peakMiB?.toFixed(0) ?? "",
    ]),
  ]);
}
