(** Packets, matches on them, and lists in which the first match decides. A firewall, a routing table and a sorted
    flow table are all such lists, which is what lets them be joined.

    After Michaelis and Diekmann, LOFT: Verified Migration of Linux Firewalls to SDN. *)
Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq,-non-boolean-if".
From Coq Require Export Bool List NArith.
Export ListNotations.
#[global] Open Scope N_scope.

Inductive field :=
  | InPort | OutPort | EtherSrc | EtherDst | EtherType | VlanId | VlanPriority
  | IpSrc | IpDst | IpProto | L4Src | L4Dst | IcmpType | IcmpCode.

Scheme Equality for field.

Definition fields : list field :=
  [InPort; OutPort; EtherSrc; EtherDst; EtherType; VlanId; VlanPriority;
   IpSrc; IpDst; IpProto; L4Src; L4Dst; IcmpType; IcmpCode].

(** An interface is known by its port number. *)
Definition packet := field -> N.

Definition set {A} (f : field) (value : A) (old : field -> A) : field -> A :=
  fun g => if field_eq_dec g f then value else old g.

(** Both ends are included. [None] allows every value. *)
Definition range := option (N * N).

Definition exactly (value : N) : range := Some (value, value).

Definition allows (r : range) (x : N) : bool :=
  match r with
  | None => true
  | Some (low, high) => (low <=? x) && (x <=? high)
  end.

Definition range_meet (r s : range) : range :=
  match r, s with
  | None, other | other, None => other
  | Some (low, high), Some (low', high') => Some (N.max low low', N.min high high')
  end.

Definition range_empty (r : range) : bool :=
  match r with
  | None => false
  | Some (low, high) => high <? low
  end.

Definition range_covers (outer inner : range) : bool :=
  match outer, inner with
  | None, _ => true
  | Some _, None => false
  | Some (low, high), Some (low', high') => (low <=? low') && (high' <=? high)
  end.

(** The paper's simple match: a range for each field. *)
Definition box := field -> range.

Definition anything : box := fun _ => None.
Definition only (f : field) (r : range) : box := set f r anything.
Definition ipv4_type : N := 2048.
Definition ipv4 : box := only EtherType (exactly ipv4_type).

Definition matches (b : box) (p : packet) : bool := forallb (fun f => allows (b f) (p f)) fields.
Definition meet (a b : box) : box := fun f => range_meet (a f) (b f).
Definition empty (b : box) : bool := existsb (fun f => range_empty (b f)) fields.
Definition covers (outer inner : box) : bool := forallb (fun f => range_covers (outer f) (inner f)) fields.

Definition rules (A : Type) := list (box * A).

Definition first_match {A} (l : rules A) (p : packet) : option (box * A) := find (fun e => matches (fst e) p) l.
Definition decide {A} (l : rules A) (p : packet) : option A := option_map snd (first_match l p).

(** The rules of [l], for the packets of [b] alone. *)
Definition restrict {A} (b : box) (l : rules A) : rules A :=
  flat_map (fun e => if empty (meet b (fst e)) then [] else [(meet b (fst e), snd e)]) l.

(** One list that does the work of two in sequence. The second may depend on what the first decided. *)
Definition join_with {A B} (l : rules A) (next : A -> rules B) : rules B :=
  flat_map (fun e => restrict (fst e) (next (snd e))) l.

(** The paper's join. *)
Definition join {A B} (l1 : rules A) (l2 : rules B) : rules (A * B) :=
  join_with l1 (fun a => map (fun e => (fst e, (a, snd e))) l2).
