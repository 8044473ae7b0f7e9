// Where each AS's packets for one address end, hop by hop along the longest prefix. An AS that has chosen an honest
// route still loses them if its next hop has not.
import "hijacked.sl".

// Give it to every node: destination(@_, 10.0.0.1).
input destination(@Node: node, Address: ip).
derived nextHop(@Node: node, Next: node).
message forwardsTo(@Next: node, From: node) from 2.
message endsAt(@Node: node, Next: node, End: node) from 2.

// An AS keeps the packets for its own prefix, even if it has heard of a longer one.
ownAddress isOwner(@N) :- destination(@N, Address), best(@N, D, _, _, N, _, _), f_contains(D, Address) == 1.
chooseHop  nextHop(@N, Next) :- destination(@N, Address), lookup Address in best(@N, _, _, _, Next, _, _), not isOwner(@N).

askHop    forwardsTo(@Next, N) :- nextHop(@N, Next).
endHere   trafficEnd(@N, N) :- isOwner(@N).
endNext   trafficEnd(@N, Next) :- nextHop(@N, Next), thief(@N, Next).
tellEnd   endsAt(@M, N, End) :- trafficEnd(@N, End), forwardsTo(@N, M).
endThere  trafficEnd(@N, End) :- nextHop(@N, Next), endsAt(@N, Next, End), not thief(@N, Next).

captured  captured(@N) :- trafficEnd(@N, End), thief(@N, End).
delivered delivered(@N) :- trafficEnd(@N, End), not thief(@N, End).
