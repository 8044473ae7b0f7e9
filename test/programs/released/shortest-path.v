(* Types and functions. Nothing is known of these, so the proofs hold for any. *)

Parameter node : Type.
Parameter node_eq_dec : decides_equality node.
#[local] Hint Resolve node_eq_dec : sandlog.

(* Trace atoms. [p x i t]: by time [t], node [i] has derived or been given [p(x)]. *)

Parameter Honest : node -> Prop.

Parameter link_event : node -> node -> Z -> node -> time -> Prop.
Definition link (x1 x2 : node) (x3 : Z) (i : node) (t : time) : Prop :=
  ever (link_event x1 x2 x3 i) t.

Parameter path_event : node -> node -> Z -> list node -> node -> time -> Prop.
Definition path (Node Destination : node) (Cost : Z) (Path : list node) (i : node) (t : time) : Prop :=
  ever (path_event Node Destination Cost Path i) t.
Definition send_path (Node Destination : node) (Cost : Z) (Path : list node) (i : node) (t : time) : Prop :=
  path Node Destination Cost Path i t /\ Node <> i.

Parameter recv_path_event : node -> node -> Z -> list node -> time -> Prop.
Definition recv_path (Node Destination : node) (Cost : Z) (Path : list node) (t : time) : Prop :=
  ever (recv_path_event Node Destination Cost Path) t.

Parameter bestPath_event : node -> node -> Z -> list node -> node -> time -> Prop.
Definition bestPath (Node Destination : node) (Cost : Z) (Path : list node) (i : node) (t : time) : Prop :=
  ever (bestPath_event Node Destination Cost Path i) t.

Definition linked (T : time) (A B : node) : Prop :=
  (exists (_1 : Z), link A B _1 A T) \/ (exists (_2 : Z), link B A _2 B T).

Definition allLinked (T : time) (P : list node) : Prop :=
  forall (Front : list node) (A B : node) (Back : list node),
    P = Front ++ A :: B :: Back -> linked T A B.

Definition derivedPath (T : time) (N D : node) (P : list node) : Prop :=
  exists (M : node) (C : Z), Honest M /\ path N D C P M T.

#[local] Hint Unfold send_path linked allLinked derivedPath : sandlog.

(* Assumptions. Everything below rests on them. *)

Axiom honest_senders :
  forall (N D : node) (C : Z) (P : list node) (T : time),
    recv_path N D C P T ->
    exists (M : node) (T0 : time), Honest M /\ T0 < T /\ path N D C P M T0.

Ltac sandlog_up_to_honest_senders sandlog_use :=
  sandlog_use (@honest_senders).
Ltac sandlog_each_claim sandlog_use ::= sandlog_up_to_honest_senders sandlog_use.

(* The invariants, then for each rule the premise of rule INV. *)

Definition path_inv (N D : node) (Cost : Z) (P : list node) (I : node) (T : time) : Prop :=
  P = [N; D] /\ (exists (_1 : Z), link N D _1 N T) \/
  (exists (Rest : list node),
     P = N :: Rest /\ (exists (_2 : Z), link I N _2 I T) /\ derivedPath T I D Rest).

Definition bestPath_inv (N D : node) (Cost : Z) (P : list node) (I : node) (T : time) : Prop :=
  derivedPath T N D P.

#[local] Hint Unfold path_inv bestPath_inv : sandlog.

(* sp1 path(@S, D, C, [S, D]) :- link(@S, D, C) *)
Lemma sp1 :
  forall (S D : node) (C : Z) (t : time),
    Honest S ->
    link S D C S t ->
    path_inv S D C [S; D] S t.
Proof. (* left open by --admit *) Admitted.

(* sp2 path(@Z, D, C1 + C2, Z :: P) :- link(@S, Z, C1), bestPath(@S, D, C2, P), f_member(P, Z) == 0 *)
Lemma sp2 :
  forall (S Z' : node) (C1 : Z) (D : node) (C2 : Z) (P : list node) (t : time),
    Honest S ->
    link S Z' C1 S t ->
    bestPath S D C2 P S t ->
    bestPath_inv S D C2 P S t ->
    ~ List.In Z' P ->
    path_inv Z' D (C1 + C2) (Z' :: P) S t.
Proof. (* left open by --admit *) Admitted.

(* sp3 bestPath(@S, D, min<C>, P) :- path(@S, D, C, P) *)
Lemma sp3 :
  forall (S D : node) (C : Z) (P : list node) (t : time),
    Honest S ->
    recv_path S D C P t \/ path S D C P S t /\ path_inv S D C P S t ->
    bestPath_inv S D C P S t.
Proof. (* left open by --admit *) Admitted.

(* Rule HONEST. These follow from the lemmas above, and stand after them so that no lemma uses its
   own conclusion. With --certified they are theorems. *)

Axiom path_honest :
  forall (N D : node) (Cost : Z) (P : list node) (I : node) (T : time),
    Honest I ->
    path N D Cost P I T ->
    path_inv N D Cost P I T.

Axiom bestPath_honest :
  forall (N D : node) (Cost : Z) (P : list node) (I : node) (T : time),
    Honest I ->
    bestPath N D Cost P I T ->
    bestPath_inv N D Cost P I T.

Ltac sandlog_up_to_bestPath_honest sandlog_use :=
  sandlog_use (@path_honest);
  sandlog_use (@bestPath_honest).
Ltac sandlog_each_honest sandlog_use ::= sandlog_up_to_bestPath_honest sandlog_use.

(* lemma paths_are_linked: forall P N D T, derivedPath(T, N, D, P) -> allLinked(T, P) *)
Lemma paths_are_linked :
  forall (P : list node) (N D : node) (T : time), derivedPath T N D P -> allLinked T P.
Proof.
  intros P. induction P as [| First Others IH]; intros N D T Hderived Front A B Back Hpath.
  - destruct Front; discriminate Hpath.
  - destruct Hderived as (M & C & Hhonest & Hatom).
    destruct (path_honest _ _ _ _ _ _ Hhonest Hatom) as [Hdirect | (Rest & Hsame & Hlink & Hrest)].
    + clear IH Hatom. sandlog.
    + injection Hsame as -> <-. specialize (IH M D T Hrest).
      destruct Front as [| Skipped Front]; injection Hpath as -> ->.
      * (* The first link. The rest of the path starts at the node that extended it. *)
        clear IH Hatom. sandlog.
      * exact (IH Front A B Back eq_refl).
Qed.

Ltac sandlog_up_to_paths_are_linked sandlog_use :=
  sandlog_up_to_honest_senders sandlog_use;
  sandlog_use (@paths_are_linked).
Ltac sandlog_each_claim sandlog_use ::= sandlog_up_to_paths_are_linked sandlog_use.

(* theorem best_paths_exist: forall N D C P T, honest(N) /\ bestPath(@N, D, C, P)@T -> allLinked(T, P) *)
Theorem best_paths_exist :
  forall (N D : node) (C : Z) (P : list node) (T : time),
    Honest N /\ bestPath N D C P N T -> allLinked T P.
Proof. (* left open by --admit *) Admitted.

Ltac sandlog_up_to_best_paths_exist sandlog_use :=
  sandlog_up_to_paths_are_linked sandlog_use;
  sandlog_use (@best_paths_exist).
Ltac sandlog_each_claim sandlog_use ::= sandlog_up_to_best_paths_exist sandlog_use.

