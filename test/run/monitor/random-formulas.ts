// Random claims and traces over one small vocabulary. `pick(n)` gives a number below n.

export const vocabulary = `
input p(@node, int).
input edge(@node, node).
derived d(@node, int).
message m(@node, list(int)).
d(@N, X) :- p(@N, X).
m(@M, [X]) :- p(@N, X), edge(@N, M).

type colour = red | tagged(int).
static input k(@node, int).
input paint(@node, colour).
function f_colour(X: int): colour = if X == 0 then red else tagged(X).
function f_total(L: list(int)): int = match L with | [] => 0 | X :: Rest => X + f_total(Rest) end.

define idle(N: node, X: int) := p(@N, X) -> ~ d(@N, X).
define quiet(N: node, X: int, T: time) := honest(N) -> ~ p(@N, X)@T.
inductive reach(T: time, A: node, B: node) :=
  | one: edge(@A, B)@T -> reach(T, A, B)
  | two: reach(T, A, C) -> reach(T, C, B) -> reach(T, A, B).
inductive safe(T: time, A: node) :=
  | all: ~ p(@A, 0)@T -> (forall B, edge(@A, B)@T -> safe(T, B)) -> safe(T, A).
`;

export function randomEntries(pick) {
  const node = () => ["a", "b", "m"][pick(3)];
  const list = () => Array.from({ length: pick(3) }, () => pick(3));
  const makers = [
    () => ["input", "p", [node(), pick(3)]],
    () => ["input", "edge", [node(), node()]],
    () => ["derive", "d", [node(), pick(3)]],
    () => ["derive", "d", [node(), pick(3)]],
    () => ["derive", "m", [node(), list()], { node: node() }],
    () => ["receive", "m", [node(), list()]],
    () => ["delete", "p", [node(), pick(3)]],
    () => ["input", "paint", [node(), pick(2) === 0 ? "red" : ["tagged", pick(3)]]],
  ];
  const entries = Array.from({ length: pick(3) }, () => ["input", "k", [node(), pick(3)]]);
  for (let count = 3 + pick(10); count > 0; count--) {
    const [, relation, row] = entries[pick(entries.length + 1)] ?? [];
    const again = ["p", "d"].includes(relation) && pick(2) === 0;
    entries.push(again ? [pick(3) > 0 ? "delete" : "derive", relation, row] : makers[pick(makers.length)]());
  }
  return entries.map(([kind, relation, row, more], at) => {
    const marks = at === entries.length - 1 ? ["rest"] : [undefined, ["pause"], ["rest"]][pick(3)];
    return [kind, relation, row, { ...more, marks }];
  });
}

/**
 * A formula over the variables in `scope`, by type. Unless `wild`, every quantifier is guarded and every time is in
 * the past, so that a finite trace decides it. `tables` is "holds" or "at rest", for a formula that reads them so.
 */
export function randomFormula(pick, scope, wild, tables) {
  let names = 0;
  const oneOf = (...choices) => choices[pick(choices.length)];
  const from = (...makers) => oneOf(...makers)();

  function formula(scope, depth, searches) {
    const node = () => oneOf(...scope.node);
    const digit = () => oneOf(...scope.int, ...scope.int, String(pick(3)));
    const list = () => oneOf(...scope.list, ...scope.list, `[${digit()}]`);
    const int = () =>
      oneOf(
        digit(),
        digit(),
        digit(),
        `${digit()} + 1`,
        `f_first(${list()})`,
        `f_size(${list()})`,
        `2 / f_size(${list()})`,
        oneOf(
          `f_total(${list()})`,
          `(if ${digit()} < ${digit()} then ${digit()} else 2 / ${digit()})`,
          `(match f_colour(${digit()}) with | tagged(1) => 0 | tagged(W) => W | red => 1 end)`,
        ),
      );
    const time = () => oneOf(...scope.time) + oneOf("", "", "", " - 1", wild ? " + 1" : "");
    const order = () => oneOf("=", "!=", "<", "<=", ">", ">=");
    const stay = (row) => (tables === "holds" ? `holds(${row})@(${time()})` : row);
    const ofTables = [
      () => stay(`${oneOf("p", "d")}(@${node()}, ${int()})`),
      () => stay(`${oneOf("p", "d", "paint")}(@${node()}, _)`),
      () => (tables === "holds" ? stay(`k(@${node()}, ${digit()})`) : `idle(${node()}, ${digit()})`),
    ];
    const atom = () =>
      from(
        ...(tables ? [...ofTables, ...ofTables, ...ofTables] : []),
        () => `k(@${node()}, ${oneOf(int(), "_")})${oneOf("", `@(${time()})`)}`,
        () => `paint(@${node()}, ${oneOf("red", "tagged(_)", `f_colour(${digit()})`)})@(${time()})`,
        () => `(${int()}, ${digit()}) ${order()} (${digit()}, ${int()})`,
        () => `${oneOf("p", "d")}(@${node()}, ${int()})@(${time()})`,
        () => `${oneOf("p", "d")}(@${node()}, ${oneOf(digit(), "_")})@(${time()})`,
        () => `edge(@${node()}, ${oneOf(node(), "_")})@(${time()})`,
        () => `m(@${node()}, ${oneOf(list(), "_")})@(${node()}, ${time()})`,
        () => `send(${node()}, m(@${node()}, _))@(${time()})`,
        () => ((at) => `recv(${at}, m(@${at}, ${oneOf(list(), "_")}))@(${time()})`)(node()),
        () => `honest(${node()})`,
        () => `${node()} ${oneOf("=", "!=")} ${node()}`,
        () => `${int()} ${order()} ${int()}`,
        () => `${time()} ${order()} ${wild ? oneOf(time(), "3") : "3"}`,
        () => `quiet(${node()}, ${int()}, ${time()})`,
        () => `reach(${time()}, ${node()}, ${node()})`,
        () => `safe(${time()}, ${node()})`,
      );
    if (depth === 0) return atom();
    const part = () => formula(scope, pick(depth), searches);
    const quantified = (type, guard, cost = 0) => {
      if (searches < cost) return atom();
      const name = `V${names++}`;
      const inner = { ...scope, [type]: [...scope[type], name, name] };
      const body = formula(inner, depth - 1, searches - cost);
      const binder = `(${name}: ${type === "list" ? "list(int)" : type})`;
      return oneOf(`(forall ${binder}, ${guard(name)} -> ${body})`, `(exists ${binder}, ${guard(name)} /\\ ${body})`);
    };
    const past = () => oneOf(...scope.time);
    const stored = () => oneOf(...scope.list, "[1, 2]");
    return from(
      () => `(~ ${part()})`,
      () => `(${part()} ${oneOf("/\\", "\\/", "->", "<->")} ${formula(scope, depth - 1, searches)})`,
      () => `(${formula(scope, depth - 1, searches)} ${oneOf("/\\", "\\/", "->")} ${part()})`,
      () => quantified("time", (name) => `${name} ${oneOf("<", "<=")} ${past()}`, 1),
      () =>
        quantified(
          "int",
          (name) =>
            oneOf(
              `p(@${node()}, ${name})@${past()}`,
              `d(@${node()}, ${name} + 1)@${past()}`,
              `paint(@${node()}, tagged(${name}))@${past()}`,
              tables ? stay(`p(@${node()}, ${name})`) : `k(@${node()}, ${name})`,
              `f_member(${stored()}, ${name}) = 1`,
              `f_item(${stored()}, ${name}) >= 1`,
              `(0 <= ${name} /\\ ${name} < 3)`,
            ),
          1,
        ),
      () =>
        quantified("node", (name) =>
          oneOf(
            `edge(@${node()}, ${name})@${past()}`,
            `~ honest(${name})`,
            `reach(${past()}, ${name}, ${node()})`,
            `(p(@${name}, 1)@${past()} \\/ ${name} = ${node()})`,
          ),
        ),
      () =>
        quantified("list", (name) =>
          oneOf(
            `m(@${node()}, ${name})@(${node()}, ${past()})`,
            `${stored()} = ${digit()} :: ${name}`,
            `${stored()} = ${name} ++ [${digit()}]`,
          ),
        ),
      ...(wild
        ? [
            () => quantified(oneOf("time", "time", "int", "node"), () => "true", 1),
            () => quantified("time", (name) => `${name} > ${past()}`, 1),
          ]
        : []),
    );
  }
  return formula(scope, 1 + pick(4), 2);
}
