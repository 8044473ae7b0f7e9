(* Another name for Tactic.Addresses. *)

From Vcgen Require Export Tactic.Addresses.
