// Babel, the distance-vector protocol of RFC 8966. Its feasibility condition (section 2.4) keeps the next hops free of
// loops at every moment, while links and prefixes come and go. That is stated here as a test, which is monitored and
// attacked but not proved. Take the `not` over `source` out of `accept`, and `vcgen attack` finds a loop.
//
// Requests and retractions are left out: a route that is not refreshed expires, and a node with no feasible route
// waits for the origin to raise its sequence number.

const Interval = 200.
const Infinity = 16.

input link(@Node: node, Neighbour: node, Cost: int) keys(1, 2).
input origin(@Node: node, Prefix: cidr, Seqno: int) keys(1, 2).
event message update(@Node: node, Sender: node, Prefix: cidr, Seqno: int, Metric: int) from 2.
event derived announce(@Node: node, Prefix: cidr, Seqno: int, Metric: int).
derived selected(@Node: node, Prefix: cidr, Seqno: int, Metric: int, NextHop: node) keys(1, 2) lifetime 3 * Interval + 100.
// The feasibility distance: the best that this node has ever announced.
derived source(@Node: node, Prefix: cidr, Seqno: int, Metric: int) keys(1, 2).

define asGood(S: int, X: int, S2: int, X2: int) := S > S2 \/ (S = S2 /\ X <= X2).

own     announce(@N, D, S, 0) :- every Interval at N, origin(@N, D, S).
relay   announce(@N, D, S, X) :- every Interval at N, selected(@N, D, S, X, _).
tell    update(@M, N, D, S, X) :- announce(@N, D, S, X), link(@N, M, _).
record  source(@N, D, S, X) :- announce(@N, D, S, X), not (source(@N, D, Seqno, Metric), asGood(Seqno, Metric, S, X)).

// An update is taken if it is feasible, and comes from the next hop or beats it.
accept  selected(@N, D, S, X + C, M) :-
          update(@N, M, D, S, X), M != N, link(@N, M, C), C > 0, X + C < Infinity, not origin(@N, D, _),
          not (source(@N, D, Seqno, Metric), asGood(Seqno, Metric, S, X)),
          not (selected(@N, D, _, Cost, Hop), Hop != M, Cost <= X + C).

lose    delete selected(@N, D, S, X, M) :- removed link(@N, M, _), selected(@N, D, S, X, M).
prefer  delete selected(@N, D, S, X, M) :- origin(@N, D, _), selected(@N, D, S, X, M).

// A next hop has offered the route for less. That is about the past, and holds without the feasibility condition too.
invariant selected(@N, D, S, X, M)@T: exists Y, Y < X /\ recv(N, update(@N, M, D, S, Y))@T.

// At time T, following the next hops of honest nodes leads from A to B.
inductive leadsTo(T: time, D: cidr, A: node, B: node) :=
  | arrived: leadsTo(T, D, A, A)
  | onward: honest(A) -> holds(selected(@A, D, S, X, Hop))@T -> leadsTo(T, D, Hop, B) -> leadsTo(T, D, A, B).

test loop_free: forall N D M T, honest(N) /\ holds(selected(@N, D, _, _, M))@T -> ~leadsTo(T, D, M, N).
