(* The tactic [sandlog], part 5 of 5: the order of the search, and its bounds.

   Drawing a conclusion or splitting into cases never makes a goal unprovable, so the search does not take such steps
   back. That is why it fails fast: the first case that cannot be proved ends it. *)

Module SandlogSearch.
  Import SandlogLaws SandlogContext SandlogGoal SandlogFacts.

  (** Steps that are tried only when the direct search has failed *)

  Inductive refinement := Tuples | Times | Invert | Joints | Decide | Shapes | Blindly | Release.

  Ltac open_tuples :=
    progress repeat match goal with
    | p : (_ * _)%type |- _ => assume (pair_cases p); take_in; assert_fails (is_var p; let _ := type of p in idtac)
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
    | _ : ?l ++ _ = _ :: _ |- _ => is_var l; by_shape l
    | _ : _ ++ [_] = _ ++ _ :: ?l |- _ => is_var l; by_cases (last_cases l)
    end.

  Ltac equality_is_decided :=
    lazymatch goal with
    | |- decides_equality Z => exact Z.eq_dec
    | |- decides_equality bool => exact Bool.bool_dec
    | |- decides_equality string => exact string_dec
    | |- decides_equality (list ?A) => refine (list_eq_dec (_ : decides_equality A)); equality_is_decided
    | |- decides_equality (_ * _) => apply pair_eq_dec; equality_is_decided
    | _ => solve [auto 1 with sandlog nocore]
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

  Ltac decide_something :=
    match goal with
    | |- context [f_member ?eq_dec ?l ?x] => untried (In x l /\ True); by_cases (member_cases eq_dec l x)
    | _ : context [f_member ?eq_dec ?l ?x] |- _ => untried (In x l /\ True); by_cases (member_cases eq_dec l x)
    | |- context [if ?test then _ else _] => is_var test; by_cases (bool_cases test)
    | |- context [if ?test then _ else _] => destruct test eqn:?; gather
    | |- ?A \/ ?B => decide_on (A \/ B)
    | _ : waiting ?P ?Q |- _ => lazymatch Q with False => fail | _ => decide_on P end
    | b : bool |- _ => by_cases (bool_cases b)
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
    | Tuples => open_tuples
    | Times => progress carry_forward
    | Invert => invert
    | Joints => match_joints
    | Decide => decide_something
    | Shapes => split_list
    | Blindly => derive true
    | Release => release_by ltac:(fun _ => attain true suppose 3%nat) I; has_premises
    end.

  (** The search *)

  Ltac split_disjunction :=
    lazymatch reverse goal with H : _ \/ _ |- _ => destruct H as [H | H]; revert H end; take_in; release_known.

  Ltac contradiction_found :=
    first [exfalso; arithmetic | lazymatch goal with _ : _ = _ |- _ => congruence end].

  (* Alternates [rounds] of consequences with [splits] of disjunctions, and calls [stuck] on each case that is left. *)
  Ltac saturate close rounds splits stuck :=
    let split_or rounds otherwise :=
      lazymatch splits with
      | S ?fewer =>
          tryif split_disjunction then first [close () | saturate close rounds fewer stuck] else otherwise ()
      | O => otherwise ()
      end in
    lazymatch rounds with
    | S ?fewer =>
        tryif derive false
        then first [close () | split_or fewer ltac:(fun _ => saturate close fewer splits stuck)]
        else split_or rounds stuck
    | O => split_or rounds stuck
    end.

  Ltac try_quick _ := quick.

  (* [nesting] counts the searches that may still start inside this one, under a new hypothesis. *)
  Ltac search nesting steps :=
    open_goal; release_known;
    first [quick | saturate try_quick 8%nat 12%nat ltac:(fun _ => persist nesting steps)]
  with persist nesting steps :=
    let suppose _ :=
      lazymatch nesting with
      | S ?less => search less [Tuples; Times; Invert; Joints]
      | O => open_goal; release_known; quick
      end in
    first [attain true suppose 4%nat | contradiction_found | refine_next nesting steps]
  with refine_next nesting steps :=
    lazymatch steps with
    | ?step :: ?later =>
        tryif refine_by step ltac:(fun _ => search O (@nil refinement))
        then (take_in; release_known;
              first [quick | saturate try_quick 4%nat 6%nat ltac:(fun _ => persist nesting later)])
        else refine_next nesting later
    end.

  Ltac whole_search :=
    search 2%nat
      [Tuples; Times; Joints; Invert; Decide; Joints; Shapes; Decide; Blindly; Invert; Joints; Shapes; Decide; Release].

  (* A witness that nothing constrains still needs a value. *)
  Ltac inhabit :=
    lazymatch goal with
    | |- (_ * _)%type => split; inhabit
    | _ => first [assumption | left | exact EmptyString | exact 0 | exact nil | constructor]
    end.

  Ltac prove := unshelve (gather; solve [whole_search]); inhabit.

  Ltac refute :=
    gather; open_goal; exfalso; release_known;
    saturate ltac:(fun _ => fail) 3%nat 4%nat ltac:(fun _ => contradiction_found).
End SandlogSearch.

Ltac sandlog :=
  first
    [ solve [SandlogSearch.prove]
    | fail 1 "sandlog could not prove this lemma."
             "Put sandlog_residue in its place to see what is left; then strengthen an invariant, or prove it by hand" ].

Ltac sandlog_residue :=
  SandlogContext.gather; SandlogContext.open_goal; try solve [SandlogSearch.prove]; SandlogContext.unmark.

Ltac sandlog_absurd := solve [SandlogSearch.refute].
