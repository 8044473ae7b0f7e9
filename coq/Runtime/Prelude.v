(* The vocabulary of every generated file. *)

#[export] Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
(* Coq 8 lacks the forms that Rocq 9.2 and 9.3 ask for in place of these. *)
#[export] Set Warnings "-notation-for-abbreviation,-implicit-create-rewrite-hint-db,-non-boolean-if".
From Coq Require Export String List ZArith Lia.
Export ListNotations.
Open Scope Z_scope.

Create HintDb sandlog.

Notation time := Z (only parsing).

(* Trace atoms are cumulative: an event has happened at some time up to [t]. *)
Definition ever (event : time -> Prop) (t : time) : Prop :=
  exists t0, t0 <= t /\ event t0.

(* Nearly every proof uses this. Were it proved by [lia], each audit would have to walk [lia]'s own proof. *)
Lemma ever_later : forall event t t', ever event t -> t <= t' -> ever event t'.
Proof.
  intros event t t' [t0 [Hbefore Hevent]] Hlater.
  exists t0. split; [exact (Z.le_trans _ _ _ Hbefore Hlater) | exact Hevent].
Qed.

Definition decides_equality (A : Type) : Type := forall x y : A, {x = y} + {x <> y}.

Definition pair_eq_dec {A B} (left_dec : decides_equality A) (right_dec : decides_equality B)
  : decides_equality (A * B).
Proof. intros x y. decide equality. Defined.

Definition f_size {A} (items : list A) : Z := Z.of_nat (List.length items).

Definition f_member {A} (eq_dec : decides_equality A) (items : list A) (item : A) : Z :=
  if in_dec eq_dec item items then 1 else 0.
