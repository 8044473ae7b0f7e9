(* Another name for Runtime.Address. *)

From Vcgen Require Export Runtime.Address.
Include Vcgen.Runtime.Address.
