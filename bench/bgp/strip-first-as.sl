// An attacker that leaves its own number out of the path, which only like-bgpy.sl accepts.
import "vcgen/bgp/bgp.sl".

strip update(@M, N, D, [Victim], unmarked) :- target(@N, D, Victim), relation(@N, M, _).
