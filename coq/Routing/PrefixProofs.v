(* A valid prefix is an interval, and two prefixes are nested or apart. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith Bool Lia.
From Vcgen Require Import Routing.Prefix.
Local Open Scope Z_scope.

Lemma prefix_eqb_eq : forall p q, prefix_eqb p q = true <-> p = q.
Proof.
  intros [n l] [m k]. unfold prefix_eqb. cbn [network masklen]. rewrite andb_true_iff, !Z.eqb_eq.
  split; [intros [Hnetwork Hlength] | intros Hsame; split]; congruence.
Qed.

Lemma valid_prefix_iff : forall width p, valid_prefix width p = true <->
  0 <= masklen p <= width /\ is_address width (network p) /\ network p mod span width p = 0.
Proof.
  intros width p. unfold valid_prefix, is_address. rewrite !andb_true_iff, !Z.leb_le, Z.ltb_lt, Z.eqb_eq. tauto.
Qed.

Lemma valid_masklen : forall width p, valid_prefix width p = true -> 0 <= masklen p <= width.
Proof. intros width p Hvalid. apply valid_prefix_iff in Hvalid. tauto. Qed.

Lemma matches_network : forall width p, matches width p (network p) = true.
Proof. intros width p. apply Z.eqb_refl. Qed.

Lemma matches_interval : forall width p a, valid_prefix width p = true ->
  matches width p a = true <-> network p <= a < network p + span width p.
Proof.
  intros width p a Hvalid. apply valid_prefix_iff in Hvalid. destruct Hvalid as [Hlength [_ Haligned]].
  unfold matches. rewrite Z.eqb_eq, !Z.shiftr_div_pow2 by lia. fold (span width p).
  assert (Hspan : 0 < span width p) by (apply Z.pow_pos_nonneg; lia).
  apply Z.div_exact in Haligned; [| lia].
  pose proof (Z.div_mod a (span width p)) as Hparts. pose proof (Z.mod_pos_bound a _ Hspan) as Hrest.
  split; [intros Hsame; rewrite Hsame in Hparts; lia | intros Hinside].
  symmetry. apply Z.div_unique with (r := a - network p); lia.
Qed.

(* A prefix cannot tell apart two addresses of a longer one. *)
Lemma matches_shorter : forall width short long a, masklen short <= masklen long <= width ->
  matches width long a = true -> matches width short a = matches width short (network long).
Proof.
  intros width short long a Hlengths Hlong. apply Z.eqb_eq in Hlong. unfold matches. f_equal.
  replace (width - masklen short) with (width - masklen long + (masklen long - masklen short)) by lia.
  rewrite <- !Z.shiftr_shiftr, Hlong by lia. reflexivity.
Qed.

Lemma matches_unique : forall width p q a, valid_prefix width p = true -> valid_prefix width q = true ->
  matches width p a = true -> matches width q a = true -> masklen p = masklen q -> p = q.
Proof.
  intros width p q a Hp Hq Hp_matches Hq_matches Hlength. pose proof (valid_masklen _ _ Hp) as Hfits.
  assert (Hq_in_p : matches width p (network q) = true) by (rewrite <- (matches_shorter _ p q a); auto; lia).
  assert (Hp_in_q : matches width q (network p) = true) by (rewrite <- (matches_shorter _ q p a); auto; lia).
  apply matches_interval in Hq_in_p, Hp_in_q; trivial.
  destruct p as [n l], q as [m k]. cbn [network masklen] in *. f_equal; lia.
Qed.

Lemma matches_default : forall width p a,
  valid_prefix width p = true -> masklen p = 0 -> is_address width a -> matches width p a = true.
Proof.
  intros width p a Hvalid Hlength Haddress. apply matches_interval; trivial.
  apply valid_prefix_iff in Hvalid. destruct Hvalid as [_ [Hnetwork Haligned]].
  unfold span, is_address in *. rewrite Hlength, Z.sub_0_r in *. rewrite Z.mod_small in Haligned; lia.
Qed.
