(* Routing tables, after Michaelis and Diekmann's "Routing". A table is a list, and [A] is what a route does. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith Bool List.
From Vcgen Require Import Routing.Prefix.
Import ListNotations.
Local Open Scope Z_scope.

Record route (A : Type) := Route { destination : prefix; metric : Z; action : A }.
Arguments Route {A}.
Arguments destination {A}.
Arguments metric {A}.
Arguments action {A}.

Section Table.
  Context {A : Type}.
  Variable width : Z.

  Definition serves (a : Z) (r : route A) : bool := matches width (destination r) a.

  (* [r] is at least as good as [s]: its prefix is longer, or as long with no greater metric. *)
  Definition precedes (r s : route A) : bool :=
    (masklen (destination s) <? masklen (destination r))
    || (masklen (destination s) =? masklen (destination r)) && (metric r <=? metric s).

  (* What longest-prefix match means, whatever the order of the table. *)
  Definition is_best (table : list (route A)) (a : Z) (r : route A) : Prop :=
    In r table /\ serves a r = true /\ forall s, In s table -> serves a s = true -> precedes r s = true.

  (* The same as a function. Of equally good routes it takes the first, as Linux does. *)
  Fixpoint longest_match (table : list (route A)) (a : Z) : option (route A) :=
    match table with
    | [] => None
    | r :: rest =>
        match longest_match rest a with
        | Some s => Some (if serves a r && precedes r s then r else s)
        | None => if serves a r then Some r else None
        end
    end.

  Definition first_match (table : list (route A)) (a : Z) : option (route A) := find (serves a) table.

  Fixpoint insert_sorted (r : route A) (table : list (route A)) : list (route A) :=
    match table with
    | [] => [r]
    | s :: rest => if precedes r s then r :: table else s :: insert_sorted r rest
    end.

  Definition sort_table (table : list (route A)) : list (route A) := fold_right insert_sorted [] table.

  Fixpoint is_sorted (table : list (route A)) : bool :=
    match table with
    | r :: (s :: _) as rest => precedes r s && is_sorted rest
    | _ => true
    end.

  Definition valid_prefixes (table : list (route A)) : bool :=
    forallb (fun r => valid_prefix width (destination r)) table.

  Definition correct_table (table : list (route A)) : bool := is_sorted table && valid_prefixes table.

  Definition has_default_route (table : list (route A)) : bool := existsb (fun r => masklen (destination r) =? 0) table.

  Definition ties (r s : route A) : bool := prefix_eqb (destination r) (destination s) && (metric r =? metric s).

  Fixpoint unambiguous (table : list (route A)) : bool :=
    match table with
    | [] => true
    | r :: rest => negb (existsb (ties r) rest) && unambiguous rest
    end.
End Table.
