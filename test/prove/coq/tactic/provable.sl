// Each statement is true, and `sandlog` must prove it without the help of the others.

// Arithmetic
theorem bounded_cases: forall N X T, mark(@N, X)@T /\ 0 < X /\ X < 3 -> mark(@N, 1)@T \/ mark(@N, 2)@T.
theorem witness_of_two: forall (X: int) (Y: int), exists Z, Z >= X /\ Z >= Y.
theorem shifted_premise: forall N X T, (forall Y, mark(@N, Y + 1)@T -> Y > 0) /\ mark(@N, X)@T -> X > 1.
theorem bounded_range:
  forall N T, (forall X, 0 <= X /\ X < 5 -> mark(@N, X)@T) -> mark(@N, 3)@T /\ exists Y, Y > 2 /\ mark(@N, Y)@T.
theorem division: forall X: int, X >= 0 -> X / 2 <= X /\ X % 2 < 2.
theorem division_by_variable: forall (X: int) (Y: int), X >= 0 /\ Y > 0 -> X % Y < Y /\ X / Y <= X.
theorem product: forall (X: int) (Y: int), X > 0 /\ Y > 0 -> X * Y >= X.
theorem functions: forall X: int, f_half(f_twice(X)) = X.
theorem witness_above: forall X: int, exists Y, Y > X /\ Y < X + 2.
theorem witness_sum: forall X: int, exists Y, X = Y + 3.
theorem witness_half: forall X: int, X % 2 = 0 -> exists Y, X = 2 * Y.

// Time
theorem now: forall N T, mark(@N, 1)@T -> exists U, U <= T /\ mark(@N, 1)@U.
theorem never_before: forall N T U, ~mark(@N, 1)@T /\ U < T -> ~mark(@N, 1)@U.
theorem order_of_events: forall N A B, mark(@N, 1)@A /\ ~mark(@N, 1)@B -> B < A.
theorem one_tick_earlier:
  forall N T, (forall U, mark(@N, 2)@U -> mark(@N, 1)@(U - 1)) /\ mark(@N, 2)@T -> exists V, V < T /\ mark(@N, 1)@V.
theorem witness_between:
  forall N A B T, mark(@N, 1)@A /\ mark(@N, 2)@B /\ A < B /\ B < T -> exists U, U < T /\ mark(@N, 1)@U /\ mark(@N,
  2)@U.
theorem later: forall N A B T, mark(@N, 1)@A /\ A < B /\ B <= T -> mark(@N, 1)@T.
theorem equal_arguments: forall N X Y T, mark(@N, X)@T /\ X <= Y /\ Y <= X -> mark(@N, Y + 0)@T.

// Lists
theorem first_is_member: forall (L: list(node)) X, f_first(L) = X -> f_member(L, X) = 1.
theorem nonempty: forall L: list(node), L != [] -> f_size(L) > 0 /\ f_size(f_removeLast(L)) < f_size(L).
theorem member_nonempty: forall (L: list(node)) X, f_member(L, X) = 1 -> f_size(L) > 0.
theorem first_differs: forall (L: list(node)) X Y, f_member(L, X) = 0 /\ f_last(L) = Y -> X != Y.
theorem append_first: forall (L: list(node)) X N, f_first(L ++ [X]) = N -> L = [] \/ f_first(L) = N.
theorem append_adjacent:
  forall (L: list(node)) N M T, (forall F A B R, L ++ [N] = F ++ A :: B :: R -> peer(@A, B)@T) /\ peer(@N, M)@T ->
  forall F A B R, L ++ [N, M] = F ++ A :: B :: R -> peer(@A, B)@T.
theorem item_all:
  forall (L: list(node)) N X T, (forall I Y, f_item(L, I) = Y -> peer(@N, Y)@T) /\ peer(@N, X)@T -> forall I Y,
  f_item(X :: L, I) = Y -> peer(@N, Y)@T.
theorem size_zero: forall L: list(node), f_size(L) = 0 -> L = [].
theorem size_one: forall L: list(node), f_size(L) = 1 -> exists X, L = [X].
theorem size_two: forall L: list(node), f_size(L) >= 2 -> exists X Y R, L = X :: Y :: R.
theorem size_concat: forall (L: list(node)) M X, f_size(f_reverse(L) ++ X :: M) > f_size(L).
theorem has_last: forall (L: list(node)) X, exists Y, f_last(X :: L) = Y.
theorem last_cons: forall (L: list(node)) X Y, f_last(L) = Y -> f_last(X :: L) = Y.
theorem last_tail: forall (L: list(node)) X Y Z, f_last(X :: Z :: L) = Y -> f_last(Z :: L) = Y.
theorem first_app: forall (L: list(node)) M Y, f_first(L) = Y -> f_first(L ++ M) = Y.
theorem last_rev: forall (L: list(node)) Y, f_first(L) = Y -> f_last(f_reverse(L)) = Y.
theorem item_unique: forall (L: list(node)) I X Y, f_item(L, I) = X /\ f_item(L, I) = Y -> X = Y.
theorem item_bounds: forall (L: list(node)) I X, f_item(L, I) = X -> 1 <= I /\ I <= f_size(L) /\ f_member(L, X) = 1.
theorem item_first: forall (L: list(node)) X, f_item(L, 1) = X -> f_first(L) = X.
theorem item_last: forall (L: list(node)) X, f_item(L, f_size(L)) = X -> f_last(L) = X.
theorem item_shift: forall (L: list(node)) I X Y, f_item(L, I) = X -> f_item(Y :: L, I + 1) = X.
theorem member_cons: forall (L: list(node)) X Y, f_member(L, X) = 0 /\ X != Y -> f_member(Y :: L, X) = 0.
theorem member_concat: forall (L: list(node)) M X, f_member(L ++ M, X) = 0 -> f_member(f_reverse(M), X) = 0.
theorem member_number: forall (L: list(node)) X, f_member(L, X) + f_member(L, X) <= 2.
theorem member_all:
  forall (L: list(node)) N X T, (forall Y, f_member(L, Y) = 1 -> peer(@N, Y)@T) /\ peer(@N, X)@T -> forall Y,
  f_member(X :: L, Y) = 1 -> peer(@N, Y)@T.
theorem adjacent:
  forall (L: list(node)) N M T, (forall F A B R, M :: L = F ++ A :: B :: R -> peer(@A, B)@T) /\ peer(@N, M)@T ->
  forall F A B R, N :: M :: L = F ++ A :: B :: R -> peer(@A, B)@T.
theorem adjacent_pair: forall N M T, peer(@N, M)@T -> forall F A B R, [N, M] = F ++ A :: B :: R -> peer(@A, B)@T.
theorem no_cycle: forall (L: list(node)) X, L != X :: L.
theorem reversed_first: forall (P: list(node)) N, f_last(P) = N -> f_first(f_reverse(P)) = N.

// Tuples, booleans and strings
theorem tuples: forall P: (int, (node, int)), exists A B C, P = (A, (B, C)).
theorem booleans: forall N B T, flag(@N, B)@T /\ B != true -> flag(@N, false)@T.
theorem strings: forall S: string, S = "a" -> S != "b".

// Logic
theorem symmetric_difference: forall (N: node) M, N != M -> M != N.
theorem functional:
  forall N X Y T, (forall A B, mark(@N, A)@T /\ mark(@N, B)@T -> A = B) /\ mark(@N, X)@T /\ mark(@N, Y)@T -> X = Y.
theorem three_cases: forall N A B C, (N = A \/ N = B \/ N = C) /\ honest(A) /\ honest(B) /\ honest(C) -> honest(N).
theorem all_honest: forall N M T, (forall X, honest(X)) /\ (honest(M) -> peer(@N, M)@T) -> peer(@N, M)@T.
theorem trusted_peers:
  forall N M T, (forall X, peer(@N, X)@T -> honest(X)) /\ (honest(M) -> mark(@M, 1)@T) /\ peer(@N, M)@T -> mark(@M,
  1)@T.
theorem nested_premise:
  forall N T, ((forall M, peer(@N, M)@T -> honest(M)) -> mark(@N, 1)@T) /\ (forall M, honest(M)) -> mark(@N, 1)@T.
theorem witness_from_rule: forall N T, (forall X, exists Y, peer(@X, Y)@T) -> exists M, peer(@N, M)@T.
theorem disjunctive_premise:
  forall N M T, (forall X, peer(@N, X)@T \/ peer(@X, N)@T -> mark(@X, 1)@T) /\ peer(@M, N)@T -> mark(@M, 1)@T.
theorem case_witness: forall N X T, (X > 0 -> peer(@N, N)@T) -> exists Y, (Y = 0 /\ X <= 0) \/ (Y = 1 /\ peer(@N, N)@T).
theorem node_cases: forall N M T, (N != M -> peer(@N, M)@T) -> N = M \/ peer(@N, M)@T.
theorem int_cases: forall N X T, (X > 0 -> mark(@N, 1)@T) /\ (X <= 0 -> mark(@N, 2)@T) -> exists Y, mark(@N, Y)@T.
theorem contrapositive: forall N M T, (peer(@N, M)@T -> mark(@N, 1)@T) /\ ~mark(@N, 1)@T -> ~peer(@N, M)@T.
theorem equivalence:
  forall N T, (forall M, peer(@N, M)@T <-> peer(@M, N)@T) -> forall M, peer(@M, N)@T -> peer(@N, M)@T.
theorem not_exists: forall N M T, ~(exists X, peer(@N, X)@T) -> ~peer(@N, M)@T.
theorem uninterpreted: forall N M, (forall X, f_rank(X) > 0) -> f_rank(N) + f_rank(M) > 1.
theorem congruent: forall N M X, f_rank(N) = X + 1 /\ N = M -> f_rank(M) > X.
theorem transitive:
  forall A B C D T, (forall X Y Z, peer(@X, Y)@T /\ peer(@Y, Z)@T -> peer(@X, Z)@T) /\ peer(@A, B)@T /\ peer(@B, C)@T
  /\ peer(@C, D)@T -> peer(@A, D)@T.
theorem two_times:
  forall N A T, (forall U, mark(@N, 1)@U /\ mark(@N, 2)@U -> exists V, V <= U /\ mark(@N, 3)@V) /\ mark(@N, 1)@A /\ A
  < T /\ mark(@N, 2)@T -> mark(@N, 3)@T.

// Inductive predicates
theorem impossible_case: forall T, ~chain(T, []).
theorem exists_chain: forall A B T, peer(@A, B)@T -> exists R, chain(T, A :: B :: R).
theorem reach_snoc: forall A B C T, reach(T, A, B) /\ peer(@B, C)@T -> reach(T, A, C).
theorem chain_suffix: forall A P T, chain(T, A :: P) /\ P != [] -> chain(T, P).
theorem chain_append: forall P A B T, chain(T, P) /\ f_last(P) = A /\ peer(@A, B)@T -> chain(T, P ++ [B]).
theorem constructs: forall A B C T, peer(@A, B)@T /\ peer(@B, C)@T -> chain(T, [A, B, C]) /\ reach(T, A, C).
theorem inverts: forall A B R T, chain(T, A :: B :: R) /\ honest(A) -> peer(@A, B)@T.
theorem inverts_twice: forall A B C R T, chain(T, A :: B :: C :: R) /\ honest(B) -> peer(@B, C)@T.
theorem inverts_empty: forall P T, chain(T, P) -> f_size(P) > 0.
theorem extends: forall A P T, chain(T, P) /\ peer(@A, f_first(P))@T -> chain(T, A :: P).
theorem computed_index: even(4).
theorem computed_step: forall X, even(X) -> even(2 + X).
theorem induction_even: forall X, even(X) -> X % 2 = 0 /\ X >= 0.
theorem induction_later: forall P T U, chain(T, P) /\ T <= U -> chain(U, P).
theorem induction_trans: forall A B C T, reach(T, A, B) /\ reach(T, B, C) -> reach(T, A, C).
theorem case_under_a_premise: forall N T,
  (honest(N) -> exists R X, role(@N, R, X)@T /\ (R != "customer" -> X >= 300)) -> exports(T, N).

// Definitions, and witnesses that nothing constrains
theorem defined: forall X, small(X) /\ ~small(X + 1) -> X = 9.
theorem any_string: forall N: node, exists (S: string) (L: list(node)) (M: node), true.

// Addresses
theorem address_constants: f_contains(10.0.0.0/8, 10.1.2.3) = 1 /\ f_contains(10.0.0.0/8, 11.1.2.3) = 0.
theorem address_covers:
  forall A B C X, f_covers(A, B) = 1 /\ f_covers(B, C) = 1 /\ f_contains(C, X) = 1 -> f_contains(A, X) = 1 /\
  f_masklen(A) <= f_masklen(C).
theorem address_length: forall A, f_masklen(A) >= 0 /\ f_masklen(10.0.0.0/8) = 8.
theorem address_shorter:
  forall A B X, f_contains(A, X) = 1 /\ f_contains(B, X) = 1 /\ f_masklen(A) <= f_masklen(B) -> f_covers(A, B) = 1.
theorem address_unique: forall A B X, f_contains(A, X) = 1 /\ f_contains(B, X) = 1 /\ f_masklen(A) = f_masklen(B) -> A = B.
theorem address_either: forall A B X, f_contains(A, X) = 1 /\ f_contains(B, X) = 1 -> f_covers(A, B) = 1 \/ f_covers(B, A) = 1.
theorem address_within: forall A X Y,
  f_contains(A, X) = 1 /\ f_contains(10.0.0.0/8, X) = 1 /\ f_masklen(A) >= 8 /\ f_contains(A, Y) = 1 -> f_contains(10.0.0.0/8, Y) = 1.
theorem address_apart: forall X, f_contains(10.0.0.0/8, X) = 1 -> f_contains(11.0.0.0/8, X) = 0.
theorem address_nested: forall X, f_contains(10.1.0.0/16, X) = 1 -> f_contains(10.0.0.0/8, X) = 1.
theorem address_differs: 10.0.0.1 != 10.0.0.2.
