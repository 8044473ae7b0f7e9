(* Another name for Tactic.Forward. *)

From Vcgen Require Export Tactic.Forward.
