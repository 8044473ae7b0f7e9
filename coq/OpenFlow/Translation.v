(** A router as one flow table. Beyond the paper, this takes matches on the output interface, forwards out of the
    ingress port, removes shadowed flows, and lets disjoint flows share a priority. *)
From Vcgen Require Export OpenFlow.Router OpenFlow.Switch.

(** * The join *)

(** Once the route is known, a match on the output interface is either true or false. *)
Definition leaving_by (port : N) (firewall : rules verdict) : rules verdict :=
  flat_map (fun e : box * verdict => if allows (fst e OutPort) port then [(set OutPort None (fst e), snd e)] else [])
    firewall.

Definition carry_out (port : N) (v : verdict) : rules action :=
  match v with
  | Accept => [(only InPort (exactly port), ToIngress); (anything, Output port)]
  | Deny => [(anything, Drop)]
  end.

Definition after_routing (firewall : rules verdict) (chosen : option hop) : rules action :=
  match chosen with
  | Some h => join_with (leaving_by (out_port h) firewall) (carry_out (out_port h))
  | None => [(anything, Drop)]
  end.

Definition route_rule (r : route) : box * option hop := (meet ipv4 (only IpDst (destination r)), target r).

Definition decisions (table : list route) (firewall : rules verdict) : rules action :=
  join_with (map route_rule table) (after_routing firewall).

(** * Ranges as masks *)

(** The largest aligned blocks, within the one that [start] and [bits] give, that lie between [low] and [high]. *)
Fixpoint blocks (f : field) (low high : N) (bits : nat) (start : N) : list test :=
  let last := start + 2 ^ N.of_nat bits - 1 in
  if (low <=? start) && (last <=? high) then [{| tested := f; base := start; free := N.of_nat bits |}]
  else if (last <? low) || (high <? start) then []
  else match bits with
       | O => []
       | S fewer => blocks f low high fewer start ++ blocks f low high fewer (start + 2 ^ N.of_nat fewer)
       end.

Definition masks (f : field) (low high : N) : list test :=
  if low =? high then [{| tested := f; base := low; free := 0 |}] else blocks f low high (N.to_nat (N.size high)) 0.

Fixpoint expand (remaining : list field) (b : box) : list (list test) :=
  match remaining with
  | [] => [[]]
  | f :: rest =>
      let others := expand rest b in
      match b f with
      | None => others
      | Some (low, high) => flat_map (fun t => map (cons t) others) (masks f low high)
      end
  end.

(** The priorities come later. *)
Definition flows_of (l : rules action) : list flow :=
  flat_map (fun e => map (fun m => {| priority := 0; tests := m; act := snd e |}) (expand fields (fst e))) l.

(** * Fewer flows, and fewer priorities *)

Definition shadows (a b : flow) : bool := has_prerequisites (tests a) && covers (box_of (tests a)) (box_of (tests b)).

Fixpoint prune (table : list flow) : list flow :=
  match table with
  | [] => []
  | a :: rest => a :: filter (fun b => negb (shadows a b)) (prune rest)
  end.

(** The least priority above every flow of [table] that [m] overlaps. *)
Definition above (m : list test) (table : list flow) : N :=
  fold_right (fun b least => if disjoint m (tests b) then least else N.max (priority b + 1) least) 0 table.

Fixpoint prioritise (table : list flow) : list flow :=
  match table with
  | [] => []
  | a :: rest =>
      let later := prioritise rest in
      {| priority := above (tests a) later; tests := tests a; act := act a |} :: later
  end.

(** * The whole *)

(** The paper's valid simple match: one that names a port, for instance, also names one protocol that has ports. *)
Definition well_formed (b : box) : bool :=
  forallb (fun f =>
    match b f, prerequisite f with
    | Some _, Some (g, suits) =>
        match b g with
        | Some (low, high) => (low =? high) && suits low
        | None => false
        end
    | _, _ => true
    end) fields.

Definition has_default_route (table : list route) : bool :=
  existsb (fun r => range_covers (destination r) None) table.

Definition has_default_policy (firewall : rules verdict) : bool := existsb (fun e => covers (fst e) ipv4) firewall.

Definition preconditions (table : list route) (firewall : rules verdict) : bool :=
  has_default_route table && has_default_policy firewall && forallb (fun e => well_formed (fst e)) firewall.

Definition translate (table : list route) (firewall : rules verdict) : option (list flow) :=
  if preconditions table firewall then
    let flows := prioritise (prune (flows_of (decisions table firewall))) in
    if forallb (fun e => priority e <? 65536) flows then Some flows else None
  else None.

(** The switch takes one definite action, and it sends the packet where the router does, or else nowhere. *)
Definition acts_as_router (flows : list flow) (table : list route) (firewall : rules verdict) (p : packet) : Prop :=
  exists a,
    priority_match flows p = Action a /\
    egress a p = option_map (fun sent : packet => sent OutPort) (router table firewall p).
