// What rule INV lets a rule's lemma assume.
import { type Relation, relationOf } from "../../core/program.ts";
import { type Term, termKey, type Variable } from "../../core/term.ts";
import { typeKey } from "../../core/type.ts";
import { propositionOf } from "./claims.ts";
import type { Functions } from "./definedness.ts";
import { conditionsOf, type Firing, present, type RowPremise } from "./firing.ts";
import {
  conjunction,
  disjunction,
  equal,
  honest,
  implication,
  instantiated,
  mapProposition,
  type Proposition,
  type Sequent,
} from "./proposition.ts";

/** A check under the key that a row of `pki`'s public keys gives to a node. */
export interface SignedCheck {
  /** Indexes into the firing's conditions and rows. */
  readonly condition: number;
  readonly row: number;
  /** The name of the assumption for this type of text. */
  readonly assumption: string;
}

/** Without a stage, no row brings its invariant. */
export function whenFiring(functions: Functions, firing: Firing, stage?: string): Omit<Sequent, "conclusion"> {
  const rows = firing.rows.flatMap((row) =>
    rowPremises(relationOf(functions.program, row.relation), row, firing, stage),
  );
  const taken = new Set(firing.names);
  const signed =
    stage === undefined
      ? []
      : signedChecks(functions, firing).map((check) => signerPremise(functions, firing, check, stage, taken));
  return {
    variables: [...firing.variables, firing.time],
    premises: [honest(firing.rule.location), ...rows, ...conditionsOf(firing), ...signed],
  };
}

function rowPremises(
  relation: Relation,
  row: RowPremise,
  { rule, time }: Firing,
  stage: string | undefined,
): Proposition[] {
  if (relation.static) return [present(row)];
  const atom = { relation: relation.name, args: row.args, node: rule.location, time };
  const derivedBy = (node: Term): Proposition[] => [
    { kind: "derived", ...atom, node },
    ...(relation.kind !== "input" && stage !== undefined ? [{ kind: "invariant", stage, ...atom, node } as const] : []),
  ];
  if (relation.kind !== "message") return derivedBy(rule.location);
  const received: Proposition = { kind: "recv", ...atom };
  // With no known sender, a received row never brings its invariant: an attacker may have made it.
  if (relation.sender === undefined) return [disjunction([received, conjunction(derivedBy(rule.location))])];
  const sender = row.args[relation.sender] as Term;
  return [
    disjunction([received, equal(sender, rule.location)]),
    implication([honest(sender)], conjunction(derivedBy(sender))),
  ];
}

export function signedChecks({ program }: Functions, { conditions, rows }: Firing): SignedCheck[] {
  const { pki, assumptions } = program;
  if (pki === undefined) return [];
  return conditions.flatMap((check, condition) => {
    if (check.kind !== "verify") return [];
    const [text, , key] = check.args as [Term, Term, Term];
    const { name: assumption } = assumptions.find(({ name, formula }) => {
      const [checked] = pki.assumptions.includes(name) && formula.kind === "forall" ? formula.variables : [];
      return checked !== undefined && typeKey(checked.type) === typeKey(text.type);
    }) as { name: string };
    return rows.flatMap(({ relation, args }, row) =>
      relation === pki.publicKeys && termKey(args[2] as Term) === termKey(key) ? [{ condition, row, assumption }] : [],
    );
  });
}

/** `pki`'s assumption at this check. The signer fired earlier, so by induction its rows have this stage's invariants. */
function signerPremise(
  functions: Functions,
  firing: Firing,
  check: SignedCheck,
  stage: string,
  taken: Set<string>,
): Proposition {
  const { program } = functions;
  const { formula } = program.assumptions.find(
    ({ name }) => name === check.assumption,
  ) as (typeof program.assumptions)[number];
  const { variables, body } = propositionOf(functions, formula) as Proposition & { kind: "forall" };
  const earlier = (body as Proposition & { kind: "implies" }).right as Proposition & { kind: "exists" };
  const cases = (earlier.body as Proposition & { kind: "and" }).right;
  const [text, , , , signer] = variables as [Variable, Variable, Variable, Variable, Variable];
  const node = (firing.rows[check.row] as RowPremise).args[1] as Term;
  const values = new Map([
    [text.name, (firing.conditions[check.condition] as Proposition & { kind: "verify" }).args[0] as Term],
    [signer.name, node],
    [(earlier.variables[0] as Variable).name, firing.time],
  ]);
  const withInvariants = (part: Proposition): Proposition =>
    part.kind === "derived" && relationOf(program, part.relation).kind !== "input"
      ? conjunction([part, { ...part, kind: "invariant", stage }])
      : mapProposition(part, (term) => term, withInvariants);
  return implication([honest(node)], withInvariants(instantiated(cases, values, taken)));
}
