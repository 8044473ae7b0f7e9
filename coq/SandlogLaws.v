(* Another name for Tactic.Laws. *)

From Vcgen Require Export Tactic.Laws.
