input link(@node, node, int).  input dest(@node).
input offer(@node, node, int). input cand(@node, int). input best(@node, int).
assume all: forall N, honest(N).
assume c1: forall N T, dest(@N)@T -> cand(@N, 0)@T.
assume c2: forall N M W C T, best(@M, C)@T /\ link(@M, N, W)@T -> offer(@N, M, C + W)@T.
assume c3: forall N M C T, offer(@N, M, C)@T -> cand(@N, C)@T.
assume least: forall N C T, cand(@N, C)@T -> exists B, best(@N, B)@T /\ B <= C.
assume one: forall N A B T, best(@N, A)@T /\ best(@N, B)@T -> A = B.
inductive walk(T: time, N: node, C: int) :=
  | here: dest(@N)@T -> walk(T, N, 0)
  | step: walk(T, M, C) -> link(@M, N, W)@T -> walk(T, N, C + W).
theorem optimal: forall N C T, walk(T, N, C) -> exists B, best(@N, B)@T /\ B <= C.
