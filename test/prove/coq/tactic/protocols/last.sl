// The last item of a longer list.
input owns(@node).
inductive allHonest(P: list(node)) := | nobody: allHonest([]) | oneMore: honest(A) -> allHonest(R) -> allHonest(A :: R).
lemma last_of_cons: forall N M Rest T, owns(@f_last(M :: Rest))@T -> owns(@f_last(N :: M :: Rest))@T.
lemma last_under_premise: forall N P T, (allHonest(P) -> owns(@f_last(P))@T) -> allHonest(N :: P) -> owns(@f_last(N :: P))@T.
