// `vcgen check --watch`: checks the programs again whenever a file that they are made of changes.
import { programFromSource } from "../frontend/load.ts";
import { limits } from "../frontend/syntax/limits.ts";
import { LiveChecker, proofPathsOf } from "../live/checker.ts";
import { CoqError } from "../prove/coq/installation.ts";
import { error, InputError } from "../source/diagnostic.ts";
import { diskReader, readSource } from "../source/read.ts";
import { Readings } from "../source/readings.ts";
import { FileWatcher } from "../source/watch.ts";
import { type CheckFlags, printProblems, showVerdict } from "./checking.ts";
import type { ProgramVerdict } from "../prove/coq/check/verdict.ts";
import { accept, print, printDiagnostics, printStatus, showProgress } from "./output.ts";

/** Goes on until the process is ended. `show` prints each round's verdicts. */
export function watchPrograms(paths: readonly string[], flags: CheckFlags, show: (verdicts: readonly ProgramVerdict[]) => void): void {
  const checker = new LiveChecker({ certified: flags.certified, timeoutSeconds: flags.timeout });
  const disk = diskReader(limits.programBytes);
  let round: { readonly readings: Readings; readonly stop: AbortController } | undefined;

  const checkAll = async (readings: Readings, signal: AbortSignal): Promise<void> => {
    const { read } = readings;
    const loaded = paths.map((path) => {
      const file = read(path) ?? readSource(path);
      return file.ok ? programFromSource(file.value, { read }) : file;
    });
    for (const program of loaded) if (program.ok) proofPathsOf(program.value).forEach(read);
    watcher.follow(readings.paths());
    if (loaded.some(({ ok }) => !ok)) throw new InputError(loaded.flatMap(({ diagnostics }) => diagnostics));
    const verdicts: ProgramVerdict[] = [];
    for (const program of loaded.map(accept))
      verdicts.push(await checker.check(program, { signal, onStep: ({ name }) => showProgress(`${name}  ${program.file.path}`) }));
    showProgress("");
    if (readings.areCurrent()) show(verdicts);
  };

  const restart = async (): Promise<void> => {
    if (round?.readings.areCurrent()) return;
    round?.stop.abort();
    showProgress("");
    if (round !== undefined) printStatus("\nA file has changed; what stands above is out of date.\n");
    const { readings, stop } = (round = { readings: new Readings(disk), stop: new AbortController() });
    try {
      await checkAll(readings, stop.signal);
    } catch (thrown) {
      if (stop.signal.aborted) return;
      showProgress("");
      if (thrown instanceof InputError) printDiagnostics(thrown.diagnostics);
      else if (thrown instanceof CoqError) printDiagnostics([error("coq", thrown.message, undefined, { hint: thrown.hint })]);
      else throw thrown;
    }
    if (readings.areCurrent()) printStatus("Waiting for a change. Ctrl-C stops.\n");
    else await restart();
  };

  const watcher = new FileWatcher(restart);
  void restart();
}
