// What a study measures: who has chosen a route through the attacker. Where prefixes overlap, use traffic.sl.
import "bgp.sl".

// Give it to every node: thief(@_, Thief).
static input thief(@Node: node, Thief: node).

hijacked hijacked(@N) :- best(@N, _, _, _, _, P, _), thief(@N, Thief), f_member(P, Thief) == 1.
