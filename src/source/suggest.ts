import { distance } from "fastest-levenshtein";

/** "did you mean ...?", when one of the candidates is close. */
export function suggestion(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.min(3, Math.floor((name.length + 2) / 3)) + 1;
  for (const candidate of candidates) {
    const apart = distance(name.toLowerCase(), candidate.toLowerCase());
    if (apart < Math.min(least, name.length)) [best, least] = [candidate, apart];
  }
  return best === undefined ? undefined : `did you mean '${best}'?`;
}
