// Tunnels push and pop labels, and a packet counts its depth. It is delivered only with no label left.
// false twin: `Depth - 1, Rest) :-` => `Depth - 2, Rest) :-`
input enters(@node, int).
input pushes(@node, node, int).
input pops(@node, node).
message labelled(@node, node, int, int, list(int)) from 2.
assume core: forall N M Id Depth Stack T, recv(N, labelled(@N, M, Id, Depth, Stack))@T -> honest(M).

l1 held(@N, Id, 0, []) :- enters(@N, Id).
l2 labelled(@M, N, Id, Depth + 1, Label :: Stack) :- held(@N, Id, Depth, Stack), pushes(@N, M, Label), Depth < 3.
l3 labelled(@M, N, Id, Depth - 1, Rest) :- held(@N, Id, Depth, _ :: Rest), pops(@N, M).
l4 held(@N, Id, Depth, Stack) :- labelled(@N, _, Id, Depth, Stack).
l5 delivered(@N, Id, Stack) :- held(@N, Id, 0, Stack).

theorem bare: forall N Id Stack T, honest(N) /\ delivered(@N, Id, Stack)@T -> Stack = [] /\ exists Edge, enters(@Edge, Id)@T.
