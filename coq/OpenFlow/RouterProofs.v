(** The two routers differ in the destination MAC address, and in the two ways that layer 2 can lose a packet. *)
From Vcgen Require Import OpenFlow.Router.

Section Routers.
  Variables (table : list route) (firewall : rules verdict) (neighbour : N -> option N) (interfaces : list interface).

  (** Layer 2 never lets more through. *)
  Theorem layer2_forwards_less p sent :
    layer2_router table firewall neighbour interfaces p = Some sent ->
    exists routed address, router table firewall p = Some routed /\ sent = set EtherDst address routed.
  Proof.
    unfold layer2_router, router.
    destruct (addressed_to interfaces p), (lookup table (p IpDst)) as [h|]; try discriminate.
    destruct (decide firewall _) as [[|]|], (neighbour (next_hop h p)); intros [= <-]. eauto.
  Qed.

  Theorem routers_agree p :
    addressed_to interfaces p = true ->
    (forall h, lookup table (p IpDst) = Some h -> neighbour (next_hop h p) <> None) ->
    exists address,
      layer2_router table firewall neighbour interfaces p
      = option_map (set EtherDst address) (router table firewall p).
  Proof.
    intros Haddressed Hknown. unfold layer2_router, router. rewrite Haddressed.
    destruct (lookup table (p IpDst)) as [h|]; [|now exists 0].
    specialize (Hknown h eq_refl). destruct (neighbour (next_hop h p)) as [address|]; [|contradiction].
    exists address. now destruct (decide firewall _) as [[|]|].
  Qed.
End Routers.
