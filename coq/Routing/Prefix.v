(* Prefixes over addresses of [width] bits: 32 for IPv4, 128 for IPv6. *)

Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Import ZArith Bool.
Local Open Scope Z_scope.

Record prefix := Prefix { network : Z; masklen : Z }.

Definition prefix_eqb (p q : prefix) : bool := (network p =? network q) && (masklen p =? masklen q).

(* How many addresses the prefix has. *)
Definition span (width : Z) (p : prefix) : Z := 2 ^ (width - masklen p).

Definition is_address (width a : Z) : Prop := 0 <= a < 2 ^ width.

(* The length fits, and no host bit is set. *)
Definition valid_prefix (width : Z) (p : prefix) : bool :=
  (0 <=? masklen p) && (masklen p <=? width) && (0 <=? network p) && (network p <? 2 ^ width)
  && (network p mod span width p =? 0).

(* The address agrees with the network on the first [masklen p] bits. *)
Definition matches (width : Z) (p : prefix) (a : Z) : bool :=
  Z.shiftr a (width - masklen p) =? Z.shiftr (network p) (width - masklen p).

Definition dotted (a b c d : Z) : Z := ((a * 256 + b) * 256 + c) * 256 + d.
