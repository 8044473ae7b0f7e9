// `vcgen check --watch`: checks the programs again whenever a file that they are made of changes.
import { programFromSource } from "../frontend/load.ts";
import { limits } from "../frontend/syntax/limits.ts";
import { companionsOf, LiveChecker } from "../live/checker.ts";
import type { ProgramVerdict } from "../prove/coq/check/verdict.ts";
import { diskReader, readSource } from "../source/read.ts";
import { Readings } from "../source/readings.ts";
import { FileWatcher } from "../source/watch.ts";
import type { CheckFlags } from "./checking.ts";
import { printDiagnostics, printStatus, showProgress } from "./output.ts";

/** Goes on until the process is ended. `show` prints the verdicts of each round that is completed. */
export function watchPrograms(
  paths: readonly string[],
  flags: CheckFlags,
  show: (verdicts: readonly ProgramVerdict[]) => void,
): void {
  const checker = new LiveChecker(async () => (await import("./live-worker.ts")).startWorker(flags));
  const disk = diskReader(limits.programBytes);
  let round: { readonly readings: Readings; readonly stop: AbortController } | undefined;

  const checkAll = async (readings: Readings, signal: AbortSignal): Promise<ProgramVerdict[] | undefined> => {
    const { read } = readings;
    const loaded = paths.map((path) => {
      const file = read(path) ?? readSource(path);
      return file.ok ? programFromSource(file.value, { read }) : file;
    });
    const programs = loaded.flatMap((each) => (each.ok ? each.value : []));
    for (const path of programs.flatMap(companionsOf)) read(path);
    watcher.follow(readings.paths());
    printDiagnostics(loaded.flatMap(({ diagnostics }) => diagnostics));
    if (programs.length < paths.length) return undefined;
    const verdicts: ProgramVerdict[] = [];
    for (const program of programs) {
      const result = await checker.check(program, signal, ({ name }) => showProgress(`${name}  ${program.file.path}`));
      showProgress("");
      printDiagnostics(result?.diagnostics ?? []);
      if (!result?.ok) return undefined;
      verdicts.push(result.value);
    }
    return verdicts;
  };

  const restart = async (): Promise<void> => {
    if (round?.readings.areCurrent()) return;
    round?.stop.abort();
    showProgress("");
    if (round !== undefined) printStatus("\nA file has changed, so what stands above is out of date.\n");
    const [readings, stop] = [new Readings(disk), new AbortController()];
    round = { readings, stop };
    const verdicts = await checkAll(readings, stop.signal);
    if (stop.signal.aborted) return;
    if (!readings.areCurrent()) return restart();
    if (verdicts !== undefined) show(verdicts);
    printStatus("Waiting for a change. Ctrl-C stops.\n");
  };

  const watcher = new FileWatcher(restart);
  void restart();
}
