(* The tactic [sandlog]: drawing conclusions from assumptions, earlier claims and quantified hypotheses.

   A quantified fact is used at the instances where its premises match atoms that are known. The rest of its premises,
   such as honesty and arithmetic, wait until they can be proved. *)

From Vcgen Require Export Tactic.Backward.

Module SandlogFacts.
  Import SandlogLaws SandlogContext SandlogGoal.

  (** HONEST statements: each new atom brings its invariants, once. *)

  Ltac applied_like fact atom :=
    lazymatch atom with ?f ?x => let partial := applied_like fact f in uconstr:(partial x) | _ => fact end.

  (* A fact about states at rest is of use only to a goal that speaks of one. *)
  Ltac unguarded fact use :=
    lazymatch type of fact with
    | ?Guard -> _ =>
        tryif sandlog_is_guard Guard
        then lazymatch goal with H : Guard |- _ => use constr:(fact H) | _ => idtac end
        else use fact
    | _ => use fact
    end.

  (* Uses the fact if it is about this row, which is then its first premise. *)
  Ltac about_row row use guarded :=
    let relation := head_of row in
    try (lazymatch type of guarded with context [relation] => idtac end;
         unguarded guarded ltac:(fun fact =>
           let instance := applied_like fact row in
           let typed := constr:(instance) in
           lazymatch type of typed with row -> _ => use typed end)).

  Ltac bring_invariants :=
    repeat lazymatch goal with
    | Mark : new ?atom |- _ =>
        clear Mark;
        let relation := head_of atom in
        tryif sandlog_is_row relation then (try (untried (True /\ atom); sandlog_each_row ltac:(about_row atom assume))) else
        sandlog_each_honest ltac:(fun fact =>
          lazymatch type of fact with
          | context [relation] => let instance := applied_like fact atom in try assume instance
          | _ => idtac
          end)
    end.

  (** Instances *)

  Ltac match_known P := multimatch goal with _ : ?Q |- _ => rigid_unify Q P end.

  (* As [rigid_unify], but an argument such as [?x + 1] matches any number. *)
  Ltac match_offsets actual wanted :=
    first
      [ rigid_unify actual wanted
      | lazymatch wanted with
        | ?x + ?k => is_evar x; is_ground k; unify x (actual - k)
        | ?k + ?x => is_evar x; is_ground k; unify x (actual - k)
        | ?x - ?k => is_evar x; is_ground k; unify x (actual + k)
        | ?g ?y => lazymatch actual with ?f ?x => match_offsets f g; match_offsets x y end
        end ].

  Ltac has_offset P := lazymatch P with context [Z.add] => idtac | context [Z.sub] => idtac end.

  (* A time that is already fixed need not agree: the atom may hold earlier. *)
  Ltac match_atom P :=
    lazymatch P with
    | ?event ?t =>
        tryif has_offset P then (multimatch goal with _ : ?Q |- _ => match_offsets Q P end) else
        tryif has_evar t then match_known P else
        multimatch goal with _ : ?other _ |- _ => rigid_unify other event end
    end.

  Ltac match_base_case P := let H := fresh "H" in assert (H : P) by (constructor; fail); clear H.

  Ltac match_row P :=
    tryif has_offset P then (multimatch goal with _ : ?Q |- _ => match_offsets Q P end) else match_known P.

  (* A quantifier's body, with an unknown for its variable. *)
  Ltac opened body := let applied := open_constr:(body _) in eval cbv beta in applied.

  Ltac match_premise P :=
    tryif is_ground P then idtac else
    lazymatch P with
    | ?A /\ ?B => match_premise A; match_premise B
    | ?A \/ ?B => match_premise A + match_premise B
    | ex ?body => let Q := opened body in match_premise Q
    | ?a = ?b =>
        lazymatch type of a with
        | Z => tryif first [is_evar a | is_evar b] then (try rigid_unify a b) else idtac
        | _ =>
            tryif mentions P (@app) then (let H := fresh "H" in assert (H : P); [fit | clear H])
            else (rigid_unify a b + match_known P + match_known (b = a))
        end
    | In ?x (?y :: ?l) => (is_evar x; unify x y) + match_premise (In x l)
    | In _ _ => tryif match_known P then idtac else idtac
    | forall _, _ => try match_known (rule P)
    | ~ _ => idtac
    | _ <-> _ => idtac
    | _ =>
        tryif is_comparison P then idtac else
        by_kind P match_atom match_premise
          ltac:(fun _ =>
            tryif is_inductive P then (tryif match_known P then idtac else (try match_base_case P))
            else tryif is_row P then match_row P
            else lazymatch P with _ _ _ => match_known P | _ => idtac end)
    end.

  Ltac match_premises P :=
    tryif is_ground P then idtac else
    lazymatch P with
    | ~ ?A => match_premise A
    | ?A /\ ?B => match_premises A + match_premises B
    | ?A <-> ?B => match_premise A + match_premise B
    | forall x : ?A, @?body x =>
        lazymatch type of A with
        | Prop => lazymatch P with _ -> ?B => match_premise A; match_later B end
        | _ => let Q := opened body in match_premises Q
        end
    | _ => idtac
    end
  (* Premises further in are matched where they can be; otherwise they stay in the instance. *)
  with match_later P :=
    lazymatch P with
    | _ -> _ => match_premises P
    | _ => tryif match_premises P then idtac else idtac
    end.

  Ltac is_symbol f :=
    let head := head_of f in
    lazymatch head with
    | @eq => fail | Z.le => fail | Z.lt => fail | Z.ge => fail | Z.gt => fail
    | Z.add => fail | Z.sub => fail | Z.mul => fail | Z.quot => fail | Z.rem => fail | Z.opp => fail
    | _ => tryif is_constructor head then fail else idtac
    end.

  (* An unknown that no premise fixes is taken from a use of the same function or predicate elsewhere. *)
  Ltac conclusion_of P := lazymatch P with _ -> ?Q => conclusion_of Q | _ => P end.

  (* Of an inductive predicate only the goal counts, or each instance would breed the next. *)
  Ltac argument_of f x :=
    tryif is_inductive f
    then lazymatch goal with |- ?G => let Q := conclusion_of G in multimatch Q with context [f ?y] => unify x y end end
    else multimatch goal with
    | |- context [f ?y] => unify x y
    | _ : ?Q |- _ =>
        lazymatch Q with
        | tried _ => fail | new _ => fail
        | _ => multimatch Q with context [f ?y] => unify x y end
        end
    end.

  Ltac any_value x :=
    let A := type of x in
    multimatch goal with y : A |- _ => unify x y end
    + lazymatch A with Z => unify x 0 + unify x 1 | list ?B => unify x (@nil B) end.

  (* Gives each unknown some value; and then, every value. The first tells cheaply whether the second can succeed. *)
  Ltac fill term := tryif is_ground term then idtac else (let x := first_unknown term in once (any_value x); fill term).
  Ltac each_filling term :=
    tryif is_ground term then idtac else (let x := first_unknown term in any_value x; each_filling term).

  Ltac fix_unknowns blindly P :=
    tryif is_ground P then idtac else
    tryif (let use := match P with
                      | context [?f ?x] =>
                          let _ := match goal with
                                   | _ => is_evar x; is_ground f; is_symbol f; assert_succeeds (argument_of f x)
                                   end in
                          constr:(f x)
                      end in
           lazymatch use with ?f ?x => argument_of f x end)
    then fix_unknowns blindly P
    else (constr_eq blindly true; assert_succeeds (fill P); each_filling P).

  Ltac new_instance blindly proof :=
    let P := type of proof in
    let conclude P :=
      ((tryif match_premises P then idtac else constr_eq blindly true);
       fix_unknowns blindly P; untried P; fill proof; assume proof) in
    lazymatch P with
    | rule _ => let applied := open_constr:(proof _) in new_instance blindly applied
    | forall _ : ?A, _ =>
        lazymatch type of A with
        | Prop => conclude P
        | _ => let applied := open_constr:(proof _) in new_instance blindly applied
        end
    | _ => conclude P
    end.

  Ltac instances blindly proof := try (new_instance blindly proof; more blindly proof 7%nat)
  with more blindly proof count :=
    lazymatch count with O => idtac | S ?less => try (new_instance blindly proof; more blindly proof less) end.

  Ltac is_universal P :=
    lazymatch P with forall _ : ?A, _ => lazymatch type of A with Prop => fail | _ => idtac end end.

  (* [done] holds the rules that this round has used. *)
  Ltac use_rules blindly done :=
    match goal with
    | H : rule ?P |- _ =>
        (tryif mentions done H then fail else idtac); instances blindly H; use_rules blindly constr:(conj H done)
    | _ => idtac
    end.

  Ltac use_fact blindly fact :=
    let P := type of fact in
    tryif is_universal P then instances blindly fact else (try (untried P; assume fact)).

  Ltac use_claims blindly :=
    sandlog_each_claim ltac:(fun guarded =>
      try (sandlog_may_use guarded; unguarded guarded ltac:(use_fact blindly))).

  (** Waiting implications *)

  Ltac release_by prove done :=
    match goal with
    | H : waiting ?P ?Q |- _ =>
        (tryif mentions done H then fail else idtac);
        let Premise := fresh "H" in
        tryif assert (Premise : P) by (clear H; prove ())
        then (assume (H Premise); clear H Premise; release_by prove done)
        else release_by prove constr:(conj H done)
    | _ => idtac
    end.

  Ltac tidy_hypotheses :=
    repeat match goal with
    | H : ?P |- _ =>
        lazymatch P with context [@app] => idtac | context [@rev] => idtac | context [@map] => idtac end;
        lazymatch P with tried _ => fail | new _ => fail | rule _ => fail | _ => idtac end;
        has_list_redex P; progress tidy_lists H; revert H
    end.

  (* The two kinds of round. Each fails if it finds nothing new. *)
  Ltac follow_invariants := bring_invariants; has_premises; take_in; release_known.

  Ltac follow_rules blindly :=
    let release := (idtac; release_by ltac:(fun _ => quick_within O) I; tidy_hypotheses) in
    use_rules blindly I; use_claims blindly; sandlog_each_unique ltac:(fun fact => unguarded fact ltac:(use_fact false));
    (tryif has_premises then (take_in; release_known; release) else (release; has_premises));
    take_in; release_known.
End SandlogFacts.
