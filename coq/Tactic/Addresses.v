(* What [sandlog] knows of addresses and prefixes. *)

From Vcgen Require Export Runtime.Address Tactic.Search.

#[export] Hint Resolve ip_eq_dec cidr_eq_dec contains_dec covers_dec covers_trans : sandlog.
#[export] Hint Extern 1 False => decide_addresses : sandlog.

Ltac sandlog_mask_length p :=
  SandlogContext.untried (f_masklen p = 0);
  tryif address_literal p then
    (let n := eval vm_compute in (f_masklen p) in
     let H := fresh "H" in
     assert (H : f_masklen p = n) by (vm_compute; reflexivity); revert H)
  else generalize (masklen_bounds p).

(* An address within one literal prefix is within each literal prefix that covers it. *)
Ltac sandlog_literal_cover outer inner :=
  address_literal outer; address_literal inner; SandlogContext.untried (covers outer inner);
  try (let H := fresh "H" in assert (H : covers outer inner) by (clear; decide_addresses); revert H).

(* Two prefixes around one address nest. One split for each pair is far cheaper than an implication for each order. *)
Ltac sandlog_compare_prefixes :=
  match goal with
  | Hp : contains ?p ?a, Hq : contains ?q ?a |- _ =>
      (tryif constr_eq p q then fail else idtac);
      SandlogContext.untried (covers p q \/ covers q p); SandlogContext.untried (covers q p \/ covers p q);
      SandlogContext.assume (contains_cases p q a Hp Hq)
  end.

Ltac sandlog_background ::=
  repeat match goal with
  | |- context [f_masklen ?p] => sandlog_mask_length p
  | _ : context [f_masklen ?p] |- _ => sandlog_mask_length p
  | _ : context [prefix_of ?a ?m] |- context [prefix_of ?b ?n] => sandlog_literal_cover (prefix_of b n) (prefix_of a m)
  | _ : context [prefix_of ?a ?m], _ : SandlogLaws.waiting ?P _ |- _ =>
      match P with context [prefix_of ?b ?n] => sandlog_literal_cover (prefix_of b n) (prefix_of a m) end
  end;
  SandlogFacts.instances false covers_masklen;
  SandlogFacts.instances false covers_trans;
  SandlogFacts.instances false covers_contains;
  do 3 try sandlog_compare_prefixes.
