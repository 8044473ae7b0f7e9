// What the claims about unsigned routes ask of a path. An attacker cannot keep off it, since a path starts with its sender.

inductive allHonest(P: list(node)) :=
  | nobody: allHonest([])
  | oneMore: honest(A) -> allHonest(Older) -> allHonest(A :: Older).
