(** The join of routes and firewall decides as the router does, and its matches are well formed. *)
Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import Lia.
From Vcgen Require Import OpenFlow.Translation OpenFlow.MatchProofs.

Lemma decide_leaving_by port firewall p : decide (leaving_by port firewall) p = decide firewall (set OutPort port p).
Proof.
  induction firewall as [|[b v] rest IH]; [reflexivity|]. rewrite decide_cons, matches_set, <- IH.
  unfold leaving_by. cbn [flat_map fst snd]. destruct (allows (b OutPort) port); [apply decide_cons|reflexivity].
Qed.

Lemma decide_carry_out port v p :
  exists a, decide (carry_out port v) p = Some a /\ egress a p = match v with Accept => Some port | Deny => None end.
Proof.
  destruct v; [|now exists Drop]. unfold carry_out.
  rewrite !decide_cons, matches_only, allows_exactly, matches_anything.
  destruct (port =? p InPort) eqn:Hsame; eexists; (split; [reflexivity|]); simpl.
  - apply N.eqb_eq in Hsame. now subst.
  - now rewrite Hsame.
Qed.

Lemma matches_ipv4 p : p EtherType = ipv4_type -> matches ipv4 p = true.
Proof. intros Hipv4. unfold ipv4. now rewrite matches_only, Hipv4. Qed.

Lemma decide_routes table p :
  p EtherType = ipv4_type -> has_default_route table = true ->
  decide (map route_rule table) p = Some (lookup table (p IpDst)).
Proof.
  intros Hipv4. unfold lookup. induction table as [|r rest IH]; [discriminate|].
  cbn [map find]. unfold route_rule at 1. rewrite decide_cons, matches_meet, matches_ipv4, matches_only by assumption.
  destruct (allows (destination r) (p IpDst)) eqn:Hallows; [reflexivity|].
  intros Hdefault. apply IH. simpl in Hdefault. now destruct (destination r) as [[low high]|].
Qed.

Lemma decisions_correct table firewall p :
  preconditions table firewall = true -> p EtherType = ipv4_type ->
  exists a,
    decide (decisions table firewall) p = Some a /\
    egress a p = option_map (fun sent : packet => sent OutPort) (router table firewall p).
Proof.
  unfold preconditions. rewrite !andb_true_iff. intros [[Hroute Hpolicy] _] Hipv4.
  pose proof (decide_routes table p Hipv4 Hroute) as Hrouted. unfold router, decisions.
  destruct (lookup table (p IpDst)) as [h|].
  - apply existsb_exists in Hpolicy as (policy & Hin & Hcovers).
    destruct (decide_total firewall (set OutPort (out_port h) p) policy Hin) as [v Hverdict].
    { apply (covers_sound _ _ _ Hcovers). now apply matches_ipv4. }
    destruct (decide_carry_out (out_port h) v p) as (a & Haction & Hegress). exists a. split.
    + apply (decide_join_with _ _ _ _ _ Hrouted). apply decide_join_with with v; trivial.
      now rewrite decide_leaving_by.
    + rewrite Hverdict, Hegress. now destruct v.
  - exists Drop. split; [|reflexivity]. now apply (decide_join_with _ _ _ _ _ Hrouted).
Qed.

Lemma well_formed_spec b :
  well_formed b = true <->
  forall f g suits, b f <> None -> prerequisite f = Some (g, suits) -> exists v, b g = exactly v /\ suits v = true.
Proof.
  unfold well_formed. rewrite forallb_forall. split.
  - intros Hall f g suits Htested Hneeds. specialize (Hall f (every_field f)). rewrite Hneeds in Hall.
    destruct (b f); [|contradiction]. destruct (b g) as [[low high]|]; [|discriminate].
    apply andb_true_iff in Hall as [Hsame Hsuits]. apply N.eqb_eq in Hsame as <-. now exists low.
  - intros Hall f _. specialize (Hall f). destruct (b f); trivial. destruct (prerequisite f) as [[g suits]|]; trivial.
    destruct (Hall g suits) as (v & -> & Hsuits); [discriminate|reflexivity|]. simpl. now rewrite N.eqb_refl.
Qed.

Lemma meet_exactly r s v :
  range_empty (range_meet r s) = false -> r = exactly v \/ s = exactly v -> range_meet r s = exactly v.
Proof.
  intros Hinhabited [-> | ->]; [destruct s as [[low high]|]|destruct r as [[low high]|]]; trivial;
    apply N.ltb_ge in Hinhabited; unfold exactly; simpl; do 2 f_equal; lia.
Qed.

Lemma well_formed_meet a b :
  well_formed a = true -> well_formed b = true -> empty (meet a b) = false -> well_formed (meet a b) = true.
Proof.
  rewrite !well_formed_spec. intros Ha Hb Hinhabited f g suits Htested Hneeds.
  assert (Hg : range_empty (meet a b g) = false).
  { apply not_true_is_false. intros Hempty. apply not_true_iff_false in Hinhabited. apply Hinhabited.
    apply existsb_exists. eauto using every_field. }
  assert (Heither : a f <> None \/ b f <> None).
  { unfold meet in Htested. destruct (a f); [now left|now right]. }
  destruct Heither as [Hf|Hf]; [destruct (Ha f g suits Hf Hneeds) as (v & Hv & Hsuits)
                               |destruct (Hb f g suits Hf Hneeds) as (v & Hv & Hsuits)];
    exists v; split; trivial; apply meet_exactly; auto.
Qed.

Definition all_well_formed {A} (l : rules A) : Prop := forall e, In e l -> well_formed (fst e) = true.

Lemma join_well_formed {A B} (l : rules A) (next : A -> rules B) :
  all_well_formed l -> (forall a, all_well_formed (next a)) -> all_well_formed (join_with l next).
Proof.
  intros Hl Hnext e Hin. apply in_join_with in Hin as (e1 & e2 & Hin1 & Hin2 & -> & Hinhabited).
  apply well_formed_meet; [now apply Hl|now apply (Hnext (snd e1))|assumption].
Qed.

Lemma leaving_by_well_formed port firewall : all_well_formed firewall -> all_well_formed (leaving_by port firewall).
Proof.
  intros Hfirewall e Hin. apply in_flat_map in Hin as ([b v] & Hrule & Hin). apply Hfirewall in Hrule.
  cbn [fst snd] in *. destruct (allows (b OutPort) port); [|contradiction]. destruct Hin as [<-|[]].
  rewrite well_formed_spec in *. intros f g suits Htested Hneeds. specialize (Hrule f g suits).
  destruct f; try discriminate; injection Hneeds as <- <-; now apply Hrule.
Qed.

Lemma decisions_well_formed table firewall :
  preconditions table firewall = true -> all_well_formed (decisions table firewall).
Proof.
  unfold preconditions. rewrite !andb_true_iff, forallb_forall. intros [_ Hfirewall].
  unfold decisions. apply join_well_formed.
  - intros e Hin. apply in_map_iff in Hin as ([[[low high]|] chosen] & <- & _); reflexivity.
  - intros [h|]; [|now intros e [<-|[]]]. apply join_well_formed; [now apply leaving_by_well_formed|].
    intros [|] e; [now intros [<-|[<-|[]]]|now intros [<-|[]]].
Qed.
