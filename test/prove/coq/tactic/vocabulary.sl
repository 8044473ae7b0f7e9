// What the statements of provable.sl and unprovable.sl speak of. The test puts this text before each.
input peer(@node, node).
input mark(@node, int).
input flag(@node, bool).
input role(@node, string, int).

function f_rank(node): int.
function f_twice(X: int): int = 2 * X.
function f_half(X: int): int = X / 2.

define small(X: int) := 0 <= X /\ X < 10.

inductive chain(T: time, P: list(node)) :=
  | one: chain(T, [N])
  | more: (honest(N) -> peer(@N, M)@T) -> chain(T, M :: Rest) -> chain(T, N :: M :: Rest).
inductive exports(T: time, N: node) :=
  | allowed: (honest(N) -> exists R X, role(@N, R, X)@T /\ (R = "customer" \/ X >= 300)) -> exports(T, N).
inductive even(X: int) := | zero: even(0) | plus: even(X) -> even(X + 2).
inductive reach(T: time, A: node, B: node) := | here: reach(T, A, A) | step: peer(@A, B)@T -> reach(T, B, C) -> reach(T, A, C).
