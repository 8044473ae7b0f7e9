// What must be undone even if the process ends early: temporary files, and the programs that it started.
import { channel } from "node:diagnostics_channel";

/** They belong to the process as a whole, as the `exit` event does. */
const cleanups = new Set<() => void>();

/** Told `true` when there comes to be something to undo, and `false` when there no longer is. */
export const cleanupChannel = channel("vcgen:cleanup");

function cleanUp(): void {
  for (const cleanup of [...cleanups].reverse()) cleanup();
}

/** Gives a function that runs `cleanup` once. If nobody calls it, the process does as it exits. */
export function atLatestOnExit(cleanup: () => void): () => void {
  const once = (): void => {
    if (!cleanups.delete(once)) return;
    cleanup();
    if (cleanups.size > 0) return;
    process.off("exit", cleanUp);
    cleanupChannel.publish(false);
  };
  if (cleanups.add(once).size === 1) {
    process.on("exit", cleanUp);
    cleanupChannel.publish(true);
  }
  return once;
}
