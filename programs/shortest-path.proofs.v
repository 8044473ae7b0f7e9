(* Proofs kept by vcgen. They go into the generated file, and are checked against the statements of the program.
   The statements here serve only to follow a rule that is renamed. This file does not compile by itself. *)

Lemma paths_are_linked :
  forall (P : list node) (N D : node) (T : time), derivedPath T N D P -> allLinked T P.
Proof.
  intros P. induction P as [| First Others IH]; intros N D T Hderived Front A B Back Hpath.
  - destruct Front; discriminate Hpath.
  - destruct Hderived as (M & C & Hhonest & Hatom).
    destruct (path_honest _ _ _ _ _ _ Hhonest Hatom) as [Hdirect | (Rest & Hsame & Hlink & Hrest)].
    + clear IH Hatom. sandlog.
    + injection Hsame as -> <-. specialize (IH M D T Hrest).
      destruct Front as [| Skipped Front]; injection Hpath as -> ->.
      * (* The first link. The rest of the path starts at the node that extended it. *)
        clear IH Hatom. sandlog.
      * exact (IH Front A B Back eq_refl).
Qed.

(* vcgen tells its own text from yours by these fingerprints:
   JCBTGcn *)
