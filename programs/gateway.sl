// A network behind a Linux router. The scenario, gateway.facts, gives one node real routes and a real firewall.
//
// The proof takes the firewall's policy as an assumption. A run checks that assumption on every packet that the router
// forwards, so a mistake in gateway.rules shows as a violation.

input arrives(@Router: node, In: string, Source: ip, Destination: ip, Protocol: int, SourcePort: int, Port: int).
input forwards(@Router: node, In: string, Source: ip, Destination: ip, Protocol: int, SourcePort: int, Port: int,
               Out: string, NextHop: ip).
input neighbour(@Router: node, Interface: string, Address: ip, Host: node).
message packet(@Host: node, In: string, Source: ip, Destination: ip, Protocol: int, Port: int).
derived delivered(@Host: node, Source: ip, Destination: ip, Port: int).

const Tcp = 6.

pass packet(@Host, In, Src, Dst, Protocol, Port) :-
       forwards(@R, In, Src, Dst, Protocol, _, Port, Out, Next), neighbour(@R, Out, Next, Host).
take delivered(@Host, Src, Dst, Port) :- packet(@Host, _, Src, Dst, _, Port).

define inside(A: ip) := f_contains(10.0.0.0/8, A) == 1.
define published(Dst: ip, Protocol: int, Port: int) := Dst = 10.2.0.80 /\ Protocol = Tcp /\ (Port = 80 \/ Port = 443).

assume policy: forall R Src Dst Protocol SourcePort Port Out Next T,
  forwards(@R, "wan", Src, Dst, Protocol, SourcePort, Port, Out, Next)@T -> published(Dst, Protocol, Port) /\ ~inside(Src).

invariant packet(@_, In, Src, Dst, Protocol, Port): In = "wan" -> published(Dst, Protocol, Port) /\ ~inside(Src).

// From outside, only the web server can be reached, and not under an inside address.
theorem perimeter: forall R Host Src Dst Protocol Port T,
  honest(R) /\ send(R, packet(@Host, "wan", Src, Dst, Protocol, Port))@T -> Dst = 10.2.0.80 /\ ~inside(Src).
