import { readFileSync } from "node:fs";
import { join } from "node:path";
import { planStages } from "../../src/infer/plan.ts";
import { sourceOf, withStages } from "../../src/infer/write.ts";
import { root } from "../support/cli.ts";
import { programOf } from "../support/program.ts";

export function protocol(name) {
  return readFileSync(join(root, "test/infer/protocols", `${name}.sl`), "utf8");
}

export function falseTwinOf(text) {
  const [comment, before, after] = /^\/\/ false twin: `(.*)` => `(.*)`\n/m.exec(text);
  return text.replace(comment, "").replace(before, () => after);
}

/** What inference proposes, before Coq has seen it. `open` names the claims and rules that it could not settle. */
export function proposed(text, options = {}) {
  const source = sourceOf(programOf(text));
  const plan = planStages(source, options);
  const open = plan.flatMap(({ staging, resisting }) => [
    ...staging.open.map(({ name }) => name),
    ...resisting.map(({ rule }) => rule),
  ]);
  return { ...withStages(source, plan), open };
}
