// What the claims say of paths.

// The oldest AS of a path, or its holder if it is empty.
function f_origin(Holder: node, P: list(node)): node = match P with | [] => Holder | A :: Older => f_origin(A, Older) end.

// An attacker cannot keep off a path that it has touched, since a path must start with its sender.
inductive allHonest(P: list(node)) :=
  | nobody: allHonest([])
  | oneMore: honest(A) -> allHonest(Older) -> allHonest(A :: Older).

lemma older_are_honest: forall A Older, allHonest(A :: Older) -> honest(A) /\ allHonest(Older).
