// SCION: the core of a trust domain sends beacons down to its customers, and each one that passes a beacon on adds a
// hop, an opaque field and a signature. A path is then used by naming its opaque fields, and each node checks its own.
// After Sections 5.2 and 5.3 of Chen, Jia, Xu, Luo, Zhou and Loo, "A Program Logic for Verifying Secure Routing
// Protocols", which give the tuples and the properties but no rules. docs/case-studies.md maps one to the other.
//
// Every list has one item for each hop, the newest first and the core's last. The core has no ingress, and writes 0.

type hop = (node, int, int, node).     // a node, its ingress, its egress, and the customer at that egress
type field = (int, int, mac).          // ingress, egress, and a MAC of these and of the provider's field
type beacon = (list(hop), list(int), list(field), list(sig)).      // with time stamps and signatures

input coreTD(@Node: node, Core: node, Domain: string, Certificate: string).
input provider(@Node: node, Provider: node, Ingress: int).
input customer(@Node: node, Customer: node, Egress: int).
input transit(@Node: node, Ingress: int, Egress: int).             // the pairs that the node is willing to serve
input publicKeys(@node, node, key).
input privateKeys(@node, key).

derived mac(@Node: node, Text: (int, int, list(field)), Mac: mac).
derived signature(@Node: node, Text: (string, beacon), Signature: sig).
derived verifyBeacon(@Node: node, Domain: string, Ingress: int, Unchecked: beacon, Beacon: beacon).
derived verifiedBeacon(@Node: node, Domain: string, Ingress: int,
                       Hops: list(hop), Times: list(int), Fields: list(field), Signatures: list(sig)).
derived upPath(@Node: node, Domain: string, Length: int, Hops: list(hop), Fields: list(field), Times: list(int)).
derived registeredPath(@Core: node, Source: node, Hops: list(hop), Down: list(field), Up: list(field)).

message beaconIni(@Receiver: node, Sender: node, Domain: string,
                  Hops: list(hop), Times: list(int), Fields: list(field), Signatures: list(sig)).
message beaconFwd(@Receiver: node, Sender: node, Domain: string,
                  Hops: list(hop), Times: list(int), Fields: list(field), Signatures: list(sig)).
message pathUpload(@Receiver: node, Sender: node, Source: node, Core: node,
                   Hops: list(hop), Down: list(field), Up: list(field), Checked: int).

// The core has nothing above it. These give its empty lists their types, which are part of what is sealed.
function f_coreField(Eg: int): (int, int, list(field)) = (0, Eg, []).
function f_coreText(TD: string, Hop: hop, Time: int, Field: field): (string, beacon) = (TD, ([Hop], [Time], [Field], [])).

// The core starts a beacon for each customer.
c1 mac(@C, Text, Mac) :-
     coreTD(@C, C, _, _), customer(@C, _, Eg), privateKeys(@C, K), Text := f_coreField(Eg), Mac := f_mac(Text, K).
c2 signature(@C, Text, S) :-
     coreTD(@C, C, TD, _), customer(@C, M, Eg), mac(@C, (0, Eg, []), Mac), privateKeys(@C, K),
     Text := f_coreText(TD, (C, 0, Eg, M), f_now(), (0, Eg, Mac)), S := f_sign(Text, K).
c3 beaconIni(@M, C, TD, [(C, 0, Eg, M)], TL, OL, [S]) :- signature(@C, (TD, ([(C, 0, Eg, M)], TL, OL, [])), S).

// A beacon must come from a provider, and its newest hop must lead from that provider to this node.
v1 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), (Hops, TL, OL, SL)) :-
     beaconIni(@N, H, TD, Hops, TL, OL, SL), provider(@N, H, Ig),
     Hops == [(H, Hig, Heg, N)], OL == [(Hig, Heg, _)].
v2 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), (Hops, TL, OL, SL)) :-
     beaconFwd(@N, H, TD, Hops, TL, OL, SL), provider(@N, H, Ig),
     f_first(Hops) == (H, Hig, Heg, N), f_first(OL) == (Hig, Heg, _).

// Signatures are nested: each covers all that came before it, the earlier signatures too. The last is the core's.
v3 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), Beacon) :-
     verifyBeacon(@N, TD, Ig, (Hop :: Hops, Time :: TL, Field :: OL, S :: SL), Beacon),
     Hop == (Signer, _, _, _), Signer != N, f_first(Hops) == (_, _, _, Signer), publicKeys(@N, Signer, K),
     f_verify((TD, (Hop :: Hops, Time :: TL, Field :: OL, SL)), S, K) == 1.
v4 verifiedBeacon(@N, TD, Ig, Hops, TL, OL, SL) :-
     verifyBeacon(@N, TD, Ig, ([(C, 0, Eg, M)], [Time], [Field], [S]), (Hops, TL, OL, SL)),
     coreTD(@N, C, TD, _), C != N, publicKeys(@N, C, K),
     f_verify(f_coreText(TD, (C, 0, Eg, M), Time, Field), S, K) == 1.

// A verified beacon goes on to each customer that the node is willing to serve from that ingress.
f1 mac(@N, (Ig, Eg, [Above]), Mac) :-
     verifiedBeacon(@N, _, Ig, _, _, Above :: _, _), transit(@N, Ig, Eg), customer(@N, _, Eg),
     privateKeys(@N, K), Mac := f_mac((Ig, Eg, [Above]), K).
f2 signature(@N, Text, S) :-
     verifiedBeacon(@N, TD, Ig, Hops, TL, Above :: OL, SL), customer(@N, M, Eg), mac(@N, (Ig, Eg, [Above]), Mac),
     privateKeys(@N, K), Text := (TD, ((N, Ig, Eg, M) :: Hops, f_now() :: TL, (Ig, Eg, Mac) :: Above :: OL, SL)),
     S := f_sign(Text, K).
f3 beaconFwd(@M, N, TD, (N, Ig, Eg, M) :: Hop :: Hops, TL, OL, S :: SL) :-
     signature(@N, (TD, ((N, Ig, Eg, M) :: Hop :: Hops, TL, OL, SL)), S).

// A node uploads its shortest path to the core, along that very path. No field has been checked yet.
u1 upPath(@N, TD, min<Length>, Hops, OL, TL) :- verifiedBeacon(@N, TD, _, Hops, TL, OL, _), Length := f_size(Hops).
u2 pathUpload(@H, N, N, C, Hops, f_reverse(Up), Up, 0) :-
     upPath(@N, _, _, Hops, Up, _), f_first(Hops) == (H, _, _, _), f_last(Hops) == (C, _, _, _).

// Each node on the way checks the next field, which must be its own and name the interface that the packet came by.
u3 pathUpload(@H, N, Source, C, Hops, Down, Up, Checked + 1) :-
     pathUpload(@N, M, Source, C, Hops, Down, Up, Checked),
     f_item(Up, Checked + 1) == (Ig, Eg, Mac), Above := f_item(Up, Checked + 2),
     customer(@N, M, Eg), provider(@N, H, Ig), privateKeys(@N, K), f_verifymac((Ig, Eg, [Above]), Mac, K) == 1.
u4 registeredPath(@C, Source, Hops, Down, Up) :-
     pathUpload(@C, M, Source, C, Hops, Down, Up, Checked), Checked + 1 == f_size(Up), f_last(Up) == (0, Eg, Mac),
     customer(@C, M, Eg), privateKeys(@C, K), f_verifymac(f_coreField(Eg), Mac, K) == 1.

assume A_sig: forall Text S K N Signer T,
  honest(N) /\ verify(Text, S, K)@(N, T) /\ publicKeys(@N, Signer, K)@T /\ honest(Signer)
  -> exists T0, T0 < T /\ signature(@Signer, Text, S)@T0.

// The paper's A'_mac: a node shares its key with nobody, so a MAC that it accepts is one that it made.
assume A_mac: forall Text Mac K N T,
  honest(N) /\ verifymac(Text, Mac, K)@(N, T) /\ privateKeys(@N, K)@T -> exists T0, T0 < T /\ mac(@N, Text, Mac)@T0.

// Figure 11. The path starts at the core that node AD knows for the domain. Each honest node on it has the provider and
// the customer that the path gives it, and had verified the beacon up to itself, with these very signatures.
inductive goodInfo(T: time, TD: string, AD: node, SL: list(sig), Hops: list(hop)) :=
  | fromCore:
      coreTD(@AD, C, TD, _)@T -> (honest(C) -> customer(@C, N, Eg)@T) -> goodInfo(T, TD, AD, [S], [(C, 0, Eg, N)])
  | extended:
      (honest(N) -> provider(@N, H, Ig)@T /\ customer(@N, M, Eg)@T
                    /\ verifiedBeacon(@N, TD, Ig, (H, Hig, Heg, N) :: Rest, _, _, SL)@T)
      -> goodInfo(T, TD, AD, SL, (H, Hig, Heg, N) :: Rest)
      -> goodInfo(T, TD, AD, S :: SL, (N, Ig, Eg, M) :: (H, Hig, Heg, N) :: Rest).

// Node N has agreed to carry traffic between these interfaces, on a verified path whose previous field is the one given.
define agreed(T: time, N: node, Ig: int, Eg: int, Above: field) :=
  exists H Hig Heg Mac TD Rest TL OL SL,
    Above = (Hig, Heg, Mac) /\ verifiedBeacon(@N, TD, Ig, (H, Hig, Heg, N) :: Rest, TL, Above :: OL, SL)@T
    /\ provider(@N, H, Ig)@T /\ customer(@N, _, Eg)@T /\ transit(@N, Ig, Eg)@T.

// Figure 12. The field that N has just checked, number Pt, is one that N had agreed to.
inductive goodFwdPath(T: time, N: node, Up: list(field), Pt: int) :=
  | atSource: goodFwdPath(T, N, Up, 0)
  | atCore:
      f_last(Up) = (0, Eg, _) -> Pt = f_size(Up) -> (honest(N) -> coreTD(@N, N, _, _)@T /\ customer(@N, _, Eg)@T)
      -> goodFwdPath(T, N, Up, Pt)
  | onTheWay:
      f_item(Up, Pt) = (Ig, Eg, _) -> f_item(Up, Pt + 1) = Above -> 0 < Pt /\ Pt < f_size(Up)
      -> (honest(N) -> agreed(T, N, Ig, Eg, Above)) -> goodFwdPath(T, N, Up, Pt).

define fromProvider(T: time, N: node, Ig: int, Hops: list(hop), OL: list(field)) :=
  exists H Hig Heg Mac Rest Fields,
    Hops = (H, Hig, Heg, N) :: Rest /\ OL = (Hig, Heg, Mac) :: Fields /\ provider(@N, H, Ig)@T.

// What an honest node knows of its own neighbours when it makes a MAC or a signature.
stage local.
invariant verifyBeacon(@N, _, Ig, _, (Hops, _, OL, _))@T: fromProvider(T, N, Ig, Hops, OL).
invariant verifiedBeacon(@N, _, Ig, Hops, _, OL, _)@T: fromProvider(T, N, Ig, Hops, OL).
invariant mac(@N, (Ig, Eg, Previous), _)@T:
  (Previous = [] /\ Ig = 0 /\ coreTD(@N, N, _, _)@T /\ customer(@N, _, Eg)@T)
  \/ exists Above, Previous = [Above] /\ agreed(T, N, Ig, Eg, Above).
invariant signature(@N, (TD, (Hops, _, _, SL)), _)@T:
  exists Ig Eg M Rest, Hops = (N, Ig, Eg, M) :: Rest /\ customer(@N, M, Eg)@T
    /\ ((Rest = [] /\ Ig = 0 /\ SL = [] /\ coreTD(@N, N, TD, _)@T) \/ verifiedBeacon(@N, TD, Ig, Rest, _, _, SL)@T).

stage control.
invariant verifyBeacon(@N, TD, _, (Unchecked, _, _, Pending), (Hops, _, _, SL))@T:
  goodInfo(T, TD, N, Pending, Unchecked) -> goodInfo(T, TD, N, SL, Hops).
invariant verifiedBeacon(@N, TD, _, Hops, _, _, SL)@T: goodInfo(T, TD, N, SL, Hops).
invariant signature(@N, (TD, (Hops, _, _, SL)), S)@T: goodInfo(T, TD, N, S :: SL, Hops).
invariant beaconIni(@M, _, TD, Hops, _, _, SL)@(N, T): goodInfo(T, TD, N, SL, Hops).
invariant beaconFwd(@M, _, TD, Hops, _, _, SL)@(N, T): goodInfo(T, TD, N, SL, Hops).

stage data.
invariant pathUpload(@M, _, _, _, _, _, Up, Pt)@(N, T): goodFwdPath(T, N, Up, Pt).
invariant registeredPath(@C, _, _, _, Up)@T: goodFwdPath(T, C, Up, f_size(Up)).

theorem route_authenticity: forall N M TD Hops TL OL SL T,
  honest(N) /\ (beaconIni(@M, N, TD, Hops, TL, OL, SL)@(N, T) \/ beaconFwd(@M, N, TD, Hops, TL, OL, SL)@(N, T))
  -> goodInfo(T, TD, N, SL, Hops).

theorem data_path_authenticity: forall N M Source C Hops Down Up Pt T,
  honest(N) /\ (pathUpload(@M, N, Source, C, Hops, Down, Up, Pt)@(N, T)
                \/ (registeredPath(@N, Source, Hops, Down, Up)@T /\ Pt = f_size(Up)))
  -> goodFwdPath(T, N, Up, Pt).
