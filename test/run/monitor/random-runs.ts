// Plays a program on random inputs, with an attacker that mixes what it has seen with what it makes up.

import { relationsWithInvariants } from "../../../src/core/program.ts";
import { fieldsOf, typeKey } from "../../../src/core/type.ts";
import { itemsOf } from "../../../src/core/value.ts";
import { emptyScenario } from "../../../src/run/scenario/scenario.ts";
import { simulate } from "../../../src/run/simulate.ts";

const nodes = ["a", "b", "c", "m"];
const scalars = {
  node: nodes,
  int: [1, 1, 1, 2, 2, 3, 6, 0, -1, -7, 16, 24, 2n ** 64n],
  bool: [true, false],
  string: ["x", "x", "x", "y"],
  ip: ["10.1.2.3", "10.2.0.1", "192.0.2.1"],
  cidr: ["10.0.0.0/8", "10.0.0.0/8", "10.1.0.0/16"],
};

export function randomRun(compiled, claims, pick, functions) {
  const { program } = compiled;
  const oneOf = (choices) => choices[pick(choices.length)];
  // An assumption about known senders may hold only where no input names the attacker.
  const hasSenders = [...program.relations.values()].some(({ sender }) => sender !== undefined);
  const values = { ...scalars, node: hasSenders && pick(4) === 0 ? nodes.slice(0, -1) : nodes };
  const relations = [...program.relations.values()];
  const pki = relations.filter(({ columns }) => columns.at(-1).type.kind === "key").map(({ name }) => name);
  const proved = relationsWithInvariants(program);
  const inputs = relations.filter(({ kind, name }) => kind === "input" && !pki.includes(name) && !proved.has(name));
  const scenario = { ...emptyScenario, nodes, attackers: [{ node: "m" }], pki, seed: pick(1000) };
  const given = Array.from({ length: (1 + pick(6)) * inputs.length }, give).flat();
  const changes = ({ relation }) => !program.relations.get(relation).static;
  const actions = given.filter((action) => !changes(action)).map((action) => ({ ...action, at: 0 }));
  const { network, monitor } = simulate(compiled, { ...scenario, actions }, { claims, functions, maxSteps: 3000 });
  const seen = new Map();

  function learn(value, type) {
    seen.set(typeKey(type), [...(seen.get(typeKey(type)) ?? []), network.termOf(value, type)]);
    if (type.kind !== "list" && type.kind !== "tuple") return;
    for (const [at, item] of itemsOf(value).entries()) learn(item, type.element ?? type.items[at]);
  }

  function term(type, known = new Map()) {
    if (known.has(typeKey(type)) && pick(3) > 0) return oneOf(known.get(typeKey(type)));
    if (type.kind === "tuple") return { kind: "tuple", items: type.items.map((item) => term(item, known)), type };
    if (type.kind === "variant") {
      const { name } = oneOf(type.cases);
      return { kind: "construct", name, args: fieldsOf(type, name).map((field) => term(field, known)), type };
    }
    if (type.kind !== "list") return { kind: "literal", value: oneOf(values[type.kind] ?? ["rubbish"]), type };
    return pick(3) === 0
      ? { kind: "nil", type }
      : { kind: "cons", head: term(type.element, known), tail: term(type, known), type };
  }

  /** Small values often coincide, so that joins succeed. A link is mostly given to both of its ends. */
  function give() {
    const { name, columns } = oneOf(inputs);
    const args = columns.map(({ type }) => term(type));
    const back = columns[1]?.type.kind === "node" && pick(4) > 0 ? [[args[1], args[0], ...args.slice(2)]] : [];
    return [args, ...back].map((each) => ({ kind: "insert", relation: name, args: each }));
  }

  /** A message that it was sent with some columns changed, or else any row of any relation. */
  function forge() {
    const { rows } = network.knowledge("m");
    const heard = rows.filter(({ relation }) => program.relations.get(relation).kind === "message");
    const model = heard.length > 0 && pick(4) > 0 ? oneOf(heard) : undefined;
    const { name, columns, sender } = model ? program.relations.get(model.relation) : oneOf(relations);
    if (model) for (const [at, { type }] of columns.entries()) learn(model.row[at], type);
    const args = columns.map(({ type }, at) =>
      model && at > 0 && pick(3) > 0 ? network.termOf(model.row[at], type) : term(type, seen),
    );
    if (sender !== undefined) args[sender] = { kind: "literal", value: "m", type: columns[sender].type };
    return { kind: "send", sender: "m", relation: name, args };
  }

  const perform = (action) =>
    changes(action) && network.outcome.kind !== "limit" && network.perform({ ...action, at: network.clock });
  given.forEach(perform);
  const attacks = pick(3) > 0;
  for (let round = 0; round < 12; round++) {
    network.run(network.clock + pick(80));
    if (attacks) perform(forge());
    if (pick(3) === 0) give().forEach(perform);
    if (pick(4) === 0) perform({ ...oneOf(given), kind: "delete" });
  }
  network.run(network.clock + 500);
  return monitor.report();
}
