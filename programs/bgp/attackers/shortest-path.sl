// Announces the shortest path to the victim that ASPA cannot refute. It follows the records up from the victim, to an
// AS that has none or that lists the attacker. With no such AS, it forges the origin.
import "base.sl".
import "../as-zero.sl".

static input aspa(@Node: node, Customer: node, Provider: node).

start   climb(@N, D, Victim, [Victim]) :- target(@N, D, Victim).
ascend  climb(@N, D, Provider, Provider :: P) :-
          shortestClimb(@N, D, Top, _, P), aspa(@N, Top, Provider), Provider != N, not isAsZero(Provider), f_member(P, Provider) == 0.
shorten shortestClimb(@N, D, Top, min<f_size(P)>, P) :- climb(@N, D, Top, P).
finish  plausible(@N, D, P) :- shortestClimb(@N, D, Top, _, P), (not aspa(@N, Top, _) or aspa(@N, Top, N)).

forge    route(@N, D, (0, f_size(P), 0, 0), customer, N, P, unmarked) :- plausible(@N, D, P).
fallBack route(@N, D, OwnCost, customer, N, [Victim], unmarked) :- target(@N, D, Victim), not plausible(@N, D, _).
// A customer takes the hop from the victim for the top of the path, whatever the records say.
forgeDown update(@M, N, D, [N, Victim], unmarked) :- target(@N, D, Victim), relation(@N, M, customer).
