// An origin that writes its number more than once, to make its route less attractive (RFC 4271, 5.1.2).
import "bgp.sl".

// In place of `prefix`.
input prependedPrefix(@Origin: node, Prefix: cidr, Times: int).

padOnce padding(@N, D, Times, []) :- prependedPrefix(@N, D, Times).
padMore padding(@N, D, Times - 1, N :: P) :- padding(@N, D, Times, P), Times > 1.
originatePadded route(@N, D, OwnCost, customer, N, P, unmarked) :- padding(@N, D, 1, P).
