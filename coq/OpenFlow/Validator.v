(** Checks a given flow table against a router, for every packet. The command takes short cuts that [translate] does
    not, so its output is checked with this instead of being compared flow by flow. *)
From Vcgen Require Export OpenFlow.Translation.

(** The values at which some rule starts or stops matching. Between two of them, nothing changes. *)
Definition edges {A} (f : field) (l : rules A) : list N :=
  flat_map (fun e : box * A => match fst e f with Some (low, high) => [low; high + 1] | None => [] end) l.

(** Whether [good] holds of the labels of the rules that match a packet, for every packet with a [relevant] label. *)
Fixpoint everywhere {A} (relevant : A -> bool) (good : list A -> bool) (remaining : list field) (l : rules A) : bool :=
  match remaining with
  | [] => good (map snd l)
  | f :: rest =>
      if existsb relevant (map snd l) then
        forallb (fun x => everywhere relevant good rest (filter (fun e : box * A => allows (fst e f) x) l))
          (nodup N.eq_dec (0 :: edges f l))
      else true
  end.

Inductive label := Possible | Wanted (a : action) | Taken (a : action).

(** The same box, with each range worked out once. *)
Definition tabulate (b : box) : box :=
  let known := map (fun f => (f, b f)) fields in
  fun f => match find (fun e => field_beq (fst e) f) known with Some e => snd e | None => None end.

Definition labelled {A} (name : A -> label) (l : rules A) : rules label :=
  map (fun e => (tabulate (fst e), name (snd e))) l.

Definition same_action (a b : action) : bool :=
  match a, b with
  | Output m, Output n => m =? n
  | ToIngress, ToIngress | Drop, Drop => true
  | _, _ => false
  end.

Definition is_taken (x : label) : bool := match x with Taken _ => true | _ => false end.
Definition is_wanted (x : label) : bool := match x with Wanted _ => true | _ => false end.
Definition is_possible (x : label) : bool := match x with Possible => true | _ => false end.

Definition as_wanted (labels : list label) : bool :=
  match find is_possible labels, find is_wanted labels, find is_taken labels with
  | None, _, _ => true
  | Some _, Some (Wanted a), Some (Taken b) => same_action a b
  | _, _, _ => false
  end.

Fixpoint check_descending (flows : list flow) : bool :=
  match flows with
  | a :: (b :: _) as rest => (priority b <=? priority a) && check_descending rest
  | _ => true
  end.

Definition rules_of (flows : list flow) : rules action := map (fun e => (box_of (tests e), act e)) flows.

(** The IPv4 packets that can arrive by a port: each field within its width. *)
Definition arriving (port : N) : box :=
  fun f =>
    match f with
    | InPort => exactly port
    | EtherType => exactly ipv4_type
    | IpSrc | IpDst => Some (0, 2 ^ 32 - 1)
    | L4Src | L4Dst => Some (0, 65535)
    | IpProto | IcmpType | IcmpCode => Some (0, 255)
    | _ => None
    end.

Definition validate (table : list route) (firewall : rules verdict) (ports : list N) (flows : list flow) : bool :=
  preconditions table firewall
  && forallb (fun e => has_prerequisites (tests e)) flows
  && check_descending flows
  && check_no_overlap flows
  && everywhere is_possible as_wanted fields
       (labelled (fun _ => Possible) (map (fun port => (arriving port, tt)) ports)
        ++ labelled Wanted (decisions table firewall)
        ++ labelled Taken (rules_of flows)).
