(* States at rest, and the rule that proves an invariant of one, for any program. Nothing here says
   that a run comes to rest. *)

From Vcgen Require Export Semantics.Soundness.

Module SandlogRest.
Import Semantics.
Section Rest.

Context {node tuple check : Type} {P : protocol node tuple check} {honest : node -> Prop}.
Variable r : run P honest.
Variable now : time.

(* The row is in its node's table. *)
Definition holds (u : tuple) : Prop := has P (happens P honest r) (location P u) now u.

(* The node whose rules support the row. *)
Definition origin (u : tuple) : node := match sender P u with Some s => s | None => location P u end.

(* [supports below u]: a maintained rule yields [u] from rows that are there, and are all [below].
   It is true of any row of a relation that other rules feed, or none. *)
Variable supports : (tuple -> Prop) -> tuple -> Prop.

(* Each maintained rule's results are where they belong, and no two rows share a key. *)
Variable settled : Prop.

Definition among_honest (u : tuple) : Prop := holds u /\ honest (location P u) /\ honest (origin u).

(* Every row has a finite derivation, since each step of it leads to a lower level. *)
Definition at_rest : Prop :=
  settled /\
  exists level : tuple -> nat,
    forall u, among_honest u -> supports (fun v => (level v < level u)%nat) u.

Theorem row_is_supported : at_rest -> forall u, among_honest u -> exists below, supports below u.
Proof. intros [_ [level Hfounded]] u Hrow. eexists. exact (Hfounded u Hrow). Qed.

Theorem rest_keeps_invariant : forall invariant : tuple -> Prop,
  at_rest ->
  (forall (below : tuple -> Prop) u,
    (forall v, below v -> among_honest v -> invariant v) -> among_honest u -> supports below u -> invariant u) ->
  forall u, among_honest u -> invariant u.
Proof.
  intros invariant [_ [level Hfounded]] Hrules u.
  induction u as [u Hinduction] using (well_founded_ind (Wf_nat.well_founded_ltof _ level)).
  intro Hrow. exact (Hrules _ u Hinduction Hrow (Hfounded u Hrow)).
Qed.

(* A row that is there has a past, so all that is proved of the history applies to it. *)
Theorem row_has_arrived : forall u, holds u -> honest (location P u) ->
  if is_message P u
  then ever (receipt P honest r u) now \/ ever (derivation P honest r u (location P u)) now
  else ever (derivation P honest r u (location P u)) now.
Proof.
  intros u Hholds Hhonest.
  destruct (Soundness.own_or_received r _ _ _ Hhonest (Soundness.had_of_has _ _ _ _ Hholds))
    as [t0 [Hbefore [Hderived | [Hreceived ->]]]].
  - destruct (is_message P u); [right |]; exists t0; (split; [lia | exact Hderived]).
  - left. exists t0. split; [lia | exact Hreceived].
Qed.

Theorem row_was_sent : forall u s, holds u -> honest (location P u) -> sender P u = Some s ->
  ever (derivation P honest r u s) now.
Proof.
  intros u s Hholds Hhonest Hsender.
  destruct (Soundness.sender_derived r _ _ _ _ Hhonest (Soundness.had_of_has _ _ _ _ Hholds) Hsender)
    as [t0 [Hbefore [Hderived _]]].
  exists t0. split; [lia | exact Hderived].
Qed.

End Rest.

(* Drops from each case of [H] that its rows are below. *)
Ltac without_levels H :=
  lazymatch type of H with
  | _ \/ _ => destruct H as [H | H]; [left | right]; without_levels H
  | ex _ => let part := fresh "part" in destruct H as [part H]; exists part; without_levels H
  | _ /\ _ => exact (proj1 H)
  | False => exact H
  end.

Ltac some_conjunct H := first [exact (proj1 H) | some_conjunct (proj2 H)].

End SandlogRest.
