(* Addresses and prefixes of both families.

   Each value carries the proof that it is well formed, so these types hold exactly the values that a run can have.
   With plain pairs of numbers, a claim that some prefix exists could be proved by a /99. *)

From Vcgen Require Export Runtime.Prelude.

From Coq Require Eqdep_dec.

Module Ip.
  Inductive family := V4 | V6.

  Definition width (f : family) : Z := match f with V4 => 32 | V6 => 128 end.

  (* How many addresses a prefix of that length has. *)
  Definition span (f : family) (bits : Z) : Z := 2 ^ (width f - bits).

  Definition in_range (f : family) (n : Z) : bool := ((0 <=? n) && (n <? 2 ^ width f))%bool.

  Record address := Address { family_of : family; number : Z; number_ok : in_range family_of number = true }.

  Definition is_network (a : address) (bits : Z) : bool :=
    ((0 <=? bits) && (bits <=? width (family_of a)) && (number a mod span (family_of a) bits =? 0))%bool.

  Record prefix := Prefix { network : address; masklen : Z; network_ok : is_network network masklen = true }.

  Lemma span_positive : forall f bits, bits <= width f -> 0 < span f bits.
  Proof. intros f bits Hbits. apply Z.pow_pos_nonneg; lia. Qed.

  Lemma in_range_iff : forall f n, in_range f n = true <-> 0 <= n < 2 ^ width f.
  Proof. intros f n. unfold in_range. rewrite Bool.andb_true_iff, Z.leb_le, Z.ltb_lt. reflexivity. Qed.

  Lemma is_network_iff : forall a bits,
    is_network a bits = true <-> 0 <= bits <= width (family_of a) /\ number a mod span (family_of a) bits = 0.
  Proof. intros a bits. unfold is_network. rewrite !Bool.andb_true_iff, !Z.leb_le, Z.eqb_eq. reflexivity. Qed.

  Lemma wrapped_in_range : forall f n, in_range f (n mod 2 ^ width f) = true.
  Proof. intros f n. apply in_range_iff, Z.mod_pos_bound. destruct f; reflexivity. Qed.

  Definition wrap (f : family) (n : Z) : address := Address f (n mod 2 ^ width f) (wrapped_in_range f n).

  Definition clamp (a : address) (bits : Z) : Z := Z.max 0 (Z.min bits (width (family_of a))).

  Definition mask (a : address) (bits : Z) : address :=
    wrap (family_of a) (number a / span (family_of a) bits * span (family_of a) bits).

  Lemma masked_is_network : forall a bits, is_network (mask a (clamp a bits)) (clamp a bits) = true.
  Proof.
    intros a bits. apply is_network_iff. cbn [mask wrap family_of number].
    assert (Hclamp : 0 <= clamp a bits <= width (family_of a)) by (unfold clamp; destruct (family_of a); cbn; lia).
    pose proof (span_positive _ _ (proj2 Hclamp)) as Hspan.
    pose proof (proj1 (in_range_iff _ _) (number_ok a)) as Hrange.
    pose proof (Z.mul_div_le (number a) _ Hspan) as Hbelow.
    pose proof (Z.div_pos _ _ (proj1 Hrange) Hspan) as Hquotient.
    split; [exact Hclamp |]. rewrite (Z.mod_small (_ * _) (2 ^ _)) by nia. apply Z.mod_mul. lia.
  Qed.

  Lemma address_eq : forall a b, family_of a = family_of b -> number a = number b -> a = b.
  Proof.
    intros [f n Hn] [g m Hm] Hfamily Hnumber. cbn in Hfamily, Hnumber. subst g m.
    f_equal. apply (Eqdep_dec.UIP_dec Bool.bool_dec).
  Qed.

  Lemma prefix_eq : forall p q, network p = network q -> masklen p = masklen q -> p = q.
  Proof.
    intros [a n Hn] [b m Hm] Hnetwork Hlength. cbn in Hnetwork, Hlength. subst b m.
    f_equal. apply (Eqdep_dec.UIP_dec Bool.bool_dec).
  Qed.

  Definition family_eq_dec : decides_equality family.
  Proof. intros f g. decide equality. Defined.

  Definition leading (bits : Z) (a : address) : Z := number a / span (family_of a) bits.

  Lemma leading_shorter : forall a b short long, family_of a = family_of b -> short <= long <= width (family_of a) ->
    leading long a = leading long b -> leading short a = leading short b.
  Proof.
    intros a b short long Hfamily Hlengths. unfold leading, span. rewrite <- Hfamily. intros Hsame.
    replace (width (family_of a) - short) with (width (family_of a) - long + (long - short)) by lia.
    rewrite Z.pow_add_r, <- !Z.div_div, Hsame by (try apply Z.pow_nonzero; try apply Z.pow_pos_nonneg; lia).
    reflexivity.
  Qed.
End Ip.

Definition ip : Set := Ip.address.
Definition cidr : Set := Ip.prefix.

(* Literals. Generated ones are well formed; any other is wrapped, clamped and masked until it is. *)
Definition ipv4 (n : Z) : ip := Ip.wrap Ip.V4 n.
Definition ipv6 (n : Z) : ip := Ip.wrap Ip.V6 n.
Definition prefix_of (a : ip) (bits : Z) : cidr :=
  Ip.Prefix (Ip.mask a (Ip.clamp a bits)) (Ip.clamp a bits) (Ip.masked_is_network a bits).

Definition f_masklen (p : cidr) : Z := Ip.masklen p.

Definition contains (p : cidr) (a : ip) : Prop :=
  Ip.family_of (Ip.network p) = Ip.family_of a /\ Ip.leading (f_masklen p) (Ip.network p) = Ip.leading (f_masklen p) a.

Definition covers (outer inner : cidr) : Prop := f_masklen outer <= f_masklen inner /\ contains outer (Ip.network inner).

Definition ip_eq_dec : decides_equality ip.
Proof.
  intros a b.
  destruct (Ip.family_eq_dec (Ip.family_of a) (Ip.family_of b)) as [Hfamily | Hfamily]; [| right; congruence].
  destruct (Z.eq_dec (Ip.number a) (Ip.number b)) as [Hnumber | Hnumber]; [| right; congruence].
  left. exact (Ip.address_eq a b Hfamily Hnumber).
Defined.

Definition cidr_eq_dec : decides_equality cidr.
Proof.
  intros p q.
  destruct (ip_eq_dec (Ip.network p) (Ip.network q)) as [Hnetwork | Hnetwork]; [| right; congruence].
  destruct (Z.eq_dec (Ip.masklen p) (Ip.masklen q)) as [Hlength | Hlength]; [| right; congruence].
  left. exact (Ip.prefix_eq p q Hnetwork Hlength).
Defined.

Definition contains_dec (p : cidr) (a : ip) : {contains p a} + {~ contains p a}.
Proof.
  unfold contains.
  destruct (Ip.family_eq_dec (Ip.family_of (Ip.network p)) (Ip.family_of a)); [| right; tauto].
  destruct (Z.eq_dec (Ip.leading (f_masklen p) (Ip.network p)) (Ip.leading (f_masklen p) a)); [left | right]; tauto.
Defined.

Definition covers_dec (outer inner : cidr) : {covers outer inner} + {~ covers outer inner}.
Proof.
  unfold covers.
  destruct (Z_le_dec (f_masklen outer) (f_masklen inner)); [| right; tauto].
  destruct (contains_dec outer (Ip.network inner)); [left | right]; tauto.
Defined.

Definition f_contains (p : cidr) (a : ip) : Z := if contains_dec p a then 1 else 0.
Definition f_covers (outer inner : cidr) : Z := if covers_dec outer inner then 1 else 0.

Lemma masklen_bounds : forall p, 0 <= f_masklen p <= 128.
Proof.
  intros p. destruct (proj1 (Ip.is_network_iff _ _) (Ip.network_ok p)) as [Hlength _].
  unfold f_masklen. destruct (Ip.family_of (Ip.network p)); cbn [Ip.width] in Hlength; lia.
Qed.

Lemma covers_refl : forall p, covers p p.
Proof. intros p. repeat split. lia. Qed.

Lemma covers_masklen : forall outer inner, covers outer inner -> f_masklen outer <= f_masklen inner.
Proof. intros outer inner [Hlength _]. exact Hlength. Qed.

Lemma contains_shorter : forall inner a bits, contains inner a -> bits <= f_masklen inner ->
  Ip.leading bits (Ip.network inner) = Ip.leading bits a.
Proof.
  intros inner a bits [Hfamily Hleading] Hshorter.
  destruct (proj1 (Ip.is_network_iff _ _) (Ip.network_ok inner)) as [[_ Hwidth] _].
  exact (Ip.leading_shorter _ _ _ _ Hfamily (conj Hshorter Hwidth) Hleading).
Qed.

Lemma covers_contains : forall outer inner a, covers outer inner -> contains inner a -> contains outer a.
Proof.
  intros outer inner a [Hlength [Hfamily Hleading]] Hinner.
  pose proof (contains_shorter _ _ _ Hinner Hlength) as Hshorter. destruct Hinner as [Hsame _]. split; congruence.
Qed.

Lemma covers_trans : forall p q r, covers p q -> covers q r -> covers p r.
Proof.
  intros p q r Hpq [Hlength Hqr]. pose proof (covers_masklen _ _ Hpq) as Hshorter.
  split; [lia | exact (covers_contains _ _ _ Hpq Hqr)].
Qed.

(* Two prefixes that share an address are nested. *)
Lemma contains_nested : forall outer inner a,
  contains outer a -> contains inner a -> f_masklen outer <= f_masklen inner -> covers outer inner.
Proof.
  intros outer inner a [Hfamily Hleading] Hinner Hlength.
  pose proof (contains_shorter _ _ _ Hinner Hlength) as Hshorter. destruct Hinner as [Hsame _].
  repeat split; [exact Hlength | congruence | congruence].
Qed.

Lemma contains_unique : forall p q a, contains p a -> contains q a -> f_masklen p = f_masklen q -> p = q.
Proof.
  intros p q a Hp Hq Hlength.
  destruct (contains_nested p q a Hp Hq) as [_ [Hfamily Hleading]]; [lia |].
  apply Ip.prefix_eq; [apply Ip.address_eq; [exact Hfamily |] | exact Hlength].
  destruct (proj1 (Ip.is_network_iff _ _) (Ip.network_ok p)) as [[_ Hwidth] Hp_aligned].
  destruct (proj1 (Ip.is_network_iff _ _) (Ip.network_ok q)) as [_ Hq_aligned].
  pose proof (Ip.span_positive _ _ Hwidth) as Hspan.
  unfold Ip.leading, f_masklen in *. rewrite <- Hfamily, <- Hlength in *.
  apply Z.div_exact in Hp_aligned, Hq_aligned; [congruence | lia | lia].
Qed.

Lemma contains_cases : forall p q a, contains p a -> contains q a ->
  covers p q /\ f_masklen p < f_masklen q \/ covers q p /\ f_masklen q < f_masklen p \/ p = q.
Proof.
  intros p q a Hp Hq. destruct (Z.lt_trichotomy (f_masklen p) (f_masklen q)) as [Hshorter | [Hsame | Hlonger]].
  - left. split; [apply (contains_nested p q a Hp Hq); lia | exact Hshorter].
  - right. right. exact (contains_unique p q a Hp Hq Hsame).
  - right. left. split; [apply (contains_nested q p a Hq Hp); lia | exact Hlonger].
Qed.

(* Settles a test or an equation between literals. A variable in either would make the computation blow up. *)
Ltac address_literal term :=
  lazymatch term with
  | prefix_of ?a ?bits => address_literal a; address_literal bits
  | ipv4 ?n => address_literal n
  | ipv6 ?n => address_literal n
  | _ => lazymatch isZcst term with true => idtac end
  end.

Lemma address_decided : forall (P : Prop) (decision : {P} + {~ P}),
  if (if decision then true else false) then P else ~ P.
Proof. intros P [Hyes | Hno]; assumption. Qed.

Ltac decide_addresses :=
  let by_computing decide x y :=
    (address_literal x; address_literal y;
     let Hdecided := fresh "Hdecided" in
     pose proof (address_decided _ (decide x y)) as Hdecided;
     let verdict := eval vm_compute in (if decide x y then true else false) in
     replace (if decide x y then true else false) with verdict in Hdecided by (vm_compute; reflexivity);
     cbv iota in Hdecided; first [exact Hdecided | exfalso; apply Hdecided; assumption]) in
  match goal with
  | |- context [contains ?p ?a] => by_computing contains_dec p a
  | |- context [covers ?p ?q] => by_computing covers_dec p q
  | |- ?a <> ?b => first [by_computing ip_eq_dec a b | by_computing cidr_eq_dec a b]
  | _ : contains ?p ?a |- _ => by_computing contains_dec p a
  | _ : covers ?p ?q |- _ => by_computing covers_dec p q
  | _ : ?a = ?b |- _ => first [by_computing ip_eq_dec a b | by_computing cidr_eq_dec a b]
  end.

Arguments ipv4 : simpl never.
Arguments ipv6 : simpl never.
Arguments prefix_of : simpl never.
Arguments f_masklen : simpl never.

#[export] Hint Resolve covers_refl covers_contains : sandlog.
#[export] Hint Extern 1 (contains _ _) => decide_addresses : sandlog.
#[export] Hint Extern 1 (covers _ _) => decide_addresses : sandlog.

(* Proofs go through the lemmas above, not through the arithmetic. *)
#[global] Opaque contains covers.
