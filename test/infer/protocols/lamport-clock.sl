// Lamport clocks: a message is delivered at a later clock value than that at which it was sent, and no value is negative.
// false twin: `Stamp + 1 else Own + 1` => `Stamp else Own + 1`
input start(@node).
input say(@node, node, string).
message note(@node, node, string, int) from 2.

c1 clock(@N, 0) :- start(@N).
c2 note(@M, N, Text, Own + 1) :- say(@N, M, Text), clock(@N, Own), Own < 6.
c3 arrival(@N, Text, Stamp, if Stamp > Own then Stamp + 1 else Own + 1) :- note(@N, _, Text, Stamp), clock(@N, Own), Own < 6.
c4 clock(@N, Now) :- arrival(@N, _, _, Now).
c5 log(@N, Text, Stamp, Now) :- arrival(@N, Text, Stamp, Now).

theorem causal: forall N Text Stamp Now T, honest(N) /\ log(@N, Text, Stamp, Now)@T -> Stamp < Now /\ Now > 0.
