(* Another name for Tactic.Hypotheses. *)

From Vcgen Require Export Tactic.Hypotheses.
