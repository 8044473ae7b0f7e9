(* The tactic [sandlog]: the order of the search, and its bounds.

   Drawing a conclusion or splitting into cases never makes a goal unprovable, so the search does not take such steps
   back. That is why it fails fast: the first case that cannot be proved ends it. *)

From Vcgen Require Export Tactic.Steps.

Module SandlogSearch.
  Import SandlogLaws SandlogContext SandlogGoal SandlogFacts SandlogSteps.

  (** The search *)

  Ltac split_disjunction :=
    lazymatch reverse goal with H : _ \/ _ |- _ => destruct H as [H | H]; revert H end; take_in; release_known.

  Ltac contradiction_found :=
    exfalso; first [arithmetic | has_equations; congruence | solve [auto 1 with sandlog nocore]].

  (* Draws consequences and splits cases, trying [close] after each step. Each case that is left goes to [stuck].

     [links] bounds the rounds of invariants, and [rounds] those of rules. An invariant can name an atom of its own
     relation, so invariants may never run out: rules get their turn when [patience] has gone, and each split uses up a
     link as well, which keeps such a chain from branching far. *)
  Ltac saturate close stuck patience links rounds splits :=
    let next patience links rounds splits := first [close () | saturate close stuck patience links rounds splits] in
    let by_invariants otherwise :=
      lazymatch constr:((patience, links)) with
      | (S ?less, S ?fewer) => tryif follow_invariants then next less fewer rounds splits else otherwise ()
      | _ => otherwise ()
      end in
    let by_split otherwise :=
      lazymatch splits with
      | S ?fewer =>
          let shorter := eval cbv in (pred links) in
          tryif split_disjunction then next patience shorter rounds fewer else otherwise ()
      | O => otherwise ()
      end in
    let by_rules otherwise :=
      lazymatch rounds with
      | S ?fewer => tryif follow_rules false then next 2%nat links fewer splits else otherwise ()
      | O => otherwise ()
      end in
    by_invariants ltac:(fun _ =>
      by_split ltac:(fun _ =>
        by_rules ltac:(fun _ =>
          lazymatch constr:((patience, links)) with
          | (O, S ?fewer) => tryif follow_invariants then next 1%nat fewer rounds splits else stuck links rounds
          | _ => stuck links rounds
          end))).

  Ltac split_conjunctions := repeat lazymatch goal with |- _ /\ _ => split end.

  Ltac develop stuck links rounds splits :=
    first [quick | saturate ltac:(fun _ => quick) stuck 2%nat links rounds splits].

  (* Works through the [steps], and searches thoroughly at each [Attempt] that follows a change. [nested] are the steps
     for the searches that start inside this one, under a new hypothesis: one list for each level. *)
  Ltac persist nested steps changed links rounds :=
    let suppose _ :=
      open_goal; release_known;
      lazymatch nested with
      | ?inner :: ?deeper =>
          develop ltac:(fun l r => persist deeper inner true l r) (S (S (S links))) (S (S rounds)) 8%nat
      | [] => quick
      end in
    lazymatch steps with
    | Attempt :: ?later =>
        lazymatch changed with
        | true =>
            split_conjunctions;
            first [attain true suppose 4%nat | contradiction_found | persist nested later false links rounds]
        | false => persist nested later false links rounds
        end
    | ?step :: ?later =>
        tryif refine_by step suppose
        then (take_in; release_known;
              let more := lazymatch step with Times => constr:(S (S links)) | Order => constr:(S (S links)) | _ => links end in
              let more := match goal with _ => let _ := match goal with _ => is_at_rest end in constr:(S more) | _ => more end in
              develop ltac:(fun l r => persist nested later true l r) more (S rounds) 6%nat)
        else persist nested later changed links rounds
    end.

  Ltac search :=
    open_goal; release_known;
    let steps := constr:(
      [Tuples; OnlyCase; Conditionals; Demand; OnlySupport; Attempt;
       Times; Release; Support; Demand; Background; Joints; Invert; Decide; Conditionals; Attempt;
       Support; Demand; Conditionals; Variants; Decide; Attempt;
       AllTuples; Joints; Shapes; Invert; Decide; Conditionals; Blindly; Attempt;
       Support; Closure; Order; Background; Joints; Shapes; Invert; Decide; Variants; Conditionals; ReleaseFully; Attempt]) in
    let nested := constr:(
      [[Tuples; OnlyCase; Conditionals; Attempt; Times; Background; Joints; Invert; Demand; Attempt]; [Attempt]]) in
    (* What the tables add multiplies the cases, so a short search without them comes first. *)
    let without_tables l r :=
      (is_at_rest;
       solve [persist [[Attempt]] [Tuples; OnlyCase; Conditionals; Variants; OnlyCase; Attempt] false l r]) in
    develop ltac:(fun l r => first [without_tables l r | persist nested steps true l r]) 8%nat 5%nat 12%nat.

  (** Induction, on the first hypothesis that is an inductive predicate *)

  Ltac name_arguments H :=
    let rec name P :=
      lazymatch P with
      | ?f ?x =>
          (tryif is_var x then idtac
           else (let y := fresh "index" in remember x as y));
          name f
      | _ => idtac
      end in
    let P := type of H in name P.

  Ltac generalize_all H :=
    unmark;
    repeat match goal with
    | Other : ?P |- _ => (tryif constr_eq Other H then fail else idtac); first [is_inductive P | is_fact P]; revert Other
    end;
    let P := type of H in
    repeat match goal with
    | x : ?A |- ?G =>
        lazymatch A with Type => fail | Set => fail | forall _, _ => fail | _ => idtac end;
        mentions G x; (tryif mentions P x then fail else idtac); revert x
    end.

  Ltac inductive_case :=
    let steps := constr:(
      [Tuples; Conditionals; Demand; Attempt; Times; Background; Joints; Decide; Demand; Invert; Conditionals; Attempt;
       Joints; Shapes; Attempt]) in
    gather; open_goal; release_known;
    solve [develop ltac:(fun l r => persist [[Attempt]] steps true l r) 4%nat 4%nat 6%nat].

  Ltac by_induction :=
    match reverse goal with
    | H : ?P |- _ => is_inductive P; name_arguments H; generalize_all H; induction H; inductive_case
    end.

  Ltac has_only_variables P := lazymatch P with ?f ?x => is_var x; has_only_variables f | _ => idtac end.

  Ltac briefly := open_goal; release_known; solve [develop ltac:(fun _ _ => contradiction_found) 4%nat 2%nat 4%nat].

  (* A predicate of mere variables tells little until it is taken apart, so then induction comes before the long search. *)
  Ltac prove_opened :=
    solve
      [ unshelve
          (tryif match goal with _ : ?P |- _ => is_inductive P; has_only_variables P end
           then first [briefly | by_induction | solve [search]]
           else first [solve [search] | by_induction]);
        inhabit ].

  (** Induction on a list or a variant that the statement opens with *)

  Ltac with_variable position use :=
    match goal with
    | |- ?Guard -> _ => sandlog_is_guard Guard; intro; with_variable position use
    | |- forall x, _ =>
        let y := fresh x in
        intro y;
        lazymatch position with
        | O => use y ltac:(fun _ => idtac)
        | S ?next => with_variable next ltac:(fun z undo => use z ltac:(fun _ => undo (); revert y))
        end
    end.

  (* An inductive predicate among the premises has the better induction, and the tables at rest have their own. *)
  Ltac is_worth_induction :=
    assert_fails
      (gather; open_goal;
       first [is_at_rest | match goal with _ : ?P |- _ => is_inductive P; has_only_variables P end]).

  Ltac on_variables positions prove_case :=
    lazymatch positions with
    | ?position :: ?others =>
        first
          [ with_variable position ltac:(fun x undo => undo (); induction x); solve [unshelve (prove_case ()); inhabit]
          | on_variables others prove_case ]
    end.

  (* Each goal that the search leaves goes to [otherwise], which thus cannot change what the search does. *)
  Ltac prove_or otherwise :=
    let directly otherwise := (gather; open_goal; first [prove_opened | otherwise ()]) in
    lazymatch sandlog_inductions with
    | (_, []) => first [solve [intros; exact I] | directly otherwise]
    | (true, ?positions) => first [on_variables positions ltac:(fun _ => gather; search) | directly otherwise]
    | (false, ?positions) =>
        first
          [ solve [unshelve (gather; briefly); inhabit]
          | is_worth_induction; on_variables positions ltac:(fun _ => inductive_case)
          | directly otherwise ]
    end.

  (* Leaves the parts of a conjunction that fail. One must be left, or the residue would prove more than [sandlog]. *)
  Ltac narrow := progress split_conjunctions; try prove_opened; [> idtac | idtac ..].

  (* A rule's body gives atoms to start from. With none, the facts are tried on arbitrary values. *)
  Ltac refute :=
    let settle afterwards := saturate ltac:(fun _ => fail) ltac:(fun _ _ => afterwards ()) 2%nat 3%nat 3%nat 4%nat in
    let contradict _ := contradiction_found in
    gather; open_goal; exfalso; release_known;
    tryif lazymatch goal with _ : new _ |- _ => idtac | _ : _ \/ _ |- _ => idtac end
    then settle ltac:(fun _ => try (open_conditionals; take_in); contradict ())
    else settle ltac:(fun _ => first [contradict () | follow_rules true; settle contradict]).

  (* Ltac cannot ask for the name of the lemma in hand, but [abstract] makes a name from it. *)
  Ltac give_up :=
    let name := fresh in
    unshelve epose (name := _ : True); [clear; abstract exact I |];
    let lemma := eval cbv delta [name] in name in
    let lemma := head_of lemma in
    fail 0 "sandlog gave up at" lemma
           "- put sandlog_residue in its place to see what is left; then strengthen an invariant, or prove it by hand".
End SandlogSearch.

Ltac sandlog := tryif SandlogSearch.prove_or ltac:(fun _ => fail) then idtac else SandlogSearch.give_up.

Ltac sandlog_residue := SandlogSearch.prove_or ltac:(fun _ => try SandlogSearch.narrow; SandlogContext.unmark).

Ltac sandlog_absurd := solve [SandlogSearch.refute].
