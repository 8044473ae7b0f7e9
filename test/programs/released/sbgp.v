(* Types and functions. Nothing is known of these, so the proofs hold for any. *)

Parameter node : Type.
Parameter node_eq_dec : decides_equality node.
#[local] Hint Resolve node_eq_dec : sandlog.

Parameter key : Type.
Parameter key_eq_dec : decides_equality key.
#[local] Hint Resolve key_eq_dec : sandlog.

Parameter signature_value : Type.
Parameter signature_value_eq_dec : decides_equality signature_value.
#[local] Hint Resolve signature_value_eq_dec : sandlog.

Parameter f_sign_cidr_node_list : cidr * list node -> key -> signature_value.

(* Trace atoms. [p x i t]: by time [t], node [i] has derived or been given [p(x)]. *)

Parameter Honest : node -> Prop.

Parameter link_event : node -> node -> node -> time -> Prop.
Definition link (x1 x2 i : node) (t : time) : Prop :=
  ever (link_event x1 x2 i) t.

Parameter prefix_event : node -> cidr -> node -> time -> Prop.
Definition prefix (x1 : node) (x2 : cidr) (i : node) (t : time) : Prop :=
  ever (prefix_event x1 x2 i) t.

Parameter publicKeys_event : node -> node -> key -> node -> time -> Prop.
Definition publicKeys (x1 x2 : node) (x3 : key) (i : node) (t : time) : Prop :=
  ever (publicKeys_event x1 x2 x3 i) t.

Parameter privateKeys_event : node -> key -> node -> time -> Prop.
Definition privateKeys (x1 : node) (x2 : key) (i : node) (t : time) : Prop :=
  ever (privateKeys_event x1 x2 i) t.

Parameter route_event : node -> cidr -> Z -> list node -> list signature_value -> node -> time -> Prop.
Definition route (Node : node) (Prefix : cidr) (Cost : Z) (Path : list node) (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  ever (route_event Node Prefix Cost Path Signatures i) t.

Parameter bestRoute_event : node -> cidr -> Z -> list node -> list signature_value -> node -> time -> Prop.
Definition bestRoute (Node : node) (Prefix : cidr) (Cost : Z) (Path : list node) (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  ever (bestRoute_event Node Prefix Cost Path Signatures i) t.

Parameter verifyPath_event : node -> node -> cidr -> list node -> list signature_value -> list node -> list signature_value -> node -> time -> Prop.
Definition verifyPath (Node Neighbour : node) (Prefix : cidr) (Unchecked : list node) (Pending : list signature_value) (Path : list node) (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  ever (verifyPath_event Node Neighbour Prefix Unchecked Pending Path Signatures i) t.

Parameter signature_event : node -> cidr * list node -> signature_value -> node -> time -> Prop.
Definition signature (Node : node) (Text : cidr * list node) (Signature : signature_value) (i : node) (t : time) : Prop :=
  ever (signature_event Node Text Signature i) t.

Parameter advertisement_event : node -> node -> cidr -> list node -> list signature_value -> node -> time -> Prop.
Definition advertisement (Receiver Sender : node) (Prefix : cidr) (Path : list node) (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  ever (advertisement_event Receiver Sender Prefix Path Signatures i) t.
Definition send_advertisement (Receiver Sender : node) (Prefix : cidr) (Path : list node) (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  advertisement Receiver Sender Prefix Path Signatures i t /\ Receiver <> i.

Parameter recv_advertisement_event : node -> node -> cidr -> list node -> list signature_value -> time -> Prop.
Definition recv_advertisement (Receiver Sender : node) (Prefix : cidr) (Path : list node) (Signatures : list signature_value) (t : time) : Prop :=
  ever (recv_advertisement_event Receiver Sender Prefix Path Signatures) t.

Parameter verify_cidr_node_list_event : cidr * list node -> signature_value -> key -> node -> time -> Prop.
Definition verify_cidr_node_list (m : cidr * list node) (s : signature_value) (k : key) (i : node) (t : time) : Prop :=
  ever (verify_cidr_node_list_event m s k i) t.

Inductive goodPath : time -> list node -> cidr -> Prop :=
  | origin :
      forall (N : node) (D : cidr) (T : time),
        (Honest N -> prefix N D N T) ->
        goodPath T [N] D
  | firstHop :
      forall (N M : node) (T : time) (D : cidr),
        (Honest N -> link N M N T) ->
        goodPath T [N] D ->
        goodPath T [M; N] D
  | laterHop :
      forall (N M : node) (T : time) (Next : node) (Rest : list node) (D : cidr),
        (Honest N -> link N M N T /\ link N Next N T) ->
        goodPath T (N :: Next :: Rest) D ->
        goodPath T (M :: N :: Next :: Rest) D.

Inductive goodPath2 : time -> list node -> cidr -> Prop :=
  | origin2 :
      forall (N : node) (D : cidr) (T : time),
        (Honest N -> prefix N D N T) ->
        goodPath2 T [N] D
  | firstHop2 :
      forall (N M : node) (T : time) (D : cidr),
        (Honest N ->
         link N M N T /\ (exists (C : Z) (SL : list signature_value), route N D C [N] SL N T)) ->
        goodPath2 T [N] D ->
        goodPath2 T [M; N] D
  | laterHop2 :
      forall (N M : node) (T : time) (Next : node) (D : cidr) (Rest : list node),
        (Honest N ->
         link N M N T /\
         link N Next N T /\
         (exists (C : Z) (SL : list signature_value), route N D C (N :: Next :: Rest) SL N T)) ->
        goodPath2 T (N :: Next :: Rest) D ->
        goodPath2 T (M :: N :: Next :: Rest) D.

#[local] Hint Unfold send_advertisement : sandlog.
Ltac sandlog_is_inductive sandlog_head ::= lazymatch sandlog_head with @goodPath => idtac | @goodPath2 => idtac end.
(* What [sandlog] knows of addresses and prefixes. *)

#[local] Hint Resolve ip_eq_dec cidr_eq_dec contains_dec covers_dec covers_trans : sandlog.
#[local] Hint Extern 1 False => decide_addresses : sandlog.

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

(* Assumptions. Everything below rests on them. *)

Axiom A_sig :
  forall (Text : cidr * list node) (S : signature_value) (K : key) (N Signer : node)
      (T : time),
    Honest N /\
    verify_cidr_node_list Text S K N T /\
    publicKeys N Signer K N T /\
    Honest Signer ->
    exists (T0 : time), T0 < T /\ signature Signer Text S Signer T0.

Ltac sandlog_up_to_A_sig sandlog_use :=
  sandlog_use (@A_sig).
Ltac sandlog_each_claim sandlog_use ::= sandlog_up_to_A_sig sandlog_use.

(* Stage local: its invariants, then for each rule the premise of rule INV. *)

Definition local_route_inv (N : node) (D : cidr) (Cost : Z) (P : list node)
    (Signatures : list signature_value) (I : node) (T : time) : Prop :=
  P = [N] /\ prefix N D N T \/
  (exists (M : node) (Rest : list node), P = N :: M :: Rest /\ link N M N T).

Definition local_bestRoute_inv (N : node) (D : cidr) (C : Z) (P : list node)
    (SL : list signature_value) (I : node) (T : time) : Prop :=
  route N D C P SL N T.

Definition local_verifyPath_inv (N M : node) (Prefix : cidr) (Unchecked : list node)
    (Pending : list signature_value) (P : list node) (Signatures : list signature_value)
    (I : node) (T : time) : Prop :=
  link N M N T /\ (exists (Rest : list node), P = N :: M :: Rest).

Definition local_signature_inv (N : node) (Text : cidr * list node) (Signature : signature_value)
    (I : node) (T : time) : Prop :=
  exists (D : cidr) (M : node) (P : list node) (C : Z) (SL : list signature_value),
    Text = (D, M :: P) /\ link N M N T /\ route N D C P SL N T.

Definition local_advertisement_inv (Receiver Sender : node) (Prefix : cidr) (Path : list node)
    (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  True.

#[local] Hint Unfold local_route_inv local_bestRoute_inv local_verifyPath_inv local_signature_inv local_advertisement_inv : sandlog.

(* r1 route(@N, D, 0, [N], []) :- prefix(@N, D) *)
Lemma local_r1 :
  forall (N : node) (D : cidr) (t : time),
    Honest N ->
    prefix N D N t ->
    local_route_inv N D 0 [N] [] N t.
Proof. (* left open by --admit *) Admitted.

(* r2 bestRoute(@N, D, min<C>, P, SL) :- route(@N, D, C, P, SL) *)
Lemma local_r2 :
  forall (N : node) (D : cidr) (C : Z) (P : list node) (SL : list signature_value)
      (t : time),
    Honest N ->
    route N D C P SL N t ->
    local_route_inv N D C P SL N t ->
    local_bestRoute_inv N D C P SL N t.
Proof. (* left open by --admit *) Admitted.

(* r3 verifyPath(@N, M, D, N :: P, SL, N :: P, SL) :-
        advertisement(@N, M, D, P, SL), link(@N, M), f_first(P) == M, f_member(P, N) == 0 *)
Lemma local_r3 :
  forall (N M : node) (D : cidr) (P : list node) (SL : list signature_value) (P_Head : node)
      (P_Rest : list node) (t : time),
    Honest N ->
    recv_advertisement N M D P SL t \/
    advertisement N M D P SL N t /\ local_advertisement_inv N M D P SL N t ->
    link N M N t ->
    P = P_Head :: P_Rest ->
    P_Head = M ->
    ~ List.In N P ->
    local_verifyPath_inv N M D (N :: P) SL (N :: P) SL N t.
Proof. (* left open by --admit *) Admitted.

(* r4 verifyPath(@N, M, D, Signer :: Rest, Pending, P, SL) :-
        verifyPath(@N, M, D, Receiver :: Signer :: Rest, S :: Pending, P, SL),
        publicKeys(@N, Signer, K), f_verify((D, Receiver :: Signer :: Rest), S, K) == 1 *)
Lemma local_r4 :
  forall (N M : node) (D : cidr) (Receiver Signer : node) (Rest : list node)
      (S : signature_value) (Pending : list signature_value) (P : list node)
      (SL : list signature_value) (K : key) (t : time),
    Honest N ->
    verifyPath N M D (Receiver :: Signer :: Rest) (S :: Pending) P SL N t ->
    local_verifyPath_inv N M D (Receiver :: Signer :: Rest) (S :: Pending) P SL N t ->
    publicKeys N Signer K N t ->
    verify_cidr_node_list (D, Receiver :: Signer :: Rest) S K N t ->
    local_verifyPath_inv N M D (Signer :: Rest) Pending P SL N t.
Proof. (* left open by --admit *) Admitted.

(* r5 route(@N, D, C, P, SL) :- verifyPath(@N, _, D, [_], [], P, SL), C := f_size(P) - 1 *)
Lemma local_r5 :
  forall (N _1 : node) (D : cidr) (_2 : node) (P : list node) (SL : list signature_value)
      (C : Z) (t : time),
    Honest N ->
    verifyPath N _1 D [_2] [] P SL N t ->
    local_verifyPath_inv N _1 D [_2] [] P SL N t ->
    C = f_size P - 1 ->
    local_route_inv N D C P SL N t.
Proof. (* left open by --admit *) Admitted.

(* r6 signature(@N, (D, M :: P), S) :-
        bestRoute(@N, D, _, P, _), link(@N, M), privateKeys(@N, K), S := f_sign((D, M :: P), K) *)
Lemma local_r6 :
  forall (N : node) (D : cidr) (_1 : Z) (P : list node) (_2 : list signature_value)
      (M : node) (K : key) (S : signature_value) (t : time),
    Honest N ->
    bestRoute N D _1 P _2 N t ->
    local_bestRoute_inv N D _1 P _2 N t ->
    link N M N t ->
    privateKeys N K N t ->
    S = f_sign_cidr_node_list (D, M :: P) K ->
    local_signature_inv N (D, M :: P) S N t.
Proof. (* left open by --admit *) Admitted.

(* r7 advertisement(@M, N, D, P, S :: SL) :-
        bestRoute(@N, D, _, P, SL), link(@N, M), signature(@N, (D, M :: P), S) *)
Lemma local_r7 :
  forall (N : node) (D : cidr) (_1 : Z) (P : list node) (SL : list signature_value)
      (M : node) (S : signature_value) (t : time),
    Honest N ->
    bestRoute N D _1 P SL N t ->
    local_bestRoute_inv N D _1 P SL N t ->
    link N M N t ->
    signature N (D, M :: P) S N t ->
    local_signature_inv N (D, M :: P) S N t ->
    local_advertisement_inv M N D P (S :: SL) N t.
Proof. (* left open by --admit *) Admitted.

(* Rule HONEST. These follow from the lemmas above, and stand after them so that no lemma uses its
   own conclusion. With --certified they are theorems. *)

Axiom local_route_honest :
  forall (N : node) (D : cidr) (Cost : Z) (P : list node)
      (Signatures : list signature_value) (I : node) (T : time),
    Honest I ->
    route N D Cost P Signatures I T ->
    local_route_inv N D Cost P Signatures I T.

Axiom local_bestRoute_honest :
  forall (N : node) (D : cidr) (C : Z) (P : list node) (SL : list signature_value)
      (I : node) (T : time),
    Honest I ->
    bestRoute N D C P SL I T ->
    local_bestRoute_inv N D C P SL I T.

Axiom local_verifyPath_honest :
  forall (N M : node) (Prefix : cidr) (Unchecked : list node)
      (Pending : list signature_value) (P : list node) (Signatures : list signature_value)
      (I : node) (T : time),
    Honest I ->
    verifyPath N M Prefix Unchecked Pending P Signatures I T ->
    local_verifyPath_inv N M Prefix Unchecked Pending P Signatures I T.

Axiom local_signature_honest :
  forall (N : node) (Text : cidr * list node) (Signature : signature_value) (I : node)
      (T : time),
    Honest I ->
    signature N Text Signature I T ->
    local_signature_inv N Text Signature I T.

Axiom local_advertisement_honest :
  forall (Receiver Sender : node) (Prefix : cidr) (Path : list node)
      (Signatures : list signature_value) (i : node) (t : time),
    Honest i ->
    advertisement Receiver Sender Prefix Path Signatures i t ->
    local_advertisement_inv Receiver Sender Prefix Path Signatures i t.

Ltac sandlog_up_to_local_signature_honest sandlog_use :=
  sandlog_use (@local_route_honest);
  sandlog_use (@local_bestRoute_honest);
  sandlog_use (@local_verifyPath_honest);
  sandlog_use (@local_signature_honest).
Ltac sandlog_each_honest sandlog_use ::= sandlog_up_to_local_signature_honest sandlog_use.

(* Stage linked: its invariants, then for each rule the premise of rule INV. *)

Definition linked_route_inv (N : node) (D : cidr) (Cost : Z) (P : list node)
    (Signatures : list signature_value) (I : node) (T : time) : Prop :=
  goodPath T P D.

Definition linked_bestRoute_inv (N : node) (D : cidr) (Cost : Z) (P : list node)
    (Signatures : list signature_value) (I : node) (T : time) : Prop :=
  goodPath T P D.

Definition linked_verifyPath_inv (N Neighbour : node) (D : cidr) (Q : list node)
    (Pending : list signature_value) (P : list node) (Signatures : list signature_value)
    (I : node) (T : time) : Prop :=
  (goodPath T Q D -> goodPath T P D) /\
  (forall (Origin : node), Q = [Origin] -> goodPath T Q D).

Definition linked_signature_inv (Node : node) (Text : cidr * list node) (Signature : signature_value)
    (i : node) (t : time) : Prop :=
  True.

Definition linked_advertisement_inv (M Sender : node) (D : cidr) (P : list node)
    (Signatures : list signature_value) (N : node) (T : time) : Prop :=
  goodPath T P D.

#[local] Hint Unfold linked_route_inv linked_bestRoute_inv linked_verifyPath_inv linked_signature_inv linked_advertisement_inv : sandlog.

(* r1 route(@N, D, 0, [N], []) :- prefix(@N, D) *)
Lemma linked_r1 :
  forall (N : node) (D : cidr) (t : time),
    Honest N ->
    prefix N D N t ->
    linked_route_inv N D 0 [N] [] N t.
Proof. (* left open by --admit *) Admitted.

(* r2 bestRoute(@N, D, min<C>, P, SL) :- route(@N, D, C, P, SL) *)
Lemma linked_r2 :
  forall (N : node) (D : cidr) (C : Z) (P : list node) (SL : list signature_value)
      (t : time),
    Honest N ->
    route N D C P SL N t ->
    linked_route_inv N D C P SL N t ->
    linked_bestRoute_inv N D C P SL N t.
Proof. (* left open by --admit *) Admitted.

(* r3 verifyPath(@N, M, D, N :: P, SL, N :: P, SL) :-
        advertisement(@N, M, D, P, SL), link(@N, M), f_first(P) == M, f_member(P, N) == 0 *)
Lemma linked_r3 :
  forall (N M : node) (D : cidr) (P : list node) (SL : list signature_value) (P_Head : node)
      (P_Rest : list node) (t : time),
    Honest N ->
    recv_advertisement N M D P SL t \/
    advertisement N M D P SL N t /\ linked_advertisement_inv N M D P SL N t ->
    link N M N t ->
    P = P_Head :: P_Rest ->
    P_Head = M ->
    ~ List.In N P ->
    linked_verifyPath_inv N M D (N :: P) SL (N :: P) SL N t.
Proof. (* left open by --admit *) Admitted.

(* r4 verifyPath(@N, M, D, Signer :: Rest, Pending, P, SL) :-
        verifyPath(@N, M, D, Receiver :: Signer :: Rest, S :: Pending, P, SL),
        publicKeys(@N, Signer, K), f_verify((D, Receiver :: Signer :: Rest), S, K) == 1 *)
Lemma linked_r4 :
  forall (N M : node) (D : cidr) (Receiver Signer : node) (Rest : list node)
      (S : signature_value) (Pending : list signature_value) (P : list node)
      (SL : list signature_value) (K : key) (t : time),
    Honest N ->
    verifyPath N M D (Receiver :: Signer :: Rest) (S :: Pending) P SL N t ->
    linked_verifyPath_inv N M D (Receiver :: Signer :: Rest) (S :: Pending) P SL N t ->
    publicKeys N Signer K N t ->
    verify_cidr_node_list (D, Receiver :: Signer :: Rest) S K N t ->
    linked_verifyPath_inv N M D (Signer :: Rest) Pending P SL N t.
Proof. (* left open by --admit *) Admitted.

(* r5 route(@N, D, C, P, SL) :- verifyPath(@N, _, D, [_], [], P, SL), C := f_size(P) - 1 *)
Lemma linked_r5 :
  forall (N _1 : node) (D : cidr) (_2 : node) (P : list node) (SL : list signature_value)
      (C : Z) (t : time),
    Honest N ->
    verifyPath N _1 D [_2] [] P SL N t ->
    linked_verifyPath_inv N _1 D [_2] [] P SL N t ->
    C = f_size P - 1 ->
    linked_route_inv N D C P SL N t.
Proof. (* left open by --admit *) Admitted.

(* r6 signature(@N, (D, M :: P), S) :-
        bestRoute(@N, D, _, P, _), link(@N, M), privateKeys(@N, K), S := f_sign((D, M :: P), K) *)
Lemma linked_r6 :
  forall (N : node) (D : cidr) (_1 : Z) (P : list node) (_2 : list signature_value)
      (M : node) (K : key) (S : signature_value) (t : time),
    Honest N ->
    bestRoute N D _1 P _2 N t ->
    linked_bestRoute_inv N D _1 P _2 N t ->
    link N M N t ->
    privateKeys N K N t ->
    S = f_sign_cidr_node_list (D, M :: P) K ->
    linked_signature_inv N (D, M :: P) S N t.
Proof. (* left open by --admit *) Admitted.

(* r7 advertisement(@M, N, D, P, S :: SL) :-
        bestRoute(@N, D, _, P, SL), link(@N, M), signature(@N, (D, M :: P), S) *)
Lemma linked_r7 :
  forall (N : node) (D : cidr) (_1 : Z) (P : list node) (SL : list signature_value)
      (M : node) (S : signature_value) (t : time),
    Honest N ->
    bestRoute N D _1 P SL N t ->
    linked_bestRoute_inv N D _1 P SL N t ->
    link N M N t ->
    signature N (D, M :: P) S N t ->
    linked_signature_inv N (D, M :: P) S N t ->
    linked_advertisement_inv M N D P (S :: SL) N t.
Proof. (* left open by --admit *) Admitted.

(* Rule HONEST. These follow from the lemmas above, and stand after them so that no lemma uses its
   own conclusion. With --certified they are theorems. *)

Axiom linked_route_honest :
  forall (N : node) (D : cidr) (Cost : Z) (P : list node)
      (Signatures : list signature_value) (I : node) (T : time),
    Honest I ->
    route N D Cost P Signatures I T ->
    linked_route_inv N D Cost P Signatures I T.

Axiom linked_bestRoute_honest :
  forall (N : node) (D : cidr) (Cost : Z) (P : list node)
      (Signatures : list signature_value) (I : node) (T : time),
    Honest I ->
    bestRoute N D Cost P Signatures I T ->
    linked_bestRoute_inv N D Cost P Signatures I T.

Axiom linked_verifyPath_honest :
  forall (N Neighbour : node) (D : cidr) (Q : list node) (Pending : list signature_value)
      (P : list node) (Signatures : list signature_value) (I : node) (T : time),
    Honest I ->
    verifyPath N Neighbour D Q Pending P Signatures I T ->
    linked_verifyPath_inv N Neighbour D Q Pending P Signatures I T.

Axiom linked_signature_honest :
  forall (Node : node) (Text : cidr * list node) (Signature : signature_value) (i : node)
      (t : time),
    Honest i ->
    signature Node Text Signature i t ->
    linked_signature_inv Node Text Signature i t.

Axiom linked_advertisement_honest :
  forall (M Sender : node) (D : cidr) (P : list node) (Signatures : list signature_value)
      (N : node) (T : time),
    Honest N ->
    advertisement M Sender D P Signatures N T ->
    linked_advertisement_inv M Sender D P Signatures N T.

Ltac sandlog_up_to_linked_advertisement_honest sandlog_use :=
  sandlog_up_to_local_signature_honest sandlog_use;
  sandlog_use (@linked_route_honest);
  sandlog_use (@linked_bestRoute_honest);
  sandlog_use (@linked_verifyPath_honest);
  sandlog_use (@linked_advertisement_honest).
Ltac sandlog_each_honest sandlog_use ::= sandlog_up_to_linked_advertisement_honest sandlog_use.

(* Stage authentic: its invariants, then for each rule the premise of rule INV. *)

Definition authentic_route_inv (N : node) (D : cidr) (Cost : Z) (P : list node)
    (Signatures : list signature_value) (I : node) (T : time) : Prop :=
  goodPath2 T P D.

Definition authentic_bestRoute_inv (N : node) (D : cidr) (Cost : Z) (P : list node)
    (Signatures : list signature_value) (I : node) (T : time) : Prop :=
  goodPath2 T P D.

Definition authentic_verifyPath_inv (N Neighbour : node) (D : cidr) (Q : list node)
    (Pending : list signature_value) (P : list node) (Signatures : list signature_value)
    (I : node) (T : time) : Prop :=
  (goodPath2 T Q D -> goodPath2 T P D) /\
  (forall (Origin : node), Q = [Origin] -> goodPath2 T Q D).

Definition authentic_signature_inv (Node : node) (Text : cidr * list node)
    (Signature : signature_value) (i : node) (t : time) : Prop :=
  True.

Definition authentic_advertisement_inv (M Sender : node) (D : cidr) (P : list node)
    (Signatures : list signature_value) (N : node) (T : time) : Prop :=
  goodPath2 T P D.

#[local] Hint Unfold authentic_route_inv authentic_bestRoute_inv authentic_verifyPath_inv authentic_signature_inv authentic_advertisement_inv : sandlog.

(* r1 route(@N, D, 0, [N], []) :- prefix(@N, D) *)
Lemma authentic_r1 :
  forall (N : node) (D : cidr) (t : time),
    Honest N ->
    prefix N D N t ->
    authentic_route_inv N D 0 [N] [] N t.
Proof. (* left open by --admit *) Admitted.

(* r2 bestRoute(@N, D, min<C>, P, SL) :- route(@N, D, C, P, SL) *)
Lemma authentic_r2 :
  forall (N : node) (D : cidr) (C : Z) (P : list node) (SL : list signature_value)
      (t : time),
    Honest N ->
    route N D C P SL N t ->
    authentic_route_inv N D C P SL N t ->
    authentic_bestRoute_inv N D C P SL N t.
Proof. (* left open by --admit *) Admitted.

(* r3 verifyPath(@N, M, D, N :: P, SL, N :: P, SL) :-
        advertisement(@N, M, D, P, SL), link(@N, M), f_first(P) == M, f_member(P, N) == 0 *)
Lemma authentic_r3 :
  forall (N M : node) (D : cidr) (P : list node) (SL : list signature_value) (P_Head : node)
      (P_Rest : list node) (t : time),
    Honest N ->
    recv_advertisement N M D P SL t \/
    advertisement N M D P SL N t /\ authentic_advertisement_inv N M D P SL N t ->
    link N M N t ->
    P = P_Head :: P_Rest ->
    P_Head = M ->
    ~ List.In N P ->
    authentic_verifyPath_inv N M D (N :: P) SL (N :: P) SL N t.
Proof. (* left open by --admit *) Admitted.

(* r4 verifyPath(@N, M, D, Signer :: Rest, Pending, P, SL) :-
        verifyPath(@N, M, D, Receiver :: Signer :: Rest, S :: Pending, P, SL),
        publicKeys(@N, Signer, K), f_verify((D, Receiver :: Signer :: Rest), S, K) == 1 *)
Lemma authentic_r4 :
  forall (N M : node) (D : cidr) (Receiver Signer : node) (Rest : list node)
      (S : signature_value) (Pending : list signature_value) (P : list node)
      (SL : list signature_value) (K : key) (t : time),
    Honest N ->
    verifyPath N M D (Receiver :: Signer :: Rest) (S :: Pending) P SL N t ->
    authentic_verifyPath_inv N M D (Receiver :: Signer :: Rest) (S :: Pending) P SL N t ->
    publicKeys N Signer K N t ->
    verify_cidr_node_list (D, Receiver :: Signer :: Rest) S K N t ->
    authentic_verifyPath_inv N M D (Signer :: Rest) Pending P SL N t.
Proof. (* left open by --admit *) Admitted.

(* r5 route(@N, D, C, P, SL) :- verifyPath(@N, _, D, [_], [], P, SL), C := f_size(P) - 1 *)
Lemma authentic_r5 :
  forall (N _1 : node) (D : cidr) (_2 : node) (P : list node) (SL : list signature_value)
      (C : Z) (t : time),
    Honest N ->
    verifyPath N _1 D [_2] [] P SL N t ->
    authentic_verifyPath_inv N _1 D [_2] [] P SL N t ->
    C = f_size P - 1 ->
    authentic_route_inv N D C P SL N t.
Proof. (* left open by --admit *) Admitted.

(* r6 signature(@N, (D, M :: P), S) :-
        bestRoute(@N, D, _, P, _), link(@N, M), privateKeys(@N, K), S := f_sign((D, M :: P), K) *)
Lemma authentic_r6 :
  forall (N : node) (D : cidr) (_1 : Z) (P : list node) (_2 : list signature_value)
      (M : node) (K : key) (S : signature_value) (t : time),
    Honest N ->
    bestRoute N D _1 P _2 N t ->
    authentic_bestRoute_inv N D _1 P _2 N t ->
    link N M N t ->
    privateKeys N K N t ->
    S = f_sign_cidr_node_list (D, M :: P) K ->
    authentic_signature_inv N (D, M :: P) S N t.
Proof. (* left open by --admit *) Admitted.

(* r7 advertisement(@M, N, D, P, S :: SL) :-
        bestRoute(@N, D, _, P, SL), link(@N, M), signature(@N, (D, M :: P), S) *)
Lemma authentic_r7 :
  forall (N : node) (D : cidr) (_1 : Z) (P : list node) (SL : list signature_value)
      (M : node) (S : signature_value) (t : time),
    Honest N ->
    bestRoute N D _1 P SL N t ->
    authentic_bestRoute_inv N D _1 P SL N t ->
    link N M N t ->
    signature N (D, M :: P) S N t ->
    authentic_signature_inv N (D, M :: P) S N t ->
    authentic_advertisement_inv M N D P (S :: SL) N t.
Proof. (* left open by --admit *) Admitted.

(* Rule HONEST. These follow from the lemmas above, and stand after them so that no lemma uses its
   own conclusion. With --certified they are theorems. *)

Axiom authentic_route_honest :
  forall (N : node) (D : cidr) (Cost : Z) (P : list node)
      (Signatures : list signature_value) (I : node) (T : time),
    Honest I ->
    route N D Cost P Signatures I T ->
    authentic_route_inv N D Cost P Signatures I T.

Axiom authentic_bestRoute_honest :
  forall (N : node) (D : cidr) (Cost : Z) (P : list node)
      (Signatures : list signature_value) (I : node) (T : time),
    Honest I ->
    bestRoute N D Cost P Signatures I T ->
    authentic_bestRoute_inv N D Cost P Signatures I T.

Axiom authentic_verifyPath_honest :
  forall (N Neighbour : node) (D : cidr) (Q : list node) (Pending : list signature_value)
      (P : list node) (Signatures : list signature_value) (I : node) (T : time),
    Honest I ->
    verifyPath N Neighbour D Q Pending P Signatures I T ->
    authentic_verifyPath_inv N Neighbour D Q Pending P Signatures I T.

Axiom authentic_signature_honest :
  forall (Node : node) (Text : cidr * list node) (Signature : signature_value) (i : node)
      (t : time),
    Honest i ->
    signature Node Text Signature i t ->
    authentic_signature_inv Node Text Signature i t.

Axiom authentic_advertisement_honest :
  forall (M Sender : node) (D : cidr) (P : list node) (Signatures : list signature_value)
      (N : node) (T : time),
    Honest N ->
    advertisement M Sender D P Signatures N T ->
    authentic_advertisement_inv M Sender D P Signatures N T.

Ltac sandlog_up_to_authentic_advertisement_honest sandlog_use :=
  sandlog_up_to_linked_advertisement_honest sandlog_use;
  sandlog_use (@authentic_route_honest);
  sandlog_use (@authentic_bestRoute_honest);
  sandlog_use (@authentic_verifyPath_honest);
  sandlog_use (@authentic_advertisement_honest).
Ltac sandlog_each_honest sandlog_use ::= sandlog_up_to_authentic_advertisement_honest sandlog_use.

(* theorem route_authenticity: forall N M D P SL T,
     honest(N) /\ advertisement(@M, N, D, P, SL)@(N, T) -> goodPath(T, P, D) *)
Theorem route_authenticity :
  forall (N M : node) (D : cidr) (P : list node) (SL : list signature_value) (T : time),
    Honest N /\ advertisement M N D P SL N T -> goodPath T P D.
Proof. (* left open by --admit *) Admitted.

Ltac sandlog_up_to_route_authenticity sandlog_use :=
  sandlog_up_to_A_sig sandlog_use;
  sandlog_use (@route_authenticity).
Ltac sandlog_each_claim sandlog_use ::= sandlog_up_to_route_authenticity sandlog_use.

(* theorem strong_route_authenticity: forall N M D P SL T,
     honest(N) /\ advertisement(@M, N, D, P, SL)@(N, T) -> goodPath2(T, P, D) *)
Theorem strong_route_authenticity :
  forall (N M : node) (D : cidr) (P : list node) (SL : list signature_value) (T : time),
    Honest N /\ advertisement M N D P SL N T -> goodPath2 T P D.
Proof. (* left open by --admit *) Admitted.

Ltac sandlog_up_to_strong_route_authenticity sandlog_use :=
  sandlog_up_to_route_authenticity sandlog_use;
  sandlog_use (@strong_route_authenticity).
Ltac sandlog_each_claim sandlog_use ::= sandlog_up_to_strong_route_authenticity sandlog_use.

