// Checks a recorded trace against a program's claims.
import { type Value, ValuePool } from "../core/value.ts";
import { adaptFunctions } from "./engine/host-functions.ts";
import { type Claims, Monitor } from "./monitor/monitor.ts";
import type { TraceHeader } from "./trace/event.ts";
import { readTrace, type TraceSource } from "./trace/read.ts";

/** Throws an `InputError` for a faulty trace. */
export async function replay(
  claims: Claims,
  trace: TraceSource,
  supplied: Readonly<Record<string, unknown>> = {},
): Promise<{ monitor: Monitor; header: TraceHeader }> {
  const pool = new ValuePool();
  const signatures = [...claims.program.functions.values()].filter(({ body }) => body === undefined);
  const functions = adaptFunctions(signatures, supplied, pool) as Map<string, (...args: Value[]) => Value>;
  let started: { monitor: Monitor; header: TraceHeader } | undefined;
  await readTrace(trace, claims.program, pool, (header) => {
    started = { monitor: new Monitor(claims, header, { pool, functions }), header };
    return started.monitor;
  });
  return started as NonNullable<typeof started>;
}
