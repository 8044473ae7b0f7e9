(* The port ranges are sound, complete and disjoint. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith Bool List Lia.
From Vcgen Require Import Routing.Prefix Routing.PrefixProofs Routing.Table Routing.Ranges.
Import ListNotations.
Local Open Scope Z_scope.

Lemma within_nil : forall a, within a [] <-> False.
Proof. intros a. split; [intros [low [high [[] _]]] | contradiction]. Qed.

Lemma within_cons : forall a low high set, within a ((low, high) :: set) <-> low <= a <= high \/ within a set.
Proof.
  intros a low high set. unfold within. cbn [In]. split.
  - intros [l [h [[[= -> ->] | Hin] Hbetween]]]; eauto.
  - intros [Hbetween | [l [h [Hin Hbetween]]]]; eauto 6.
Qed.

Lemma within_app : forall a front back, within a (front ++ back) <-> within a front \/ within a back.
Proof.
  intros a front back. induction front as [| [low high] rest IH]; cbn [app].
  - rewrite within_nil. tauto.
  - rewrite !within_cons, IH. tauto.
Qed.

Lemma within_interval : forall a low high, within a (interval low high) <-> low <= a <= high.
Proof.
  intros a low high. unfold interval. destruct (Z.leb_spec low high); rewrite ?within_cons, within_nil; lia.
Qed.

Lemma within_inside : forall a low high set, within a (inside low high set) <-> within a set /\ low <= a <= high.
Proof.
  intros a low high set. unfold inside. induction set as [| [l h] rest IH]; cbn [flat_map].
  - rewrite within_nil. tauto.
  - rewrite within_app, IH, within_cons, within_interval, Z.max_lub_iff, Z.min_glb_iff. tauto.
Qed.

Lemma within_outside : forall a low high set, within a (outside low high set) <-> within a set /\ ~ low <= a <= high.
Proof.
  intros a low high set. unfold outside. induction set as [| [l h] rest IH]; cbn [flat_map].
  - rewrite within_nil. tauto.
  - assert (Hcut : l <= a <= Z.min h (low - 1) \/ Z.max l (high + 1) <= a <= h <-> l <= a <= h /\ ~ low <= a <= high)
      by lia.
    rewrite !within_app, IH, within_cons, !within_interval, Hcut. tauto.
Qed.

Section RangesProofs.
  Context {A Port : Type}.
  Variable width : Z.
  Variable port_eq_dec : forall p q : Port, {p = q} + {p <> q}.
  Variable port_of : option (route A) -> Port.

  Lemma within_gather_cons : forall a other set parts port,
    within a (gather port_eq_dec ((other, set) :: parts) port)
    <-> other = port /\ within a set \/ within a (gather port_eq_dec parts port).
  Proof.
    intros a other set parts port. unfold gather. cbn [flat_map]. rewrite within_app.
    destruct (port_eq_dec other port); rewrite ?within_nil; tauto.
  Qed.

  Lemma within_shares : forall table left_over port a, valid_prefixes width table = true ->
    within a (gather port_eq_dec (shares width port_of table left_over) port)
    <-> within a left_over /\ port_of (first_match width table a) = port.
  Proof.
    unfold first_match.
    induction table as [| r rest IH]; intros left_over port a Hvalid; cbn [shares find]; rewrite within_gather_cons.
    - cbn [gather flat_map]. rewrite within_nil. tauto.
    - apply andb_true_iff in Hvalid. destruct Hvalid as [Hr Hrest].
      assert (Hserves : network (destination r) <= a <= network (destination r) + span width (destination r) - 1
                        <-> serves width a r = true)
        by (unfold serves; rewrite matches_interval by exact Hr; lia).
      rewrite (IH _ _ _ Hrest), within_inside, within_outside, Hserves.
      destruct (serves width a r); intuition discriminate.
  Qed.

  Lemma within_gather_listed : forall parts port a, within a (gather port_eq_dec parts port) -> In port (map fst parts).
  Proof.
    induction parts as [| [other set] rest IH]; intros port a Hwithin; [destruct (proj1 (within_nil a) Hwithin) |].
    apply within_gather_cons in Hwithin. destruct Hwithin as [[Hsame _] | Hlater]; [left | right]; eauto.
  Qed.

  Variable table : list (route A).
  Hypothesis table_valid : valid_prefixes width table = true.

  (* An address in a port's ranges leaves by that port. *)
  Theorem port_ranges_sound : forall port set a, In (port, set) (port_ranges width port_eq_dec port_of table) ->
    within a set -> is_address width a /\ port_of (first_match width table a) = port.
  Proof.
    intros port set a Hlisted Hwithin. apply in_map_iff in Hlisted. destruct Hlisted as [listed [Hentry _]].
    apply pair_equal_spec in Hentry. destruct Hentry as [-> <-].
    rewrite within_shares, within_cons, within_nil in Hwithin by exact table_valid.
    destruct Hwithin as [Hbetween Hport]. split; [unfold is_address; lia | exact Hport].
  Qed.

  (* Every address is in the ranges of the port by which it leaves. *)
  Theorem port_ranges_complete : forall a, is_address width a -> exists set,
    In (port_of (first_match width table a), set) (port_ranges width port_eq_dec port_of table) /\ within a set.
  Proof.
    intros a Haddress. unfold port_ranges, is_address in *.
    set (port := port_of (first_match width table a)). set (parts := shares width port_of table _).
    assert (Hwithin : within a (gather port_eq_dec parts port)).
    { apply within_shares; [exact table_valid |]. rewrite within_cons. split; [left; lia | reflexivity]. }
    exists (gather port_eq_dec parts port). split; [| exact Hwithin].
    apply in_map_iff. exists port. split; [reflexivity |]. apply nodup_In, (within_gather_listed _ _ _ Hwithin).
  Qed.

  Theorem port_ranges_disjoint : forall port set other other_set a,
    In (port, set) (port_ranges width port_eq_dec port_of table) ->
    In (other, other_set) (port_ranges width port_eq_dec port_of table) ->
    port <> other -> within a set -> ~ within a other_set.
  Proof.
    intros port set other other_set a Hport Hother Hdiffer Hwithin Hother_within.
    destruct (port_ranges_sound _ _ _ Hport Hwithin), (port_ranges_sound _ _ _ Hother Hother_within). congruence.
  Qed.

  Theorem port_ranges_once : NoDup (map fst (port_ranges width port_eq_dec port_of table)).
  Proof. unfold port_ranges. rewrite map_map. cbn [fst]. rewrite map_id. apply NoDup_nodup. Qed.
End RangesProofs.
