// Random programs with negation, variants, choices, tuples in order, static inputs, senders, timers and soft state.
// `pick(n)` gives a number below n. Most relations have the columns (node, node, int), and every int stays small.
import fc from "fast-check";

/** Two have numbers, which are in another order than their names. */
export const nodes = ["7", "30", "c", "d"];

/** A `pick` for each seed. */
export const picks = fc
  .noShrink(fc.infiniteStream(fc.noBias(fc.nat())))
  .map((numbers) => (limit) => numbers.next().value % limit);

const vocabulary = `
type colour = red | green | tagged(int).
type tree = leaf | fork(tree, int, tree).
function f_colour(X: int): colour = if X == 0 then red else if X == 1 then green else tagged(X).
function f_weight(C: colour): int = match C with | red => 2 | tagged(0) => 1 | tagged(X) => X % 3 | _ => 0 end.
function f_total(L: list(int)): int = match L with | [] => 0 | X :: Rest => X + f_total(Rest) end.
function f_mass(T: tree): int = match T with | leaf => 1 | fork(L, X, R) => f_mass(L) + X * f_mass(R) end.
define near(X: int, Y: int) := X = Y \\/ X + 1 = Y.
define odd(X: int, Y: int) := near(X, Y) <-> ~ 2 / X = 1.
input e(@node, node, int).
input f(@node, node, int).
static input k(@node, node, int).
message told(@node, node, int) from 2.
paint(@N, A, f_colour(X)) :- f(@N, A, X).
paint(@N, A, tagged(X)) :- k(@N, A, X).
`;

function writer(pick) {
  const oneOf = (...choices) => choices[pick(choices.length)];

  /** A body over `known` that negates only `below`, and terms over its variables. */
  function body(known, below, { first, splits = true } = {}) {
    const atom = () => [oneOf(...known), oneOf("A", "A", "B", "N", "_"), oneOf("X", "X", "Y", "1", "_")];
    const atoms = [...(first ? [first] : [atom()]), ...Array.from({ length: known.length && pick(2) }, atom)];
    const places = ["N", ...atoms.map(([, node]) => node)].filter((name) => name !== "_");
    const numbers = [...atoms.map(([, , number]) => number), "2"].filter((name) => name !== "_");
    const [place, digit] = [() => oneOf(...places, places.at(-1)), () => oneOf(...numbers, numbers[0])];
    const number = () =>
      oneOf(
        digit(),
        digit(),
        `2 / ${digit()}`,
        `(if ${digit()} < ${digit()} or ${place()} == N then ${digit()} else 2 / ${digit()})`,
        `(if (${digit()}, 1) <= (1, ${digit()}) then 0 else 1)`,
        `f_weight(${oneOf("f_colour", "tagged")}(${digit()}))`,
        `f_total([${digit()}, ${digit()}, 1]) % 3`,
        `f_mass(fork(leaf, ${digit()}, fork(leaf, ${digit()}, leaf))) % 3`,
        `(match (f_colour(${digit()}), ${digit()}) with | (red, _) => 1 | (_, 2) => 0 | (tagged(W), _) => W | _ => 2 end)`,
        `f_number(${place()}) % 3`,
      );
    const test = () =>
      oneOf(
        `${oneOf("near", "odd")}(${digit()}, ${digit()})`,
        `(${digit()} != 1 or ${place()} == N)`,
        `not (${digit()} == ${digit()}, ${place()} != N)`,
        `(${digit()}, f_number(${place()})) ${oneOf("<", "<=", ">", ">=")} (1, f_number(N))`,
      );
    const row = (names) => `${oneOf(...names)}(@N, ${oneOf(place(), "_")}, ${oneOf(digit(), digit(), "_")})`;
    const negation = () =>
      oneOf(
        `not ${row(below)}`,
        `not ${row(below)}`,
        `not ${oneOf(...below)}(@N, ${place()}, ${digit()} + 1)`,
        `not (${oneOf(...below)}(@N, L, Z), ${oneOf(`Z > ${digit()}`, `L != ${place()}, near(Z, 1)`)})`,
        `not (${oneOf(...below)}(@N, L, ${digit()}), ${oneOf(...below)}(@N, L, _))`,
        `not (${row(below)} or ${row(below)})`,
      );
    const extras = [
      ...(pick(3) === 0 ? [test()] : []),
      ...Array.from({ length: oneOf(0, 1, 1, 2) }, negation),
      ...(below.includes("f") && pick(6) === 0 ? [`not paint(@N, ${place()}, ${oneOf("red", "tagged(_)")})`] : []),
      ...(splits && known.length > 0 && pick(5) === 0 ? [`(${row(known)} or ${test()})`] : []),
    ];
    const text = [...atoms.map(([name, node, value]) => `${name}(@N, ${node}, ${value})`), ...extras].join(", ");
    return { text, place, number };
  }

  function rule(head, known, below, { isLocal = false, before = "", ...options } = {}) {
    const { text, place, number } = body(known, below, options);
    return `${head}(@${isLocal ? "N" : place()}, ${place()}, ${number()}) :- ${before}${text}.`;
  }

  function aggregate(head, known, below) {
    const { text, place, number } = body(known, below, { splits: false });
    const operator = oneOf("min", "max", "count");
    if (operator === "count")
      return [`${head}Of(@N, count<V>) :- ${text}, V := ${number()}.`, `${head}(@N, N, V % 3) :- ${head}Of(@N, V).`];
    return [
      `${head}Of(@N, ${operator}<(${number()}, f_number(${place()}))>, ${place()}) :- ${text}.`,
      `${head}(@N, M, V) :- ${head}Of(@N, (V, _), M).`,
    ];
  }

  /** Two relations that are recursive across nodes, and an aggregate over them. */
  function layer([p, q, summary], below) {
    const known = [...below, p, q, p, q];
    return [
      `message ${p}(@node, node, int). message ${q}(@node, node, int).`,
      rule(p, below, below),
      oneOf(`${p}(@A, B, X) :- e(@N, A, _), ${p}(@N, B, X).`, `${q}(@A, N, X) :- ${p}(@N, A, X).`),
      ...Array.from({ length: 1 + pick(2) }, () => rule(oneOf(p, q), known, below)),
      rule(q, known, below),
      ...aggregate(summary, [p, q, "e"], [...below, q]),
    ];
  }

  const ground = () => [
    vocabulary,
    `told(@A, N, X) :- ${body(["e", "k"], ["f", "k"], { first: ["e", "A", "X"] }).text}.`,
    `tone(@N, A, X) :- paint(@N, A, ${oneOf("tagged(X))", "C), X := f_weight(C)", "C), C == tagged(X)")}.`,
  ];
  return { oneOf, body, rule, aggregate, layer, ground };
}

/** Its negations and aggregates are stratified across the network, so its inputs decide its tables. */
export function stratifiedProgram(pick) {
  const { ground, layer } = writer(pick);
  return [
    ...ground(),
    ...layer(["p", "q", "g"], ["e", "f", "k", "told", "tone"]),
    ...layer(["r", "s", "h"], ["g", "p", "q", "f"]),
  ].join("\n");
}

/** A negation in a cycle through a message. It may have several states at rest, or none. */
export function contestedProgram(pick) {
  const { ground, rule, oneOf } = writer(pick);
  return [
    ...ground(),
    "message veto(@node, node, int). message w(@node, node, int).",
    `w(@N, A, X) :- e(@N, A, X), not veto(@N, ${oneOf("A, X", "_, X", "A, _")}).`,
    rule("w", ["w", "e", "told"], ["veto", "f"]),
    `veto(@A, N, X) :- w(@N, A, X), ${oneOf("A != N", "f_number(A) < f_number(N)", "f(@N, A, _)")}.`,
  ].join("\n");
}

export const epochMs = 10_000;
export const epochs = 4;

/** Inputs may change early in each epoch. Soft rows expire in its middle, and timers ring near its end. */
export function timedProgram(pick) {
  const { ground, rule, aggregate, oneOf } = writer(pick);
  const below = ["e", "f", "k", "told", "p"];
  const timer = () => `every ${epochMs} after 9000 times ${2 + pick(epochs - 1)}, `;
  const on = (trigger) => ({ first: [trigger, "A", "X"], isLocal: true });
  return [
    ...ground(),
    "message p(@node, node, int). event message beat(@node, node, int). derived lost(@node, node, int).",
    `derived alive(@node, node, int) lifetime ${oneOf(5000, 15_000, 15_000)}.`,
    rule("p", ["e", "f"], ["f", "k"]),
    rule("p", ["p", "e"], ["f", "k"]),
    rule("beat", below, below, { before: timer() }),
    `beat(@M, N, X) :- ${timer()}neighbour M, e(@N, M, X).`,
    "alive(@N, A, X) :- beat(@N, A, X), not f(@N, A, _).",
    rule("alive", below, below, on("beat")),
    rule("lost", below, below, on("removed alive")),
    "delete lost(@N, A, X) :- beat(@N, A, X).",
    rule("gone", [], ["k"], on("removed e")),
    rule("seen", ["k"], ["k"], on("alive")),
    rule("quiet", ["lost", "gone", "e"], ["alive", "lost"]),
    ...aggregate("g", ["alive"], ["f", "lost"]),
  ].join("\n");
}

/** The rows of `k`, of which some are for every node. */
export function staticRows(pick) {
  const node = () => nodes[pick(nodes.length)];
  const rows = Array.from({ length: 1 + pick(5) }, () => [pick(4) === 0 ? "_" : node(), node(), pick(3)]);
  const spelt = (name) => (name === "_" ? name : JSON.stringify(name));
  return {
    text: rows.map(([at, other, number]) => `k(@${spelt(at)}, ${spelt(other)}, ${number}).`).join(" "),
    facts: rows.flatMap((row) => (row[0] === "_" ? nodes : [row[0]]).map((at) => ["k", row.with(0, at)])),
  };
}
