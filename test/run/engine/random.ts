// Random programs and scenarios. Every relation has the columns (node, node, int), and every int stays small.
import fc from "fast-check";

export const nodes = ["a", "b", "c", "d"];

function atom(relations) {
  return fc.tuple(
    fc.constantFrom(...relations),
    fc.constantFrom("A", "A", "B", "B", "N", "_"),
    fc.constantFrom("X", "X", "Y", "Y", "1", "_"),
  );
}

function rule(head, relations, aggregate) {
  const parts = [
    fc.array(atom(relations), { minLength: 1, maxLength: 3, size: "max" }),
    fc.array(fc.nat(11), { minLength: 5, maxLength: 5 }),
  ];
  return fc.tuple(...parts).map(([atoms, dice]) => {
    const pick = (items) => items[dice.pop() % items.length];
    const places = ["N", ...atoms.map(([, node]) => node)].filter((name) => name !== "_");
    const numbers = [...atoms.map(([, , number]) => number).filter((name) => name !== "_"), "2"];
    const [first, last] = [numbers[0], numbers.at(-2) ?? "0"];
    const number = pick([first, first, last, `(${first} + ${last} + 1) % 3`, `2 / ${first}`]);
    const test = pick(["", "", "", "", `, ${first} <= ${last}`, `, N != ${places.at(-1)}`]);
    const body = `${atoms.map(([name, node, value]) => `${name}(@N, ${node}, ${value})`).join(", ")}${test}`;
    if (aggregate === undefined)
      return `${head}(@${pick(places.toReversed())}, ${pick(places)}, ${number}) :- ${body}.`;
    const winner = aggregate === "min" || aggregate === "max";
    const columns =
      winner && dice.pop() % 2 === 0 ? `${aggregate}<V>, ${pick(places)}` : `${aggregate}<V>${winner ? ", N" : ""}`;
    return [
      `${head}Of(@N, ${columns}) :- ${body}, V := ${number}.`,
      winner ? `${head}(@N, M, V) :- ${head}Of(@N, V, M).` : `${head}(@N, N, V % 3) :- ${head}Of(@N, V).`,
    ].join("\n");
  });
}

/** Two relations that are recursive across nodes, and an aggregate over them. */
function layer([p, q, summary], below) {
  const known = [...below, p, q, p, q];
  return fc
    .tuple(
      fc.constantFrom(...below).map((name) => `${p}(@N, A, X) :- ${name}(@N, A, X).`),
      fc.constantFrom(`${p}(@A, B, X) :- e(@N, A, _), ${p}(@N, B, X).`, `${q}(@A, N, X) :- ${p}(@N, A, X).`),
      fc.array(fc.oneof(rule(p, known), rule(q, known)), { minLength: 1, maxLength: 3, size: "max" }),
      rule(q, known),
      fc.constantFrom("min", "max", "count", "sum").chain((operator) => rule(summary, [p, q, "e"], operator)),
    )
    .map((rules) => rules.flat().join("\n"));
}

export const programs = fc.tuple(layer(["p", "q", "g"], ["e", "f"]), layer(["r", "s", "h"], ["g", "f"])).map((layers) =>
  [
    ...["e", "f"].map((name) => `input ${name}(@node, node, int).`),
    ...["p", "q", "r", "s"].map((name) => `message ${name}(@node, node, int).`),
    ...layers
      .join("\n")
      .split("\n")
      .map((text, at) => `r${at} ${text}`),
  ].join("\n"),
);

/** Rows that come and go so close together that their messages overlap. Each is present while its times are odd in number. */
export function histories(rows) {
  const times = fc.uniqueArray(fc.oneof(fc.constant(0), fc.nat(120)), { minLength: 1, maxLength: 3 });
  const selector = ([row]) => String(row);
  return fc
    .uniqueArray(fc.tuple(rows, times), { minLength: 6, maxLength: 16, size: "max", selector })
    .map((entries) => ({
      changes: entries
        .flatMap(([[relation, ...row], at]) =>
          at.toSorted((a, b) => a - b).map((time, turn) => ({ time, relation, row, adds: turn % 2 === 0 })),
        )
        .sort((a, b) => a.time - b.time),
      remaining: entries.filter(([, at]) => at.length % 2 === 1).map(([[relation, ...row]]) => [relation, row]),
    }));
}

export const node = fc.constantFrom(...nodes);
export const facts = histories(fc.tuple(fc.constantFrom("e", "e", "f"), node, node, fc.nat(2)));

export function scenarioText({ changes }, names = nodes) {
  const lines = changes.map(
    ({ time, relation, row, adds }) =>
      `at ${time}: ${adds ? "+" : "-"}${relation}(@${row.map((value) => JSON.stringify(value)).join(", ")}).`,
  );
  return [`node ${names.join(", ")}.`, "delay 1, 30.", ...lines].join("\n");
}
