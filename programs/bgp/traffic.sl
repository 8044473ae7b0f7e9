// Where each AS's packets for one address end, hop by hop along the longest prefix. An AS that has chosen an honest
// route still loses them if its next hop has not.
import "hijacked.sl".

// Give it to every node: destination(@_, 10.0.0.1).
input destination(@Node: node, Address: ip).
derived nextHop(@Node: node, Next: node).
message forwardsTo(@Next: node, From: node) from 2.
message endsAt(@Node: node, Next: node, End: node) from 2.

chooseHop nextHop(@N, Next) :- destination(@N, Address), lookup Address in best(@N, _, _, _, Next, _, _).
askHop    forwardsTo(@Next, N) :- nextHop(@N, Next), Next != N.
endHere   trafficEnd(@N, Next) :- nextHop(@N, Next), (Next == N or thief(@N, Next)).
tellEnd   endsAt(@M, N, End) :- trafficEnd(@N, End), forwardsTo(@N, M).
endThere  trafficEnd(@N, End) :- nextHop(@N, Next), endsAt(@N, Next, End), not thief(@N, Next).

captured  captured(@N) :- trafficEnd(@N, End), thief(@N, End).
delivered delivered(@N) :- trafficEnd(@N, End), not thief(@N, End).
