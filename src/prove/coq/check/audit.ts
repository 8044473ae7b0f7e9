// Asks the kernel what each closed proof rests on. One `Print Assumptions` walks all of `lia`'s correctness proof, and
// costs as much as several lemmas; so proofs are audited together, and apart only where that finds something.
import type { CoqDocument, Obligation } from "../document.ts";
import { CoqError } from "../installation.ts";
import type { Findings } from "./prove.ts";
import type { Session } from "./session.ts";

const printingSeconds = 2;

async function query(session: Session, sentences: readonly string[]): Promise<string> {
  const { outcome, output, error } = await session.ask(sentences, session.patientSeconds);
  if (outcome !== "accepted") throw new CoqError(`Coq could not audit the proofs: ${error}`, "run the check again");
  return output;
}

/** The names that `Print Assumptions` lists. Any entry of another shape is returned whole, and so is never trusted. */
export function readAssumptions(output: string): string[] {
  const lines = output
    .replace(/"[^"]*"/g, '""')
    .replace(/^Fetching opaque proofs.*\n/gm, "")
    .replace(/\n(?:[ \t]+|(?=:))/g, " ")
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "");
  if (lines.join("\n") === "Closed under the global context") return [];
  const entries = lines.filter((line) => line !== "Axioms:" && line !== "Section Variables:");
  if (entries.length === 0)
    throw new CoqError("Coq's list of assumptions cannot be read", "see that Coq works by itself");
  return entries.filter((line) => !line.startsWith("used in ")).map((line) => /^(\S+) +:/.exec(line)?.[1] ?? line);
}

export async function assumptionsOf(session: Session, names: readonly string[]): Promise<string[]> {
  const all = session.freshName();
  const uses = names.map((name) => `let _ := @${name} in`).join("\n");
  return readAssumptions(await query(session, [`Definition ${all} := ${uses} Prop.`, `Print Assumptions ${all}.`]));
}

/** For each closed obligation, what it rests on that is not proved: Coq names, and none if it is proved outright. */
export async function audit(
  document: CoqDocument,
  { attempts }: Findings,
  certified: boolean,
): Promise<Map<Obligation, string[]>> {
  const given = new Set([...document.signature, ...document.assumptions.map(({ coqName }) => coqName)]);
  const obligations = document.blocks.filter((block) => block.kind === "obligation");
  const sessionOf = (obligation: Obligation): Session => attempts.get(obligation)?.session as Session;
  const closed = obligations.filter((each) => attempts.get(each)?.attempt.outcome === "closed");
  /** Those that nothing yet speaks against. Coq lets a proof use only earlier text, so there is no circle in this. */
  const standing = new Set(closed.map(({ coqName }) => coqName));
  const stages = new Map(certified ? [] : stagesOfAxioms(document));
  const isTrusted = (name: string): boolean =>
    given.has(name) || standing.has(name) || (stages.get(name)?.every((lemma) => standing.has(lemma)) ?? false);

  const doubts = new Map<Obligation, string[]>(closed.map((each) => [each, []]));
  const doubt = (obligation: Obligation, names: string[]): void => {
    doubts.set(obligation, names);
    standing.delete(obligation.coqName);
  };

  const isRecalled = (obligation: Obligation): boolean => attempts.get(obligation)?.doubts !== undefined;
  for (const obligation of closed) {
    const before = attempts.get(obligation)?.doubts ?? [];
    if (before.length > 0) doubt(obligation, [...before]);
  }

  // A proof term that names an unproved claim needs no audit. This can only deny a pass, never give one.
  const claims = new Set([
    ...obligations.map(({ coqName }) => coqName),
    ...conclusionsOf(document).map(([name]) => name),
  ]);
  const lemmasUnder = new Map(conclusionsOf(document));
  const hasFallen = (name: string): boolean =>
    claims.has(name) && !(lemmasUnder.get(name) ?? [name]).every((lemma) => standing.has(lemma));
  const firstFailure = obligations.findIndex(({ coqName }) => !standing.has(coqName));
  const afterFailure = firstFailure === -1 ? [] : obligations.slice(firstFailure);
  for (const obligation of afterFailure.filter((each) => doubts.has(each) && !isRecalled(each))) {
    const { output } = await sessionOf(obligation).ask([`Print ${obligation.coqName}.`], printingSeconds);
    const fallen = [...new Set(output.replace(/"[^"]*"/g, "").match(/[\w'.\u0080-\uffff]+/g))].filter(hasFallen);
    if (fallen.length > 0) doubt(obligation, fallen);
  }

  const untrustedUnder = async (group: readonly Obligation[], others: readonly string[] = []): Promise<string[]> => {
    const listed = await Promise.all(
      [...new Set(group.map(sessionOf))].map((session, index) =>
        assumptionsOf(session, [
          ...group.filter((each) => sessionOf(each) === session).map(({ coqName }) => coqName),
          ...(index === 0 ? others : []),
        ]),
      ),
    );
    return listed.flat().filter((name) => !isTrusted(name));
  };
  const settle = async (group: readonly Obligation[]): Promise<void> => {
    const untrusted = await untrustedUnder(group);
    if (untrusted.length === 0) return;
    if (group.length === 1) return doubt(group[0] as Obligation, untrusted);
    await settle(group.slice(0, group.length >> 1));
    await settle(group.slice(group.length >> 1));
  };
  // A certified stage's theorems are claims too, also where no obligation uses them.
  const allStand = (): boolean => standing.size === obligations.length;
  const withTheorems = certified && allStand() ? await untrustedUnder(closed, [...lemmasUnder.keys()]) : undefined;
  if (withTheorems?.length === 0) return doubts;
  await settle(closed.filter((each) => standing.has(each.coqName) && !isRecalled(each)));
  if (withTheorems && allStand()) for (const obligation of closed) doubt(obligation, withTheorems);
  return doubts;
}

function conclusionsOf({ blocks }: CoqDocument): [string, readonly string[]][] {
  return blocks.flatMap((block) =>
    block.kind === "conclusion" ? block.coqNames.map((name): [string, readonly string[]] => [name, block.restsOn]) : [],
  );
}

/** Each HONEST axiom with its stage's lemmas. One that stands before a lemma of its own is left out, and never trusted. */
function stagesOfAxioms(document: CoqDocument): [string, readonly string[]][] {
  const position = new Map<string, number>();
  for (const [index, block] of document.blocks.entries()) {
    if (block.kind === "obligation") position.set(block.coqName, index);
    if (block.kind === "conclusion") for (const name of block.coqNames) position.set(name, index);
  }
  const precedes = (lemma: string, axiom: string): boolean =>
    (position.get(lemma) ?? Infinity) < (position.get(axiom) ?? 0);
  return conclusionsOf(document).filter(([axiom, lemmas]) => lemmas.every((lemma) => precedes(lemma, axiom)));
}
