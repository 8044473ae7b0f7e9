(* Counterexamples to the published update. Each sets its answer beside the longest-prefix match. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith List.
From Vcgen Require Import Routing.Prefix Routing.Table Routing.Published.
Import ListNotations.
Local Open Scope Z_scope.

Definition right_answer (inserted : list (prefix * Z)) (a : Z) : option Z :=
  option_map action (longest_match 32 (map (fun '(p, hop) => Route p 0 hop) inserted) a).

(* A new group does not inherit the entry that it replaces. *)
Theorem published_loses_a_route :
  let inserted := [(Prefix (dotted 10 0 0 0) 8, 1); (Prefix (dotted 10 1 1 0) 25, 2)] in
  right_answer inserted (dotted 10 1 1 200) = Some 1
  /\ published_lookup (published_after inserted) (dotted 10 1 1 200) = None.
Proof. split; vm_compute; reflexivity. Qed.

(* The other order does not help: a shorter prefix overwrites a longer one. *)
Theorem published_hides_a_longer_route :
  let inserted := [(Prefix (dotted 10 1 1 0) 25, 2); (Prefix (dotted 10 0 0 0) 8, 1)] in
  right_answer inserted (dotted 10 1 1 5) = Some 2
  /\ published_lookup (published_after inserted) (dotted 10 1 1 5) = Some 1.
Proof. split; vm_compute; reflexivity. Qed.

(* The 257th group is dropped. *)
Theorem published_runs_out_of_groups :
  let inserted := map (fun n => (Prefix (dotted 10 0 (Z.of_nat n) 0) 25, 1)) (seq 0 257) in
  right_answer inserted (dotted 10 1 0 5) = Some 1
  /\ published_lookup (published_after inserted) (dotted 10 1 0 5) = None.
Proof. split; vm_compute; reflexivity. Qed.
