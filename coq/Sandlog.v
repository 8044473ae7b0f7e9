(* Another name for Tactic.Search. *)

From Vcgen Require Export Tactic.Search.
