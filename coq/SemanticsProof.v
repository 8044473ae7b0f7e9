(* Another name for Semantics.Soundness. *)

From Vcgen Require Export Semantics.Soundness.
Include Vcgen.Semantics.Soundness.
