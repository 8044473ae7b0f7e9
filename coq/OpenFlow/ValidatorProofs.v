(** A table that passes [validate] has the property of the central theorem. *)
Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import Lia.
From Vcgen Require Import OpenFlow.Validator OpenFlow.MatchProofs OpenFlow.SwitchProofs OpenFlow.JoinProofs.

Lemma nearest_below points x :
  exists c, In c (0 :: points) /\ c <= x /\ forall d, In d points -> d <= x -> d <= c.
Proof.
  induction points as [|e points (c & Hin & Hbelow & Hnearest)]; [exists 0; simpl; repeat split; auto; lia|].
  assert (Hcases : c < e <= x \/ ~ c < e <= x) by lia. destruct Hcases as [Hnearer|Hnot].
  - exists e. split; [now right; left|]. split; [lia|]. intros d [<-|Hd] Hdx; [|specialize (Hnearest d Hd Hdx)]; lia.
  - exists c. split; [simpl in *; tauto|]. split; trivial. intros d [<-|Hd] Hdx; [lia|auto].
Qed.

Lemma representative {A} f (l : rules A) x :
  exists c, In c (0 :: edges f l) /\ forall e, In e l -> allows (fst e f) c = allows (fst e f) x.
Proof.
  destruct (nearest_below (edges f l) x) as (c & Hin & Hbelow & Hnearest). exists c. split; trivial.
  intros e He. destruct (fst e f) as [[low high]|] eqn:Hrange; trivial.
  assert (Hedges : forall d, In d [low; high + 1] -> d <= x -> d <= c).
  { intros d Hd. apply Hnearest, in_flat_map. exists e. now rewrite Hrange. }
  pose proof (Hedges low (or_introl eq_refl)) as Hlow.
  pose proof (Hedges (high + 1) (or_intror (or_introl eq_refl))) as Hhigh.
  apply eq_true_iff_eq. rewrite !allows_between. lia.
Qed.

Lemma filter_twice {A} (first second : A -> bool) l :
  filter second (filter first l) = filter (fun x => first x && second x) l.
Proof. induction l as [|x l IH]; simpl; [|destruct (first x); simpl; rewrite IH]; reflexivity. Qed.

Lemma none_in_filter {A} (sought : A -> bool) keep (l : rules A) :
  existsb sought (map snd l) = false -> existsb sought (map snd (filter keep l)) = false.
Proof.
  induction l as [|e l IH]; trivial. simpl. rewrite orb_false_iff. intros [Hhead Hrest].
  destruct (keep e); simpl; rewrite ?Hhead; auto.
Qed.

Lemma everywhere_sound {A} (relevant : A -> bool) good (p : packet) remaining :
  (forall labels, existsb relevant labels = false -> good labels = true) ->
  forall l : rules A,
    everywhere relevant good remaining l = true ->
    good (map snd (filter (fun e : box * A => forallb (fun f => allows (fst e f) (p f)) remaining) l)) = true.
Proof.
  intros Hirrelevant. induction remaining as [|f rest IH]; intros l Hall.
  - replace (filter _ l) with l; trivial. clear Hall. induction l as [|e l IH]; simpl in *; congruence.
  - cbn [everywhere] in Hall. destruct (existsb relevant (map snd l)) eqn:Hrelevant.
    + destruct (representative f l (p f)) as (c & Hin & Hsame).
      rewrite forallb_forall in Hall. apply (nodup_In N.eq_dec), Hall, IH in Hin.
      now rewrite (filter_ext_in _ _ _ Hsame), filter_twice in Hin.
    + now apply Hirrelevant, none_in_filter.
Qed.

Lemma impossible_as_wanted labels : existsb is_possible labels = false -> as_wanted labels = true.
Proof.
  intros Hnone. unfold as_wanted. destruct (find is_possible labels) as [x|] eqn:Hfound; trivial.
  apply find_some in Hfound. now rewrite (proj2 (existsb_exists _ _) (ex_intro _ x Hfound)) in Hnone.
Qed.

Definition labels_at (p : packet) (l : rules label) : list label := map snd (filter (fun e => matches (fst e) p) l).

Lemma find_labelled {A} (sought : label -> bool) (name : A -> label) is_sought l rest p :
  (forall a, sought (name a) = is_sought) ->
  find sought (labels_at p (labelled name l ++ rest)) =
  match is_sought, decide l p with
  | true, Some a => Some (name a)
  | _, _ => find sought (labels_at p rest)
  end.
Proof.
  intros Hsought. induction l as [|[b a] l IH]; [now destruct is_sought|].
  rewrite decide_cons. unfold labels_at in *. simpl. change (matches (tabulate b) p) with (matches b p).
  destruct (matches b p); trivial.
  simpl. rewrite Hsought. now destruct is_sought.
Qed.

Lemma same_action_eq a b : same_action a b = true -> a = b.
Proof. destruct a, b; try easy. simpl. rewrite N.eqb_eq. congruence. Qed.

Lemma check_descending_sound flows : check_descending flows = true -> descending flows.
Proof.
  induction flows as [|a [|b rest] IH]; intros Hcheck; [constructor|repeat constructor|].
  apply andb_true_iff in Hcheck as [Hhead Hrest]. constructor; [now apply IH|constructor; now apply N.leb_le].
Qed.

Lemma rules_of_linear flows p a :
  forallb (fun e => has_prerequisites (tests e)) flows = true ->
  decide (rules_of flows) p = Some a -> linear_match flows p = Action a.
Proof.
  induction flows as [|e rest IH]; [discriminate|]. simpl. rewrite andb_true_iff, decide_cons, hits_spec.
  intros [-> Hrest]. destruct (matches (box_of (tests e)) p); simpl; [congruence|auto].
Qed.

Theorem validate_sound table firewall ports flows port p :
  validate table firewall ports flows = true ->
  In port ports -> matches (arriving port) p = true ->
  acts_as_router flows table firewall p.
Proof.
  unfold validate. rewrite !andb_true_iff.
  intros [[[[Hpreconditions Hprerequisites] Hdescending] Hno_overlap] Hall] Hport Harrives.
  assert (Hipv4 : p EtherType = ipv4_type).
  { symmetry. apply N.eqb_eq. rewrite <- allows_exactly. exact (proj1 (matches_spec _ _) Harrives EtherType). }
  destruct (decisions_correct _ _ p Hpreconditions Hipv4) as (a & Hwanted & Hegress). exists a. split; trivial.
  rewrite <- linear_match_correct by auto using check_no_overlap_sound, check_descending_sound.
  apply rules_of_linear; trivial.
  destruct (decide_total (map (fun port => (arriving port, tt)) ports) p (arriving port, tt)) as [u Hpossible];
    [now apply (in_map (fun port => (arriving port, tt)))|assumption|].
  rewrite <- (app_nil_r (labelled Taken _)) in Hall. apply (everywhere_sound _ _ p _ impossible_as_wanted) in Hall.
  change (map snd (filter _ ?l)) with (labels_at p l) in Hall. unfold as_wanted in Hall.
  rewrite (find_labelled is_possible _ true), Hpossible in Hall by reflexivity.
  rewrite (find_labelled is_wanted _ false), (find_labelled is_wanted _ true), Hwanted in Hall by reflexivity.
  do 2 rewrite (find_labelled is_taken _ false) in Hall by reflexivity.
  rewrite (find_labelled is_taken _ true) in Hall by reflexivity.
  destruct (decide (rules_of flows) p) as [b|]; [|discriminate]. now rewrite (same_action_eq _ _ Hall).
Qed.
