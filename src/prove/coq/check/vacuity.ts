// Short searches for proofs that say nothing: assumptions that no run keeps, and rules that never fire.
import type { CoqDocument, Probe } from "../document.ts";
import { generatedText } from "../kept/print.ts";
import type { Session } from "./session.ts";

/** What runs of the program have shown. Coq need not search against it. */
export interface Evidence {
  /** Some run, with an honest node, keeps every assumption. */
  readonly assumptionsHold: boolean;
  /** The rules that fired in such runs. */
  readonly fired: ReadonlySet<string>;
}

export const noEvidence: Evidence = { assumptionsHold: false, fired: new Set() };

/** What had to be supposed to get `False`: nothing, an honest node, or also that no event precedes time 0. */
export type Fault = "contradiction" | "no-honest-node" | "before-time";

export type Vacuity =
  /** `culprits` are Coq names of assumptions; there are none if the proof does not tell. */
  | { readonly kind: "assumptions"; readonly fault: Fault; readonly culprits: readonly string[] }
  | { readonly kind: "rule" };

/** The seconds that are left for all open-ended searches of one kind. */
export interface Budget {
  seconds: number;
}

/**
 * Takes one instance of the hypotheses, at time -1 and at the first node that is in sight, and reasons by cases. If
 * `past` succeeds, an atom at a negative time counts as false. That is given up, so this is a test and no proof.
 */
const instanceTactic = (name: string): string => `Ltac ${name} past fuel :=
  try autounfold with sandlog in *;
  repeat match goal with
  | H : False |- _ => destruct H
  | H : _ /\\ _ |- _ => destruct H
  | H : _ <-> _ |- _ => destruct H
  | H : exists _, _ |- _ => destruct H
  | H : ~ _ |- _ => unfold not in H
  | H : ?A -> _ |- _ =>
      lazymatch type of A with Prop => idtac end;
      let G := fresh in
      assert (G : A) by (repeat split; solve [assumption | reflexivity | lia]); specialize (H G); clear G
  | H : forall _ : ?A, _ |- _ =>
      lazymatch type of A with Prop => fail | _ => idtac end;
      first [ specialize (H (-1)%Z) | specialize (H nil)
            | match reverse goal with x : A |- _ => specialize (H x) end | specialize (H ltac:(constructor)) ]
  | H : ?P |- _ =>
      past (); lazymatch P with _ \\/ _ => fail | _ => idtac end;
      lazymatch eval red in P with ever _ ?t => assert (t < 0)%Z by lia; give_up end
  end;
  first [ lia | congruence
        | lazymatch fuel with S ?less =>
            match goal with H : _ \\/ _ |- _ => destruct H end; ${name} past less end ].`;

const faults: readonly Fault[] = ["contradiction", "no-honest-node", "before-time"];

function supposing(probe: Probe, fault: Fault): string {
  if (fault === "contradiction") return `${generatedText(probe)}\nintros.`;
  return `Goal (exists some, Honest some) -> ${probe.statement}.\nintros [? ?]; intros.`;
}

/** A quick test of one instance of each assumption, and of all together. It does not depend on the clock. */
async function refuteInstance(session: Session, probe: Probe, facts: readonly string[]): Promise<Vacuity | undefined> {
  const tactic = session.freshName();
  const groups = [...facts.map((fact) => [fact]), ...(facts.length > 1 ? [facts] : [])];
  const refuted = async (fault: Fault, tried: readonly (readonly string[])[]): Promise<(readonly string[])[]> => {
    const past = `ltac:(fun _ => ${fault === "before-time" ? "idtac" : "fail"})`;
    const tries = tried.map((group, index) => {
      const posed = group.map((fact) => `pose proof ${fact};`).join(" ");
      return `try (assert_succeeds (${posed} ${tactic} ${past} 3%nat); idtac "<refuted ${index}>").`;
    });
    const { output } = await session.ask([supposing(probe, fault), ...tries, "Abort."], session.patientSeconds);
    return tried.filter((_, index) => output.includes(`<refuted ${index}>`));
  };
  await session.state(instanceTactic(tactic));
  const suspects = await refuted("before-time", groups);
  for (const fault of suspects.length === 0 ? [] : faults) {
    let [culprits] = await refuted(fault, suspects);
    if (culprits === undefined) continue;
    for (const fact of culprits.length > 1 ? culprits : [])
      culprits = (await refuted(fault, [culprits.filter((each) => each !== fact)]))[0] ?? culprits;
    return { kind: "assumptions", fault, culprits };
  }
  return undefined;
}

/** The proof term, if `tactic` closes the goal within the budget. */
async function search(session: Session, goal: string, tactic: string, budget: Budget): Promise<string | undefined> {
  if (budget.seconds <= 0) return undefined;
  const start = performance.now();
  const { passed, output } = await session.ask([goal, `solve [ ${tactic} ].`, "Show Proof.", "Abort."], budget.seconds);
  budget.seconds -= (performance.now() - start) / 1000;
  return passed >= 2 ? output : undefined;
}

export interface Probing {
  readonly document: CoqDocument;
  readonly evidence: Evidence;
  readonly budgets: Readonly<Record<"first" | "last" | "rules", Budget>>;
}

/** `seconds` is about what a start of Coq takes, so that a slow machine searches as far as a quick one. */
export function startProbing(document: CoqDocument, evidence: Evidence, seconds: number): Probing {
  return { document, evidence, budgets: { first: { seconds }, last: { seconds: seconds / 2 }, rules: { seconds } } };
}

/** A proof may have spent `proofSeconds` on finding a contradiction, so the search after the claims gets as long. */
export async function runProbe(
  session: Session,
  probe: Probe,
  probing: Probing,
  proofSeconds: number,
): Promise<Vacuity | undefined> {
  const { document, evidence, budgets } = probing;
  if (probe.subject.kind === "rule") {
    if (evidence.fired.has(probe.subject.name)) return undefined;
    const proof = await search(session, generatedText(probe), "sandlog_absurd", budgets.rules);
    return proof === undefined ? undefined : { kind: "rule" };
  }
  const facts = document.assumptions.map(({ factName }) => factName);
  const isFirst = probe === document.blocks.find(({ kind }) => kind === "probe");
  const found = isFirst ? await refuteInstance(session, probe, facts) : undefined;
  if (found !== undefined || evidence.assumptionsHold) return found;
  if (!isFirst) budgets.last.seconds += proofSeconds;
  // If the full search can get False from the assumptions, it can get any claim.
  for (const tactic of ["sandlog_absurd", "sandlog"]) {
    for (const fault of ["contradiction", "no-honest-node"] as const) {
      const proof = await search(session, supposing(probe, fault), tactic, budgets[isFirst ? "first" : "last"]);
      if (proof === undefined) continue;
      const words = new Set(proof.match(/[\w']+/g));
      return { kind: "assumptions", fault, culprits: facts.filter((fact) => words.has(fact)) };
    }
  }
  return undefined;
}
