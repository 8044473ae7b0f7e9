(* The tactic [sandlog]: working backwards from the goal, with the hypotheses as they are. *)

From Vcgen Require Export Tactic.Equations.

Module SandlogGoal.
  Import SandlogLaws SandlogContext.
  (* So that a hand proof can call these too as [SandlogGoal.compare] and so on. *)
  Include SandlogEquations.

  (** Atoms *)

  (* A trace atom follows from itself at any earlier time. *)
  Ltac by_earlier G :=
    lazymatch G with
    | ?event ?t =>
        multimatch goal with
        | H : ?other ?t0 |- _ =>
            rigid_unify other event;
            tryif constr_eq t0 t then exact H else ((rigid_unify t0 t; exact H) + refine (ever_later _ t0 t H _))
        end
    end.

  (* From a hypothesis whose arguments are equal to the goal's, though not the same. *)
  Ltac by_equal_arguments G :=
    let head := head_of G in
    match goal with
    | H : ?P |- _ =>
        let other := head_of P in
        constr_eq head other;
        first
          [ refine (converted H _); equal
          | is_atom G;
            lazymatch constr:((P, G)) with
            | (?event ?t0, _ ?t) => refine (converted (ever_later _ t0 t H _ : event t) _); [compare | equal]
            end ]
    end.

  (* The goal's integer and list arguments become unknowns, so that a case which concludes with [n + 1] or [l ++ m]
     applies. The equations follow its premises. *)
  Ltac loosen :=
    let rec loosened term :=
      lazymatch term with
      | ?f ?x =>
          let g := loosened f in
          lazymatch type of x with Z => open_constr:(g _) | list _ => open_constr:(g _) | _ => constr:(g x) end
      | _ => term
      end in
    lazymatch goal with |- ?G => let P := loosened G in refine (@converted P G _ _) end.

  Ltac is_unlike := lazymatch goal with |- ?P = ?G => assert_fails (rigid_unify P G) end.

  Ltac split_arguments :=
    lazymatch goal with
    | |- ?f = ?f => exact eq_refl
    | |- ?f ?x = ?g ?y => refine (same_application f g x y _ _); [split_arguments | idtac]
    end.

  Ltac has_sum P := lazymatch P with context [Z.add] => idtac | context [Z.sub] => idtac | context [Z.mul] => idtac end.

  Ltac has_a_sum_like G :=
    let head := head_of G in
    match goal with _ : ?P |- _ => let other := head_of P in constr_eq head other; has_sum (P = G) end.

  (* As [by_equal_arguments], for a goal with unknowns. *)
  Ltac by_equal_sums G :=
    let head := head_of G in
    multimatch goal with
    | H : ?P |- _ =>
        let other := head_of P in
        constr_eq head other; has_sum (P = G);
        lazymatch constr:((P, G)) with
        | (?event ?t0, _ ?t) =>
            tryif is_atom G then (refine (converted (ever_later _ t0 t H _ : event t) _); [| split_arguments; fit])
            else (refine (converted H _); split_arguments; fit)
        end
    end.

  Ltac by_cases proof := let H := fresh "H" in destruct proof as [H | H]; revert H.
  Ltac by_shape l := by_cases (list_cases l); take_in.

  Ltac each_list_variable term use :=
    lazymatch term with
    | ?f ?x => first [each_list_variable x use | each_list_variable f use]
    | _ => is_var term; lazymatch type of term with list _ => use term end
    end.

  Ltac may_conclude P G := lazymatch G with False => idtac | _ => let head := head_of G in mentions P head end.

  Ltac back_through_waiting G :=
    multimatch goal with H : waiting ?P ?Q |- _ => may_conclude Q G; change (P -> Q) in H; eapply H; clear H end.

  (* A rule can be used again and again, so no backward step follows this one. Rules mostly work forwards. *)
  Ltac back_through_rule G := multimatch goal with H : rule ?P |- _ => may_conclude P G; eapply (H : P) end.

  (* The libraries and the user can give hints. Honesty, the one predicate with a single argument, never has any. *)
  Ltac by_hint := lazymatch goal with |- _ _ _ => solve [eauto 2 with sandlog nocore] end.

  (* A witness that nothing constrains still needs a value. *)
  Ltac inhabit := first [assumption | constructor; inhabit].

  (** The search

      [attain thorough suppose depth] proves the goal. [depth] counts the cases of inductive predicates, the backward steps and
      the splits of lists that it may still use. [suppose] continues under a new hypothesis, and is [quick] or a whole
      nested search. Only a [thorough] search takes backward steps and splits lists.

      Unknowns stand for witnesses. A first pass finds them from atoms and equations; arithmetic and implications wait
      for the second. A goal without unknowns is proved at most once. *)

  Ltac guess n :=
    lazymatch goal with
    | |- ?G =>
        let other := lazymatch G with ~ ?P => P | _ => G end in
        lazymatch other with
        | _ ?a ?b =>
            let near bound := (is_ground bound; (unify n bound + unify n (bound + 1) + unify n (bound - 1))) in
            near a + near b
            + multimatch goal with x : Z |- _ => unify n x end
            + unify n 0
            + (let beyond bound := (is_ground bound; multimatch goal with x : Z |- _ => unify n (Z.max bound x + 1) end) in
               beyond a + beyond b)
            + (is_ground a; multimatch b with
                            | _ + ?k => is_ground k; unify n (a - k) | ?k + _ => is_ground k; unify n (a - k)
                            | _ - ?k => is_ground k; unify n (a + k)
                            | _ * ?k => is_ground k; unify n (Z.quot a k) | ?k * _ => is_ground k; unify n (Z.quot a k)
                            end)
        end
    end.

  Ltac first_unknown term := match term with context [?x] => let _ := match goal with _ => is_evar x end in x end.

  Ltac choose_any x :=
    let A := type of x in
    lazymatch A with
    | Z => guess x
    | list ?B => unify x (@nil B) + multimatch goal with y : A |- _ => unify x y end
    | _ =>
        multimatch goal with y : A |- _ => unify x y end
        + (sandlog_is_variant A; let value := open_constr:(ltac:(unshelve econstructor; inhabit) : A) in unify x value)
    end.

  Ltac choose thorough depth :=
    sandlog_open_functions;
    lazymatch goal with
    | |- ?G =>
        tryif is_ground G then (lazymatch G with _ = _ => once equal | _ => idtac end) else
        lazymatch G with
        | _ /\ _ => split; choose thorough depth
        | _ \/ _ => (left + right); choose thorough depth
        | ex _ => eexists; choose thorough depth
        | _ = _ => fit
        | In _ (_ :: _) => (left + right); choose thorough depth
        | In _ (_ ++ _) => apply in_or_app; choose thorough depth
        | In _ _ => by_hypothesis G
        | forall _, _ => idtac
        | ~ _ => idtac
        | _ <-> _ => idtac
        | _ =>
            tryif is_comparison G then idtac else
            by_kind G
              ltac:(fun _ => by_earlier G + (constr_eq thorough true; by_equal_sums G) + step_back thorough depth G)
              ltac:(fun body => change body; choose thorough depth)
              ltac:(fun _ => 
                by_hypothesis G + by_case thorough depth G + (constr_eq thorough true; by_equal_sums G) + step_back thorough depth G)
        end
    end
  with step_back thorough depth G :=
    constr_eq thorough true;
    lazymatch depth with S ?less => (back_through_waiting G + back_through_rule G); choose false less end
  with by_case thorough depth G :=
    is_inductive G; lazymatch depth with S (S ?less) => econstructor; choose thorough less end.

  Ltac attain thorough suppose depth :=
    lazymatch goal with
    | |- ?G =>
        tryif has_evar G then (choose thorough depth; finish thorough suppose depth)
        else (once (attain_ground thorough suppose depth G))
    end
  with finish thorough suppose depth :=
    lazymatch goal with
    | |- forall _, _ => attain_implication thorough suppose depth
    | |- ?G =>
        tryif has_evar G
        then (by_hypothesis G + (let x := first_unknown G in choose_any x; finish thorough suppose depth))
        else (once (attain_ground thorough suppose depth G))
    end
  with attain_implication thorough suppose depth :=
    lazymatch goal with
    | |- ?G => tryif has_evar G then (take_in; release_known; attain thorough suppose depth) else (once (suppose ()))
    end
  (* Takes one [step] that costs depth, and proves what it leaves. *)
  with descend step thorough suppose depth :=
    lazymatch depth with S ?less => step (); choose thorough less; finish thorough suppose less end
  (* When no case fits the goal, one may fit each shape of a list in it. *)
  with by_shapes suppose depth :=
    assert_fails econstructor;
    lazymatch depth with
    | S ?less =>
        lazymatch goal with
        | |- ?G =>
            each_list_variable G ltac:(fun l =>
              by_shape l; first [descend ltac:(fun _ => econstructor) true suppose less | by_shapes suppose less])
        end
    end
  with by_computed_case suppose depth :=
    descend ltac:(fun _ => loosen; [econstructor | is_unlike; split_arguments; fit; (finish true suppose O + idtac)])
      true suppose depth
  with attain_ground thorough suppose depth G :=
    let again := attain thorough suppose in
    let go_back _ :=
      (constr_eq thorough true;
       first
         [ descend ltac:(fun _ => back_through_waiting G) true suppose depth
         | descend ltac:(fun _ => back_through_rule G) false suppose depth ]) in
    let indirectly _ := (constr_eq thorough true; first [by_equal_arguments G | go_back ()]) in
    let by_cases_of_predicate _ :=
      first
        [ has_a_sum_like G; by_equal_arguments G
        | descend ltac:(fun _ => econstructor) thorough suppose depth
        | indirectly ()
        | constr_eq thorough true; first [by_shapes suppose depth | by_computed_case suppose depth] ] in
    lazymatch G with
    | True => exact I
    | False => go_back ()
    | _ /\ _ => split; again depth
    | _ \/ _ =>
        tryif is_numeric G then compare
        else first [left; again depth | right; again depth | constr_eq thorough true; unless_equal; suppose ()]
    | ex _ => eexists; again depth
    | _ = _ => first [equal | go_back ()]
    | _ <-> _ => suppose ()
    | forall _, _ => lazymatch goal with H : rule G |- _ => exact H | _ => suppose () end
    | ~ _ => tryif is_comparison G then first [compare | suppose ()] else suppose ()
    | In _ (_ :: _) => first [left; again depth | right; again depth]
    | In _ (_ ++ _) => apply in_or_app; again depth
    | In _ (rev _) => apply -> in_rev; again depth
    | In _ _ => first [by_hypothesis G | indirectly ()]
    | _ =>
        tryif is_comparison G then compare else
        lazymatch goal with
        | H : G |- _ => exact H
        | _ =>
            by_kind G
              ltac:(fun _ => first [by_earlier G; compare | indirectly ()])
              ltac:(fun body => change body; sandlog_open_functions; again depth)
              ltac:(fun _ =>
                tryif is_inductive G then by_cases_of_predicate ()
                else tryif is_proposition G then first [by_hint | indirectly ()] else inhabit)
        end
    end.

  Ltac quick_within depth :=
    attain false ltac:(fun _ => open_goal; release_known; quick_within depth) depth.

  Ltac quick := quick_within 3%nat.
End SandlogGoal.
