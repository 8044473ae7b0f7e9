// Attacks on the claims behind obligations, and an attack as a diagnosis.
import { type Attack, type Limits, searchClaim } from "../attack/quick.ts";
import { isSameClaim } from "../attack/target.ts";
import { type Program, stagesOf } from "../core/program.ts";
import type { Diagnosis } from "../prove/coq/check/verdict.ts";
import type { Obligation } from "../prove/coq/document.ts";
import type { ClaimName } from "../run/monitor/report.ts";
import { type Note, note } from "../source/diagnostic.ts";
import type { Span } from "../source/position.ts";

/** For all the claims of one call of `search` together. */
const usualLimits = { steps: 60_000, seconds: 15 };
/** A true program may have many slow obligations, and must not pay for a search on each. */
const mostFruitless = 3;

type Subject = Pick<Obligation, "span" | "stage" | "atRest">;

/** What an obligation is to establish. For a rule's lemma, that is the invariant of its head. */
export function claimOf(
  program: Program,
  { span, stage, atRest }: Subject,
): { name: ClaimName; span: Span } | undefined {
  if (stage === undefined) {
    const claim = program.claims.filter((each) => each.kind !== "stage").find((each) => each.span === span);
    return claim && { name: { kind: claim.kind, name: claim.name, ...(claim.atRest && { atRest: true }) }, span };
  }
  const relation = program.rules.find((rule) => rule.span === span)?.head.relation ?? "";
  const found = stagesOf(program).find(({ name = "" }) => name === stage);
  const invariant = (atRest ? found?.restInvariants : found?.invariants)?.find((each) => each.relation === relation);
  const name: ClaimName = {
    kind: "invariant",
    name: relation,
    ...(stage !== "" && { stage }),
    ...(atRest && { atRest }),
  };
  return invariant && { name, span: invariant.span };
}

/** Searches for attacks on one program, and on each claim once. */
export class Refuter {
  private readonly program: Program;
  private readonly functions: Limits["functions"];
  private readonly limits: typeof usualLimits;
  private readonly attacks: Attack[] = [];
  private readonly tried: ClaimName[] = [];
  private fruitless = 0;

  constructor(program: Program, functions: Limits["functions"], limits: typeof usualLimits = usualLimits) {
    this.limits = limits;
    this.program = program;
    this.functions = functions;
  }

  attackOn(subject: Subject): Attack | undefined {
    const claim = claimOf(this.program, subject);
    return claim && this.attacks.find((attack) => isSameClaim(attack.claim, claim.name));
  }

  /** For an obligation on which Coq is still at work. */
  isFalse(subject: Subject): boolean {
    if (this.fruitless < mostFruitless) this.search([subject]);
    return this.attackOn(subject) !== undefined;
  }

  /** Goes on after each attack, with the claims and the steps that are left. */
  search(subjects: readonly Subject[]): void {
    const { program, functions, limits } = this;
    let claims: ClaimName[] = [];
    for (const { name } of subjects.flatMap((subject) => claimOf(program, subject) ?? [])) {
      if (this.tried.some((other) => isSameClaim(other, name))) continue;
      this.tried.push(name);
      claims.push(name);
    }
    const deadline = Date.now() + 1000 * limits.seconds;
    for (let { steps } = limits; claims.length > 0 && steps > 0 && Date.now() < deadline; ) {
      const { finding, steps: spent } = searchClaim(program, {
        claims,
        steps,
        seconds: (deadline - Date.now()) / 1000,
        functions,
      });
      if (finding === undefined) {
        this.fruitless++;
        return;
      }
      this.attacks.push(finding);
      claims = claims.filter((claim) => !isSameClaim(claim, finding.claim));
      steps -= spent;
    }
  }
}

export function falsehood({ text, facts }: Attack): Diagnosis {
  return { kind: "false", message: text, scenario: facts };
}

export function indentedNote(title: string, text: string): Note {
  return note([title, ...text.split("\n").map((line) => line && `    ${line}`)].join("\n"));
}

export function attackNote({ text }: Attack): Note {
  return indentedNote("the claim is false:", text);
}
