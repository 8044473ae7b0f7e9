import witnessTemplate from "../../../../templates/coq/witness.hbs";
import { builtinNamed } from "../../../core/builtins/table.ts";
import type { Program } from "../../../core/program.ts";
import type { Type } from "../../../core/type.ts";
import type { Value, ValuePool } from "../../../core/value.ts";
import { isRowEvent, type TraceEvent, type TraceHeader } from "../../../run/trace/event.ts";
import { anyTypeOf } from "../../logic/definedness.ts";
import { conditionsOf, type Firing } from "../../logic/firing.ts";
import { propositionsIn } from "../../logic/proposition.ts";
import { instanceKey } from "../../logic/usage.ts";
import { checkParameters } from "../print/atoms.ts";
import { printPredicates, testsOf } from "../print/definitions.ts";
import { sourceOf } from "../print/generate.ts";
import { Locals } from "../print/identifiers.ts";
import { type LibraryModule, pasteLibrary } from "../print/library.ts";
import { printProtocol } from "../print/protocol.ts";
import {
  printDataTypes,
  printFunctions,
  type Source,
  type UninterpretedFunction,
  uninterpretedFunctions,
  uninterpretedTypes,
  usesAddresses,
} from "../print/signature.ts";
import { apply, atom, level, type Phrase, stringLiteral, within } from "../print/text.ts";
import { equalityProof, listPhrase, printEquality, printValue, tuplePhrase } from "../print/values.ts";
import { anyValueOf, type Derivation, explainDerivations } from "./derivations.ts";
import type { Observation } from "./evaluation.ts";
import { printOpening, printRestWitness } from "./rest.ts";
import { printRow, printValues } from "./rows.ts";

export const witnessMark = "(* A run of a protocol, written by vcgen witness. *)";

export interface Witness {
  readonly text: string;
  /** The lemma for each derivation of an honest node, and that event's time. */
  readonly lemmas: ReadonlyMap<string, number>;
  /** The theorem that the last state is at rest, where there is one. */
  readonly restTheorem?: string | undefined;
}

/** The header's shared rows, as what each node is given at time 0. */
export function sharedInputs({ nodes, shared }: TraceHeader): TraceEvent[] {
  return shared.flatMap(({ relation, rows }) =>
    nodes.flatMap((node) =>
      rows.map((row) => ({ kind: "input", time: 0, clock: 0, node, relation, row: [node, ...row] }) as const),
    ),
  );
}

/** A Coq file that compiles only if the events are a run of the semantics that `--certified` proves claims about. With `endsAtRest`, and if some claim is at rest, it also shows that the last state is one. */
export function printWitness(
  program: Program,
  header: TraceHeader,
  recorded: readonly TraceEvent[],
  pool: ValuePool,
  endsAtRest: boolean = false,
): Witness {
  const source = sourceOf(program);
  const { theory, usage, names } = source;
  // An attacker's own program may check what this one has no atom for.
  const events = [...sharedInputs(header), ...recorded].filter(
    (event) => isRowEvent(event) || usage.checks.has(instanceKey(event.kind, event.type)),
  );
  const explained = explainDerivations(theory, events, new Set(header.attackers), pool);
  const { derivations, observations } = explained;
  const tests = [...testsOf(program)];
  const now = (events.at(-1)?.time ?? 0) + 1;
  const rest =
    endsAtRest && theory.rest
      ? printRestWitness(source, theory.rest, { now, order: explained.order(), tests })
      : undefined;
  const conditions = theory.firings.flatMap(conditionsOf).flatMap(propositionsIn);
  const triesRows =
    rest !== undefined ||
    conditions.some((part) => part.kind === "predicate" || (part.kind === "not" && part.body.kind !== "condition"));
  const modules: LibraryModule[] = [triesRows ? "Semantics.Finite" : "Semantics.Replay"];
  const relations = [...program.relations.values()].map(
    ({ name, columns }) => names.of("tuple", name) + " _".repeat(columns.length),
  );
  const lemmas = derivations.map((derivation) => ({
    name: names.namespace.declare(`event_${derivation.event.time}`, "lemma"),
    time: derivation.event.time,
    node: within(level.atom, stringLiteral(derivation.event.node)),
    row: printRow(source, derivation.event.relation, derivation.event.row).text,
    rule: applyRule(source, derivation),
  }));
  const text = witnessTemplate({
    mark: witnessMark,
    library: pasteLibrary(usesAddresses(usage) ? ["Runtime.Address", ...modules] : modules),
    finite: triesRows ? { relations } : undefined,
    otherwise: triesRows ? `${printOpening(source, tests)}; SandlogFinite.prove` : "fail",
    rest: rest?.text,
    types: uninterpretedTypes(source),
    dynamic: printDataTypes(source),
    functions: [
      ...uninterpretedFunctions(source).map((each) => printTable(source, each, observations, pool)),
      ...printFunctions(source),
      ...printPredicates(source, "tests"),
    ],
    protocol: printProtocol(source),
    equalities: equalities(source),
    isHonest: printHonesty(header, events, rest !== undefined),
    events: events.map((event) => `  (${event.time}, ${printEvent(source, event).text})`).join(";\n"),
    derivations: lemmas,
  });
  return { text, lemmas: new Map(lemmas.map(({ name, time }) => [name, time])), restTheorem: rest?.theorem };
}

/**
 * A rule that waits for no row has its result at every honest node. So at rest, a string that names no node of the run
 * must not be one. Each node of an event counts, whatever the header says, since an attacker's events go unchecked.
 */
function printHonesty({ nodes, attackers }: TraceHeader, events: readonly TraceEvent[], isAtRest: boolean): string {
  const among = (names: readonly string[]): string =>
    `existsb (Replay.same node_eq_dec i) ${listPhrase(names.map(stringLiteral)).text}`;
  if (!isAtRest) return `negb (${among(attackers)})`;
  const inEvents = events.flatMap((event) => [event.node, ...(isRowEvent(event) ? [event.row[0] as string] : [])]);
  return among([...new Set([...nodes, ...inEvents])].filter((node) => !attackers.includes(node)));
}

function printEvent(source: Source, event: TraceEvent): Phrase {
  const node = stringLiteral(event.node);
  const { names } = source;
  if (!isRowEvent(event)) {
    const values = [printValue(names, event.type, event.message), stringLiteral(event.seal), stringLiteral(event.key)];
    return apply("Checked", [node, apply(source.names.of("checked", instanceKey(event.kind, event.type)), values)]);
  }
  const row = printRow(source, event.relation, event.row);
  if (event.kind === "derive") return apply("Derived", [node, row]);
  return apply({ input: "Given", receive: "Received", delete: "Deleted" }[event.kind], [row]);
}

/** Coq finds the variables that stand for the parts of partial calls. */
function applyRule({ theory, names }: Source, { firing, assignment }: Derivation): string {
  if (firing === undefined) return "econstructor";
  const { variables, freshCalls } = theory.firings[firing] as Firing;
  const values = variables.map((variable) => {
    const call = freshCalls.get(variable);
    const value = call ? assignment?.calls.get(call)?.value : assignment?.variables.get(variable.name);
    return value === undefined ? atom("_") : printValue(names, variable.type, value);
  });
  return `eapply (${apply(`${names.of("fires", firing)} _ _ _`, values).text})`;
}

function printTable(
  { names }: Source,
  signature: UninterpretedFunction,
  all: readonly Observation[],
  pool: ValuePool,
): string {
  const { name, type, parameters, result, partial } = signature;
  const nameOf = ({ call }: Observation): string =>
    call.kind === "call"
      ? names.of("function", call.name)
      : names.of("builtin", instanceKey(call.name, anyTypeOf(builtinNamed(call.name), call.args)));
  const outcome = (value: Value): Phrase =>
    partial ? apply("Some", [printValue(names, result, value)]) : printValue(names, result, value);
  const observations = all.filter((each) => nameOf(each) === name);
  const otherwise = partial ? atom("None") : outcome(anyValueOf(result, pool));
  if (parameters.length === 0) {
    return `Definition ${name} : ${type} := ${(observations[0] ? outcome(observations[0].value) : otherwise).text}.`;
  }
  const locals = new Locals(names.namespace);
  const args = parameters.map((_, index) => locals.unused(`x${index + 1}`));
  const entries = observations.map(
    (each) => `    ${tuplePhrase([tuplePhrase(printValues(names, parameters, each.args)), outcome(each.value)]).text}`,
  );
  const table = apply("Replay.table", [printEquality(names, { kind: "tuple", items: parameters }), otherwise]).text;
  return `Definition ${name} : ${type} := fun ${args.join(" ")} =>\n  ${table} [\n${entries.join(";\n")}\n  ] (${args.join(", ")}).`;
}

function equalities({ theory, usage, names }: Source): { name: string; type: string; proof: string }[] {
  const proof = (columns: readonly { type: Type }[]): string =>
    columns.length === 0
      ? "case x"
      : equalityProof(
          names,
          columns.map(({ type }) => type),
        );
  const columns = [...theory.program.relations.values()].flatMap((relation) => relation.columns);
  const checked = [...usage.checks.values()].flatMap(({ check, message }) => checkParameters(check, message));
  return [
    { name: "tuple_dec", type: "any_tuple", proof: proof(columns) },
    { name: "check_dec", type: "any_check", proof: proof(checked) },
  ];
}
