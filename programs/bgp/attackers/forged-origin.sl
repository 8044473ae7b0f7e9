// Claims to have the target straight from the victim, which origin validation accepts.
import "base.sl".

forge route(@N, D, OwnCost, customer, N, [Victim], unmarked) :- target(@N, D, Victim).
