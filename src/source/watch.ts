// Tells when files change. It watches their folders, since many editors save by replacing the file.
import { type FSWatcher, realpathSync, watch } from "node:fs";
import { dirname, resolve } from "node:path";

/** One save is often several events. */
const settleMs = 30;

/** A link is watched, and so is what it leads to. */
function namesOf(path: string): string[] {
  try {
    return [resolve(path), realpathSync(path)];
  } catch {
    return [resolve(path)];
  }
}

export class FileWatcher {
  private readonly onChange: () => void;
  private readonly folders = new Map<string, FSWatcher>();
  private files: ReadonlySet<string> = new Set();
  private timer: NodeJS.Timeout | undefined;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  /** These files, in place of those before. They need not exist, but their folders must. */
  follow(paths: readonly string[]): void {
    this.files = new Set(paths.flatMap(namesOf));
    const wanted = new Set([...this.files].map(dirname));
    for (const folder of this.folders.keys()) if (!wanted.has(folder)) this.leave(folder);
    for (const folder of wanted) if (!this.folders.has(folder)) this.enter(folder);
  }

  close(): void {
    clearTimeout(this.timer);
    this.follow([]);
  }

  private enter(folder: string): void {
    const notice = (_event: string, name: string | null): void => {
      if (name !== null && !this.files.has(resolve(folder, name))) return;
      clearTimeout(this.timer);
      this.timer = setTimeout(this.onChange, settleMs);
    };
    try {
      this.folders.set(
        folder,
        watch(folder, notice).on("error", () => this.leave(folder)),
      );
    } catch (cause) {
      if (!["ENOENT", "ENOTDIR", "EACCES"].includes((cause as NodeJS.ErrnoException).code ?? "")) throw cause;
    }
  }

  private leave(folder: string): void {
    this.folders.get(folder)?.close();
    this.folders.delete(folder);
  }
}
