// Flawed protocols, each a small edit of a case study, so that they cannot drift from the real ones.
import { readFileSync } from "node:fs";

export function programText(name) {
  return readFileSync(new URL(`../../programs/${name}.sl`, import.meta.url), "utf8");
}

function edited(program, edits) {
  const text = edits.reduce((source, [from, to]) => {
    if (!source.includes(from)) throw new Error(`programs/${program}.sl no longer contains ${from}`);
    return source.replaceAll(from, to);
  }, programText(program));
  return { program, text };
}

/** Each has its `text`, the `program` that it comes from, and the obligations that its flaw leaves `open`. */
export const broken = {
  sbgpWithoutSignatureCheck: {
    ...edited("sbgp", [[", f_verify((D, Receiver :: Signer :: Rest), S, K) == 1", ""]]),
    open: ["linked_r4", "authentic_r4"],
  },
  // The invariant follows the edit, so that what fails is the security argument and not the shape of the text.
  sbgpWithoutSignedReceiver: {
    ...edited("sbgp", [
      ["f_verify((D, Receiver :: Signer :: Rest)", "f_verify((D, Signer :: Rest)"],
      ["(D, M :: P)", "(D, P)"],
    ]),
    open: ["linked_r4", "authentic_r4"],
  },
  sbgpWithoutLinkTest: {
    ...edited("sbgp", [["advertisement(@N, M, D, P, SL), link(@N, M),", "advertisement(@N, M, D, P, SL),"]]),
    open: ["local_r3"],
  },
  sbgpAcceptingEmptyPath: {
    ...edited("sbgp", [["f_first(P) == M", "f_first(P ++ [M]) == M"]]),
    open: ["local_r3", "linked_r3", "authentic_r3"],
  },
  scionWithoutSignatureCheck: {
    ...edited("scion", [[",\n     f_verify((TD, (Hop :: Hops, Time :: TL, Field :: OL, SL)), S, K) == 1", ""]]),
    open: ["control_v3"],
  },
  scionWithoutMacCheck: {
    ...edited("scion", [[", f_verifymac((Ig, Eg, [Above]), Mac, K) == 1", ""]]),
    open: ["data_u3"],
  },
  forwardingHijackable: {
    ...edited("forwarding", [
      ["     roa(@N, Block, MaxLength, Origin), f_covers(Block, D) == 1, f_masklen(D) <= MaxLength,\n", ""],
      ["D, [Origin], [], P, SL)", "D, [_], [], P, SL)"],
    ]),
    open: ["local_r5"],
  },
  forwardingWithoutLengthCheck: {
    ...edited("forwarding", [[", f_masklen(D) <= MaxLength,\n", ",\n"]]),
    open: ["local_r5"],
  },
};

/** Its proofs still hold, so it is not among `broken`: only its test fails. */
export const babelWithoutFeasibility = edited("babel", [
  ["\n          not (source(@N, D, Seqno, Metric), asGood(Seqno, Metric, S, X)),", ""],
]).text;
