// How far an experiment has come: a bar on a terminal, and now and then a line in a log.
import { counted } from "../run/monitor/summary.ts";
import { printStatus, showProgress } from "./output.ts";

const widestBar = 24;
const msBetweenLines = 60_000;

function timeLeft(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  if (!Number.isFinite(seconds)) return "";
  if (seconds < 120) return `, ${seconds} s left`;
  return seconds < 7200 ? `, ${Math.round(seconds / 60)} min left` : `, ${Math.round(seconds / 3600)} h left`;
}

/** Gives the function to call with the number of trials that have been played, besides those that were `kept`. */
export function progressOf(kept: number, total: number): (played: number) => void {
  const start = performance.now();
  let nextLine = start + msBetweenLines;
  return (played) => {
    const [now, done] = [performance.now(), kept + played];
    const words = `${done.toLocaleString("en-US")} of ${counted(total, "trial")}${timeLeft(((now - start) / played) * (total - done))}`;
    if (process.stderr.isTTY && process.env.TERM !== "dumb") {
      // On a narrow terminal the bar gives way to the words.
      const width = Math.min(widestBar, (process.stderr.columns || 80) - words.length - 4);
      const bar = width > 0 ? `[${"#".repeat(Math.floor((width * done) / (total || 1))).padEnd(width, "-")}] ` : "";
      showProgress(bar + words);
    } else if (now >= nextLine) {
      printStatus(`${words}\n`);
      nextLine = now + msBetweenLines;
    }
  };
}
