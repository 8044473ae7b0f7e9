// Exponential backoff. The time spent waiting so far is less than the next wait.
// false twin: `2 * Wait, Spent` => `Wait + 1, Spent`
input sends(@node).
input busy(@node).

b1 attempt(@N, 1, 1, 0) :- sends(@N).
b2 attempt(@N, Try + 1, 2 * Wait, Spent + Wait) :- attempt(@N, Try, Wait, Spent), busy(@N), Try < 5.
b3 report(@N, Wait, Spent) :- attempt(@N, _, Wait, Spent).

theorem patient: forall N Wait Spent T, honest(N) /\ report(@N, Wait, Spent)@T -> Spent < Wait.
