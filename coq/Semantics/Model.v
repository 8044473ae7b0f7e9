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
  (* Its rows are given before the node's first rule fires, and stay. *)
  is_static : tuple -> bool;
  (* The node that a message names as its sender, where the network vouches for that. *)
  sender : tuple -> option node;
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
      is_message P u = true /\ exists origin t0, t0 < t /\ happens t0 (Derived origin u)
  | Checked _ _ | Deleted _ => True
  end.

(* What static inputs and known senders ask of a run. *)
Definition orderly (t : time) (e : event) : Prop :=
  match e with
  | Given u =>
      honest (location P u) ->
      sender P u = None /\
      (is_static P u = true -> forall t0 v, happens t0 (Derived (location P u) v) -> t < t0)
  | Derived i u => honest i -> is_static P u = false /\ forall s, sender P u = Some s -> s = i
  | Received u =>
      honest (location P u) ->
      is_static P u = false /\
      forall s, sender P u = Some s -> exists t0, t0 < t /\ happens t0 (Derived s u)
  | Deleted u => honest (location P u) -> is_static P u = false
  | Checked _ _ => True
  end.

Definition is_run : Prop :=
  forall t e, happens t e -> 0 <= t /\ allowed t e /\ orderly t e.

End Trace.

Record run : Type := { happens : trace; is_valid : is_run happens }.

Variable r : run.

(* The events behind the atoms of the logic. *)
Definition derivation (u : tuple) (i : node) (t : time) : Prop :=
  happens r t (Derived i u) \/ (happens r t (Given u) /\ location P u = i).

Definition receipt (u : tuple) (t : time) : Prop := happens r t (Received u).

Definition success (c : check) (i : node) (t : time) : Prop := happens r t (Checked i c).

(* The atom of a static input, which has no time. *)
Definition given (u : tuple) : Prop := exists t, happens r t (Given u).

Variable invariant : tuple -> node -> time -> Prop.

(* What rule INV lets a lemma assume of a row in a rule's body. *)
Definition supported (i : node) (t : time) (u : tuple) : Prop :=
  if is_message P u
  then ever (receipt u) t \/ (ever (derivation u i) t /\ invariant u i t)
  else ever (derivation u i) t /\ invariant u i t.

(* What it may assume of a row that names [s] as its sender. *)
Definition vouched (i : node) (t : time) (u : tuple) (s : node) : Prop :=
  (ever (receipt u) t \/ s = i) /\ (honest s -> ever (derivation u s) t /\ invariant u s t).

(* The induction hypothesis: what any honest node derived before [moment] has its invariant. *)
Definition kept_before (moment t : time) : Prop :=
  moment <= t /\
  forall u j t0, t0 < moment -> honest j -> ever (derivation u j) t0 -> invariant u j t.

(* All that is known when node [i] fires a rule, by time [t]. *)
Record firing (has had : tuple -> Prop) (checked : check -> Prop) (i : node) (t : time) : Prop := {
  had_what_it_has : forall u, has u -> had u;
  row_supported : forall u, had u -> supported i t u;
  row_vouched : forall u s, had u -> sender P u = Some s -> vouched i t u s;
  static_given : forall u, had u -> is_static P u = true -> given u;
  static_held : forall u, given u -> is_static P u = true -> location P u = i -> has u;
  check_succeeded : forall c, checked c -> ever (success c i) t;
  check_earlier : forall c, checked c -> exists t0, ever (success c i) t0 /\ kept_before t0 t
}.

(* The premises of rule INV. *)
Definition given_rows_satisfy : Prop :=
  forall u i t, may_be_given P u = true -> invariant u i t.

Definition rules_preserve : Prop :=
  forall (has had : tuple -> Prop) (checked : check -> Prop) t i u,
    rules P has had checked i u ->
    honest i ->
    firing has had checked i t ->
    invariant u i t.

End Machine.

Arguments protocol : clear implicits.
Arguments event : clear implicits.
Arguments had_what_it_has {_ _ _ _ _ _ _ _ _ _ _ _} _ {_}.
Arguments row_supported {_ _ _ _ _ _ _ _ _ _ _ _} _ {_}.
Arguments row_vouched {_ _ _ _ _ _ _ _ _ _ _ _} _ {_ _}.
Arguments static_given {_ _ _ _ _ _ _ _ _ _ _ _} _ {_}.
Arguments static_held {_ _ _ _ _ _ _ _ _ _ _ _}.
Arguments check_succeeded {_ _ _ _ _ _ _ _ _ _ _ _}.
Arguments check_earlier {_ _ _ _ _ _ _ _ _ _ _ _} _ {_}.

(* A hypothesis on the run, wrapped so that proof search does not find it in the context. *)
Inductive assumed : Prop -> Prop := assume : forall claim : Prop, claim -> assumed claim.

End Semantics.
