(* Another name for Semantics.Model. *)

From Vcgen Require Export Semantics.Model.
Include Vcgen.Semantics.Model.
