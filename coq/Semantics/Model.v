(* What a network does: honest nodes follow a protocol, and attackers derive and send anything. *)

From Vcgen Require Export Runtime.Prelude.

Module Semantics.
Section Machine.

Context {node tuple check : Type}.

Record protocol : Type := {
  location : tuple -> node;
  (* An honest node takes nothing else from the network. *)
  is_message : tuple -> bool;
  (* A scenario gives facts only to relations without an invariant. *)
  may_be_given : tuple -> bool;
  (* [rules has had checked i u]: a rule lets node [i] derive [u], from the rows that it
     has now, the rows that it had at some time, and the checks that have succeeded at it. *)
  rules : (tuple -> Prop) -> (tuple -> Prop) -> (check -> Prop) -> node -> tuple -> Prop
}.

(* Any row may be deleted at any time. That covers retraction, expiry, a key's replacement and
   an aggregate's change of winner. *)
Inductive event : Type :=
  | Given (u : tuple)
  | Derived (i : node) (u : tuple)
  | Received (u : tuple)
  | Checked (i : node) (c : check)
  | Deleted (u : tuple).

(* What happens when. A trace may go on for ever. *)
Definition trace : Type := time -> event -> Prop.

Variable P : protocol.
Variable honest : node -> Prop.

Section Trace.

Variable happens : trace.

(* At [t] the row enters the table of the node where it is located. *)
Definition enters (u : tuple) (t : time) : Prop :=
  happens t (Given u) \/ happens t (Derived (location P u) u) \/ happens t (Received u).

Definition had (i : node) (t : time) (u : tuple) : Prop :=
  location P u = i /\ exists t0, t0 < t /\ enters u t0.

Definition has (i : node) (t : time) (u : tuple) : Prop :=
  location P u = i /\
  exists t0, t0 < t /\ enters u t0 /\ forall t1, t0 < t1 < t -> ~ happens t1 (Deleted u).

Definition has_checked (i : node) (t : time) (c : check) : Prop :=
  exists t0, t0 < t /\ happens t0 (Checked i c).

(* The network may delay, reorder, repeat and lose what is sent. What a successful check implies
   is for a program's assumptions to say. *)
Definition allowed (t : time) (e : event) : Prop :=
  match e with
  | Given u => honest (location P u) -> may_be_given P u = true
  | Derived i u => honest i -> rules P (has i t) (had i t) (has_checked i t) i u
  | Received u =>
      honest (location P u) ->
      is_message P u = true /\ exists sender t0, t0 < t /\ happens t0 (Derived sender u)
  | Checked _ _ | Deleted _ => True
  end.

Definition is_run : Prop :=
  forall t e, happens t e -> 0 <= t /\ allowed t e.

End Trace.

Record run : Type := { happens : trace; is_valid : is_run happens }.

Variable r : run.

(* The events behind the atoms of the logic. *)
Definition derivation (u : tuple) (i : node) (t : time) : Prop :=
  happens r t (Derived i u) \/ (happens r t (Given u) /\ location P u = i).

Definition receipt (u : tuple) (t : time) : Prop := happens r t (Received u).

Definition success (c : check) (i : node) (t : time) : Prop := happens r t (Checked i c).

Variable invariant : tuple -> node -> time -> Prop.

(* What rule INV lets a lemma assume of a row in a rule's body. *)
Definition supported (i : node) (t : time) (u : tuple) : Prop :=
  if is_message P u
  then ever (receipt u) t \/ (ever (derivation u i) t /\ invariant u i t)
  else ever (derivation u i) t /\ invariant u i t.

(* The premises of rule INV. *)
Definition given_rows_satisfy : Prop :=
  forall u i t, may_be_given P u = true -> invariant u i t.

Definition rules_preserve : Prop :=
  forall (has had : tuple -> Prop) (checked : check -> Prop) t i u,
    rules P has had checked i u ->
    honest i ->
    (forall row, has row -> supported i t row) ->
    (forall row, had row -> supported i t row) ->
    (forall c, checked c -> ever (success c i) t) ->
    invariant u i t.

End Machine.

Arguments protocol : clear implicits.
Arguments event : clear implicits.

(* A hypothesis on the run, wrapped so that proof search does not find it in the context. *)
Inductive assumed : Prop -> Prop := assume : forall claim : Prop, claim -> assumed claim.

End Semantics.
