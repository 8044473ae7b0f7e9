// Importing this module adds `expect(run).toHoldInvariants()` to vitest.

import { expect } from "vitest";
import type { MonitorReport } from "./run/monitor/report.ts";
import { showClaim, showReport } from "./run/monitor/summary.ts";

export interface HoldOptions {
  /** Claims, by name, that the run need not decide. Any other unchecked claim fails the test. */
  readonly unchecked?: readonly string[];
  /** Claims, by name, whose premises the run must have met at least once. */
  readonly exercised?: readonly string[];
}

declare module "vitest" {
  // Vitest 4 and 5 give it different type parameters. All have defaults, so with none it merges with both.
  interface Matchers {
    /** Every assumption and claim, but for the refuted ones, held on the run so far. With `.not`, one was violated. */
    toHoldInvariants(options?: HoldOptions): void;
  }
}

function reportOf(received: unknown): MonitorReport {
  const run = received as { report?: () => MonitorReport } | null | undefined;
  const report = (typeof run?.report === "function" ? run.report() : received) as Partial<MonitorReport> | undefined;
  if (Array.isArray(report?.claims) && Array.isArray(report.violations)) return report as MonitorReport;
  throw new TypeError("toHoldInvariants needs a vcgen network, or the report of one");
}

/** Why a run without a violation still shows too little. */
function shortfalls({ claims }: MonitorReport, { unchecked = [], exercised = [] }: HoldOptions): string[] {
  const unknown = [...unchecked, ...exercised].find((name) => !claims.some((claim) => claim.name === name));
  if (unknown !== undefined) throw new TypeError(`the program has no claim named ${unknown}`);
  if (claims.length === 0) return ["nothing was checked"];
  return claims.flatMap((claim) => {
    if (claim.status === "unchecked" && claim.kind !== "refuted" && !unchecked.includes(claim.name)) {
      return `${showClaim(claim)} is unchecked; { unchecked: [${JSON.stringify(claim.name)}] } accepts that`;
    }
    return claim.exercised === 0 && exercised.includes(claim.name) ? `${showClaim(claim)} was never exercised` : [];
  });
}

expect.extend({
  toHoldInvariants(received: unknown, options: HoldOptions = {}) {
    const report = reportOf(received);
    const lacking = shortfalls(report, options);
    // Only a violation satisfies `.not`: an unchecked claim is no more false than it is true.
    const pass = report.ok && (this.isNot || lacking.length === 0);
    const heading = this.isNot
      ? "expected a violation, but the run has none"
      : `expected every claim to hold, but ${report.ok ? lacking.join(", and ") : "the run has violations"}`;
    return { pass, message: () => `${heading}\n\n${showReport(report)}` };
  },
});
