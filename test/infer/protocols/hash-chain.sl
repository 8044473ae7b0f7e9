// One-time passwords: each must hash to the one before it, so the Nth hashes to the anchor in N steps.
// false twin: `Count + 1, Word) :-` => `Count + 2, Word) :-`
function f_hash(Word: int): int = (Word * 7 + 3) % 11.
input anchor(@node, int).
message login(@node, int).

h1 latest(@N, 0, Word) :- anchor(@N, Word).
h2 latest(@N, Count + 1, Word) :- login(@N, Word), latest(@N, Count, Before), f_hash(Word) == Before, Count < 5.
h3 session(@N, Count, Word) :- latest(@N, Count, Word), Count > 0.

inductive reaches(T: time, N: node, Word: int, Steps: int) :=
  | there: anchor(@N, Word)@T -> reaches(T, N, Word, 0)
  | hashed: reaches(T, N, f_hash(Word), Steps) -> reaches(T, N, Word, Steps + 1).

theorem descends: forall N Count Word T, honest(N) /\ session(@N, Count, Word)@T -> reaches(T, N, Word, Count).
