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

Parameter mac_value : Type.
Parameter mac_value_eq_dec : decides_equality mac_value.
#[local] Hint Resolve mac_value_eq_dec : sandlog.

Parameter f_mac_int_int_int_int_mac_list : Z * Z * list (Z * Z * mac_value) -> key -> mac_value.

Parameter f_sign_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value) -> key -> signature_value.

Definition f_coreField (Eg : Z) : Z * Z * list (Z * Z * mac_value) :=
  (0, Eg, []).

Definition f_coreText (TD : string) (Hop : node * Z * Z * node) (Time : Z)
    (Field : Z * Z * mac_value)
    : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value) :=
  (TD, ([Hop], [Time], [Field], [])).

(* Trace atoms. [p x i t]: by time [t], node [i] has derived or been given [p(x)]. *)

Parameter Honest : node -> Prop.

Parameter coreTD_event : node -> node -> string -> string -> node -> time -> Prop.
Definition coreTD (Node Core : node) (Domain Certificate : string) (i : node) (t : time) : Prop :=
  ever (coreTD_event Node Core Domain Certificate i) t.

Parameter provider_event : node -> node -> Z -> node -> time -> Prop.
Definition provider (Node Provider : node) (Ingress : Z) (i : node) (t : time) : Prop :=
  ever (provider_event Node Provider Ingress i) t.

Parameter customer_event : node -> node -> Z -> node -> time -> Prop.
Definition customer (Node Customer : node) (Egress : Z) (i : node) (t : time) : Prop :=
  ever (customer_event Node Customer Egress i) t.

Parameter transit_event : node -> Z -> Z -> node -> time -> Prop.
Definition transit (Node : node) (Ingress Egress : Z) (i : node) (t : time) : Prop :=
  ever (transit_event Node Ingress Egress i) t.

Parameter publicKeys_event : node -> node -> key -> node -> time -> Prop.
Definition publicKeys (x1 x2 : node) (x3 : key) (i : node) (t : time) : Prop :=
  ever (publicKeys_event x1 x2 x3 i) t.

Parameter privateKeys_event : node -> key -> node -> time -> Prop.
Definition privateKeys (x1 : node) (x2 : key) (i : node) (t : time) : Prop :=
  ever (privateKeys_event x1 x2 i) t.

Parameter mac_event : node -> Z * Z * list (Z * Z * mac_value) -> mac_value -> node -> time -> Prop.
Definition mac (Node : node) (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value) (i : node) (t : time) : Prop :=
  ever (mac_event Node Text Mac i) t.

Parameter signature_event : node -> string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value) -> signature_value -> node -> time -> Prop.
Definition signature (Node : node) (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)) (Signature : signature_value) (i : node) (t : time) : Prop :=
  ever (signature_event Node Text Signature i) t.

Parameter verifyBeacon_event : node -> string -> Z -> list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value -> list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value -> node -> time -> Prop.
Definition verifyBeacon (Node : node) (Domain : string) (Ingress : Z) (Unchecked Beacon : list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value) (i : node) (t : time) : Prop :=
  ever (verifyBeacon_event Node Domain Ingress Unchecked Beacon i) t.

Parameter verifiedBeacon_event : node -> string -> Z -> list (node * Z * Z * node) -> list Z -> list (Z * Z * mac_value) -> list signature_value -> node -> time -> Prop.
Definition verifiedBeacon (Node : node) (Domain : string) (Ingress : Z) (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  ever (verifiedBeacon_event Node Domain Ingress Hops Times Fields Signatures i) t.

Parameter upPath_event : node -> string -> Z -> list (node * Z * Z * node) -> list (Z * Z * mac_value) -> list Z -> node -> time -> Prop.
Definition upPath (Node : node) (Domain : string) (Length : Z) (Hops : list (node * Z * Z * node)) (Fields : list (Z * Z * mac_value)) (Times : list Z) (i : node) (t : time) : Prop :=
  ever (upPath_event Node Domain Length Hops Fields Times i) t.

Parameter registeredPath_event : node -> node -> list (node * Z * Z * node) -> list (Z * Z * mac_value) -> list (Z * Z * mac_value) -> node -> time -> Prop.
Definition registeredPath (Core Source : node) (Hops : list (node * Z * Z * node)) (Down Up : list (Z * Z * mac_value)) (i : node) (t : time) : Prop :=
  ever (registeredPath_event Core Source Hops Down Up i) t.

Parameter beaconIni_event : node -> node -> string -> list (node * Z * Z * node) -> list Z -> list (Z * Z * mac_value) -> list signature_value -> node -> time -> Prop.
Definition beaconIni (Receiver Sender : node) (Domain : string) (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  ever (beaconIni_event Receiver Sender Domain Hops Times Fields Signatures i) t.
Definition send_beaconIni (Receiver Sender : node) (Domain : string) (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  beaconIni Receiver Sender Domain Hops Times Fields Signatures i t /\ Receiver <> i.

Parameter recv_beaconIni_event : node -> node -> string -> list (node * Z * Z * node) -> list Z -> list (Z * Z * mac_value) -> list signature_value -> time -> Prop.
Definition recv_beaconIni (Receiver Sender : node) (Domain : string) (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value) (t : time) : Prop :=
  ever (recv_beaconIni_event Receiver Sender Domain Hops Times Fields Signatures) t.

Parameter beaconFwd_event : node -> node -> string -> list (node * Z * Z * node) -> list Z -> list (Z * Z * mac_value) -> list signature_value -> node -> time -> Prop.
Definition beaconFwd (Receiver Sender : node) (Domain : string) (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  ever (beaconFwd_event Receiver Sender Domain Hops Times Fields Signatures i) t.
Definition send_beaconFwd (Receiver Sender : node) (Domain : string) (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  beaconFwd Receiver Sender Domain Hops Times Fields Signatures i t /\ Receiver <> i.

Parameter recv_beaconFwd_event : node -> node -> string -> list (node * Z * Z * node) -> list Z -> list (Z * Z * mac_value) -> list signature_value -> time -> Prop.
Definition recv_beaconFwd (Receiver Sender : node) (Domain : string) (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value) (t : time) : Prop :=
  ever (recv_beaconFwd_event Receiver Sender Domain Hops Times Fields Signatures) t.

Parameter pathUpload_event : node -> node -> node -> node -> list (node * Z * Z * node) -> list (Z * Z * mac_value) -> list (Z * Z * mac_value) -> Z -> node -> time -> Prop.
Definition pathUpload (Receiver Sender Source Core : node) (Hops : list (node * Z * Z * node)) (Down Up : list (Z * Z * mac_value)) (Checked : Z) (i : node) (t : time) : Prop :=
  ever (pathUpload_event Receiver Sender Source Core Hops Down Up Checked i) t.
Definition send_pathUpload (Receiver Sender Source Core : node) (Hops : list (node * Z * Z * node)) (Down Up : list (Z * Z * mac_value)) (Checked : Z) (i : node) (t : time) : Prop :=
  pathUpload Receiver Sender Source Core Hops Down Up Checked i t /\ Receiver <> i.

Parameter recv_pathUpload_event : node -> node -> node -> node -> list (node * Z * Z * node) -> list (Z * Z * mac_value) -> list (Z * Z * mac_value) -> Z -> time -> Prop.
Definition recv_pathUpload (Receiver Sender Source Core : node) (Hops : list (node * Z * Z * node)) (Down Up : list (Z * Z * mac_value)) (Checked : Z) (t : time) : Prop :=
  ever (recv_pathUpload_event Receiver Sender Source Core Hops Down Up Checked) t.

Parameter verify_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list_event : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value) -> signature_value -> key -> node -> time -> Prop.
Definition verify_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list (m : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)) (s : signature_value) (k : key) (i : node) (t : time) : Prop :=
  ever (verify_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list_event m s k i) t.

Parameter verifymac_int_int_int_int_mac_list_event : Z * Z * list (Z * Z * mac_value) -> mac_value -> key -> node -> time -> Prop.
Definition verifymac_int_int_int_int_mac_list (m : Z * Z * list (Z * Z * mac_value)) (s : mac_value) (k : key) (i : node) (t : time) : Prop :=
  ever (verifymac_int_int_int_int_mac_list_event m s k i) t.

Inductive goodInfo : time -> string -> node -> list signature_value -> list (node * Z * Z * node) -> Prop :=
  | fromCore :
      forall (AD C : node) (TD : string) (T : time) (N : node) (Eg : Z) (S : signature_value),
        (exists (_1 : string), coreTD AD C TD _1 AD T) ->
        (Honest C -> customer C N Eg C T) ->
        goodInfo T TD AD [S] [(C, 0, Eg, N)]
  | extended :
      forall (N H : node) (Ig : Z) (T : time) (M : node) (Eg : Z) (TD : string) (Hig Heg : Z)
          (Rest : list (node * Z * Z * node)) (SL : list signature_value) (AD : node)
          (S : signature_value),
        (Honest N ->
         provider N H Ig N T /\
         customer N M Eg N T /\
         (exists (_1 : list Z) (_2 : list (Z * Z * mac_value)),
            verifiedBeacon N TD Ig ((H, Hig, Heg, N) :: Rest) _1 _2 SL N T)) ->
        goodInfo T TD AD SL ((H, Hig, Heg, N) :: Rest) ->
        goodInfo T TD AD (S :: SL) ((N, Ig, Eg, M) :: (H, Hig, Heg, N) :: Rest).

Definition agreed (T : time) (N : node) (Ig Eg : Z) (Above : Z * Z * mac_value) : Prop :=
  exists (H : node) (Hig Heg : Z) (Mac : mac_value) (TD : string)
      (Rest : list (node * Z * Z * node)) (TL : list Z) (OL : list (Z * Z * mac_value))
      (SL : list signature_value),
    Above = (Hig, Heg, Mac) /\
    verifiedBeacon N TD Ig ((H, Hig, Heg, N) :: Rest) TL (Above :: OL) SL N T /\
    provider N H Ig N T /\
    (exists (_1 : node), customer N _1 Eg N T) /\
    transit N Ig Eg N T.

Inductive goodFwdPath : time -> node -> list (Z * Z * mac_value) -> Z -> Prop :=
  | atSource :
      forall (T : time) (N : node) (Up : list (Z * Z * mac_value)),
        goodFwdPath T N Up 0
  | atCore :
      forall (Up : list (Z * Z * mac_value)) (Eg Pt : Z) (N : node) (T : time),
        (exists (_1 : mac_value),
           exists (Up_Front : list (Z * Z * mac_value)) (Up_Last : Z * Z * mac_value),
             Up = Up_Front ++ [Up_Last] /\ Up_Last = (0, Eg, _1)) ->
        Pt = f_size Up ->
        (Honest N ->
         (exists (_2 _3 : string), coreTD N N _2 _3 N T) /\
         (exists (_4 : node), customer N _4 Eg N T)) ->
        goodFwdPath T N Up Pt
  | onTheWay :
      forall (Up : list (Z * Z * mac_value)) (Pt Ig Eg : Z) (Above : Z * Z * mac_value)
          (N : node) (T : time),
        (exists (_1 : mac_value),
           exists (Pt_Before : list (Z * Z * mac_value)) (Pt_Item : Z * Z * mac_value)
               (Pt_After : list (Z * Z * mac_value)),
             Up = Pt_Before ++ Pt_Item :: Pt_After /\
             Pt = f_size Pt_Before + 1 /\
             Pt_Item = (Ig, Eg, _1)) ->
        (exists (Pt_Before2 : list (Z * Z * mac_value)) (Pt_Item2 : Z * Z * mac_value)
             (Pt_After2 : list (Z * Z * mac_value)),
           Up = Pt_Before2 ++ Pt_Item2 :: Pt_After2 /\
           (Pt + 1) = f_size Pt_Before2 + 1 /\
           Pt_Item2 = Above) ->
        0 < Pt /\ Pt < f_size Up ->
        (Honest N -> agreed T N Ig Eg Above) ->
        goodFwdPath T N Up Pt.

Definition fromProvider (T : time) (N : node) (Ig : Z) (Hops : list (node * Z * Z * node))
    (OL : list (Z * Z * mac_value)) : Prop :=
  exists (H : node) (Hig Heg : Z) (Mac : mac_value) (Rest : list (node * Z * Z * node))
      (Fields : list (Z * Z * mac_value)),
    Hops = (H, Hig, Heg, N) :: Rest /\ OL = (Hig, Heg, Mac) :: Fields /\ provider N H Ig N T.

#[local] Hint Unfold f_coreField f_coreText send_beaconIni send_beaconFwd send_pathUpload agreed fromProvider : sandlog.
Ltac sandlog_is_inductive sandlog_head ::= lazymatch sandlog_head with @goodInfo => idtac | @goodFwdPath => idtac end.
Ltac sandlog_open_functions ::= cbv beta delta [f_coreField f_coreText].

(* Assumptions. Everything below rests on them. *)

Axiom A_sig :
  forall
      (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
      (S : signature_value) (K : key) (N Signer : node) (T : time),
    Honest N /\
    verify_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list Text S K N T /\
    publicKeys N Signer K N T /\
    Honest Signer ->
    exists (T0 : time), T0 < T /\ signature Signer Text S Signer T0.

Axiom A_mac :
  forall (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value) (K : key) (N : node)
      (T : time),
    Honest N /\ verifymac_int_int_int_int_mac_list Text Mac K N T /\ privateKeys N K N T ->
    exists (T0 : time), T0 < T /\ mac N Text Mac N T0.

Ltac sandlog_up_to_A_mac sandlog_use :=
  sandlog_use (@A_sig);
  sandlog_use (@A_mac).
Ltac sandlog_each_claim sandlog_use ::= sandlog_up_to_A_mac sandlog_use.

(* Stage local: its invariants, then for each rule the premise of rule INV. *)

Definition local_mac_inv (N : node) (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value)
    (I : node) (T : time) : Prop :=
  forall (Ig Eg : Z) (Previous : list (Z * Z * mac_value)),
    Text = (Ig, Eg, Previous) ->
    Previous = [] /\
    Ig = 0 /\
    (exists (_1 _2 : string), coreTD N N _1 _2 N T) /\
    (exists (_3 : node), customer N _3 Eg N T) \/
    (exists (Above : Z * Z * mac_value), Previous = [Above] /\ agreed T N Ig Eg Above).

Definition local_signature_inv (N : node)
    (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
    (Signature : signature_value) (I : node) (T : time) : Prop :=
  forall (TD : string) (Hops : list (node * Z * Z * node)) (_1 : list Z)
      (_2 : list (Z * Z * mac_value)) (SL : list signature_value),
    Text = (TD, (Hops, _1, _2, SL)) ->
    exists (Ig Eg : Z) (M : node) (Rest : list (node * Z * Z * node)),
      Hops = (N, Ig, Eg, M) :: Rest /\
      customer N M Eg N T /\
      (Rest = [] /\ Ig = 0 /\ SL = [] /\ (exists (_3 : string), coreTD N N TD _3 N T) \/
       (exists (_4 : list Z) (_5 : list (Z * Z * mac_value)),
          verifiedBeacon N TD Ig Rest _4 _5 SL N T)).

Definition local_verifyBeacon_inv (N : node) (Domain : string) (Ig : Z)
    (Unchecked Beacon : list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)
    (I : node) (T : time) : Prop :=
  forall (Hops : list (node * Z * Z * node)) (_1 : list Z) (OL : list (Z * Z * mac_value))
      (_2 : list signature_value),
    Beacon = (Hops, _1, OL, _2) -> fromProvider T N Ig Hops OL.

Definition local_verifiedBeacon_inv (N : node) (Domain : string) (Ig : Z)
    (Hops : list (node * Z * Z * node)) (Times : list Z) (OL : list (Z * Z * mac_value))
    (Signatures : list signature_value) (I : node) (T : time) : Prop :=
  fromProvider T N Ig Hops OL.

Definition local_upPath_inv (Node : node) (Domain : string) (Length : Z)
    (Hops : list (node * Z * Z * node)) (Fields : list (Z * Z * mac_value)) (Times : list Z)
    (i : node) (t : time) : Prop :=
  True.

Definition local_registeredPath_inv (Core Source : node) (Hops : list (node * Z * Z * node))
    (Down Up : list (Z * Z * mac_value)) (i : node) (t : time) : Prop :=
  True.

Definition local_beaconIni_inv (Receiver Sender : node) (Domain : string)
    (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value))
    (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  True.

Definition local_beaconFwd_inv (Receiver Sender : node) (Domain : string)
    (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value))
    (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  True.

Definition local_pathUpload_inv (Receiver Sender Source Core : node)
    (Hops : list (node * Z * Z * node)) (Down Up : list (Z * Z * mac_value)) (Checked : Z)
    (i : node) (t : time) : Prop :=
  True.

#[local] Hint Unfold local_mac_inv local_signature_inv local_verifyBeacon_inv local_verifiedBeacon_inv local_upPath_inv local_registeredPath_inv local_beaconIni_inv local_beaconFwd_inv local_pathUpload_inv : sandlog.

(* c1 mac(@C, Text, Mac) :-
        coreTD(@C, C, _, _), customer(@C, _, Eg), privateKeys(@C, K), Text := f_coreField(Eg), Mac := f_mac(Text, K) *)
Lemma local_c1 :
  forall (C : node) (_1 _2 : string) (_3 : node) (Eg : Z) (K : key)
      (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value) (t : time),
    Honest C ->
    coreTD C C _1 _2 C t ->
    customer C _3 Eg C t ->
    privateKeys C K C t ->
    Text = f_coreField Eg ->
    Mac = f_mac_int_int_int_int_mac_list Text K ->
    local_mac_inv C Text Mac C t.
Proof. (* left open by --admit *) Admitted.

(* c2 signature(@C, Text, S) :-
        coreTD(@C, C, TD, _), customer(@C, M, Eg), mac(@C, (0, Eg, []), Mac), privateKeys(@C, K),
        Text := f_coreText(TD, (C, 0, Eg, M), f_now(), (0, Eg, Mac)), S := f_sign(Text, K) *)
Lemma local_c2 :
  forall (C : node) (TD _1 : string) (M : node) (Eg : Z) (Mac : mac_value) (K : key)
      (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
      (S : signature_value) (now_value : Z) (t : time),
    Honest C ->
    coreTD C C TD _1 C t ->
    customer C M Eg C t ->
    mac C (0, Eg, []) Mac C t ->
    local_mac_inv C (0, Eg, []) Mac C t ->
    privateKeys C K C t ->
    Text = f_coreText TD (C, 0, Eg, M) now_value (0, Eg, Mac) ->
    S = f_sign_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list Text K ->
    local_signature_inv C Text S C t.
Proof. (* left open by --admit *) Admitted.

(* c3 beaconIni(@M, C, TD, [(C, 0, Eg, M)], TL, OL, [S]) :- signature(@C, (TD, ([(C, 0, Eg, M)], TL, OL, [])), S) *)
Lemma local_c3 :
  forall (C : node) (TD : string) (Eg : Z) (M : node) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (S : signature_value) (t : time),
    Honest C ->
    signature C (TD, ([(C, 0, Eg, M)], TL, OL, [])) S C t ->
    local_signature_inv C (TD, ([(C, 0, Eg, M)], TL, OL, [])) S C t ->
    local_beaconIni_inv M C TD [(C, 0, Eg, M)] TL OL [S] C t.
Proof. (* left open by --admit *) Admitted.

(* v1 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), (Hops, TL, OL, SL)) :-
        beaconIni(@N, H, TD, Hops, TL, OL, SL), provider(@N, H, Ig),
        Hops == [(H, Hig, Heg, N)], OL == [(Hig, Heg, _)] *)
Lemma local_v1 :
  forall (N H : node) (TD : string) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (SL : list signature_value) (Ig Hig Heg : Z)
      (_1 : mac_value) (t : time),
    Honest N ->
    recv_beaconIni N H TD Hops TL OL SL t \/
    beaconIni N H TD Hops TL OL SL N t /\ local_beaconIni_inv N H TD Hops TL OL SL N t ->
    provider N H Ig N t ->
    Hops = [(H, Hig, Heg, N)] ->
    OL = [(Hig, Heg, _1)] ->
    local_verifyBeacon_inv N TD Ig (Hops, TL, OL, SL) (Hops, TL, OL, SL) N t.
Proof. (* left open by --admit *) Admitted.

(* v2 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), (Hops, TL, OL, SL)) :-
        beaconFwd(@N, H, TD, Hops, TL, OL, SL), provider(@N, H, Ig),
        f_first(Hops) == (H, Hig, Heg, N), f_first(OL) == (Hig, Heg, _) *)
Lemma local_v2 :
  forall (N H : node) (TD : string) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (SL : list signature_value) (Ig Hig Heg : Z)
      (_1 : mac_value) (Hops_Head : node * Z * Z * node)
      (Hops_Rest : list (node * Z * Z * node)) (OL_Head : Z * Z * mac_value)
      (OL_Rest : list (Z * Z * mac_value)) (t : time),
    Honest N ->
    recv_beaconFwd N H TD Hops TL OL SL t \/
    beaconFwd N H TD Hops TL OL SL N t /\ local_beaconFwd_inv N H TD Hops TL OL SL N t ->
    provider N H Ig N t ->
    Hops = Hops_Head :: Hops_Rest ->
    Hops_Head = (H, Hig, Heg, N) ->
    OL = OL_Head :: OL_Rest ->
    OL_Head = (Hig, Heg, _1) ->
    local_verifyBeacon_inv N TD Ig (Hops, TL, OL, SL) (Hops, TL, OL, SL) N t.
Proof. (* left open by --admit *) Admitted.

(* v3 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), Beacon) :-
        verifyBeacon(@N, TD, Ig, (Hop :: Hops, Time :: TL, Field :: OL, S :: SL), Beacon),
        Hop == (Signer, _, _, _), Signer != N, f_first(Hops) == (_, _, _, Signer), publicKeys(@N, Signer, K),
        f_verify((TD, (Hop :: Hops, Time :: TL, Field :: OL, SL)), S, K) == 1 *)
Lemma local_v3 :
  forall (N : node) (TD : string) (Ig : Z) (Hop : node * Z * Z * node)
      (Hops : list (node * Z * Z * node)) (Time : Z) (TL : list Z) (Field : Z * Z * mac_value)
      (OL : list (Z * Z * mac_value)) (S : signature_value) (SL : list signature_value)
      (Beacon : list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)
      (Signer : node) (_1 _2 : Z) (_3 _4 : node) (_5 _6 : Z) (K : key)
      (Hops_Head : node * Z * Z * node) (Hops_Rest : list (node * Z * Z * node)) (t : time),
    Honest N ->
    verifyBeacon N TD Ig (Hop :: Hops, Time :: TL, Field :: OL, S :: SL) Beacon N t ->
    local_verifyBeacon_inv N TD Ig (Hop :: Hops, Time :: TL, Field :: OL, S :: SL) Beacon N t ->
    publicKeys N Signer K N t ->
    Hop = (Signer, _1, _2, _3) ->
    Signer <> N ->
    Hops = Hops_Head :: Hops_Rest ->
    Hops_Head = (_4, _5, _6, Signer) ->
    verify_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list (TD, (Hop :: Hops, Time :: TL, Field :: OL, SL)) S K N t ->
    local_verifyBeacon_inv N TD Ig (Hops, TL, OL, SL) Beacon N t.
Proof. (* left open by --admit *) Admitted.

(* v4 verifiedBeacon(@N, TD, Ig, Hops, TL, OL, SL) :-
        verifyBeacon(@N, TD, Ig, ([(C, 0, Eg, M)], [Time], [Field], [S]), (Hops, TL, OL, SL)),
        coreTD(@N, C, TD, _), C != N, publicKeys(@N, C, K),
        f_verify(f_coreText(TD, (C, 0, Eg, M), Time, Field), S, K) == 1 *)
Lemma local_v4 :
  forall (N : node) (TD : string) (Ig : Z) (C : node) (Eg : Z) (M : node) (Time : Z)
      (Field : Z * Z * mac_value) (S : signature_value) (Hops : list (node * Z * Z * node))
      (TL : list Z) (OL : list (Z * Z * mac_value)) (SL : list signature_value) (_1 : string)
      (K : key) (t : time),
    Honest N ->
    verifyBeacon N TD Ig ([(C, 0, Eg, M)], [Time], [Field], [S]) (Hops, TL, OL, SL) N t ->
    local_verifyBeacon_inv N TD Ig ([(C, 0, Eg, M)], [Time], [Field], [S]) (Hops, TL, OL, SL) N t ->
    coreTD N C TD _1 N t ->
    publicKeys N C K N t ->
    C <> N ->
    verify_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list (f_coreText TD (C, 0, Eg, M) Time Field) S K N t ->
    local_verifiedBeacon_inv N TD Ig Hops TL OL SL N t.
Proof. (* left open by --admit *) Admitted.

(* f1 mac(@N, (Ig, Eg, [Above]), Mac) :-
        verifiedBeacon(@N, _, Ig, _, _, Above :: _, _), transit(@N, Ig, Eg), customer(@N, _, Eg),
        privateKeys(@N, K), Mac := f_mac((Ig, Eg, [Above]), K) *)
Lemma local_f1 :
  forall (N : node) (_1 : string) (Ig : Z) (_2 : list (node * Z * Z * node)) (_3 : list Z)
      (Above : Z * Z * mac_value) (_4 : list (Z * Z * mac_value)) (_5 : list signature_value)
      (Eg : Z) (_6 : node) (K : key) (Mac : mac_value) (t : time),
    Honest N ->
    verifiedBeacon N _1 Ig _2 _3 (Above :: _4) _5 N t ->
    local_verifiedBeacon_inv N _1 Ig _2 _3 (Above :: _4) _5 N t ->
    transit N Ig Eg N t ->
    customer N _6 Eg N t ->
    privateKeys N K N t ->
    Mac = f_mac_int_int_int_int_mac_list (Ig, Eg, [Above]) K ->
    local_mac_inv N (Ig, Eg, [Above]) Mac N t.
Proof. (* left open by --admit *) Admitted.

(* f2 signature(@N, Text, S) :-
        verifiedBeacon(@N, TD, Ig, Hops, TL, Above :: OL, SL), customer(@N, M, Eg), mac(@N, (Ig, Eg, [Above]), Mac),
        privateKeys(@N, K), Text := (TD, ((N, Ig, Eg, M) :: Hops, f_now() :: TL, (Ig, Eg, Mac) :: Above :: OL, SL)),
        S := f_sign(Text, K) *)
Lemma local_f2 :
  forall (N : node) (TD : string) (Ig : Z) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (Above : Z * Z * mac_value) (OL : list (Z * Z * mac_value)) (SL : list signature_value)
      (M : node) (Eg : Z) (Mac : mac_value) (K : key)
      (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
      (S : signature_value) (now_value : Z) (t : time),
    Honest N ->
    verifiedBeacon N TD Ig Hops TL (Above :: OL) SL N t ->
    local_verifiedBeacon_inv N TD Ig Hops TL (Above :: OL) SL N t ->
    customer N M Eg N t ->
    mac N (Ig, Eg, [Above]) Mac N t ->
    local_mac_inv N (Ig, Eg, [Above]) Mac N t ->
    privateKeys N K N t ->
    Text = (TD, ((N, Ig, Eg, M) :: Hops, now_value :: TL, (Ig, Eg, Mac) :: Above :: OL, SL)) ->
    S = f_sign_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list Text K ->
    local_signature_inv N Text S N t.
Proof. (* left open by --admit *) Admitted.

(* f3 beaconFwd(@M, N, TD, (N, Ig, Eg, M) :: Hop :: Hops, TL, OL, S :: SL) :-
        signature(@N, (TD, ((N, Ig, Eg, M) :: Hop :: Hops, TL, OL, SL)), S) *)
Lemma local_f3 :
  forall (N : node) (TD : string) (Ig Eg : Z) (M : node) (Hop : node * Z * Z * node)
      (Hops : list (node * Z * Z * node)) (TL : list Z) (OL : list (Z * Z * mac_value))
      (SL : list signature_value) (S : signature_value) (t : time),
    Honest N ->
    signature N (TD, ((N, Ig, Eg, M) :: Hop :: Hops, TL, OL, SL)) S N t ->
    local_signature_inv N (TD, ((N, Ig, Eg, M) :: Hop :: Hops, TL, OL, SL)) S N t ->
    local_beaconFwd_inv M N TD ((N, Ig, Eg, M) :: Hop :: Hops) TL OL (S :: SL) N t.
Proof. (* left open by --admit *) Admitted.

(* u1 upPath(@N, TD, min<Length>, Hops, OL, TL) :- verifiedBeacon(@N, TD, _, Hops, TL, OL, _), Length := f_size(Hops) *)
Lemma local_u1 :
  forall (N : node) (TD : string) (_1 : Z) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (_2 : list signature_value) (Length : Z) (t : time),
    Honest N ->
    verifiedBeacon N TD _1 Hops TL OL _2 N t ->
    local_verifiedBeacon_inv N TD _1 Hops TL OL _2 N t ->
    Length = f_size Hops ->
    local_upPath_inv N TD Length Hops OL TL N t.
Proof. (* left open by --admit *) Admitted.

(* u2 pathUpload(@H, N, N, C, Hops, f_reverse(Up), Up, 0) :-
        upPath(@N, _, _, Hops, Up, _), f_first(Hops) == (H, _, _, _), f_last(Hops) == (C, _, _, _) *)
Lemma local_u2 :
  forall (N : node) (_1 : string) (_2 : Z) (Hops : list (node * Z * Z * node))
      (Up : list (Z * Z * mac_value)) (_3 : list Z) (H : node) (_4 _5 : Z) (_6 C : node)
      (_7 _8 : Z) (_9 : node) (Hops_Head : node * Z * Z * node)
      (Hops_Rest Hops_Front : list (node * Z * Z * node)) (Hops_Last : node * Z * Z * node)
      (t : time),
    Honest N ->
    upPath N _1 _2 Hops Up _3 N t ->
    local_upPath_inv N _1 _2 Hops Up _3 N t ->
    Hops = Hops_Head :: Hops_Rest ->
    Hops_Head = (H, _4, _5, _6) ->
    Hops = Hops_Front ++ [Hops_Last] ->
    Hops_Last = (C, _7, _8, _9) ->
    local_pathUpload_inv H N N C Hops (List.rev Up) Up 0 N t.
Proof. (* left open by --admit *) Admitted.

(* u3 pathUpload(@H, N, Source, C, Hops, Down, Up, Checked + 1) :-
        pathUpload(@N, M, Source, C, Hops, Down, Up, Checked),
        f_item(Up, Checked + 1) == (Ig, Eg, Mac), Above := f_item(Up, Checked + 2),
        customer(@N, M, Eg), provider(@N, H, Ig), privateKeys(@N, K), f_verifymac((Ig, Eg, [Above]), Mac, K) == 1 *)
Lemma local_u3 :
  forall (N M Source C : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (Checked Ig Eg : Z) (Mac : mac_value)
      (Above : Z * Z * mac_value) (H : node) (K : key)
      (Checked_Before : list (Z * Z * mac_value)) (Checked_Item : Z * Z * mac_value)
      (Checked_After Checked_Before2 : list (Z * Z * mac_value))
      (Checked_Item2 : Z * Z * mac_value) (Checked_After2 : list (Z * Z * mac_value)) (t : time),
    Honest N ->
    recv_pathUpload N M Source C Hops Down Up Checked t \/
    pathUpload N M Source C Hops Down Up Checked N t /\
    local_pathUpload_inv N M Source C Hops Down Up Checked N t ->
    customer N M Eg N t ->
    provider N H Ig N t ->
    privateKeys N K N t ->
    Up = Checked_Before ++ Checked_Item :: Checked_After ->
    (Checked + 1) = f_size Checked_Before + 1 ->
    Checked_Item = (Ig, Eg, Mac) ->
    Up = Checked_Before2 ++ Checked_Item2 :: Checked_After2 ->
    (Checked + 2) = f_size Checked_Before2 + 1 ->
    Above = Checked_Item2 ->
    verifymac_int_int_int_int_mac_list (Ig, Eg, [Above]) Mac K N t ->
    local_pathUpload_inv H N Source C Hops Down Up (Checked + 1) N t.
Proof. (* left open by --admit *) Admitted.

(* u4 registeredPath(@C, Source, Hops, Down, Up) :-
        pathUpload(@C, M, Source, C, Hops, Down, Up, Checked), Checked + 1 == f_size(Up), f_last(Up) == (0, Eg, Mac),
        customer(@C, M, Eg), privateKeys(@C, K), f_verifymac(f_coreField(Eg), Mac, K) == 1 *)
Lemma local_u4 :
  forall (C M Source : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (Checked Eg : Z) (Mac : mac_value) (K : key)
      (Up_Front : list (Z * Z * mac_value)) (Up_Last : Z * Z * mac_value) (t : time),
    Honest C ->
    recv_pathUpload C M Source C Hops Down Up Checked t \/
    pathUpload C M Source C Hops Down Up Checked C t /\
    local_pathUpload_inv C M Source C Hops Down Up Checked C t ->
    customer C M Eg C t ->
    privateKeys C K C t ->
    Checked + 1 = f_size Up ->
    Up = Up_Front ++ [Up_Last] ->
    Up_Last = (0, Eg, Mac) ->
    verifymac_int_int_int_int_mac_list (f_coreField Eg) Mac K C t ->
    local_registeredPath_inv C Source Hops Down Up C t.
Proof. (* left open by --admit *) Admitted.

(* Rule HONEST. These follow from the lemmas above, and stand after them so that no lemma uses its
   own conclusion. With --certified they are theorems. *)

Axiom local_mac_honest :
  forall (N : node) (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value) (I : node)
      (T : time),
    Honest I ->
    mac N Text Mac I T ->
    local_mac_inv N Text Mac I T.

Axiom local_signature_honest :
  forall (N : node)
      (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
      (Signature : signature_value) (I : node) (T : time),
    Honest I ->
    signature N Text Signature I T ->
    local_signature_inv N Text Signature I T.

Axiom local_verifyBeacon_honest :
  forall (N : node) (Domain : string) (Ig : Z)
      (Unchecked Beacon : list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)
      (I : node) (T : time),
    Honest I ->
    verifyBeacon N Domain Ig Unchecked Beacon I T ->
    local_verifyBeacon_inv N Domain Ig Unchecked Beacon I T.

Axiom local_verifiedBeacon_honest :
  forall (N : node) (Domain : string) (Ig : Z) (Hops : list (node * Z * Z * node))
      (Times : list Z) (OL : list (Z * Z * mac_value)) (Signatures : list signature_value)
      (I : node) (T : time),
    Honest I ->
    verifiedBeacon N Domain Ig Hops Times OL Signatures I T ->
    local_verifiedBeacon_inv N Domain Ig Hops Times OL Signatures I T.

Axiom local_upPath_honest :
  forall (Node : node) (Domain : string) (Length : Z) (Hops : list (node * Z * Z * node))
      (Fields : list (Z * Z * mac_value)) (Times : list Z) (i : node) (t : time),
    Honest i ->
    upPath Node Domain Length Hops Fields Times i t ->
    local_upPath_inv Node Domain Length Hops Fields Times i t.

Axiom local_registeredPath_honest :
  forall (Core Source : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (i : node) (t : time),
    Honest i ->
    registeredPath Core Source Hops Down Up i t ->
    local_registeredPath_inv Core Source Hops Down Up i t.

Axiom local_beaconIni_honest :
  forall (Receiver Sender : node) (Domain : string) (Hops : list (node * Z * Z * node))
      (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value)
      (i : node) (t : time),
    Honest i ->
    beaconIni Receiver Sender Domain Hops Times Fields Signatures i t ->
    local_beaconIni_inv Receiver Sender Domain Hops Times Fields Signatures i t.

Axiom local_beaconFwd_honest :
  forall (Receiver Sender : node) (Domain : string) (Hops : list (node * Z * Z * node))
      (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value)
      (i : node) (t : time),
    Honest i ->
    beaconFwd Receiver Sender Domain Hops Times Fields Signatures i t ->
    local_beaconFwd_inv Receiver Sender Domain Hops Times Fields Signatures i t.

Axiom local_pathUpload_honest :
  forall (Receiver Sender Source Core : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (Checked : Z) (i : node) (t : time),
    Honest i ->
    pathUpload Receiver Sender Source Core Hops Down Up Checked i t ->
    local_pathUpload_inv Receiver Sender Source Core Hops Down Up Checked i t.

Ltac sandlog_up_to_local_verifiedBeacon_honest sandlog_use :=
  sandlog_use (@local_mac_honest);
  sandlog_use (@local_signature_honest);
  sandlog_use (@local_verifyBeacon_honest);
  sandlog_use (@local_verifiedBeacon_honest).
Ltac sandlog_each_honest sandlog_use ::= sandlog_up_to_local_verifiedBeacon_honest sandlog_use.

(* Stage control: its invariants, then for each rule the premise of rule INV. *)

Definition control_mac_inv (Node : node) (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value)
    (i : node) (t : time) : Prop :=
  True.

Definition control_signature_inv (N : node)
    (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
    (S : signature_value) (I : node) (T : time) : Prop :=
  forall (TD : string) (Hops : list (node * Z * Z * node)) (_1 : list Z)
      (_2 : list (Z * Z * mac_value)) (SL : list signature_value),
    Text = (TD, (Hops, _1, _2, SL)) -> goodInfo T TD N (S :: SL) Hops.

Definition control_verifyBeacon_inv (N : node) (TD : string) (Ingress : Z)
    (Unchecked_2 Beacon : list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)
    (I : node) (T : time) : Prop :=
  forall (Unchecked : list (node * Z * Z * node)) (_1 : list Z)
      (_2 : list (Z * Z * mac_value)) (Pending : list signature_value)
      (Hops : list (node * Z * Z * node)) (_3 : list Z) (_4 : list (Z * Z * mac_value))
      (SL : list signature_value),
    Unchecked_2 = (Unchecked, _1, _2, Pending) ->
    Beacon = (Hops, _3, _4, SL) ->
    goodInfo T TD N Pending Unchecked ->
    goodInfo T TD N SL Hops.

Definition control_verifiedBeacon_inv (N : node) (TD : string) (Ingress : Z)
    (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value))
    (SL : list signature_value) (I : node) (T : time) : Prop :=
  goodInfo T TD N SL Hops.

Definition control_upPath_inv (Node : node) (Domain : string) (Length : Z)
    (Hops : list (node * Z * Z * node)) (Fields : list (Z * Z * mac_value)) (Times : list Z)
    (i : node) (t : time) : Prop :=
  True.

Definition control_registeredPath_inv (Core Source : node) (Hops : list (node * Z * Z * node))
    (Down Up : list (Z * Z * mac_value)) (i : node) (t : time) : Prop :=
  True.

Definition control_beaconIni_inv (M Sender : node) (TD : string) (Hops : list (node * Z * Z * node))
    (Times : list Z) (Fields : list (Z * Z * mac_value)) (SL : list signature_value)
    (N : node) (T : time) : Prop :=
  goodInfo T TD N SL Hops.

Definition control_beaconFwd_inv (M Sender : node) (TD : string) (Hops : list (node * Z * Z * node))
    (Times : list Z) (Fields : list (Z * Z * mac_value)) (SL : list signature_value)
    (N : node) (T : time) : Prop :=
  goodInfo T TD N SL Hops.

Definition control_pathUpload_inv (Receiver Sender Source Core : node)
    (Hops : list (node * Z * Z * node)) (Down Up : list (Z * Z * mac_value)) (Checked : Z)
    (i : node) (t : time) : Prop :=
  True.

#[local] Hint Unfold control_mac_inv control_signature_inv control_verifyBeacon_inv control_verifiedBeacon_inv control_upPath_inv control_registeredPath_inv control_beaconIni_inv control_beaconFwd_inv control_pathUpload_inv : sandlog.

(* c1 mac(@C, Text, Mac) :-
        coreTD(@C, C, _, _), customer(@C, _, Eg), privateKeys(@C, K), Text := f_coreField(Eg), Mac := f_mac(Text, K) *)
Lemma control_c1 :
  forall (C : node) (_1 _2 : string) (_3 : node) (Eg : Z) (K : key)
      (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value) (t : time),
    Honest C ->
    coreTD C C _1 _2 C t ->
    customer C _3 Eg C t ->
    privateKeys C K C t ->
    Text = f_coreField Eg ->
    Mac = f_mac_int_int_int_int_mac_list Text K ->
    control_mac_inv C Text Mac C t.
Proof. (* left open by --admit *) Admitted.

(* c2 signature(@C, Text, S) :-
        coreTD(@C, C, TD, _), customer(@C, M, Eg), mac(@C, (0, Eg, []), Mac), privateKeys(@C, K),
        Text := f_coreText(TD, (C, 0, Eg, M), f_now(), (0, Eg, Mac)), S := f_sign(Text, K) *)
Lemma control_c2 :
  forall (C : node) (TD _1 : string) (M : node) (Eg : Z) (Mac : mac_value) (K : key)
      (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
      (S : signature_value) (now_value : Z) (t : time),
    Honest C ->
    coreTD C C TD _1 C t ->
    customer C M Eg C t ->
    mac C (0, Eg, []) Mac C t ->
    control_mac_inv C (0, Eg, []) Mac C t ->
    privateKeys C K C t ->
    Text = f_coreText TD (C, 0, Eg, M) now_value (0, Eg, Mac) ->
    S = f_sign_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list Text K ->
    control_signature_inv C Text S C t.
Proof. (* left open by --admit *) Admitted.

(* c3 beaconIni(@M, C, TD, [(C, 0, Eg, M)], TL, OL, [S]) :- signature(@C, (TD, ([(C, 0, Eg, M)], TL, OL, [])), S) *)
Lemma control_c3 :
  forall (C : node) (TD : string) (Eg : Z) (M : node) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (S : signature_value) (t : time),
    Honest C ->
    signature C (TD, ([(C, 0, Eg, M)], TL, OL, [])) S C t ->
    control_signature_inv C (TD, ([(C, 0, Eg, M)], TL, OL, [])) S C t ->
    control_beaconIni_inv M C TD [(C, 0, Eg, M)] TL OL [S] C t.
Proof. (* left open by --admit *) Admitted.

(* v1 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), (Hops, TL, OL, SL)) :-
        beaconIni(@N, H, TD, Hops, TL, OL, SL), provider(@N, H, Ig),
        Hops == [(H, Hig, Heg, N)], OL == [(Hig, Heg, _)] *)
Lemma control_v1 :
  forall (N H : node) (TD : string) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (SL : list signature_value) (Ig Hig Heg : Z)
      (_1 : mac_value) (t : time),
    Honest N ->
    recv_beaconIni N H TD Hops TL OL SL t \/
    beaconIni N H TD Hops TL OL SL N t /\ control_beaconIni_inv N H TD Hops TL OL SL N t ->
    provider N H Ig N t ->
    Hops = [(H, Hig, Heg, N)] ->
    OL = [(Hig, Heg, _1)] ->
    control_verifyBeacon_inv N TD Ig (Hops, TL, OL, SL) (Hops, TL, OL, SL) N t.
Proof. (* left open by --admit *) Admitted.

(* v2 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), (Hops, TL, OL, SL)) :-
        beaconFwd(@N, H, TD, Hops, TL, OL, SL), provider(@N, H, Ig),
        f_first(Hops) == (H, Hig, Heg, N), f_first(OL) == (Hig, Heg, _) *)
Lemma control_v2 :
  forall (N H : node) (TD : string) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (SL : list signature_value) (Ig Hig Heg : Z)
      (_1 : mac_value) (Hops_Head : node * Z * Z * node)
      (Hops_Rest : list (node * Z * Z * node)) (OL_Head : Z * Z * mac_value)
      (OL_Rest : list (Z * Z * mac_value)) (t : time),
    Honest N ->
    recv_beaconFwd N H TD Hops TL OL SL t \/
    beaconFwd N H TD Hops TL OL SL N t /\ control_beaconFwd_inv N H TD Hops TL OL SL N t ->
    provider N H Ig N t ->
    Hops = Hops_Head :: Hops_Rest ->
    Hops_Head = (H, Hig, Heg, N) ->
    OL = OL_Head :: OL_Rest ->
    OL_Head = (Hig, Heg, _1) ->
    control_verifyBeacon_inv N TD Ig (Hops, TL, OL, SL) (Hops, TL, OL, SL) N t.
Proof. (* left open by --admit *) Admitted.

(* v3 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), Beacon) :-
        verifyBeacon(@N, TD, Ig, (Hop :: Hops, Time :: TL, Field :: OL, S :: SL), Beacon),
        Hop == (Signer, _, _, _), Signer != N, f_first(Hops) == (_, _, _, Signer), publicKeys(@N, Signer, K),
        f_verify((TD, (Hop :: Hops, Time :: TL, Field :: OL, SL)), S, K) == 1 *)
Lemma control_v3 :
  forall (N : node) (TD : string) (Ig : Z) (Hop : node * Z * Z * node)
      (Hops : list (node * Z * Z * node)) (Time : Z) (TL : list Z) (Field : Z * Z * mac_value)
      (OL : list (Z * Z * mac_value)) (S : signature_value) (SL : list signature_value)
      (Beacon : list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)
      (Signer : node) (_1 _2 : Z) (_3 _4 : node) (_5 _6 : Z) (K : key)
      (Hops_Head : node * Z * Z * node) (Hops_Rest : list (node * Z * Z * node)) (t : time),
    Honest N ->
    verifyBeacon N TD Ig (Hop :: Hops, Time :: TL, Field :: OL, S :: SL) Beacon N t ->
    control_verifyBeacon_inv N TD Ig (Hop :: Hops, Time :: TL, Field :: OL, S :: SL) Beacon N t ->
    publicKeys N Signer K N t ->
    Hop = (Signer, _1, _2, _3) ->
    Signer <> N ->
    Hops = Hops_Head :: Hops_Rest ->
    Hops_Head = (_4, _5, _6, Signer) ->
    verify_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list (TD, (Hop :: Hops, Time :: TL, Field :: OL, SL)) S K N t ->
    control_verifyBeacon_inv N TD Ig (Hops, TL, OL, SL) Beacon N t.
Proof. (* left open by --admit *) Admitted.

(* v4 verifiedBeacon(@N, TD, Ig, Hops, TL, OL, SL) :-
        verifyBeacon(@N, TD, Ig, ([(C, 0, Eg, M)], [Time], [Field], [S]), (Hops, TL, OL, SL)),
        coreTD(@N, C, TD, _), C != N, publicKeys(@N, C, K),
        f_verify(f_coreText(TD, (C, 0, Eg, M), Time, Field), S, K) == 1 *)
Lemma control_v4 :
  forall (N : node) (TD : string) (Ig : Z) (C : node) (Eg : Z) (M : node) (Time : Z)
      (Field : Z * Z * mac_value) (S : signature_value) (Hops : list (node * Z * Z * node))
      (TL : list Z) (OL : list (Z * Z * mac_value)) (SL : list signature_value) (_1 : string)
      (K : key) (t : time),
    Honest N ->
    verifyBeacon N TD Ig ([(C, 0, Eg, M)], [Time], [Field], [S]) (Hops, TL, OL, SL) N t ->
    control_verifyBeacon_inv N TD Ig ([(C, 0, Eg, M)], [Time], [Field], [S]) (Hops, TL, OL, SL) N t ->
    coreTD N C TD _1 N t ->
    publicKeys N C K N t ->
    C <> N ->
    verify_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list (f_coreText TD (C, 0, Eg, M) Time Field) S K N t ->
    control_verifiedBeacon_inv N TD Ig Hops TL OL SL N t.
Proof. (* left open by --admit *) Admitted.

(* f1 mac(@N, (Ig, Eg, [Above]), Mac) :-
        verifiedBeacon(@N, _, Ig, _, _, Above :: _, _), transit(@N, Ig, Eg), customer(@N, _, Eg),
        privateKeys(@N, K), Mac := f_mac((Ig, Eg, [Above]), K) *)
Lemma control_f1 :
  forall (N : node) (_1 : string) (Ig : Z) (_2 : list (node * Z * Z * node)) (_3 : list Z)
      (Above : Z * Z * mac_value) (_4 : list (Z * Z * mac_value)) (_5 : list signature_value)
      (Eg : Z) (_6 : node) (K : key) (Mac : mac_value) (t : time),
    Honest N ->
    verifiedBeacon N _1 Ig _2 _3 (Above :: _4) _5 N t ->
    control_verifiedBeacon_inv N _1 Ig _2 _3 (Above :: _4) _5 N t ->
    transit N Ig Eg N t ->
    customer N _6 Eg N t ->
    privateKeys N K N t ->
    Mac = f_mac_int_int_int_int_mac_list (Ig, Eg, [Above]) K ->
    control_mac_inv N (Ig, Eg, [Above]) Mac N t.
Proof. (* left open by --admit *) Admitted.

(* f2 signature(@N, Text, S) :-
        verifiedBeacon(@N, TD, Ig, Hops, TL, Above :: OL, SL), customer(@N, M, Eg), mac(@N, (Ig, Eg, [Above]), Mac),
        privateKeys(@N, K), Text := (TD, ((N, Ig, Eg, M) :: Hops, f_now() :: TL, (Ig, Eg, Mac) :: Above :: OL, SL)),
        S := f_sign(Text, K) *)
Lemma control_f2 :
  forall (N : node) (TD : string) (Ig : Z) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (Above : Z * Z * mac_value) (OL : list (Z * Z * mac_value)) (SL : list signature_value)
      (M : node) (Eg : Z) (Mac : mac_value) (K : key)
      (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
      (S : signature_value) (now_value : Z) (t : time),
    Honest N ->
    verifiedBeacon N TD Ig Hops TL (Above :: OL) SL N t ->
    control_verifiedBeacon_inv N TD Ig Hops TL (Above :: OL) SL N t ->
    customer N M Eg N t ->
    mac N (Ig, Eg, [Above]) Mac N t ->
    control_mac_inv N (Ig, Eg, [Above]) Mac N t ->
    privateKeys N K N t ->
    Text = (TD, ((N, Ig, Eg, M) :: Hops, now_value :: TL, (Ig, Eg, Mac) :: Above :: OL, SL)) ->
    S = f_sign_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list Text K ->
    control_signature_inv N Text S N t.
Proof. (* left open by --admit *) Admitted.

(* f3 beaconFwd(@M, N, TD, (N, Ig, Eg, M) :: Hop :: Hops, TL, OL, S :: SL) :-
        signature(@N, (TD, ((N, Ig, Eg, M) :: Hop :: Hops, TL, OL, SL)), S) *)
Lemma control_f3 :
  forall (N : node) (TD : string) (Ig Eg : Z) (M : node) (Hop : node * Z * Z * node)
      (Hops : list (node * Z * Z * node)) (TL : list Z) (OL : list (Z * Z * mac_value))
      (SL : list signature_value) (S : signature_value) (t : time),
    Honest N ->
    signature N (TD, ((N, Ig, Eg, M) :: Hop :: Hops, TL, OL, SL)) S N t ->
    control_signature_inv N (TD, ((N, Ig, Eg, M) :: Hop :: Hops, TL, OL, SL)) S N t ->
    control_beaconFwd_inv M N TD ((N, Ig, Eg, M) :: Hop :: Hops) TL OL (S :: SL) N t.
Proof. (* left open by --admit *) Admitted.

(* u1 upPath(@N, TD, min<Length>, Hops, OL, TL) :- verifiedBeacon(@N, TD, _, Hops, TL, OL, _), Length := f_size(Hops) *)
Lemma control_u1 :
  forall (N : node) (TD : string) (_1 : Z) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (_2 : list signature_value) (Length : Z) (t : time),
    Honest N ->
    verifiedBeacon N TD _1 Hops TL OL _2 N t ->
    control_verifiedBeacon_inv N TD _1 Hops TL OL _2 N t ->
    Length = f_size Hops ->
    control_upPath_inv N TD Length Hops OL TL N t.
Proof. (* left open by --admit *) Admitted.

(* u2 pathUpload(@H, N, N, C, Hops, f_reverse(Up), Up, 0) :-
        upPath(@N, _, _, Hops, Up, _), f_first(Hops) == (H, _, _, _), f_last(Hops) == (C, _, _, _) *)
Lemma control_u2 :
  forall (N : node) (_1 : string) (_2 : Z) (Hops : list (node * Z * Z * node))
      (Up : list (Z * Z * mac_value)) (_3 : list Z) (H : node) (_4 _5 : Z) (_6 C : node)
      (_7 _8 : Z) (_9 : node) (Hops_Head : node * Z * Z * node)
      (Hops_Rest Hops_Front : list (node * Z * Z * node)) (Hops_Last : node * Z * Z * node)
      (t : time),
    Honest N ->
    upPath N _1 _2 Hops Up _3 N t ->
    control_upPath_inv N _1 _2 Hops Up _3 N t ->
    Hops = Hops_Head :: Hops_Rest ->
    Hops_Head = (H, _4, _5, _6) ->
    Hops = Hops_Front ++ [Hops_Last] ->
    Hops_Last = (C, _7, _8, _9) ->
    control_pathUpload_inv H N N C Hops (List.rev Up) Up 0 N t.
Proof. (* left open by --admit *) Admitted.

(* u3 pathUpload(@H, N, Source, C, Hops, Down, Up, Checked + 1) :-
        pathUpload(@N, M, Source, C, Hops, Down, Up, Checked),
        f_item(Up, Checked + 1) == (Ig, Eg, Mac), Above := f_item(Up, Checked + 2),
        customer(@N, M, Eg), provider(@N, H, Ig), privateKeys(@N, K), f_verifymac((Ig, Eg, [Above]), Mac, K) == 1 *)
Lemma control_u3 :
  forall (N M Source C : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (Checked Ig Eg : Z) (Mac : mac_value)
      (Above : Z * Z * mac_value) (H : node) (K : key)
      (Checked_Before : list (Z * Z * mac_value)) (Checked_Item : Z * Z * mac_value)
      (Checked_After Checked_Before2 : list (Z * Z * mac_value))
      (Checked_Item2 : Z * Z * mac_value) (Checked_After2 : list (Z * Z * mac_value)) (t : time),
    Honest N ->
    recv_pathUpload N M Source C Hops Down Up Checked t \/
    pathUpload N M Source C Hops Down Up Checked N t /\
    control_pathUpload_inv N M Source C Hops Down Up Checked N t ->
    customer N M Eg N t ->
    provider N H Ig N t ->
    privateKeys N K N t ->
    Up = Checked_Before ++ Checked_Item :: Checked_After ->
    (Checked + 1) = f_size Checked_Before + 1 ->
    Checked_Item = (Ig, Eg, Mac) ->
    Up = Checked_Before2 ++ Checked_Item2 :: Checked_After2 ->
    (Checked + 2) = f_size Checked_Before2 + 1 ->
    Above = Checked_Item2 ->
    verifymac_int_int_int_int_mac_list (Ig, Eg, [Above]) Mac K N t ->
    control_pathUpload_inv H N Source C Hops Down Up (Checked + 1) N t.
Proof. (* left open by --admit *) Admitted.

(* u4 registeredPath(@C, Source, Hops, Down, Up) :-
        pathUpload(@C, M, Source, C, Hops, Down, Up, Checked), Checked + 1 == f_size(Up), f_last(Up) == (0, Eg, Mac),
        customer(@C, M, Eg), privateKeys(@C, K), f_verifymac(f_coreField(Eg), Mac, K) == 1 *)
Lemma control_u4 :
  forall (C M Source : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (Checked Eg : Z) (Mac : mac_value) (K : key)
      (Up_Front : list (Z * Z * mac_value)) (Up_Last : Z * Z * mac_value) (t : time),
    Honest C ->
    recv_pathUpload C M Source C Hops Down Up Checked t \/
    pathUpload C M Source C Hops Down Up Checked C t /\
    control_pathUpload_inv C M Source C Hops Down Up Checked C t ->
    customer C M Eg C t ->
    privateKeys C K C t ->
    Checked + 1 = f_size Up ->
    Up = Up_Front ++ [Up_Last] ->
    Up_Last = (0, Eg, Mac) ->
    verifymac_int_int_int_int_mac_list (f_coreField Eg) Mac K C t ->
    control_registeredPath_inv C Source Hops Down Up C t.
Proof. (* left open by --admit *) Admitted.

(* Rule HONEST. These follow from the lemmas above, and stand after them so that no lemma uses its
   own conclusion. With --certified they are theorems. *)

Axiom control_mac_honest :
  forall (Node : node) (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value)
      (i : node) (t : time),
    Honest i ->
    mac Node Text Mac i t ->
    control_mac_inv Node Text Mac i t.

Axiom control_signature_honest :
  forall (N : node)
      (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
      (S : signature_value) (I : node) (T : time),
    Honest I ->
    signature N Text S I T ->
    control_signature_inv N Text S I T.

Axiom control_verifyBeacon_honest :
  forall (N : node) (TD : string) (Ingress : Z)
      (Unchecked_2 Beacon : list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)
      (I : node) (T : time),
    Honest I ->
    verifyBeacon N TD Ingress Unchecked_2 Beacon I T ->
    control_verifyBeacon_inv N TD Ingress Unchecked_2 Beacon I T.

Axiom control_verifiedBeacon_honest :
  forall (N : node) (TD : string) (Ingress : Z) (Hops : list (node * Z * Z * node))
      (Times : list Z) (Fields : list (Z * Z * mac_value)) (SL : list signature_value)
      (I : node) (T : time),
    Honest I ->
    verifiedBeacon N TD Ingress Hops Times Fields SL I T ->
    control_verifiedBeacon_inv N TD Ingress Hops Times Fields SL I T.

Axiom control_upPath_honest :
  forall (Node : node) (Domain : string) (Length : Z) (Hops : list (node * Z * Z * node))
      (Fields : list (Z * Z * mac_value)) (Times : list Z) (i : node) (t : time),
    Honest i ->
    upPath Node Domain Length Hops Fields Times i t ->
    control_upPath_inv Node Domain Length Hops Fields Times i t.

Axiom control_registeredPath_honest :
  forall (Core Source : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (i : node) (t : time),
    Honest i ->
    registeredPath Core Source Hops Down Up i t ->
    control_registeredPath_inv Core Source Hops Down Up i t.

Axiom control_beaconIni_honest :
  forall (M Sender : node) (TD : string) (Hops : list (node * Z * Z * node))
      (Times : list Z) (Fields : list (Z * Z * mac_value)) (SL : list signature_value)
      (N : node) (T : time),
    Honest N ->
    beaconIni M Sender TD Hops Times Fields SL N T ->
    control_beaconIni_inv M Sender TD Hops Times Fields SL N T.

Axiom control_beaconFwd_honest :
  forall (M Sender : node) (TD : string) (Hops : list (node * Z * Z * node))
      (Times : list Z) (Fields : list (Z * Z * mac_value)) (SL : list signature_value)
      (N : node) (T : time),
    Honest N ->
    beaconFwd M Sender TD Hops Times Fields SL N T ->
    control_beaconFwd_inv M Sender TD Hops Times Fields SL N T.

Axiom control_pathUpload_honest :
  forall (Receiver Sender Source Core : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (Checked : Z) (i : node) (t : time),
    Honest i ->
    pathUpload Receiver Sender Source Core Hops Down Up Checked i t ->
    control_pathUpload_inv Receiver Sender Source Core Hops Down Up Checked i t.

Ltac sandlog_up_to_control_beaconFwd_honest sandlog_use :=
  sandlog_up_to_local_verifiedBeacon_honest sandlog_use;
  sandlog_use (@control_signature_honest);
  sandlog_use (@control_verifyBeacon_honest);
  sandlog_use (@control_verifiedBeacon_honest);
  sandlog_use (@control_beaconIni_honest);
  sandlog_use (@control_beaconFwd_honest).
Ltac sandlog_each_honest sandlog_use ::= sandlog_up_to_control_beaconFwd_honest sandlog_use.

(* Stage data: its invariants, then for each rule the premise of rule INV. *)

Definition data_mac_inv (Node : node) (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value)
    (i : node) (t : time) : Prop :=
  True.

Definition data_signature_inv (Node : node)
    (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
    (Signature : signature_value) (i : node) (t : time) : Prop :=
  True.

Definition data_verifyBeacon_inv (Node : node) (Domain : string) (Ingress : Z)
    (Unchecked Beacon : list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)
    (i : node) (t : time) : Prop :=
  True.

Definition data_verifiedBeacon_inv (Node : node) (Domain : string) (Ingress : Z)
    (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value))
    (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  True.

Definition data_upPath_inv (Node : node) (Domain : string) (Length : Z)
    (Hops : list (node * Z * Z * node)) (Fields : list (Z * Z * mac_value)) (Times : list Z)
    (i : node) (t : time) : Prop :=
  True.

Definition data_registeredPath_inv (C Source : node) (Hops : list (node * Z * Z * node))
    (Down Up : list (Z * Z * mac_value)) (I : node) (T : time) : Prop :=
  goodFwdPath T C Up (f_size Up).

Definition data_beaconIni_inv (Receiver Sender : node) (Domain : string)
    (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value))
    (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  True.

Definition data_beaconFwd_inv (Receiver Sender : node) (Domain : string)
    (Hops : list (node * Z * Z * node)) (Times : list Z) (Fields : list (Z * Z * mac_value))
    (Signatures : list signature_value) (i : node) (t : time) : Prop :=
  True.

Definition data_pathUpload_inv (M Sender Source Core : node) (Hops : list (node * Z * Z * node))
    (Down Up : list (Z * Z * mac_value)) (Pt : Z) (N : node) (T : time) : Prop :=
  goodFwdPath T N Up Pt.

#[local] Hint Unfold data_mac_inv data_signature_inv data_verifyBeacon_inv data_verifiedBeacon_inv data_upPath_inv data_registeredPath_inv data_beaconIni_inv data_beaconFwd_inv data_pathUpload_inv : sandlog.

(* c1 mac(@C, Text, Mac) :-
        coreTD(@C, C, _, _), customer(@C, _, Eg), privateKeys(@C, K), Text := f_coreField(Eg), Mac := f_mac(Text, K) *)
Lemma data_c1 :
  forall (C : node) (_1 _2 : string) (_3 : node) (Eg : Z) (K : key)
      (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value) (t : time),
    Honest C ->
    coreTD C C _1 _2 C t ->
    customer C _3 Eg C t ->
    privateKeys C K C t ->
    Text = f_coreField Eg ->
    Mac = f_mac_int_int_int_int_mac_list Text K ->
    data_mac_inv C Text Mac C t.
Proof. (* left open by --admit *) Admitted.

(* c2 signature(@C, Text, S) :-
        coreTD(@C, C, TD, _), customer(@C, M, Eg), mac(@C, (0, Eg, []), Mac), privateKeys(@C, K),
        Text := f_coreText(TD, (C, 0, Eg, M), f_now(), (0, Eg, Mac)), S := f_sign(Text, K) *)
Lemma data_c2 :
  forall (C : node) (TD _1 : string) (M : node) (Eg : Z) (Mac : mac_value) (K : key)
      (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
      (S : signature_value) (now_value : Z) (t : time),
    Honest C ->
    coreTD C C TD _1 C t ->
    customer C M Eg C t ->
    mac C (0, Eg, []) Mac C t ->
    data_mac_inv C (0, Eg, []) Mac C t ->
    privateKeys C K C t ->
    Text = f_coreText TD (C, 0, Eg, M) now_value (0, Eg, Mac) ->
    S = f_sign_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list Text K ->
    data_signature_inv C Text S C t.
Proof. (* left open by --admit *) Admitted.

(* c3 beaconIni(@M, C, TD, [(C, 0, Eg, M)], TL, OL, [S]) :- signature(@C, (TD, ([(C, 0, Eg, M)], TL, OL, [])), S) *)
Lemma data_c3 :
  forall (C : node) (TD : string) (Eg : Z) (M : node) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (S : signature_value) (t : time),
    Honest C ->
    signature C (TD, ([(C, 0, Eg, M)], TL, OL, [])) S C t ->
    data_signature_inv C (TD, ([(C, 0, Eg, M)], TL, OL, [])) S C t ->
    data_beaconIni_inv M C TD [(C, 0, Eg, M)] TL OL [S] C t.
Proof. (* left open by --admit *) Admitted.

(* v1 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), (Hops, TL, OL, SL)) :-
        beaconIni(@N, H, TD, Hops, TL, OL, SL), provider(@N, H, Ig),
        Hops == [(H, Hig, Heg, N)], OL == [(Hig, Heg, _)] *)
Lemma data_v1 :
  forall (N H : node) (TD : string) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (SL : list signature_value) (Ig Hig Heg : Z)
      (_1 : mac_value) (t : time),
    Honest N ->
    recv_beaconIni N H TD Hops TL OL SL t \/
    beaconIni N H TD Hops TL OL SL N t /\ data_beaconIni_inv N H TD Hops TL OL SL N t ->
    provider N H Ig N t ->
    Hops = [(H, Hig, Heg, N)] ->
    OL = [(Hig, Heg, _1)] ->
    data_verifyBeacon_inv N TD Ig (Hops, TL, OL, SL) (Hops, TL, OL, SL) N t.
Proof. (* left open by --admit *) Admitted.

(* v2 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), (Hops, TL, OL, SL)) :-
        beaconFwd(@N, H, TD, Hops, TL, OL, SL), provider(@N, H, Ig),
        f_first(Hops) == (H, Hig, Heg, N), f_first(OL) == (Hig, Heg, _) *)
Lemma data_v2 :
  forall (N H : node) (TD : string) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (SL : list signature_value) (Ig Hig Heg : Z)
      (_1 : mac_value) (Hops_Head : node * Z * Z * node)
      (Hops_Rest : list (node * Z * Z * node)) (OL_Head : Z * Z * mac_value)
      (OL_Rest : list (Z * Z * mac_value)) (t : time),
    Honest N ->
    recv_beaconFwd N H TD Hops TL OL SL t \/
    beaconFwd N H TD Hops TL OL SL N t /\ data_beaconFwd_inv N H TD Hops TL OL SL N t ->
    provider N H Ig N t ->
    Hops = Hops_Head :: Hops_Rest ->
    Hops_Head = (H, Hig, Heg, N) ->
    OL = OL_Head :: OL_Rest ->
    OL_Head = (Hig, Heg, _1) ->
    data_verifyBeacon_inv N TD Ig (Hops, TL, OL, SL) (Hops, TL, OL, SL) N t.
Proof. (* left open by --admit *) Admitted.

(* v3 verifyBeacon(@N, TD, Ig, (Hops, TL, OL, SL), Beacon) :-
        verifyBeacon(@N, TD, Ig, (Hop :: Hops, Time :: TL, Field :: OL, S :: SL), Beacon),
        Hop == (Signer, _, _, _), Signer != N, f_first(Hops) == (_, _, _, Signer), publicKeys(@N, Signer, K),
        f_verify((TD, (Hop :: Hops, Time :: TL, Field :: OL, SL)), S, K) == 1 *)
Lemma data_v3 :
  forall (N : node) (TD : string) (Ig : Z) (Hop : node * Z * Z * node)
      (Hops : list (node * Z * Z * node)) (Time : Z) (TL : list Z) (Field : Z * Z * mac_value)
      (OL : list (Z * Z * mac_value)) (S : signature_value) (SL : list signature_value)
      (Beacon : list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)
      (Signer : node) (_1 _2 : Z) (_3 _4 : node) (_5 _6 : Z) (K : key)
      (Hops_Head : node * Z * Z * node) (Hops_Rest : list (node * Z * Z * node)) (t : time),
    Honest N ->
    verifyBeacon N TD Ig (Hop :: Hops, Time :: TL, Field :: OL, S :: SL) Beacon N t ->
    data_verifyBeacon_inv N TD Ig (Hop :: Hops, Time :: TL, Field :: OL, S :: SL) Beacon N t ->
    publicKeys N Signer K N t ->
    Hop = (Signer, _1, _2, _3) ->
    Signer <> N ->
    Hops = Hops_Head :: Hops_Rest ->
    Hops_Head = (_4, _5, _6, Signer) ->
    verify_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list (TD, (Hop :: Hops, Time :: TL, Field :: OL, SL)) S K N t ->
    data_verifyBeacon_inv N TD Ig (Hops, TL, OL, SL) Beacon N t.
Proof. (* left open by --admit *) Admitted.

(* v4 verifiedBeacon(@N, TD, Ig, Hops, TL, OL, SL) :-
        verifyBeacon(@N, TD, Ig, ([(C, 0, Eg, M)], [Time], [Field], [S]), (Hops, TL, OL, SL)),
        coreTD(@N, C, TD, _), C != N, publicKeys(@N, C, K),
        f_verify(f_coreText(TD, (C, 0, Eg, M), Time, Field), S, K) == 1 *)
Lemma data_v4 :
  forall (N : node) (TD : string) (Ig : Z) (C : node) (Eg : Z) (M : node) (Time : Z)
      (Field : Z * Z * mac_value) (S : signature_value) (Hops : list (node * Z * Z * node))
      (TL : list Z) (OL : list (Z * Z * mac_value)) (SL : list signature_value) (_1 : string)
      (K : key) (t : time),
    Honest N ->
    verifyBeacon N TD Ig ([(C, 0, Eg, M)], [Time], [Field], [S]) (Hops, TL, OL, SL) N t ->
    data_verifyBeacon_inv N TD Ig ([(C, 0, Eg, M)], [Time], [Field], [S]) (Hops, TL, OL, SL) N t ->
    coreTD N C TD _1 N t ->
    publicKeys N C K N t ->
    C <> N ->
    verify_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list (f_coreText TD (C, 0, Eg, M) Time Field) S K N t ->
    data_verifiedBeacon_inv N TD Ig Hops TL OL SL N t.
Proof. (* left open by --admit *) Admitted.

(* f1 mac(@N, (Ig, Eg, [Above]), Mac) :-
        verifiedBeacon(@N, _, Ig, _, _, Above :: _, _), transit(@N, Ig, Eg), customer(@N, _, Eg),
        privateKeys(@N, K), Mac := f_mac((Ig, Eg, [Above]), K) *)
Lemma data_f1 :
  forall (N : node) (_1 : string) (Ig : Z) (_2 : list (node * Z * Z * node)) (_3 : list Z)
      (Above : Z * Z * mac_value) (_4 : list (Z * Z * mac_value)) (_5 : list signature_value)
      (Eg : Z) (_6 : node) (K : key) (Mac : mac_value) (t : time),
    Honest N ->
    verifiedBeacon N _1 Ig _2 _3 (Above :: _4) _5 N t ->
    data_verifiedBeacon_inv N _1 Ig _2 _3 (Above :: _4) _5 N t ->
    transit N Ig Eg N t ->
    customer N _6 Eg N t ->
    privateKeys N K N t ->
    Mac = f_mac_int_int_int_int_mac_list (Ig, Eg, [Above]) K ->
    data_mac_inv N (Ig, Eg, [Above]) Mac N t.
Proof. (* left open by --admit *) Admitted.

(* f2 signature(@N, Text, S) :-
        verifiedBeacon(@N, TD, Ig, Hops, TL, Above :: OL, SL), customer(@N, M, Eg), mac(@N, (Ig, Eg, [Above]), Mac),
        privateKeys(@N, K), Text := (TD, ((N, Ig, Eg, M) :: Hops, f_now() :: TL, (Ig, Eg, Mac) :: Above :: OL, SL)),
        S := f_sign(Text, K) *)
Lemma data_f2 :
  forall (N : node) (TD : string) (Ig : Z) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (Above : Z * Z * mac_value) (OL : list (Z * Z * mac_value)) (SL : list signature_value)
      (M : node) (Eg : Z) (Mac : mac_value) (K : key)
      (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
      (S : signature_value) (now_value : Z) (t : time),
    Honest N ->
    verifiedBeacon N TD Ig Hops TL (Above :: OL) SL N t ->
    data_verifiedBeacon_inv N TD Ig Hops TL (Above :: OL) SL N t ->
    customer N M Eg N t ->
    mac N (Ig, Eg, [Above]) Mac N t ->
    data_mac_inv N (Ig, Eg, [Above]) Mac N t ->
    privateKeys N K N t ->
    Text = (TD, ((N, Ig, Eg, M) :: Hops, now_value :: TL, (Ig, Eg, Mac) :: Above :: OL, SL)) ->
    S = f_sign_string_node_int_int_node_list_int_list_int_int_mac_list_sig_list Text K ->
    data_signature_inv N Text S N t.
Proof. (* left open by --admit *) Admitted.

(* f3 beaconFwd(@M, N, TD, (N, Ig, Eg, M) :: Hop :: Hops, TL, OL, S :: SL) :-
        signature(@N, (TD, ((N, Ig, Eg, M) :: Hop :: Hops, TL, OL, SL)), S) *)
Lemma data_f3 :
  forall (N : node) (TD : string) (Ig Eg : Z) (M : node) (Hop : node * Z * Z * node)
      (Hops : list (node * Z * Z * node)) (TL : list Z) (OL : list (Z * Z * mac_value))
      (SL : list signature_value) (S : signature_value) (t : time),
    Honest N ->
    signature N (TD, ((N, Ig, Eg, M) :: Hop :: Hops, TL, OL, SL)) S N t ->
    data_signature_inv N (TD, ((N, Ig, Eg, M) :: Hop :: Hops, TL, OL, SL)) S N t ->
    data_beaconFwd_inv M N TD ((N, Ig, Eg, M) :: Hop :: Hops) TL OL (S :: SL) N t.
Proof. (* left open by --admit *) Admitted.

(* u1 upPath(@N, TD, min<Length>, Hops, OL, TL) :- verifiedBeacon(@N, TD, _, Hops, TL, OL, _), Length := f_size(Hops) *)
Lemma data_u1 :
  forall (N : node) (TD : string) (_1 : Z) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (_2 : list signature_value) (Length : Z) (t : time),
    Honest N ->
    verifiedBeacon N TD _1 Hops TL OL _2 N t ->
    data_verifiedBeacon_inv N TD _1 Hops TL OL _2 N t ->
    Length = f_size Hops ->
    data_upPath_inv N TD Length Hops OL TL N t.
Proof. (* left open by --admit *) Admitted.

(* u2 pathUpload(@H, N, N, C, Hops, f_reverse(Up), Up, 0) :-
        upPath(@N, _, _, Hops, Up, _), f_first(Hops) == (H, _, _, _), f_last(Hops) == (C, _, _, _) *)
Lemma data_u2 :
  forall (N : node) (_1 : string) (_2 : Z) (Hops : list (node * Z * Z * node))
      (Up : list (Z * Z * mac_value)) (_3 : list Z) (H : node) (_4 _5 : Z) (_6 C : node)
      (_7 _8 : Z) (_9 : node) (Hops_Head : node * Z * Z * node)
      (Hops_Rest Hops_Front : list (node * Z * Z * node)) (Hops_Last : node * Z * Z * node)
      (t : time),
    Honest N ->
    upPath N _1 _2 Hops Up _3 N t ->
    data_upPath_inv N _1 _2 Hops Up _3 N t ->
    Hops = Hops_Head :: Hops_Rest ->
    Hops_Head = (H, _4, _5, _6) ->
    Hops = Hops_Front ++ [Hops_Last] ->
    Hops_Last = (C, _7, _8, _9) ->
    data_pathUpload_inv H N N C Hops (List.rev Up) Up 0 N t.
Proof. (* left open by --admit *) Admitted.

(* u3 pathUpload(@H, N, Source, C, Hops, Down, Up, Checked + 1) :-
        pathUpload(@N, M, Source, C, Hops, Down, Up, Checked),
        f_item(Up, Checked + 1) == (Ig, Eg, Mac), Above := f_item(Up, Checked + 2),
        customer(@N, M, Eg), provider(@N, H, Ig), privateKeys(@N, K), f_verifymac((Ig, Eg, [Above]), Mac, K) == 1 *)
Lemma data_u3 :
  forall (N M Source C : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (Checked Ig Eg : Z) (Mac : mac_value)
      (Above : Z * Z * mac_value) (H : node) (K : key)
      (Checked_Before : list (Z * Z * mac_value)) (Checked_Item : Z * Z * mac_value)
      (Checked_After Checked_Before2 : list (Z * Z * mac_value))
      (Checked_Item2 : Z * Z * mac_value) (Checked_After2 : list (Z * Z * mac_value)) (t : time),
    Honest N ->
    recv_pathUpload N M Source C Hops Down Up Checked t \/
    pathUpload N M Source C Hops Down Up Checked N t /\
    data_pathUpload_inv N M Source C Hops Down Up Checked N t ->
    customer N M Eg N t ->
    provider N H Ig N t ->
    privateKeys N K N t ->
    Up = Checked_Before ++ Checked_Item :: Checked_After ->
    (Checked + 1) = f_size Checked_Before + 1 ->
    Checked_Item = (Ig, Eg, Mac) ->
    Up = Checked_Before2 ++ Checked_Item2 :: Checked_After2 ->
    (Checked + 2) = f_size Checked_Before2 + 1 ->
    Above = Checked_Item2 ->
    verifymac_int_int_int_int_mac_list (Ig, Eg, [Above]) Mac K N t ->
    data_pathUpload_inv H N Source C Hops Down Up (Checked + 1) N t.
Proof. (* left open by --admit *) Admitted.

(* u4 registeredPath(@C, Source, Hops, Down, Up) :-
        pathUpload(@C, M, Source, C, Hops, Down, Up, Checked), Checked + 1 == f_size(Up), f_last(Up) == (0, Eg, Mac),
        customer(@C, M, Eg), privateKeys(@C, K), f_verifymac(f_coreField(Eg), Mac, K) == 1 *)
Lemma data_u4 :
  forall (C M Source : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (Checked Eg : Z) (Mac : mac_value) (K : key)
      (Up_Front : list (Z * Z * mac_value)) (Up_Last : Z * Z * mac_value) (t : time),
    Honest C ->
    recv_pathUpload C M Source C Hops Down Up Checked t \/
    pathUpload C M Source C Hops Down Up Checked C t /\
    data_pathUpload_inv C M Source C Hops Down Up Checked C t ->
    customer C M Eg C t ->
    privateKeys C K C t ->
    Checked + 1 = f_size Up ->
    Up = Up_Front ++ [Up_Last] ->
    Up_Last = (0, Eg, Mac) ->
    verifymac_int_int_int_int_mac_list (f_coreField Eg) Mac K C t ->
    data_registeredPath_inv C Source Hops Down Up C t.
Proof. (* left open by --admit *) Admitted.

(* Rule HONEST. These follow from the lemmas above, and stand after them so that no lemma uses its
   own conclusion. With --certified they are theorems. *)

Axiom data_mac_honest :
  forall (Node : node) (Text : Z * Z * list (Z * Z * mac_value)) (Mac : mac_value)
      (i : node) (t : time),
    Honest i ->
    mac Node Text Mac i t ->
    data_mac_inv Node Text Mac i t.

Axiom data_signature_honest :
  forall (Node : node)
      (Text : string * (list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value))
      (Signature : signature_value) (i : node) (t : time),
    Honest i ->
    signature Node Text Signature i t ->
    data_signature_inv Node Text Signature i t.

Axiom data_verifyBeacon_honest :
  forall (Node : node) (Domain : string) (Ingress : Z)
      (Unchecked Beacon : list (node * Z * Z * node) * list Z * list (Z * Z * mac_value) * list signature_value)
      (i : node) (t : time),
    Honest i ->
    verifyBeacon Node Domain Ingress Unchecked Beacon i t ->
    data_verifyBeacon_inv Node Domain Ingress Unchecked Beacon i t.

Axiom data_verifiedBeacon_honest :
  forall (Node : node) (Domain : string) (Ingress : Z) (Hops : list (node * Z * Z * node))
      (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value)
      (i : node) (t : time),
    Honest i ->
    verifiedBeacon Node Domain Ingress Hops Times Fields Signatures i t ->
    data_verifiedBeacon_inv Node Domain Ingress Hops Times Fields Signatures i t.

Axiom data_upPath_honest :
  forall (Node : node) (Domain : string) (Length : Z) (Hops : list (node * Z * Z * node))
      (Fields : list (Z * Z * mac_value)) (Times : list Z) (i : node) (t : time),
    Honest i ->
    upPath Node Domain Length Hops Fields Times i t ->
    data_upPath_inv Node Domain Length Hops Fields Times i t.

Axiom data_registeredPath_honest :
  forall (C Source : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (I : node) (T : time),
    Honest I ->
    registeredPath C Source Hops Down Up I T ->
    data_registeredPath_inv C Source Hops Down Up I T.

Axiom data_beaconIni_honest :
  forall (Receiver Sender : node) (Domain : string) (Hops : list (node * Z * Z * node))
      (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value)
      (i : node) (t : time),
    Honest i ->
    beaconIni Receiver Sender Domain Hops Times Fields Signatures i t ->
    data_beaconIni_inv Receiver Sender Domain Hops Times Fields Signatures i t.

Axiom data_beaconFwd_honest :
  forall (Receiver Sender : node) (Domain : string) (Hops : list (node * Z * Z * node))
      (Times : list Z) (Fields : list (Z * Z * mac_value)) (Signatures : list signature_value)
      (i : node) (t : time),
    Honest i ->
    beaconFwd Receiver Sender Domain Hops Times Fields Signatures i t ->
    data_beaconFwd_inv Receiver Sender Domain Hops Times Fields Signatures i t.

Axiom data_pathUpload_honest :
  forall (M Sender Source Core : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (Pt : Z) (N : node) (T : time),
    Honest N ->
    pathUpload M Sender Source Core Hops Down Up Pt N T ->
    data_pathUpload_inv M Sender Source Core Hops Down Up Pt N T.

Ltac sandlog_up_to_data_pathUpload_honest sandlog_use :=
  sandlog_up_to_control_beaconFwd_honest sandlog_use;
  sandlog_use (@data_registeredPath_honest);
  sandlog_use (@data_pathUpload_honest).
Ltac sandlog_each_honest sandlog_use ::= sandlog_up_to_data_pathUpload_honest sandlog_use.

(* theorem route_authenticity: forall N M TD Hops TL OL SL T,
     honest(N) /\ (beaconIni(@M, N, TD, Hops, TL, OL, SL)@(N, T) \/ beaconFwd(@M, N, TD, Hops, TL, OL, SL)@(N, T))
     -> goodInfo(T, TD, N, SL, Hops) *)
Theorem route_authenticity :
  forall (N M : node) (TD : string) (Hops : list (node * Z * Z * node)) (TL : list Z)
      (OL : list (Z * Z * mac_value)) (SL : list signature_value) (T : time),
    Honest N /\ (beaconIni M N TD Hops TL OL SL N T \/ beaconFwd M N TD Hops TL OL SL N T) ->
    goodInfo T TD N SL Hops.
Proof. (* left open by --admit *) Admitted.

Ltac sandlog_up_to_route_authenticity sandlog_use :=
  sandlog_up_to_A_mac sandlog_use;
  sandlog_use (@route_authenticity).
Ltac sandlog_each_claim sandlog_use ::= sandlog_up_to_route_authenticity sandlog_use.

(* theorem data_path_authenticity: forall N M Source C Hops Down Up Pt T,
     honest(N) /\ (pathUpload(@M, N, Source, C, Hops, Down, Up, Pt)@(N, T)
                   \/ (registeredPath(@N, Source, Hops, Down, Up)@T /\ Pt = f_size(Up)))
     -> goodFwdPath(T, N, Up, Pt) *)
Theorem data_path_authenticity :
  forall (N M Source C : node) (Hops : list (node * Z * Z * node))
      (Down Up : list (Z * Z * mac_value)) (Pt : Z) (T : time),
    Honest N /\
    (pathUpload M N Source C Hops Down Up Pt N T \/
     registeredPath N Source Hops Down Up N T /\ Pt = f_size Up) ->
    goodFwdPath T N Up Pt.
Proof. (* left open by --admit *) Admitted.

Ltac sandlog_up_to_data_path_authenticity sandlog_use :=
  sandlog_up_to_route_authenticity sandlog_use;
  sandlog_use (@data_path_authenticity).
Ltac sandlog_each_claim sandlog_use ::= sandlog_up_to_data_path_authenticity sandlog_use.

