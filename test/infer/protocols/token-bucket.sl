// A token bucket: what has been sent is paid for by the first burst and one token for each tick.
// false twin: `Tokens >= Size` => `Tokens >= 0`
const Burst = 4.
input start(@node).
input packet(@node, int).

t1 bucket(@N, 0, Burst, 0) :- start(@N).
t2 bucket(@N, Tick + 1, Tokens + 1, Sent) :- bucket(@N, Tick, Tokens, Sent), Tokens < Burst, Tick < 3.
t3 bucket(@N, Tick, Tokens - Size, Sent + Size) :- bucket(@N, Tick, Tokens, Sent), packet(@N, Size), Size > 0, Tokens >= Size.
t4 usage(@N, Tick, Sent) :- bucket(@N, Tick, _, Sent).

theorem shaped: forall N Tick Sent T, honest(N) /\ usage(@N, Tick, Sent)@T -> Sent <= Burst + Tick.
