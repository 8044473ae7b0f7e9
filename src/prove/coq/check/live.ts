import type { Program } from "../../../core/program.ts";
import type { Span } from "../../../source/position.ts";
import { obligationsOf } from "../kept/print.ts";
import { generateCoq } from "../print/generate.ts";
import { type CheckOptions, checkProgram } from "./check.ts";
import type { ObligationVerdict, ProgramVerdict } from "./verdict.ts";

export interface Step {
  readonly name: string;
  readonly span: Span;
  readonly verdict?: ObligationVerdict;
}
export class LiveChecker {
  async check(program: Program, options: CheckOptions & { onStep?: (step: Step) => void }): Promise<ProgramVerdict> {
    const verdict = await checkProgram(program, options);
    for (const [i, { name, span }] of obligationsOf(generateCoq(program)).entries())
      options.onStep?.({ name, span, verdict: verdict.obligations[i] });
    return verdict;
  }
  close(): void {}
}
