(* The tactic [sandlog]: the tables of a state at rest. Their facts never run out, so each use is one step of the search. *)

From Vcgen Require Export Tactic.Forward.

Module SandlogTables.
  Import SandlogLaws SandlogContext SandlogGoal SandlogFacts.

  (** Support: a row that is there comes from one of its rules. *)

  Ltac support_one branching :=
    match reverse goal with
    | _ : ?row |- _ =>
        is_row row; (tryif is_known (tried (row \/ row)) then fail else idtac);
        progress sandlog_each_support ltac:(about_row row ltac:(fun instance =>
          let P := type of instance in
          lazymatch conclusion_of P with _ \/ _ => constr_eq branching true | _ => idtac end;
          (* A row of a sender that may be an attacker waits until more is known. *)
          lazymatch P with _ -> _ -> ?Honest -> _ => first [is_known Honest | constr_eq branching true] | _ => idtac end;
          untried (row \/ row); assume instance))
    end;
    take_in; release_known.

  (* Takes the oldest row whose rules offer a choice, if [branching], and then those that offer none. *)
  Ltac follow_support branching := is_at_rest; support_one branching; do 2 try support_one false.

  (** Closure: a rule whose body is there has its head there. *)

  (* Each row that would help to prove [P], with unknowns for its witnesses. *)
  Ltac each_row P use :=
    lazymatch P with
    | ?A /\ ?B => each_row A use + each_row B use
    | ?A \/ ?B => each_row A use + each_row B use
    | ex ?body => let Q := opened body in each_row Q use
    | forall _, _ => fail
    | ~ _ => fail
    | In _ _ => fail
    | _ =>
        tryif is_comparison P then fail
        else by_kind P ltac:(fun _ => fail) ltac:(fun body => each_row body use) ltac:(fun _ => is_row P; use P)
    end.

  (* A closure's last case is its head. The others are what its negations deny. *)
  Ltac last_case P := lazymatch P with _ \/ ?B => last_case B | _ => P end.

  Ltac with_unknowns proof use :=
    let P := type of proof in
    tryif is_universal P then (let applied := open_constr:(proof _) in with_unknowns applied use) else use proof P.

  (* The lists of facts call [use] on every member. This turns one into a choice between its members. *)
  Ltac some_closure use :=
    let Facts := fresh "Facts" in
    pose (Facts := I);
    sandlog_each_closure ltac:(fun guarded => unguarded guarded ltac:(fun fact =>
      let earlier := eval cbv delta [Facts] in Facts in clear Facts; pose (Facts := conj earlier fact)));
    let all := eval cbv delta [Facts] in Facts in
    let rec one_of facts := lazymatch facts with conj ?earlier ?fact => one_of earlier + use fact end in
    clear Facts; one_of all.

  (* Works back from the row [wanted] through at most [depth] rules, to rows that are known. *)
  Ltac derive depth wanted :=
    lazymatch depth with
    | S ?less =>
        let relation := head_of wanted in
        some_closure ltac:(fun fact =>
          let statement := type of fact in
          mentions statement relation;
          with_unknowns fact ltac:(fun proof P =>
            let Q := conclusion_of P in
            let head := last_case Q in
            each_row head ltac:(fun row => rigid_unify row wanted);
            find_body less P; is_ground P; assume proof))
    end
  with find_body depth P :=
    lazymatch P with
    | ?A -> ?B => (tryif is_row A then (match_known A + derive depth A) else match_premise A); find_body depth B
    | _ => idtac
    end.

  Ltac derive_new depth wanted :=
    assert_fails (is_ground wanted; is_known wanted);
    derive depth wanted;
    lazymatch goal with |- ?Instance -> _ => untried Instance end;
    fill wanted.

  (* The rows that the goal asks for, and those whose presence would settle something. *)
  Ltac for_the_goal := lazymatch goal with |- ?G => let Q := conclusion_of G in each_row Q ltac:(derive_new 3%nat) end.
  Ltac for_a_premise := multimatch goal with _ : waiting ?P _ |- _ => each_row P ltac:(derive_new 2%nat) end.

  Ltac release := take_in; release_known; release_by ltac:(fun _ => quick_within O) I; take_in; release_known.

  Ltac follow_demand := is_at_rest; progress (do 2 try once for_a_premise; do 3 try once for_the_goal); release.

  (* Every rule forwards, once. *)
  Ltac follow_closure :=
    is_at_rest;
    progress sandlog_each_closure ltac:(fun guarded => unguarded guarded ltac:(use_fact false); try (has_premises; release)).
End SandlogTables.
