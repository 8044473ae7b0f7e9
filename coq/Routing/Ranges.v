(* The relation from output port to destinations, after Michaelis and Diekmann's "Routing". *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq,-non-boolean-if".
From Coq Require Import ZArith Bool List.
From Vcgen Require Import Routing.Prefix Routing.Table.
Import ListNotations.
Local Open Scope Z_scope.

(* A set of addresses, as intervals that include both their ends. *)
Definition ranges : Type := list (Z * Z).

Definition within (a : Z) (set : ranges) : Prop := exists low high, In (low, high) set /\ low <= a <= high.

Definition interval (low high : Z) : ranges := if low <=? high then [(low, high)] else [].

Definition inside (low high : Z) (set : ranges) : ranges :=
  flat_map (fun '(l, h) => interval (Z.max l low) (Z.min h high)) set.

Definition outside (low high : Z) (set : ranges) : ranges :=
  flat_map (fun '(l, h) => interval l (Z.min h (low - 1)) ++ interval (Z.max l (high + 1)) h) set.

Section Ranges.
  Context {A Port : Type}.
  Variable width : Z.
  Variable port_eq_dec : forall p q : Port, {p = q} + {p <> q}.
  (* [None] stands for the addresses that have no route. *)
  Variable port_of : option (route A) -> Port.

  (* Each route takes its share of what the routes before it have left. *)
  Fixpoint shares (table : list (route A)) (left_over : ranges) : list (Port * ranges) :=
    match table with
    | [] => [(port_of None, left_over)]
    | r :: rest =>
        let low := network (destination r) in
        let high := low + span width (destination r) - 1 in
        (port_of (Some r), inside low high left_over) :: shares rest (outside low high left_over)
    end.

  Definition gather (parts : list (Port * ranges)) (port : Port) : ranges :=
    flat_map (fun '(other, set) => if port_eq_dec other port then set else []) parts.

  Definition port_ranges (table : list (route A)) : list (Port * ranges) :=
    let parts := shares table [(0, 2 ^ width - 1)] in
    map (fun port => (port, gather parts port)) (nodup port_eq_dec (map fst parts)).
End Ranges.
