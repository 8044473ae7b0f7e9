(* The tactic [sandlog]: proving comparisons and equations. *)

From Vcgen Require Export Tactic.Hypotheses.

Module SandlogEquations.
  Import SandlogLaws SandlogContext.

  (** Arithmetic *)

  Ltac is_numeric P :=
    lazymatch P with
    | False => idtac
    | ?A /\ ?B => is_numeric A; is_numeric B
    | ?A \/ ?B => is_numeric A; is_numeric B
    | ?A -> ?B => is_numeric A; is_numeric B
    | _ => is_comparison P
    end.

  (* Moves all that is known of numbers into the goal. Equal lists have equal sizes. *)
  Ltac gather_numbers :=
    repeat match goal with
    | H : ?P |- _ =>
        lazymatch P with
        | waiting ?A ?B => is_comparison A; is_numeric B; change (A -> B) in H; revert H
        | @eq (list _) _ _ => assume (f_equal f_size H); clear H
        | _ => is_numeric P; revert H
        end
    end.

  (* Each size is related to the sizes of the list's parts, and then becomes a mere number. *)
  Ltac measure l :=
    lazymatch l with
    | @nil ?A => generalize (@size_nil A)
    | ?x :: ?m => generalize (size_cons x m)
    | ?front ++ ?back => generalize (size_app front back)
    | rev ?m => generalize (size_rev m)
    | map ?f ?m => generalize (size_map f m)
    | _ => generalize (size_nonnegative l)
    end;
    generalize (f_size l); intro.

  Ltac is_within_larger l :=
    match goal with |- context [f_size ?m] => (tryif constr_eq l m then fail else mentions m l) end.

  Ltac measure_lists :=
    repeat match goal with |- context [f_size ?l] => tryif is_within_larger l then fail else measure l end.

  Ltac is_unknown n := lazymatch isZcst n with true => fail | _ => idtac end.

  Ltac is_nonlinear :=
    match goal with
    | |- context [?a * ?b] => is_unknown a; is_unknown b
    | |- context [Z.quot _ ?b] => is_unknown b
    | |- context [Z.rem _ ?b] => is_unknown b
    end.

  Ltac has_division := lazymatch goal with |- context [Z.quot] => idtac | |- context [Z.rem] => idtac end.

  Ltac arithmetic :=
    gather_numbers; measure_lists;
    lazymatch goal with
    | |- False => fail
    | _ =>
        let prepare := (tryif has_division then (intros; Z.quot_rem_to_equations) else idtac) in
        tryif is_nonlinear then (prepare; nia) else (prepare; lia)
    end.

  (* Most comparisons are between times, and need no decision procedure. *)
  Ltac compare :=
    lazymatch goal with
    | H : ?G |- ?G => exact H
    | |- ?a <= ?a => exact (Z.le_refl a)
    | H : ?a < ?b |- ?a <= ?b => exact (Z.lt_le_incl a b H)
    | _ => arithmetic
    end.

  (** Equations *)

  Ltac by_hypothesis G := multimatch goal with H : ?P |- _ => rigid_unify P G; exact H end.

  Ltac has_equations := lazymatch goal with _ : _ = _ |- _ => idtac end.

  Ltac equal :=
    lazymatch goal with
    | |- ?a = ?a => exact eq_refl
    | |- @eq Z ?a ?b => first [compare | has_equations; congruence | equal_arguments]
    | |- ?a = ?b =>
        first
          [ has_equations; congruence
          | has_list_redex (a = b); progress tidy_goal; equal
          | equal_arguments ]
    end
  with equal_arguments :=
    lazymatch goal with
    | |- ?f ?x = ?g ?y =>
        let head := head_of f in let other := head_of g in
        constr_eq head other; refine (same_application f g x y _ _); [equal | equal]
    end.

  (* Every way to cut a list at one of its visible joints. *)
  Ltac cut_list := (simple apply empty_front; fit) + cut_later
  with cut_later :=
    lazymatch goal with
    | |- _ :: _ = _ => simple apply longer_front; (cut_list + lazymatch goal with |- ?G => by_hypothesis G end)
    | |- ?m ++ ?rest = _ ++ ?back =>
        (refine (f_equal (app m) (_ : rest = back)); fit) + (simple apply joined_front; cut_later)
    | |- _ = _ ++ ?back => is_evar back; simple apply empty_back
    end
  with fit_parts :=
    lazymatch goal with
    | |- _ :: _ = _ :: _ => refine (f_equal2 cons _ _); [fit | fit]
    | |- (_, _) = (_, _) => refine (f_equal2 pair _ _); [fit | fit]
    | |- ?a = ?front ++ ?back =>
        tryif has_list_redex (a = front ++ back) then (progress tidy_goal; fit)
        else tryif is_evar front then cut_list
        else (rigid_unify a (front ++ back); exact eq_refl)
    | |- rev ?l = _ :: _ => has_list_redex (rev l); progress tidy_goal; fit
    | |- _ ++ _ = _ => symmetry; fit_parts
    | |- @eq Z ?a ?b => tryif rigid_unify a b then exact eq_refl else idtac
    | |- ?a = ?b => rigid_unify a b; exact eq_refl
    end
  (* An equation with unknowns, as it stands or after one rewriting of its known side. Only arithmetic is left over. *)
  with fit :=
    lazymatch goal with
    | |- ?a = ?b =>
        tryif is_ground (a = b) then (once equal)
        else tryif first [is_evar a | is_evar b] then exact eq_refl
        else tryif is_ground b then (symmetry; fit)
        else (fit_parts +
              multimatch goal with
              | H : ?x = ?y |- _ =>
                  (rigid_unify x a; refine (eq_trans H _); fit_known) +
                  (rigid_unify y a; refine (eq_trans (eq_sym H) _); fit_known)
              end)
    end
  with fit_known := lazymatch goal with |- ?G => tryif is_ground G then (once equal) else fit_parts end.

  Ltac equality_is_decided :=
    lazymatch goal with
    | |- decides_equality Z => exact Z.eq_dec
    | |- decides_equality bool => exact Bool.bool_dec
    | |- decides_equality string => exact string_dec
    | |- decides_equality (list ?A) => refine (list_eq_dec (_ : decides_equality A)); equality_is_decided
    | |- decides_equality (_ * _) => apply pair_eq_dec; equality_is_decided
    | _ => solve [auto 1 with sandlog nocore]
    end.

  (* Turns [a = b \/ P] into [a <> b -> P], on either side. *)
  Ltac unless_equal :=
    lazymatch goal with
    | |- @eq ?A ?a ?b \/ _ => refine (unless ((_ : decides_equality A) a b) _); [equality_is_decided |]
    | |- _ \/ _ = _ => apply or_comm; unless_equal
    end.
End SandlogEquations.
