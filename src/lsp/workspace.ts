// The files as the editor has them: open buffers, and otherwise the disk. An analysis is kept while all it read is the same.
import { type Dirent, readdirSync, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { Mention } from "../frontend/analysis/mentions.ts";
import { limits } from "../frontend/syntax/limits.ts";
import { loadTopology } from "../run/topology/read.ts";
import type { Topology } from "../run/topology/topology.ts";
import { type Result, resultOf } from "../source/diagnostic.ts";
import { diskReader, type Reader } from "../source/read.ts";
import { Readings } from "../source/readings.ts";
import { type Analysis, analyseProgram, isScenario } from "./analysis.ts";
import { uriOf } from "./ranges.ts";
import { analyseScenario } from "./scenario.ts";

export interface OpenFile {
  readonly uri: string;
  readonly version: number;
  readonly text: string;
}

/** An editor may be opened on a home folder. */
const mostFolders = 2000;
const ours = /\.(sl|olg|facts)$/i;

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export class Workspace {
  folders: readonly string[] = [];
  /** By path. */
  readonly buffers = new Map<string, OpenFile>();
  readonly disk = diskReader(limits.programBytes);
  private readonly analyses = new Map<string, { readonly analysis: Analysis; readonly readings: Readings }>();
  private readonly legible = new Map<string, Analysis>();
  private readonly topologies = new Map<string, { readonly changed: number; readonly result: Result<Topology> }>();

  /** Each line end becomes one `\n`, so lines and columns stay the editor's. */
  readonly read: Reader = (path) => {
    const buffer = this.buffers.get(path);
    return buffer ? resultOf({ path, text: buffer.text.replace(/\r\n?/g, "\n") }) : this.disk(path);
  };

  /** An editor knows a file by its own spelling of the URI. */
  uriOf(path: string): string {
    return this.buffers.get(path)?.uri ?? uriOf(path);
  }

  close(path: string): void {
    this.buffers.delete(path);
    this.analyses.delete(path);
    this.legible.delete(path);
  }

  analysis(path: string): Analysis | undefined {
    const kept = this.analyses.get(path);
    if (kept?.readings.areCurrent()) return kept.analysis;
    const readings = new Readings(this.read);
    const analysis = this.analyse(path, readings.read);
    if (analysis === undefined || !this.buffers.has(path)) return analysis;
    this.analyses.set(path, { analysis, readings });
    if (analysis.clauses.length > 0 || isScenario(path)) this.legible.set(path, analysis);
    return analysis;
  }

  /** The files that the analysis of an open file, or of its root, has read or looked for. */
  inputsOf(path: string): string[] {
    const kept = [...this.analyses].find(([open, { analysis }]) => open === path || analysis.root.path === path);
    return kept?.[1].readings.paths() ?? [path];
  }

  isSaved(path: string): boolean {
    if (!this.buffers.has(path)) return true;
    const [shown, stored] = [this.read(path), this.disk(path)];
    // Vim ends the last line as it writes, and does not tell us.
    return !!shown?.ok && !!stored?.ok && shown.value.text.trimEnd() === stored.value.text.trimEnd();
  }

  /** A RapidNet program has no names while it has an error, which is most of the time that one is typing. */
  lastMentions(path: string): readonly Mention[] {
    return this.legible.get(path)?.mentions() ?? [];
  }

  /** Afresh, and with the texts that `read` gives. */
  analyse(path: string, read: Reader): Analysis | undefined {
    const file = read(path);
    if (!file?.ok) return undefined;
    if (!isScenario(path)) return analyseProgram(file.value, read);
    const programsIn = (folder: string): string[] =>
      entriesOf(folder).flatMap(({ name }) => (/(?<!\.claims)\.sl$|\.olg$/i.test(name) ? join(folder, name) : []));
    return analyseScenario(file.value, { read, programsIn, topology: (each) => this.topology(each) });
  }

  /** Our files in the editor's folders, beside `path`, and in open buffers. */
  pathsAround(path: string): string[] {
    const paths = new Set(this.buffers.keys());
    const folders = new Set([...(isAbsolute(path) ? [dirname(path)] : []), ...this.folders]);
    for (const folder of folders) {
      for (const entry of entriesOf(folder)) {
        const isSearched = entry.isDirectory() && !entry.name.startsWith(".") && entry.name !== "node_modules";
        if (isSearched && folders.size < mostFolders) folders.add(join(folder, entry.name));
        else if (entry.isFile() && ours.test(entry.name)) paths.add(join(folder, entry.name));
      }
    }
    return [...paths];
  }

  private topology(path: string): Result<Topology> | undefined {
    let changed: number;
    try {
      changed = statSync(path).mtimeMs;
    } catch {
      return undefined;
    }
    if (this.topologies.get(path)?.changed !== changed)
      this.topologies.set(path, { changed, result: loadTopology(path) });
    return this.topologies.get(path)?.result;
  }
}
