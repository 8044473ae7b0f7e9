(** An OpenFlow switch with one table. *)
Set Warnings "-deprecated-from-Coq,-deprecated-missing-stdlib,-deprecated-dirpath-Coq".
From Coq Require Export Sorted.
From Vcgen Require Export OpenFlow.Match.

(** A match field. It ignores the lowest [free] bits, which is the only kind of mask that the translation writes. *)
Record test := { tested : field; base : N; free : N }.

Definition test_range (t : test) : range := Some (base t, base t + 2 ^ free t - 1).
Definition passes (p : packet) (t : test) : bool := allows (test_range t) (p (tested t)).

(** A field means something only beside an exact test of another field, for one of certain values. *)
Definition prerequisite (f : field) : option (field * (N -> bool)) :=
  match f with
  | VlanPriority => Some (VlanId, fun _ => true)
  | IpSrc | IpDst | IpProto => Some (EtherType, N.eqb ipv4_type)
  | L4Src | L4Dst => Some (IpProto, fun protocol => existsb (N.eqb protocol) [6; 17; 132])
  | IcmpType | IcmpCode => Some (IpProto, N.eqb 1)
  | _ => None
  end.

Definition has_prerequisite (m : list test) (t : test) : bool :=
  match prerequisite (tested t) with
  | None => true
  | Some (f, suits) => existsb (fun u => field_beq (tested u) f && (free u =? 0) && suits (base u)) m
  end.

Definition has_prerequisites (m : list test) : bool := forallb (has_prerequisite m) m.

(** No answer where a prerequisite is missing. A real switch may then ignore the field. *)
Definition match_fields (m : list test) (p : packet) : option bool :=
  if has_prerequisites m then Some (forallb (passes p) m) else None.

Inductive action := Output (port : N) | ToIngress | Drop.

(** The port by which the packet leaves. A switch skips an [Output] to the port that the packet came in on. *)
Definition egress (a : action) (p : packet) : option N :=
  match a with
  | Output port => if port =? p InPort then None else Some port
  | ToIngress => Some (p InPort)
  | Drop => None
  end.

Record flow := { priority : N; tests : list test; act : action }.

Definition hits (p : packet) (e : flow) : bool :=
  match match_fields (tests e) p with
  | Some true => true
  | _ => false
  end.

Inductive behaviour := Action (a : action) | NoAction | Undefined.

Definition highest (candidates : list flow) : list flow :=
  filter (fun e => forallb (fun other => priority other <=? priority e) candidates) candidates.

Definition priority_match (table : list flow) (p : packet) : behaviour :=
  match highest (filter (hits p) table) with
  | [] => NoAction
  | [e] => Action (act e)
  | _ => Undefined
  end.

Fixpoint linear_match (table : list flow) (p : packet) : behaviour :=
  match table with
  | [] => NoAction
  | e :: rest => if hits p e then Action (act e) else linear_match rest p
  end.

(** [related] holds of any two flows that one packet hits, in the order of the table. *)
Definition rivals (related : flow -> flow -> Prop) (table : list flow) : Prop :=
  ForallOrdPairs (fun a b => forall p, hits p a = true -> hits p b = true -> related a b) table.

(** Flows are told apart by position, so a duplicate counts as an overlap. *)
Definition no_overlap : list flow -> Prop := rivals (fun a b => priority a <> priority b).

Definition descending : list flow -> Prop := Sorted (fun a b => priority b <= priority a).

Definition box_of (m : list test) : box := fold_right (fun t => meet (only (tested t) (test_range t))) anything m.
Definition disjoint (a b : list test) : bool := empty (meet (box_of a) (box_of b)).

Fixpoint check_no_overlap (table : list flow) : bool :=
  match table with
  | [] => true
  | a :: rest =>
      forallb (fun b => if priority a =? priority b then disjoint (tests a) (tests b) else true) rest
      && check_no_overlap rest
  end.
