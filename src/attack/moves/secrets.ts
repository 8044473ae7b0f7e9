// Keeps a forged message within what its sender knows.
import { subterms, type Term } from "../../core/term.ts";
import { isSeal, symbolOf } from "../solve/terms.ts";
import type { Draft } from "./draft.ts";

/** Each secret in a message is one that the attacker has, or a seal that it can make with a key that it has. */
export function justify(draft: Draft, next: () => boolean): boolean {
  const { bindings, solver, random, situation } = draft;
  const secret = findSecret(
    draft,
    draft.messages.flatMap(({ args }) => args),
  );
  if (secret === undefined) return next();
  const goOn = (): boolean => solver.propagate() && justify(draft, next);
  const reuse = (): boolean =>
    bindings.first(
      random.some(secretsLike(draft, secret)),
      (known) => bindings.unify(secret, known) && bindings.push(draft.justified, secret) && goOn(),
    );
  if (!isSeal(secret)) return reuse();
  // Made afresh, its message and its key need justifying in turn.
  const make = (): boolean => bindings.push(draft.opened, secret) && goOn();
  return bindings.first(random.chance(situation.style.mimicry) ? [reuse, make] : [make, reuse], (way) => way());
}

function findSecret(draft: Draft, terms: readonly Term[]): Term | undefined {
  for (const term of terms) {
    const top = draft.bindings.top(term);
    if (draft.justified.includes(top)) continue;
    const isSecret =
      isSeal(top) || (top.type.kind === "key" && (top.kind === "literal" || symbolOf(top) === "f_privateKey"));
    const found = isSecret && !draft.opened.includes(top) ? top : findSecret(draft, subterms(top));
    if (found) return found;
  }
  return undefined;
}

export function secretsLike(draft: Draft, { type }: Term): Term[] {
  return draft.situation.attacker?.secrets.filter((secret) => secret.type.kind === type.kind) ?? [];
}
