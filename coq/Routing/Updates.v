(* What a sequence of updates means: a plain list of IPv4 routes, one for each prefix. DIR-24-8 is held to this. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith Bool List.
From Vcgen Require Import Routing.Prefix Routing.Table.
Import ListNotations.
Local Open Scope Z_scope.

Inductive update (A : Type) := Insert (p : prefix) (value : A) | Delete (p : prefix).
Arguments Insert {A}.
Arguments Delete {A}.

Definition is_long (p : prefix) : bool := 24 <? masklen p.

(* The /24 in which the prefix starts. *)
Definition block_of (p : prefix) : Z := network p / 256.

Section Updates.
  Context {A : Type}.

  Definition holds (routes : list (route A)) (p : prefix) : bool :=
    existsb (fun r => prefix_eqb (destination r) p) routes.

  Definition without (p : prefix) (routes : list (route A)) : list (route A) :=
    filter (fun r => negb (prefix_eqb (destination r) p)) routes.

  Definition replacing (p : prefix) (value : A) (routes : list (route A)) : list (route A) :=
    Route p 0 value :: without p routes.

  (* The /24s that hold a longer prefix. The capacity bounds their number. *)
  Definition split_blocks (routes : list (route A)) : list Z :=
    nodup Z.eq_dec (map block_of (filter is_long (map destination routes))).

  Definition has_room (capacity : Z) (routes : list (route A)) (p : prefix) : bool :=
    negb (is_long p) || existsb (Z.eqb (block_of p)) (split_blocks routes)
    || (Z.of_nat (length (split_blocks routes)) <? capacity).

  (* An insertion that is malformed, or finds no room, changes nothing. *)
  Definition update_list (capacity : Z) (routes : list (route A)) (u : update A) : list (route A) :=
    match u with
    | Insert p value => if valid_prefix 32 p && has_room capacity routes p then replacing p value routes else routes
    | Delete p => if holds routes p then without p routes else routes
    end.

  Definition list_after (capacity : Z) (updates : list (update A)) : list (route A) :=
    fold_left (update_list capacity) updates [].
End Updates.
