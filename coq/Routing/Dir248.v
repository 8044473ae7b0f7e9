(* DIR-24-8 with deletion, as src/net/lpm/dir-24-8.ts implements it.

   An array is a function of its index, and a loop over a range of cells is one step, so that even a /0 runs at once
   under [vm_compute]. Such a step has to know which cell names a group, where the loop finds that out on its way:
   that is all [owner] is for. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith Bool List.
From Vcgen Require Import Routing.Prefix Routing.Table Routing.Updates.
Import ListNotations.
Local Open Scope Z_scope.

Definition store {X} (array : Z -> X) (index : Z) (x : X) : Z -> X := fun i => if i =? index then x else array i.

Definition in_run (start count i : Z) : bool := (start <=? i) && (i <? start + count).

(* The cells of the first level that a prefix reaches, and those of a group. *)
Definition reaches_block (p : prefix) : Z -> bool :=
  in_run (block_of p) (if masklen p <? 24 then 2 ^ (24 - masklen p) else 1).

Definition reaches_offset (p : prefix) : Z -> bool :=
  in_run (network p mod 256) (if is_long p then 2 ^ (32 - masklen p) else 256).

Definition offsets : list Z := map Z.of_nat (seq 0 256).

Section Dir248.
  Context {A : Type}.

  (* A value, with the length of the prefix that it came from. *)
  Definition answer : Type := option (Z * A).

  Definition length_of (x : answer) : Z := match x with Some (bits, _) => bits | None => -1 end.

  Definition answer_of (found : option (route A)) : answer :=
    option_map (fun r => (masklen (destination r), action r)) found.

  Inductive cell := Answer (x : answer) | Group (g : Z).

  Record arrays := Arrays {
    first : Z -> cell;
    second : Z -> Z -> answer;
    owner : Z -> option Z;
    groups_made : Z;
    free_groups : list Z
  }.

  (* The arrays cannot say what a deleted prefix was hiding, so the routes are kept too. A lookup never reads them. *)
  Record dir := Dir { levels : arrays; rules : list (route A) }.

  Definition empty_dir : dir := Dir (Arrays (fun _ => Answer None) (fun _ _ => None) (fun _ => None) 0 []) [].

  Definition answer_at (t : arrays) (a : Z) : answer :=
    match first t (a / 256) with
    | Answer x => x
    | Group g => second t g (a mod 256)
    end.

  Definition dir_lookup (d : dir) (a : Z) : option A := option_map snd (answer_at (levels d) a).

  Definition groups_in_use (d : dir) : Z := groups_made (levels d) - Z.of_nat (length (free_groups (levels d))).

  Definition unless_longer (p : prefix) (new old : answer) : answer := if length_of old <=? masklen p then new else old.

  (* Gives [new] to each address of [p] that no longer prefix claims. *)
  Definition overwrite (t : arrays) (p : prefix) (new : answer) : arrays :=
    let block := reaches_block p in
    let offset := reaches_offset p in
    Arrays
      (fun i => match first t i with
                | Answer old => Answer (if block i then unless_longer p new old else old)
                | Group g => Group g
                end)
      (fun g => let group := second t g in
                match owner t g with
                | Some i => if block i then fun k => if offset k then unless_longer p new (group k) else group k else group
                | None => group
                end)
      (owner t) (groups_made t) (free_groups t).

  (* The new group inherits the answer that it replaces. *)
  Definition open_group (t : arrays) (i : Z) (inherited : answer) (g made : Z) (free : list Z) : arrays :=
    Arrays (store (first t) i (Group g)) (store (second t) g (fun _ => inherited)) (store (owner t) g (Some i)) made free.

  Definition ensure_group (capacity : Z) (t : arrays) (i : Z) : option arrays :=
    match first t i, free_groups t with
    | Group _, _ => Some t
    | Answer inherited, g :: free => Some (open_group t i inherited g (groups_made t) free)
    | Answer inherited, [] =>
        if groups_made t <? capacity then Some (open_group t i inherited (groups_made t) (groups_made t + 1) []) else None
    end.

  Definition close_group (t : arrays) (i g : Z) : arrays :=
    Arrays (store (first t) i (Answer (second t g 0))) (second t) (store (owner t) g None)
      (groups_made t) (g :: free_groups t).

  Definition is_uniform (group : Z -> answer) : bool := forallb (fun k => length_of (group k) <=? 24) offsets.

  Definition release_if_uniform (t : arrays) (i : Z) : arrays :=
    match first t i with
    | Group g => if is_uniform (second t g) then close_group t i g else t
    | Answer _ => t
    end.

  (* [None] is a refusal. *)
  Definition dir_insert (capacity : Z) (d : dir) (p : prefix) (value : A) : option dir :=
    if valid_prefix 32 p then
      option_map (fun t => Dir (overwrite t p (Some (masklen p, value))) (replacing p value (rules d)))
        (if is_long p then ensure_group capacity (levels d) (block_of p) else Some (levels d))
    else None.

  Definition covering_answer (routes : list (route A)) (p : prefix) : answer :=
    answer_of (longest_match 32 (filter (fun r => masklen (destination r) <? masklen p) routes) (network p)).

  Definition dir_delete (d : dir) (p : prefix) : dir :=
    let remaining := without p (rules d) in
    let t := overwrite (levels d) p (covering_answer remaining p) in
    Dir (if is_long p then release_if_uniform t (block_of p) else t) remaining.

  Definition update_dir (capacity : Z) (d : dir) (u : update A) : dir :=
    match u with
    | Insert p value => match dir_insert capacity d p value with Some changed => changed | None => d end
    | Delete p => if holds (rules d) p then dir_delete d p else d
    end.

  Definition dir_after (capacity : Z) (updates : list (update A)) : dir :=
    fold_left (update_dir capacity) updates empty_dir.
End Dir248.

Arguments answer : clear implicits.
Arguments arrays : clear implicits.
Arguments dir : clear implicits.
