// Claims to have the target straight from the victim, which origin validation accepts.
import "../bgp.sl".

input target(@Attacker: node, Prefix: cidr, Victim: node).

forge route(@N, D, OwnCost, customer, N, [Victim], unmarked) :- target(@N, D, Victim).
