// An inductive predicate is a least fixed point: a cycle of edges does not reach itself from nowhere.
// open: adopt
// violated: path

input origin(@node).
input edge(@node, node, node).

start  path(@N, [N])         :- origin(@N).
adopt  path(@N, [A])         :- edge(@N, A, B), edge(@N, B, A).
extend path(@N, B :: A :: P) :- path(@N, A :: P), edge(@N, A, B), f_member(A :: P, B) == 0.

inductive simple(P: list(node)) :=
  | none: simple([])
  | more: f_member(Rest, A) = 0 -> simple(Rest) -> simple(A :: Rest).

inductive reaches(T: time, N: node, A: node) :=
  | here: reaches(T, N, N)
  | step: reaches(T, N, A) -> edge(@N, A, B)@T -> reaches(T, N, B).

invariant path(@N, P)@T: simple(P) /\ exists A Rest, P = A :: Rest /\ reaches(T, N, A).
