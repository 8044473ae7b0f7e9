(* Another name for Semantics.Replay. *)

From Vcgen Require Export Semantics.Replay.
Include Vcgen.Semantics.Replay.
