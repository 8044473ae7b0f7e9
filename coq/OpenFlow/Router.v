(** The Linux router of Michaelis and Diekmann, with and without layer 2. *)
From Vcgen Require Export OpenFlow.Match.

Inductive verdict := Accept | Deny.

Record hop := { out_port : N; gateway : option N }.

(** A route without a hop discards what it matches, as blackhole, unreachable and prohibit routes do. *)
Record route := { destination : range; target : option hop }.

(** The table is sorted by prefix length and metric, so the first match is the best. *)
Definition lookup (table : list route) (address : N) : option hop :=
  match find (fun r => allows (destination r) address) table with
  | Some r => target r
  | None => None
  end.

Definition next_hop (h : hop) (p : packet) : N :=
  match gateway h with
  | Some address => address
  | None => p IpDst
  end.

(** The packet as it leaves, if it does. *)
Definition router (table : list route) (firewall : rules verdict) (p : packet) : option packet :=
  match lookup table (p IpDst) with
  | None => None
  | Some h =>
      let routed := set OutPort (out_port h) p in
      match decide firewall routed with
      | Some Accept => Some routed
      | _ => None
      end
  end.

Record interface := { port : N; mac : N }.

Definition addressed_to (interfaces : list interface) (p : packet) : bool :=
  existsb (fun i => (port i =? p InPort) && (mac i =? p EtherDst)) interfaces.

(** [neighbour] gives the MAC address that belongs to an IP address. *)
Definition layer2_router (table : list route) (firewall : rules verdict) (neighbour : N -> option N)
    (interfaces : list interface) (p : packet) : option packet :=
  if addressed_to interfaces p then
    match lookup table (p IpDst) with
    | None => None
    | Some h =>
        let routed := set OutPort (out_port h) p in
        match decide firewall routed, neighbour (next_hop h p) with
        | Some Accept, Some address => Some (set EtherDst address routed)
        | _, _ => None
        end
    end
  else None.
