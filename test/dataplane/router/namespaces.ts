import { randomUUID } from "node:crypto";
import { execa } from "execa";
import { onTestFinished } from "vitest";

export const toolPath = `${process.env.PATH}:/usr/sbin:/sbin`;

export async function tool(command, args, options = {}) {
  return (await execa(command, args, { timeout: 30_000, ...options, env: { PATH: toolPath, ...options.env } })).stdout;
}

/** Skips the test, and says so where it will be seen. */
export function leaveOut(context, cause) {
  const note = `LEFT OUT: "${context.task.name}", because ${cause}`;
  process.stderr.write(`${note}\n`);
  context.skip(note);
}

export async function requireTools(context, probes) {
  for (const [command, ...args] of probes) {
    await tool(command, args).catch(() =>
      leaveOut(context, `${command} is not installed (scripts/test.sh installs it)`),
    );
  }
}

/** A new network namespace, joined to no other, that is deleted when the test ends. */
export async function namespace(context) {
  await requireTools(context, [["ip", "-V"]]);
  const name = `vcgen-${randomUUID().slice(0, 8)}`;
  await tool("ip", ["netns", "add", name]).catch(({ stderr }) =>
    leaveOut(context, `it needs root and the right to make network namespaces: ${stderr}`),
  );
  onTestFinished(() => tool("ip", ["netns", "delete", name]));
  return { name, run: (args, options) => tool("ip", ["netns", "exec", name, ...args], options) };
}
