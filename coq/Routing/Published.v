(* The update of DIR-24-8 as Perriard gives it in "Formal verification of an LPM data structure". It is here to be
   compared with: PublishedProofs.v shows where it departs from longest-prefix match. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith List.
From Vcgen Require Import Routing.Prefix Routing.Updates Routing.Dir248.
Local Open Scope Z_scope.

(* A first-level entry holds a next hop, or with its flag set the number of a group. *)
Record published := Published { tbl24 : Z -> option (bool * Z); tbl_long : Z -> option Z; next_group : Z }.

Definition published_empty : published := Published (fun _ => None) (fun _ => None) 0.

Definition published_lookup (t : published) (a : Z) : option Z :=
  match tbl24 t (a / 256) with
  | None => None
  | Some (false, hop) => Some hop
  | Some (true, g) => tbl_long t (256 * g + a mod 256)
  end.

Definition fill {X} (array : Z -> X) (start count : Z) (x : X) : Z -> X :=
  fun i => if in_run start count i then x else array i.

Definition published_insert (t : published) (rule : prefix * Z) : published :=
  let (p, hop) := rule in
  let in_group g := fill (tbl_long t) (256 * g + network p mod 256) (span 32 p) (Some hop) in
  if is_long p then
    match tbl24 t (block_of p) with
    | Some (true, g) => Published (tbl24 t) (in_group g) (next_group t)
    | _ =>
        if next_group t =? 256 then t
        else Published (store (tbl24 t) (block_of p) (Some (true, next_group t))) (in_group (next_group t)) (next_group t + 1)
    end
  else Published (fill (tbl24 t) (block_of p) (span 24 p) (Some (false, hop))) (tbl_long t) (next_group t).

Definition published_after (inserted : list (prefix * Z)) : published :=
  fold_left published_insert inserted published_empty.
