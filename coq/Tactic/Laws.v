(* The tactic [sandlog]: its markers, and the laws of logic and of lists that it applies. *)

From Vcgen Require Export Runtime.Prelude.

(* Otherwise [lia] leaves a hidden file wherever Coq runs. *)
#[export] Unset Lia Cache.
#[export] Unset Nia Cache.

(* Unification under this database unfolds nothing, and so fails at once on two different atoms. *)
Create HintDb sandlog_rigid discriminated.
#[export] Hint Constants Opaque : sandlog_rigid.
#[export] Hint Variables Opaque : sandlog_rigid.

(** Hooks, which the generated text redefines as the program unfolds *)

(* Each calls [use] on the facts of one kind. *)
Ltac sandlog_each_claim use := idtac.    (* assumptions and lemmas *)
Ltac sandlog_each_honest use := idtac.   (* what every atom of a relation brings *)
Ltac sandlog_each_row use := idtac.      (* what every row at rest brings *)
Ltac sandlog_each_unique use := idtac.   (* that no two rows at rest share a key *)
Ltac sandlog_each_support use := idtac.  (* the rules that a row at rest may come from *)
Ltac sandlog_each_closure use := idtac.  (* the rows that must be there at rest *)

(* Each succeeds on the names of one kind. *)
Ltac sandlog_is_inductive head := fail.
Ltac sandlog_is_variant head := fail.
Ltac sandlog_is_guard head := fail.
Ltac sandlog_is_row head := fail.
Ltac sandlog_may_use claim := idtac.

(* Whether induction was asked for, and the positions of the leading variables to try it on. *)
Ltac sandlog_inductions := constr:((false, @nil nat)).
Ltac sandlog_has_recursion term := fail.
Ltac sandlog_open_functions := idtac.
Ltac sandlog_background := idtac.

Module SandlogLaws.
  (* Hypotheses are filed under these marks, so that the search finds them by one pattern and touches no others. *)
  Definition rule (P : Prop) : Prop := P.
  Definition waiting (premise conclusion : Prop) : Prop := premise -> conclusion.
  Inductive new (atom : Prop) : Prop := New.
  Inductive tried (P : Prop) : Prop := Tried.

  Definition decided (P : Prop) : Prop := P \/ ~ P.

  Section Logic.
    Context {P Q R : Prop}.

    Lemma curried : (P /\ Q -> R) -> P -> Q -> R.
    Proof. tauto. Qed.

    Lemma each_case : (P \/ Q -> R) -> (P -> R) /\ (Q -> R).
    Proof. tauto. Qed.

    Lemma converted : P -> P = Q -> Q.
    Proof. intros Hp <-. exact Hp. Qed.

    Lemma sum_decided : {P} + {~ P} -> decided P.
    Proof. intros [Hyes | Hno]; [left | right]; assumption. Qed.

    Lemma unless : {P} + {~ P} -> (~ P -> Q) -> P \/ Q.
    Proof. tauto. Qed.
  End Logic.

  Lemma each_witness {A} {P : A -> Prop} {R : Prop} : ((exists x, P x) -> R) -> forall x, P x -> R.
  Proof. eauto. Qed.

  Lemma same_application {A B} (f g : A -> B) x y : f = g -> x = y -> f x = g y.
  Proof. intros -> ->. reflexivity. Qed.

  Lemma pair_parts {A B} {a c : A} {b d : B} : (a, b) = (c, d) -> a = c /\ b = d.
  Proof. intros [= -> ->]. split; reflexivity. Qed.

  Lemma pair_cases {A B} (p : A * B) : exists first second, p = (first, second).
  Proof. destruct p. eauto. Qed.

  Lemma named {A} (x : A) : exists y, x = y.
  Proof. exists x. reflexivity. Qed.

  Lemma bool_cases (b : bool) : b = true \/ b = false.
  Proof. destruct b; auto. Qed.

  Section Lists.
    Context {A : Type}.
    Implicit Types (x y : A) (l m front back : list A).

    Lemma cons_parts {x y l m} : x :: l = y :: m -> x = y /\ l = m.
    Proof. intros [= -> ->]. split; reflexivity. Qed.

    Lemma each_other {x y l} {Q : Prop} : (~ In x (y :: l) -> Q) -> y <> x -> ~ In x l -> Q.
    Proof. intros Hq Hhead Hrest. apply Hq. intros [Hsame | Hlater]; contradiction. Qed.

    Lemma list_cases l : l = [] \/ exists Head Rest, l = Head :: Rest.
    Proof. destruct l; eauto. Qed.

    Lemma last_cases l : l = [] \/ exists Front Last, l = Front ++ [Last].
    Proof. induction l using rev_ind; eauto. Qed.

    Lemma size_nil : f_size (@nil A) = 0.
    Proof. reflexivity. Qed.

    Lemma size_cons x l : f_size (x :: l) = f_size l + 1.
    Proof. apply Nat2Z.inj_succ. Qed.

    Lemma size_app l m : f_size (l ++ m) = f_size l + f_size m.
    Proof.
      induction l as [| x l IH]; [reflexivity |].
      cbn [app]. rewrite !size_cons, IH. apply Z.add_shuffle0.
    Qed.

    Lemma size_rev l : f_size (rev l) = f_size l.
    Proof.
      induction l as [| x l IH]; [reflexivity |].
      cbn [rev]. rewrite size_app, IH, (size_cons x l). reflexivity.
    Qed.

    Lemma size_nonnegative l : 0 <= f_size l.
    Proof. apply Nat2Z.is_nonneg. Qed.

    Lemma aligned {l m front back} : l ++ m = front ++ back -> f_size l = f_size front -> l = front /\ m = back.
    Proof.
      intros Hsame Hsize. apply Nat2Z.inj in Hsize. revert front Hsame Hsize.
      induction l as [| x l IH]; intros [| y front] Hsame Hsize; try discriminate Hsize.
      - split; [reflexivity | exact Hsame].
      - injection Hsame as -> Hsame. injection Hsize as Hsize.
        destruct (IH front Hsame Hsize) as [-> ->]. split; reflexivity.
    Qed.

    Lemma same_ends {l m} front x back y : l = m -> l = front ++ [x] -> m = back ++ [y] -> front = back /\ x = y.
    Proof. intros Hsame -> ->. exact (app_inj_tail _ _ _ _ Hsame). Qed.

    Lemma shifted l x m : l ++ x :: m = (l ++ [x]) ++ m.
    Proof. rewrite <- app_assoc. reflexivity. Qed.

    Lemma longer_front x l front back : l = front ++ back -> x :: l = (x :: front) ++ back.
    Proof. intros ->. reflexivity. Qed.

    Lemma joined_front m l front back : l = front ++ back -> m ++ l = (m ++ front) ++ back.
    Proof. intros ->. apply app_assoc. Qed.

    Lemma empty_front l back : l = back -> l = [] ++ back.
    Proof. intros ->. reflexivity. Qed.

    Lemma empty_back l : l = l ++ [].
    Proof. symmetry. apply app_nil_r. Qed.

    Lemma unreversed {l m} : rev l = m -> l = rev m.
    Proof. intros <-. symmetry. apply rev_involutive. Qed.

    Lemma member_cases (eq_dec : decides_equality A) l x :
      f_member eq_dec l x = 1 /\ In x l \/ f_member eq_dec l x = 0 /\ ~ In x l.
    Proof. unfold f_member. destruct (in_dec eq_dec x l); auto. Qed.
  End Lists.

  Lemma size_map {A B} (f : A -> B) l : f_size (map f l) = f_size l.
  Proof. induction l as [| x l IH]; [reflexivity |]. cbn [map]. rewrite !size_cons, IH. reflexivity. Qed.
End SandlogLaws.

#[export] Hint Rewrite <- app_assoc app_comm_cons : sandlog_lists.
#[export] Hint Rewrite app_nil_l app_nil_r rev_app_distr rev_involutive map_app : sandlog_lists.
