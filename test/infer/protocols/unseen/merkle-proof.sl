// A light client checks a Merkle proof, one sibling at a time. It accepts a leaf only if the proof folds to a root that it trusts.
// false twin: `Hash, []), root(@N, Hash).` => `Hash, _), root(@N, Hash).`
function f_pair(Left: int, Right: int): int = (Left * 3 + Right) % 7.
input root(@node, int).
message proof(@node, int, list(int)).

m1 climbing(@N, Leaf, Siblings, Leaf, Siblings) :- proof(@N, Leaf, Siblings).
m2 climbing(@N, Leaf, Siblings, f_pair(Hash, Next), Rest) :- climbing(@N, Leaf, Siblings, Hash, Next :: Rest).
m3 included(@N, Leaf, Siblings) :- climbing(@N, Leaf, Siblings, Hash, []), root(@N, Hash).

inductive under(T: time, N: node, Hash: int, Siblings: list(int)) :=
  | top: root(@N, Hash)@T -> under(T, N, Hash, [])
  | below: under(T, N, f_pair(Hash, Next), Rest) -> under(T, N, Hash, Next :: Rest).

theorem sound: forall N Leaf Siblings T, honest(N) /\ included(@N, Leaf, Siblings)@T -> under(T, N, Leaf, Siblings).
