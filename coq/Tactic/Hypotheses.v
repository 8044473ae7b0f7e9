(* The tactic [sandlog]: taking hypotheses apart. Nothing here searches, branches or loses information.

   The premises of the goal serve as a work list: [assume] pushes a fact onto it, and [take_in] empties it. *)

From Vcgen Require Export Tactic.Laws.

Module SandlogContext.
  Import SandlogLaws.

  Ltac head_of term := lazymatch term with ?f _ => head_of f | _ => term end.
  Ltac is_ground term := tryif has_evar term then fail else idtac.
  Ltac is_proposition P := lazymatch type of P with Prop => idtac end.
  Ltac is_constructed term := lazymatch term with ?f _ => is_constructed f | _ => is_constructor term end.
  Ltac is_inductive P := let head := head_of P in sandlog_is_inductive head.
  Ltac is_row P := let head := head_of P in sandlog_is_row head.
  Ltac is_variant term := let A := type of term in sandlog_is_variant A.
  Ltac is_known P := lazymatch goal with _ : P |- _ => idtac end.
  Ltac mentions term part := lazymatch term with context [part] => idtac end.
  Ltac rigid_unify a b := unify a b with sandlog_rigid.

  Ltac assume proof := let H := fresh "H" in pose proof proof as H; revert H.
  Ltac untried P := tryif is_known (tried P) then fail else pose proof (Tried P).

  (* Tells the applications of a trace atom, of a definition, and of anything else apart. A row is defined only in a
     certified file, and must look the same in both kinds. *)
  Ltac by_kind P on_atom on_definition otherwise :=
    let body := match P with _ => eval red in P | _ => constr:(I) end in
    lazymatch body with
    | I => otherwise P
    | ever _ _ => on_atom P
    | _ => tryif is_row P then otherwise P else on_definition body
    end.

  Ltac is_atom P := lazymatch eval red in P with ever _ _ => idtac end.

  Ltac is_comparison P :=
    lazymatch P with
    | _ <= _ => idtac | _ < _ => idtac | _ >= _ => idtac | _ > _ => idtac
    | @eq Z _ _ => idtac
    | ~ ?Q => is_comparison Q
    end.

  (* The shapes that a substitution can make simpler. *)
  Ltac is_reducible P :=
    lazymatch P with
    | _ = _ => idtac
    | In _ _ => idtac
    | waiting (_ = _) _ => idtac
    | waiting (In _ _) _ => idtac
    | rule ?Q => first [mentions Q (@eq) | mentions Q (@app)]
    end.

  Ltac may_compute P :=
    lazymatch P with
    | tried _ => fail | new _ => fail
    | context [match _ with _ => _ end] => idtac
    | _ => sandlog_has_recursion P
    end.

  Ltac replace_variable x value :=
    is_var x; (tryif mentions value x then fail else idtac);
    let H := fresh "H" in
    intro H;
    repeat match goal with
    | Other : ?P |- _ =>
        mentions P x; first [is_reducible P | may_compute P; is_constructed value];
        (tryif constr_eq Other H then fail else revert Other)
    end;
    subst x;
    try (is_constructed value; lazymatch goal with |- ?G => may_compute G end; cbv beta iota zeta; sandlog_open_functions).

  (* Replaces the first premise by what [lemma] makes of it. *)
  Ltac through lemma := let H := fresh "H" in intro H; let proof := lemma H in assume proof; clear H.
  Ltac keep := let H := fresh "H" in intro H.
  Ltac keep_as P := let H := fresh "H" in intro H; change P in H.
  Ltac turn_round := through ltac:(fun H => constr:(eq_sym H)).

  Ltac has_list_redex P :=
    lazymatch P with
    | context [(_ :: _) ++ _] => idtac | context [[] ++ _] => idtac | context [_ ++ []] => idtac
    | context [(_ ++ _) ++ _] => idtac
    | context [rev []] => idtac | context [rev (_ :: _)] => idtac
    | context [rev (_ ++ _)] => idtac | context [rev (rev _)] => idtac
    | context [map _ []] => idtac | context [map _ (_ :: _)] => idtac | context [map _ (_ ++ _)] => idtac
    end.

  Ltac tidy_lists H := cbn [rev app map] in H; autorewrite with sandlog_lists in H; cbn [rev app map] in H.
  Ltac tidy_goal := cbn [rev app map]; autorewrite with sandlog_lists; cbn [rev app map].
  Ltac tidy_premise P := has_list_redex P; let H := fresh "H" in intro H; progress tidy_lists H; revert H.

  (* The front and the last item of a list whose end is written out. *)
  Ltac ends_of l :=
    lazymatch l with
    | @cons ?A ?x [] => constr:((@nil A, x))
    | ?x :: ?rest => lazymatch ends_of rest with (?front, ?last) => constr:((x :: front, last)) end
    | ?m ++ ?rest => lazymatch ends_of rest with (?front, ?last) => constr:((m ++ front, last)) end
    end.

  Ltac take_ends lhs rhs :=
    let lhs_ends := ends_of lhs in
    let rhs_ends := ends_of rhs in
    lazymatch constr:((lhs_ends, rhs_ends)) with
    | ((?front, ?x), (?back, ?y)) =>
        let H := fresh "H" in
        let Ends := fresh "Ends" in
        intro H;
        assert (Ends : front = back /\ x = y) by (refine (same_ends front x back y H _ _); tidy_goal; reflexivity);
        clear H; revert Ends
    end.

  Ltac take_appended lhs rhs :=
    lazymatch constr:((lhs, rhs)) with
    | (_ ++ _, []) => through ltac:(fun H => constr:(app_eq_nil _ _ H))
    | (?l ++ _, ?l ++ _) => through ltac:(fun H => constr:(app_inv_head _ _ _ H))
    | (_ ++ ?l, _ ++ ?l) => through ltac:(fun H => constr:(app_inv_tail _ _ _ H))
    | (rev _, _) => through ltac:(fun H => constr:(unreversed H))
    | (_, rev _) => turn_round
    | (_ ++ _, _) => take_ends lhs rhs
    | (_, _ ++ _) => turn_round
    end.

  (* [injection] would compute inside the arguments, and leave arithmetic that nobody can read. *)
  Ltac equate_data H lhs rhs :=
    lazymatch constr:((lhs, rhs)) with
    | (?f ?a, ?g ?b) =>
        let Data := fresh "H" in assert (Data : a = b) by (clear - H; congruence); revert Data; equate_data H f g
    | _ => idtac
    end.

  Ltac take_constructed lhs rhs :=
    is_constructed lhs; is_constructed rhs;
    let H := fresh "H" in
    intro H;
    first
      [ discriminate H
      | is_variant lhs; equate_data H lhs rhs; clear H
      | lazymatch constr:((lhs, rhs)) with
        | (?C ?a, ?C ?b) =>
            is_constructor C;
            let injective := fresh in
            assert (injective : forall u v, C u = C v -> u = v) by congruence;
            apply injective in H; clear injective; revert H
        end ].

  Ltac take_equation lhs rhs :=
    lazymatch constr:((lhs, rhs)) with
    | (_ :: _, _ :: _) => through ltac:(fun H => constr:(cons_parts H))
    | ((_, _), (_, _)) => through ltac:(fun H => constr:(pair_parts H))
    | _ =>
        first
          [ constr_eq lhs rhs; intros _
          | replace_variable rhs lhs
          | replace_variable lhs rhs
          | take_constructed lhs rhs
          | tidy_premise (lhs = rhs)
          | take_appended lhs rhs
          | keep ]
    end.

  Ltac take_membership x l :=
    lazymatch l with
    | [] => intros []
    | _ :: _ => through ltac:(fun H => constr:(in_inv H))
    | ?front ++ ?back => through ltac:(fun H => constr:(in_app_or front back x H))
    | rev ?m => through ltac:(fun H => constr:(proj2 (in_rev m x) H))
    | _ => keep
    end.

  Ltac restate P := lazymatch goal with |- _ -> ?G => change (P -> G) end.

  Ltac are_different_cases a b :=
    let one := head_of a in let other := head_of b in
    is_constructor one; is_constructor other; is_variant a; (tryif constr_eq one other then fail else idtac).

  (* [exists x, c = C x] for a known [c] is best settled as a rule with one instance, or none. *)
  Ltac has_pattern P := lazymatch P with exists _, ?a = _ => is_constructed a; is_variant a end.

  Ltac take_implication P Q :=
    let wait P :=
      lazymatch goal with
      | Premise : P |- _ => through ltac:(fun H => constr:(H Premise))
      | Premise : rule P |- _ => through ltac:(fun H => constr:(H Premise))
      | _ : waiting P Q |- _ => intros _
      | _ =>
          tryif (is_inductive P; assert_succeeds (assert P by (constructor; fail)))
          then through ltac:(fun H => constr:(H ltac:(constructor)))
          else keep_as (waiting P Q)
      end in
    lazymatch P with
    | True => through ltac:(fun H => constr:(H I))
    | False => intros _
    | _ /\ _ => through ltac:(fun H => constr:(curried H))
    | _ \/ _ => through ltac:(fun H => constr:(each_case H))
    | ?x = ?x => through ltac:(fun H => constr:(H eq_refl))
    | [] = _ :: _ => intros _
    | _ :: _ = [] => intros _
    | In _ [] => intros _
    | In ?x (?y :: ?l) => restate (y = x \/ In x l -> Q)
    | In ?x (?l ++ ?m) => through ltac:(fun H => constr:(fun either => H (in_or_app l m x either)))
    | In ?x (rev ?l) => through ltac:(fun H => constr:(fun member => H (proj1 (in_rev l x) member)))
    | ?a = ?b => tryif are_different_cases a b then intros _ else wait P
    | ex _ => tryif is_known P then wait P else tryif has_pattern P then through ltac:(fun H => constr:(each_witness H)) else wait P
    | In _ _ => wait P
    | ~ In _ (_ :: _) => through ltac:(fun H => constr:(each_other H))
    | ~ _ => wait P
    | forall _, _ => wait P
    | _ => tryif is_comparison P then wait P else by_kind P wait ltac:(fun body => restate (body -> Q)) wait
    end.

  Ltac is_pattern term :=
    first [is_evar term | is_ground term | lazymatch term with ?f ?x => is_constructed f; is_pattern f; is_pattern x end].

  (* [forall x y, (1, 2) = (x, y) -> P x y] says no more than [P 1 2]. Patterns in invariants have this form. *)
  Ltac only_instance proof :=
    lazymatch type of proof with
    | ?value = ?wanted -> _ =>
        (* [is_pattern] is the slow test, and must see the unknowns before they are filled. *)
        is_ground value; assert_succeeds (rigid_unify value wanted); is_pattern wanted; rigid_unify value wanted; is_ground proof; assume proof
    | forall _ : ?A, _ =>
        lazymatch type of A with Prop => fail | _ => let applied := open_constr:(proof _) in only_instance applied end
    end.

  Ltac take_rule P :=
    let H := fresh "H" in
    tryif is_known (rule P) then intros _
    else (intro H; tryif (mentions P (@eq); only_instance H) then clear H else (change (rule P) in H; try (mentions P (@app); cbn [app] in H))).

  Ltac take_atom P := tryif is_known P then intros _ else (keep; pose proof (New P)).

  Ltac is_at_rest := match goal with _ : ?Guard |- _ => sandlog_is_guard Guard end.

  Ltac by_known_rows :=
    lazymatch goal with
    | |- ex _ => eexists; by_known_rows
    | |- _ /\ _ => split; by_known_rows
    | |- ?G =>
        tryif is_row G then multimatch goal with H : ?P |- _ => rigid_unify P G; exact H end
        else (is_comparison G; is_ground G; lia)
    end.

  (* New witnesses for what known rows already bear out would only breed. *)
  Ltac is_redundant P := is_at_rest; assert_succeeds (assert P by by_known_rows).

  Ltac take P :=
    lazymatch P with
    | _ /\ _ => let Left := fresh "H" in let Right := fresh "H" in intros [Left Right]; revert Left Right
    | ?lhs = ?rhs => take_equation lhs rhs
    | exists x, _ =>
        tryif is_redundant P then intros _ else (let witness := fresh x in let H := fresh "H" in intros [witness H]; revert H)
    | ?A \/ ?B => tryif first [is_known A | is_known B | is_known P] then intros _ else keep
    | True => intros _
    | False => intros []
    | ?A <-> ?B => restate ((A -> B) /\ (B -> A))
    | ~ ?A => take_implication A False
    | waiting ?A ?B => take_implication A B
    | In ?x ?l => take_membership x l
    | forall x : ?A, _ =>
        lazymatch type of A with
        | Prop => lazymatch P with _ -> ?B => take_implication A B end
        | _ => take_rule P
        end
    | rule ?Q => restate Q
    | _ =>
        tryif is_comparison P then keep else
        by_kind P take_atom ltac:(fun body => restate body; sandlog_open_functions) 
          ltac:(fun _ => tryif is_row P then take_atom P else tryif is_known P then intros _ else keep)
    end.

  Ltac take_in :=
    sandlog_open_functions;
    repeat lazymatch goal with
    | |- forall _ : ?A, _ => lazymatch type of A with Prop => take A | _ => intro end
    end.

  Ltac release_known :=
    repeat match goal with
    | H : waiting ?P _ |- _ => lazymatch goal with Premise : P |- _ => assume (H Premise); clear H; take_in end
    end.

  Ltac has_premises := lazymatch goal with |- forall _, _ => idtac end.

  Ltac needs_opening G :=
    lazymatch G with
    | ?A /\ ?B => first [needs_opening A | needs_opening B]
    | forall _, _ => idtac
    | In _ _ => fail
    | _ => tryif is_comparison G then fail else by_kind G ltac:(fun _ => fail) ltac:(fun _ => idtac) ltac:(fun _ => fail)
    end.

  (* Introduces all that can be. A conjunction that offers nothing stays whole, so that its parts share one search. *)
  Ltac open_goal :=
    take_in;
    lazymatch goal with
    | |- ?A /\ ?B => tryif needs_opening (A /\ B) then (split; open_goal) else idtac
    | |- _ <-> _ => split; open_goal
    | |- ~ ?P => change (P -> False); open_goal
    | |- In _ _ => idtac
    | |- ?G =>
        tryif is_comparison G then idtac else
        by_kind G ltac:(fun _ => idtac) ltac:(fun body => change body; open_goal) ltac:(fun _ => idtac)
    end.

  (* Inside a hand proof, facts are already in the context. Those of no known shape, such as the sealed hypotheses of a
     certified file, are left alone. *)
  Ltac is_fact P :=
    lazymatch P with
    | _ /\ _ => idtac | _ \/ _ => idtac | ex _ => idtac | _ = _ => idtac | False => idtac
    | forall _, _ => is_proposition P
    | _ => is_proposition P; first [is_row P | let _ := eval red in P in idtac]
    end.

  Ltac gather := repeat match goal with H : ?P |- _ => is_fact P; revert H end.

  Ltac unmark :=
    repeat match goal with
    | H : new _ |- _ => clear H
    | H : tried _ |- _ => clear H
    | H : rule ?P |- _ => change P in H
    | H : waiting ?P False |- _ => change (~ P) in H
    | H : waiting ?P ?Q |- _ => change (P -> Q) in H
    end.
End SandlogContext.
