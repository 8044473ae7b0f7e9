import { generateCoq } from "../../../../src/prove/coq/print/generate.ts";
import { programOf } from "../../../support/program.ts";

/** The generated file with every obligation taken on trust, unless `proofs` has its proof. Probes are only stated. */
export function fileOf(text, { certified = false, proofs = {} } = {}) {
  const print = (block) => {
    if (block.kind === "probe") return `Goal ${block.statement}. Abort.`;
    if (block.kind !== "obligation") return block.text;
    const proof = block.name in proofs ? `Proof. ${proofs[block.name]} Qed.` : "Admitted.";
    return `${block.comment}\n${block.keyword} ${block.coqName} :\n${block.statement}.\n${proof}`;
  };
  return `${generateCoq(programOf(text), { certified }).blocks.map(print).join("\n\n")}\n`;
}

/** Each obligation's statement on one line, by name. */
export function statementsOf(text, options = {}) {
  const obligations = generateCoq(programOf(text), options).blocks.filter(({ kind }) => kind === "obligation");
  return Object.fromEntries(obligations.map(({ name, statement }) => [name, statement.trim().replace(/\s+/g, " ")]));
}
