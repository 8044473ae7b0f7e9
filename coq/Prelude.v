(* Another name for Runtime.Prelude. *)

From Vcgen Require Export Runtime.Prelude.
Include Vcgen.Runtime.Prelude.
