(* Another name for Tactic.Backward. *)

From Vcgen Require Export Tactic.Backward.
