(* The values of RapidNet's dialect: reals, ring identifiers, and values whose type shows only at run time.
   This is no module: it is pasted after a program's [node], [key], [signature_value] and [mac_value]. *)

(* A real is a finite double, [mantissa * 2 ^ exponent], in its one form with an odd mantissa. *)

Definition real_is_double (m e : Z) : bool :=
  if Z.eqb m 0 then Z.eqb e 0
  else (Z.odd m && Z.ltb (Z.log2 (Z.abs m)) 53 && Z.leb (-1074) e && Z.ltb (Z.log2 (Z.abs m) + e) 1024)%bool.

Record real : Set := real_make {
  real_mantissa : Z;
  real_exponent : Z;
  real_valid : real_is_double real_mantissa real_exponent = true
}.

Definition real_zero : real := real_make 0 0 eq_refl.

Fixpoint real_odd_part (p : positive) (e : Z) : Z * Z :=
  match p with xO half => real_odd_part half (e + 1) | _ => (Zpos p, e) end.

(* The double nearest to [m * 2 ^ e], ties to even; none when it overflows. *)
Definition real_round (m e : Z) : option real :=
  let excess := Z.max 0 (Z.max (Z.log2 (Z.abs m) - 52) (-1074 - e)) in
  let kept := Z.shiftr (Z.abs m) excess in
  let up := match Z.compare (2 * (Z.abs m - Z.shiftl kept excess)) (Z.shiftl 1 excess) with
            | Lt => false | Eq => Z.odd kept | Gt => true
            end in
  match (if up then kept + 1 else kept) with
  | Zpos p =>
      let (magnitude, scale) := real_odd_part p (e + excess) in
      match Bool.bool_dec (real_is_double (Z.sgn m * magnitude) scale) true with
      | left valid => Some (real_make _ _ valid)
      | right _ => None
      end
  | _ => Some real_zero
  end.

Definition real_of (m e : Z) : real :=
  match real_round m e with Some x => x | None => real_zero end.

(* The mantissa of [x], at the lesser exponent of [x] and [y]. *)
Definition real_aligned (x y : real) : Z :=
  Z.shiftl (real_mantissa x) (real_exponent x - Z.min (real_exponent x) (real_exponent y)).

Definition real_add (x y : real) : option real :=
  real_round (real_aligned x y + real_aligned y x) (Z.min (real_exponent x) (real_exponent y)).

Definition real_sub (x y : real) : option real :=
  real_round (real_aligned x y - real_aligned y x) (Z.min (real_exponent x) (real_exponent y)).

Definition real_mul (x y : real) : option real :=
  real_round (real_mantissa x * real_mantissa y) (real_exponent x + real_exponent y).

(* The quotient has more bits than a double holds; a last bit records a remainder, so that it rounds rightly. *)
Definition real_div (x y : real) : option real :=
  if Z.eqb (real_mantissa y) 0 then None
  else
    let (quotient, rest) := Z.div_eucl (Z.shiftl (Z.abs (real_mantissa x)) 120) (Z.abs (real_mantissa y)) in
    real_round (Z.sgn (real_mantissa x * real_mantissa y) * (2 * quotient + Z.sgn rest))
               (real_exponent x - real_exponent y - 121).

(* -1, 0 or 1. *)
Definition real_order (x y : real) : Z := Z.sgn (real_aligned x y - real_aligned y x).

(* An identifier is a point on a ring of 2 ^ 160. *)

Definition ring_size : Z := 1461501637330902918203684832716283019655932542976.

Definition ring_holds (z : Z) : bool := (Z.leb 0 z && Z.ltb z ring_size)%bool.

Record ring_id : Set := ring_make { ring_value : Z; ring_valid : ring_holds ring_value = true }.

Definition ring_id_of (z : Z) : ring_id :=
  match Bool.bool_dec (ring_holds (z mod ring_size)) true with
  | left valid => ring_make _ valid
  | right _ => ring_make 0 eq_refl
  end.

Inductive dynamic : Type :=
  | dyn_int (n : Z)
  | dyn_real (x : real)
  | dyn_string (text : string)
  | dyn_node (address : node)
  | dyn_bool (truth : bool)
  | dyn_id (point : ring_id)
  | dyn_list (items : list dynamic)
  | dyn_key (secret : key)
  | dyn_sig (seal : signature_value)
  | dyn_mac (seal : mac_value)
  | dyn_sv (bits : Z)
  | dyn_nil.

(* How the items of a list of a precise type become dynamic. A type that the dialect lacks becomes nil.
   The choice goes by the name of the type, since a replayed run defines several of them as [string]. *)
Class dyn_embedding (A : Type) := dyn_embed : A -> dynamic.

Ltac dyn_embedding_of A :=
  lazymatch A with
  | Z => constr:(dyn_int)
  | real => constr:(dyn_real)
  | string => constr:(dyn_string)
  | node => constr:(dyn_node)
  | bool => constr:(dyn_bool)
  | ring_id => constr:(dyn_id)
  | key => constr:(dyn_key)
  | signature_value => constr:(dyn_sig)
  | mac_value => constr:(dyn_mac)
  | dynamic => constr:(fun value : dynamic => value)
  | list ?B => let item := dyn_embedding_of B in constr:(fun items : list B => dyn_list (List.map item items))
  | _ => constr:(fun _ : A => dyn_nil)
  end.

#[local] Hint Extern 0 (dyn_embedding ?A) =>
  (tryif is_evar A then exact dyn_int else let embedding := dyn_embedding_of A in exact embedding)
  : typeclass_instances.

Definition dyn_items {A} {item : dyn_embedding A} (items : list A) : list dynamic := List.map item items.

Definition dyn_type_name (value : dynamic) : string :=
  match value with
  | dyn_int _ => "int32"
  | dyn_real _ => "real"
  | dyn_string _ | dyn_key _ => "str"
  | dyn_node _ => "ipv4"
  | dyn_bool _ => "bool"
  | dyn_id _ => "id"
  | dyn_list _ => "list"
  | dyn_sig _ | dyn_mac _ => "byte-array"
  | dyn_sv _ => "sv"
  | dyn_nil => "nil"
  end%string.

Definition dyn_item (items : list dynamic) (position : Z) : dynamic :=
  if (Z.leb 1 position && Z.leb position (f_size items))%bool then List.nth (Z.to_nat (position - 1)) items dyn_nil
  else dyn_nil.

(* The left operand chooses the operation. [None] is a pairing on which RapidNet aborts. *)

Definition dyn_as_real (value : dynamic) : option real :=
  match value with dyn_int n => real_round n 0 | dyn_real x => Some x | _ => None end.

Definition dyn_on_reals {A} (operation : real -> real -> option A) (a b : dynamic) : option A :=
  match dyn_as_real a, dyn_as_real b with Some x, Some y => operation x y | _, _ => None end.

Definition dyn_additive (on_ints : Z -> Z -> Z) (on_reals : real -> real -> option real) (a b : dynamic) :=
  match a, b with
  | dyn_int m, dyn_int n => Some (dyn_int (on_ints m n))
  | dyn_id p, dyn_int n => Some (dyn_id (ring_id_of (on_ints (ring_value p) n)))
  | dyn_id p, dyn_id q => Some (dyn_id (ring_id_of (on_ints (ring_value p) (ring_value q))))
  | _, _ => option_map dyn_real (dyn_on_reals on_reals a b)
  end.

(* Nothing is known here of how a node is printed, so an operation that needs a printed form is given it. *)
Definition dyn_add (a b : dynamic) (printed_b : string) : option dynamic :=
  match a with
  | dyn_string text => Some (dyn_string (String.append text printed_b))
  | dyn_list items => Some (dyn_list (items ++ [b]))
  | _ => dyn_additive Z.add real_add a b
  end.

Definition dyn_sub : dynamic -> dynamic -> option dynamic := dyn_additive Z.sub real_sub.

Definition dyn_mul (a b : dynamic) : option dynamic :=
  match a, b with
  | dyn_int m, dyn_int n => Some (dyn_int (m * n))
  | _, _ => option_map dyn_real (dyn_on_reals real_mul a b)
  end.

Definition dyn_div (a b : dynamic) : option dynamic :=
  match a, b with
  | dyn_int m, dyn_int n => if Z.eqb n 0 then None else Some (dyn_int (Z.quot m n))
  | _, _ => option_map dyn_real (dyn_on_reals real_div a b)
  end.

Definition dyn_shift (shift : Z -> Z -> Z) (a : dynamic) (places : Z) : option dynamic :=
  if (Z.leb 0 places && Z.ltb places 1024)%bool then
    match a with
    | dyn_int n => Some (dyn_int (shift n places))
    | dyn_id p => Some (dyn_id (ring_id_of (shift (ring_value p) places)))
    | _ => None
    end
  else None.

Definition dyn_text_order (a b : string) : Z :=
  match String.compare a b with Lt => -1 | Eq => 0 | Gt => 1 end.

Definition dyn_order (a b : dynamic) (printed_a printed_b : string) : option Z :=
  match a, b with
  | dyn_int m, dyn_int n => Some (Z.sgn (m - n))
  | dyn_id p, dyn_id q => Some (Z.sgn (ring_value p - ring_value q))
  | dyn_string s, dyn_string t => Some (dyn_text_order s t)
  | dyn_node _, dyn_node _ => Some (dyn_text_order printed_a printed_b)
  | _, _ => dyn_on_reals (fun x y => Some (real_order x y)) a b
  end.

(* Equality is decidable. The proofs of validity are equal because they are equations between booleans. *)

Lemma real_equal : forall x y, real_mantissa x = real_mantissa y -> real_exponent x = real_exponent y -> x = y.
Proof.
  intros [m e Hx] [m' e' Hy] Hmantissa Hexponent. simpl in Hmantissa, Hexponent. subst m' e'.
  f_equal. apply Eqdep_dec.UIP_dec, Bool.bool_dec.
Qed.

Definition real_eq_dec : decides_equality real.
Proof.
  intros x y.
  destruct (Z.eq_dec (real_mantissa x) (real_mantissa y)) as [Hmantissa | Hother]; [| right; congruence].
  destruct (Z.eq_dec (real_exponent x) (real_exponent y)) as [Hexponent | Hother]; [| right; congruence].
  left. exact (real_equal x y Hmantissa Hexponent).
Defined.

Lemma ring_equal : forall p q, ring_value p = ring_value q -> p = q.
Proof.
  intros [z Hp] [z' Hq] Hvalue. simpl in Hvalue. subst z'.
  f_equal. apply Eqdep_dec.UIP_dec, Bool.bool_dec.
Qed.

Definition ring_id_eq_dec : decides_equality ring_id.
Proof.
  intros p q. destruct (Z.eq_dec (ring_value p) (ring_value q)) as [Hvalue | Hother].
  - left. exact (ring_equal p q Hvalue).
  - right. congruence.
Defined.

Definition dynamic_eq_dec : decides_equality dynamic.
Proof.
  unfold decides_equality. fix items_dec 1. intros a b.
  decide equality;
    first [ apply Z.eq_dec | apply real_eq_dec | apply string_dec | apply Bool.bool_dec | apply ring_id_eq_dec
          | apply (list_eq_dec items_dec) | apply node_eq_dec | apply key_eq_dec
          | apply signature_value_eq_dec | apply mac_value_eq_dec ].
Defined.

(* The dialect's [==], as 1 or 0: integers and reals mix, and an address equals its printed form. *)
Definition dyn_equal (a b : dynamic) (printed_a : string) : Z :=
  match a, b with
  | dyn_node _, dyn_string text => if string_dec printed_a text then 1 else 0
  | dyn_int _, dyn_real _ | dyn_real _, dyn_int _ =>
      match dyn_on_reals (fun x y => Some (real_order x y)) a b with Some 0 => 1 | _ => 0 end
  | _, _ => if dynamic_eq_dec a b then 1 else 0
  end.

Lemma ring_value_bounds : forall p, 0 <= ring_value p < ring_size.
Proof.
  intros [z Hvalid]. simpl. apply andb_prop in Hvalid. destruct Hvalid as [Hlow Hhigh].
  split; [apply Z.leb_le, Hlow | apply Z.ltb_lt, Hhigh].
Qed.

Lemma ring_value_of : forall z, ring_value (ring_id_of z) = z mod ring_size.
Proof.
  intros z. unfold ring_id_of. destruct (Bool.bool_dec _ true) as [Hvalid | Hinvalid].
  - reflexivity.
  - destruct Hinvalid. destruct (Z.mod_pos_bound z ring_size eq_refl) as [Hlow Hhigh].
    apply andb_true_intro. split; [apply Z.leb_le, Hlow | apply Z.ltb_lt, Hhigh].
Qed.

Lemma ring_id_of_value : forall p, ring_id_of (ring_value p) = p.
Proof. intros p. apply ring_equal. rewrite ring_value_of. apply Z.mod_small, ring_value_bounds. Qed.

Arguments real_of : simpl never.
Arguments real_round : simpl never.
Arguments real_order : simpl never.
Arguments ring_id_of : simpl never.
Arguments dynamic_eq_dec : simpl never.
