(* The tactic [sandlog]: the steps that it takes only when the direct search has failed. None loses information. *)

From Vcgen Require Export Tactic.Tables.

Module SandlogSteps.
  Import SandlogLaws SandlogContext SandlogGoal SandlogFacts SandlogTables.

  Inductive refinement :=
  | Conditionals | Tuples | AllTuples | Times | Invert | Joints | Decide | Shapes | Blindly
  | Background | Release | ReleaseFully | Attempt | Order | Variants | OnlySupport | Support | Demand | Closure | OnlyCase.

  Ltac matters x :=
    match goal with
    | |- context [x] => idtac
    | _ : rule ?P |- _ => mentions P x
    | _ : waiting ?P _ |- _ => mentions P x
    end.

  Ltac open_tuples accept :=
    progress repeat match goal with
    | p : (_ * _)%type |- _ => accept p; untried (p = p); assume (pair_cases p); take_in
    end.

  (* What held earlier still holds, and brings its invariants for the later time. *)
  Ltac carry_forward :=
    let carry t0 t before :=
      (repeat match goal with
       | H : ?event t0 |- _ =>
           is_atom (event t0); (tryif is_known (event t) then fail else idtac);
           pose proof (ever_later _ t0 t H before : event t); pose proof (New (event t))
       end) in
    repeat match goal with
    | H : ?t0 <= ?t |- _ => progress carry t0 t H
    | H : ?t0 < ?t |- _ => progress carry t0 t (Z.lt_le_incl _ _ H)
    | H : ?t >= ?t0 |- _ => progress carry t0 t (Z.ge_le _ _ H)
    | H : ?t > ?t0 |- _ => progress carry t0 t (Z.lt_le_incl _ _ (Z.gt_lt _ _ H))
    end.

  (* Two atoms at unrelated times both hold at the later one. *)
  Ltac order_times :=
    match goal with
    | _ : ?one ?t, _ : ?other ?u |- _ =>
        is_var t; is_var u; (tryif constr_eq t u then fail else idtac); is_atom (one t); is_atom (other u);
        assert_fails (assert (t <= u) by compare); assert_fails (assert (u <= t) by compare);
        let H := fresh "H" in destruct (Z.le_ge_cases t u) as [H | H]; carry_forward
    end.

  Ltac by_constructor x :=
    let y := fresh x in let H := fresh "H" in destruct (named x) as [y H]; destruct y; revert H.

  Ltac is_in_question x :=
    first [matters x | match goal with _ : ?P |- _ => mentions P x; may_compute P end].

  Ltac split_variant := match reverse goal with x : ?A |- _ => sandlog_is_variant A; is_in_question x; by_constructor x end.

  (* Runs [step], and puts the hypotheses that it makes on the work list. *)
  Ltac collecting step :=
    let Mark := fresh "Mark" in
    pose proof I as Mark; step ();
    repeat lazymatch goal with H : _ |- _ => tryif constr_eq H Mark then fail else revert H end;
    clear Mark.

  Ltac invert_where accept :=
    match reverse goal with
    | H : ?P |- _ =>
        is_inductive P; accept P; untried (P /\ P);
        let Copy := fresh "H" in
        pose proof H as Copy; collecting ltac:(fun _ => simple inversion Copy); clear Copy
    end.

  Ltac has_constructed_argument P :=
    lazymatch P with ?f ?x => first [is_constructed x | has_constructed_argument f] end.

  Ltac invert := first [invert_where has_constructed_argument | invert_where ltac:(fun _ => idtac)].

  (* Where one case at most can fit, inverting costs nothing. *)
  Ltac invert_only_case :=
    match reverse goal with
    | _ : ?P |- _ =>
        is_inductive P; has_constructed_argument P;
        invert_where ltac:(fun Q => constr_eq P Q); take_in; release_known;
        let count := numgoals in guard count <= 1
    end.

  Ltac split_open_end closed open :=
    let _ := ends_of closed in
    lazymatch open with
    | _ :: ?rest => split_open_end closed rest
    | _ ++ ?rest => split_open_end closed rest
    | _ => is_var open; by_cases (last_cases open)
    end.

  (* An equation between concatenations: align the parts by their sizes, or look at how the first one starts. *)
  Ltac match_joints :=
    let align H :=
      lazymatch type of H with
      | ?l ++ _ = ?m ++ _ =>
          let Size := fresh "H" in
          assert (Size : f_size l = f_size m) by arithmetic; assume (aligned H Size); clear H Size
      end in
    match goal with
    | H : _ ++ _ = _ ++ _ |- _ => align H
    | H : ?l ++ ?x :: ?m = _ ++ _ |- _ => rewrite (shifted l x m) in H; align H
    | H : _ ++ _ = ?l ++ ?x :: ?m |- _ => rewrite (shifted l x m) in H; align H
    | _ : ?l = ?m |- _ => mentions (l = m) (@app); first [split_open_end l m | split_open_end m l]
    | _ : ?l ++ _ = _ :: _ |- _ => is_var l; by_shape l
    end.

  Ltac is_decided :=
    lazymatch goal with
    | |- decided ?P =>
        tryif is_numeric P then (unfold decided; clear; lia) else
        lazymatch P with
        | @eq ?A ?a ?b => refine (sum_decided ((_ : decides_equality A) a b)); equality_is_decided
        | @In ?A ?x ?l => refine (sum_decided (in_dec (_ : decides_equality A) x l)); equality_is_decided
        | _ => apply sum_decided; solve [auto 1 with sandlog nocore]
        end
    end.

  Ltac decide_on P :=
    lazymatch P with
    | ~ ?Q => decide_on Q
    | ?A \/ ?B => first [decide_on A | decide_on B]
    | ?A /\ ?B => first [decide_on A | decide_on B]
    | False => fail
    | _ =>
        (tryif first [is_known P | is_known (waiting P False)] then fail else idtac);
        untried (decided P);
        let H := fresh "H" in
        assert (H : decided P) by is_decided; destruct H as [H | H]; revert H
    end.

  (* The goal would follow from [P], were one argument the same. *)
  Ltac decide_difference P G :=
    lazymatch G with
    | ?A \/ ?B => first [decide_difference P A | decide_difference P B]
    | ?g ?y =>
        lazymatch P with
        | ?f ?x => tryif constr_eq x y then decide_difference f g else (constr_eq f g; decide_on (x = y))
        end
    end.

  Ltac has_conditional P :=
    lazymatch P with
    | tried _ => fail | new _ => fail
    | context [match _ with _ => _ end] => idtac
    | context [Z.eqb] => idtac | context [Z.ltb] => idtac | context [Z.leb] => idtac
    | context [andb] => idtac | context [orb] => idtac | context [negb] => idtac
    end.

  Ltac branch_on test :=
    let H := fresh "H" in
    lazymatch test with
    | Z.eqb ?a ?b => destruct (Z.eqb_spec a b) as [H | H]; revert H
    | Z.ltb ?a ?b => destruct (Z.ltb_spec a b) as [H | H]; revert H
    | Z.leb ?a ?b => destruct (Z.leb_spec a b) as [H | H]; revert H
    | _ =>
        lazymatch type of test with
        | sumbool _ _ => destruct test as [H | H]; revert H
        | _ => tryif is_var test then destruct test else (destruct test eqn:H; revert H)
        end
    end;
    cbv beta iota zeta; sandlog_open_functions.

  Ltac is_list term := lazymatch type of term with list _ => idtac end.

  (* Conditional terms are opened from the inside out, at most [count] of them. Looking into a list can unfold a
     recursive function for ever, so that comes last, and happens at most [lists] times. *)
  Ltac branch count lists :=
    let innermost test :=
      (lazymatch test with context [match _ with _ => _ end] => fail | _ => branch_on test end) in
    lazymatch count with
    | S ?less =>
        let go_on lists := first [solve [take_in] | branch less lists | idtac] in
        match goal with
        | |- context [match ?test with _ => _ end] => (tryif is_list test then fail else innermost test); go_on lists
        | |- context [Z.eqb ?a ?b] => innermost (Z.eqb a b); go_on lists
        | |- context [Z.ltb ?a ?b] => innermost (Z.ltb a b); go_on lists
        | |- context [Z.leb ?a ?b] => innermost (Z.leb a b); go_on lists
        | |- context [match ?test with _ => _ end] =>
            lazymatch lists with S ?fewer => innermost test; go_on fewer end
        end
    end.

  Ltac open_conditionals :=
    match goal with |- ?G => has_conditional G | _ : ?P |- _ => has_conditional P end;
    repeat match goal with H : ?P |- _ => first [has_conditional P | may_compute P]; revert H end;
    first [progress cbv beta iota delta [andb orb negb]; try branch 8%nat 1%nat | branch 8%nat 1%nat].

  Ltac decide_something :=
    match goal with
    | |- context [f_member ?eq_dec ?l ?x] => untried (In x l /\ True); by_cases (member_cases eq_dec l x)
    | _ : context [f_member ?eq_dec ?l ?x] |- _ => untried (In x l /\ True); by_cases (member_cases eq_dec l x)
    | |- ?A \/ ?B => decide_on (A \/ B)
    | _ : waiting ?P ?Q |- _ => lazymatch Q with False => fail | _ => decide_on P end
    | |- ?G => lazymatch G with _ = _ => idtac | In _ _ => idtac | _ => is_comparison G end;
               lazymatch goal with _ : waiting _ _ |- _ => decide_on G | _ : rule _ |- _ => decide_on G end
    | _ : ?P |- ?A \/ ?B => first [decide_difference P A | decide_difference P B]
    | b : bool |- _ => by_cases (bool_cases b)
    end.

  (* A test that stands between a rule's rows and its head. *)
  Ltac decide_for_row :=
    match goal with
    | _ : waiting ?P ?Q |- _ =>
        let head := conclusion_of Q in assert_succeeds (each_row head ltac:(fun _ => idtac)); decide_on P
    end.

  Ltac split_list :=
    match goal with
    | |- context [?l = _ ++ [_]] => each_list_variable l ltac:(fun l => by_cases (last_cases l))
    | |- ?G => each_list_variable G by_shape
    | |- context [?l] => is_var l; each_list_variable l by_shape
    | _ : ?P |- _ =>
        lazymatch P with
        | waiting _ _ => idtac | rule _ => idtac | _ = _ => idtac | In _ _ => idtac | _ => is_comparison P
        end;
        match P with context [?l] => is_var l; each_list_variable l by_shape end
    end.

  Ltac refine_by step suppose :=
    lazymatch step with
    | Conditionals => open_conditionals
    | Tuples => open_tuples matters
    | AllTuples => open_tuples ltac:(fun _ => idtac)
    | Times => progress carry_forward
    | Order => order_times
    | Variants => split_variant; take_in; release_known; try split_variant
    | OnlySupport => follow_support false
    | Support => follow_support true
    | Demand => follow_demand; try decide_for_row; take_in; release_known; try follow_rules false
    | Closure => follow_closure
    | OnlyCase => invert_only_case; try invert_only_case
    | Invert => invert; take_in; try match_joints
    | Joints => match_joints; take_in; try match_joints
    | Decide => decide_something
    | Shapes => split_list
    | Background => sandlog_background; has_premises
    | Blindly => follow_rules true
    | Release => release_by ltac:(fun _ => quick) I; has_premises
    | ReleaseFully => release_by ltac:(fun _ => attain true suppose 3%nat) I; has_premises
    end.
End SandlogSteps.
