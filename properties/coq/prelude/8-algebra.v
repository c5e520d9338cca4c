(** * The rule `algebra`: polynomial identities, checked by computation *)

Module Algebra.
Import Tables (at_place).

(* A number, or the inner product of two points. *)
Inductive unknown := Number (i : nat) | Product (i j : nat).

Definition order x y :=
  match x, y with
  | Number i, Number j => Nat.compare i j
  | Number _, _ => Lt
  | _, Number _ => Gt
  | Product i j, Product m n => match Nat.compare i m with Eq => Nat.compare j n | other => other end
  end.

Lemma order_eq x y : order x y = Eq -> x = y.
Proof.
  destruct x as [i | i j], y as [m | m n]; simpl; try easy; destruct (Nat.compare_spec i m); try easy; subst; auto.
  intros H. now rewrite (Nat.compare_eq _ _ H).
Qed.

(* Horner p x q is p + x·q, where x is the greatest unknown, and is not in p. *)
Inductive poly := Constant (c : Q) | Horner (p : poly) (x : unknown) (q : poly).

Definition is_zero p := match p with Constant c => Z.eqb (Qnum c) 0 | _ => false end.
Definition horner p x q := if is_zero q then p else Horner p x q.
Definition zero := Constant 0.
Definition one := Constant 1.
Definition variable x := Horner zero x one.

Fixpoint plus p : poly -> poly :=
  fix plus_p q :=
    match p, q with
    | Constant a, Constant b => Constant (Qred (a + b))
    | Constant _, Horner q0 y q1 => Horner (plus_p q0) y q1
    | Horner p0 x p1, Constant _ => Horner (plus p0 q) x p1
    | Horner p0 x p1, Horner q0 y q1 =>
        match order x y with
        | Eq => horner (plus p0 q0) x (plus p1 q1)
        | Gt => Horner (plus p0 q) x p1
        | Lt => Horner (plus_p q0) y q1
        end
    end.

Fixpoint times p : poly -> poly :=
  fix times_p q :=
    match p, q with
    | Constant a, Constant b => Constant (Qred (a * b))
    | Constant _, Horner q0 y q1 => horner (times_p q0) y (times_p q1)
    | Horner p0 x p1, Constant _ => horner (times p0 q) x (times p1 q)
    | Horner p0 x p1, Horner q0 y q1 =>
        match order x y with
        | Eq => horner (times p0 q0) x (plus (times p0 q1) (times p1 q))
        | Gt => horner (times p0 q) x (times p1 q)
        | Lt => horner (times_p q0) y (times_p q1)
        end
    end.

Definition minus p q := plus p (times (Constant (-1)) q).
Fixpoint raised p n := match n with O => one | S n => times p (raised p n) end.

(* a and b with p = a + x·b, where x is not in a. *)
Fixpoint split x p :=
  match p with
  | Constant _ => (p, zero)
  | Horner p0 y p1 =>
      match order x y with
      | Eq => (p0, p1)
      | Gt => (p, zero)
      | Lt => let (a0, b0) := split x p0 in let (a1, b1) := split x p1 in (horner a0 y a1, horner b0 y b1)
      end
  end.

(* With x² = s put in. *)
Fixpoint reduced fuel x s p :=
  match fuel with
  | O => p
  | S less => let (a, b) := split x p in let (c, d) := split x b in
              if is_zero d then p else plus (plus a (times (variable x) c)) (times s (reduced less x s d))
  end.

(* With x = 1/d put in: a numerator, and the power of d that is its denominator. *)
Fixpoint cleared fuel x d p :=
  match fuel with
  | O => (p, one)
  | S less => let (a, b) := split x p in
              if is_zero b then (p, one)
              else let (above, below) := cleared less x d b in
                   let below := times d below in (plus (times a below) above, below)
  end.

Inductive relation := IsRoot (i : nat) (s : poly) | IsInverse (i : nat) (d : poly).

Fixpoint vanishes relations p :=
  match relations with
  | nil => is_zero p
  | IsRoot i s :: earlier => vanishes earlier (reduced 200 (Number i) s p)
  | IsInverse i d :: earlier => vanishes earlier (fst (cleared 200 (Number i) d p))
  end.

(* A combination of the unknown points. *)
Definition combination := list (nat * poly).

Fixpoint with_term i p (c : combination) :=
  match c with
  | nil => (i, p) :: nil
  | (j, q) :: rest => if Nat.eqb i j then (j, plus p q) :: rest else (j, q) :: with_term i p rest
  end.
Fixpoint with_multiple a (c d : combination) :=
  match c with nil => d | (i, p) :: rest => with_term i (times a p) (with_multiple a rest d) end.
Fixpoint against i (c : combination) :=
  match c with
  | nil => zero
  | (j, q) :: rest => plus (times (variable (if Nat.leb i j then Product i j else Product j i)) q) (against i rest)
  end.
Fixpoint product (c d : combination) :=
  match c with nil => zero | (i, p) :: rest => plus (times p (against i d)) (product rest d) end.

(* A number or a point, as its place requires. An atom is named by its place in a list. *)
Inductive term :=
| Atom (i : nat) | Literal (z : Z) | Origin | Add (a b : term) | Subtract (a b : term) | Negate (a : term)
| Multiply (a b : term) | Divide (a : term) (inverse : nat) | Power (a : term) (n : N) | Dot (u v : term).

(* What is known, in the order in which each needs the ones before it. *)
Inductive premise :=
| NumberIs (i : nat) (a : term) | PointIs (i : nat) (u : term) | SquareIs (i : nat) (a : term)
| InverseOf (i : nat) (d : term) | InverseOfConstant (i : nat) (d : term) (c : Q)
| AtMost (a b : term) | Below (a b : term).

(* Of an inequality, c is the constant that is left over. *)
Inductive goal :=
| SameNumber (a b : term) | SamePoint (u v : term) | IsAtMost (a b : term) (c : Q) | IsBelow (a b : term) (c : Q).

Record state := {
  number_at : nat -> poly; point_at : nat -> combination; relations : list relation;
  room : poly; is_strict : bool }.

Fixpoint number s t :=
  match t with
  | Atom i => number_at s i
  | Literal z => Constant (inject_Z z)
  | Origin => zero
  | Add a b => plus (number s a) (number s b)
  | Subtract a b => minus (number s a) (number s b)
  | Negate a => minus zero (number s a)
  | Multiply a b => times (number s a) (number s b)
  | Divide a i => times (number s a) (number_at s i)
  | Power a n => raised (number s a) (N.to_nat n)
  | Dot u v => product (vector s u) (vector s v)
  end
with vector s t :=
  match t with
  | Atom i => point_at s i
  | Add u v => with_multiple one (vector s v) (vector s u)
  | Subtract u v => with_multiple (Constant (-1)) (vector s v) (vector s u)
  | Negate u => with_multiple (Constant (-1)) (vector s u) nil
  | Multiply a u => with_multiple (number s a) (vector s u) nil
  | Divide u i => with_multiple (number_at s i) (vector s u) nil
  | _ => nil
  end.

Definition changed {A} (old : nat -> A) i (new : A) j := if Nat.eqb i j then new else old j.

Definition start := Build_state (fun i => variable (Number i)) (fun i => (i, one) :: nil) nil zero false.

Definition knowing (s : state) p :=
  let (numbers, points, known, total, strict) := s in
  match p with
  | NumberIs i a => Build_state (changed numbers i (number s a)) points known total strict
  | PointIs i u => Build_state numbers (changed points i (vector s u)) known total strict
  | SquareIs i a => Build_state numbers points (IsRoot i (number s a) :: known) total strict
  | InverseOf i d => Build_state numbers points (IsInverse i (number s d) :: known) total strict
  | InverseOfConstant i d c =>
      if negb (is_zero (Constant c)) && vanishes known (minus (number s d) (Constant c))
      then Build_state (changed numbers i (Constant (/ c))) points known total strict else s
  | AtMost a b => Build_state numbers points known (plus total (number s (Subtract b a))) strict
  | Below a b => Build_state numbers points known (plus total (number s (Subtract b a))) true
  end.

Definition leaves s a b c :=
  Qle_bool 0 c && vanishes (relations s) (minus (number s (Subtract b a)) (plus (room s) (Constant c))).

Fixpoint follows s premises g :=
  match premises, g with
  | p :: rest, _ => follows (knowing s p) rest g
  | nil, SameNumber a b => vanishes (relations s) (number s (Subtract a b))
  | nil, SamePoint u v => forallb (fun part => vanishes (relations s) (snd part)) (vector s (Subtract u v))
  | nil, IsAtMost a b c => leaves s a b c
  | nil, IsBelow a b c => leaves s a b c && (is_strict s || negb (is_zero (Constant c)))
  end.

Section Meaning.
Variables (V : Space) (other : real -> real -> real) (numbers : list real) (points : list V).
Notation number_atom i := (at_place 0 i numbers).
Notation point_atom i := (at_place origin i points).

Fixpoint as_number t : real :=
  match t with
  | Atom i => number_atom i
  | Literal z => IZR z
  | Origin => 0
  | Add a b => as_number a + as_number b
  | Subtract a b => as_number a - as_number b
  | Negate a => - as_number a
  | Multiply a b => as_number a * as_number b
  | Divide a i => as_number a * number_atom i
  | Power a n => power_by other (as_number a) (IZR (Z.of_N n))
  | Dot u v => dot (as_point u) (as_point v)
  end
with as_point t : V :=
  match t with
  | Atom i => point_atom i
  | Add u v => as_point u + as_point v
  | Subtract u v => as_point u - as_point v
  | Negate u => - as_point u
  | Multiply a u => as_number a * as_point u
  | Divide u i => number_atom i * as_point u
  | _ => origin
  end%V.

Definition holds p :=
  match p with
  | NumberIs i a => number_atom i = as_number a
  | PointIs i u => point_atom i = as_point u
  | SquareIs i a => power_by other (number_atom i) 2 = as_number a
  | InverseOf i d => number_atom i = / as_number d /\ as_number d <> 0
  | InverseOfConstant i d _ => number_atom i = / as_number d
  | AtMost a b => as_number a <= as_number b
  | Below a b => as_number a < as_number b
  end.

Fixpoint meaning premises g :=
  match premises, g with
  | p :: rest, _ => holds p -> meaning rest g
  | nil, SameNumber a b => as_number a = as_number b
  | nil, SamePoint u v => as_point u = as_point v
  | nil, IsAtMost a b _ => as_number a <= as_number b
  | nil, IsBelow a b _ => as_number a < as_number b
  end.

Definition of_unknown x :=
  match x with Number i => number_atom i | Product i j => dot (point_atom i) (point_atom j) end.
Fixpoint value p :=
  match p with Constant c => Q2R c | Horner p x q => value p + of_unknown x * value q end.
Fixpoint along (c : combination) w :=
  match c with nil => 0 | (i, p) :: rest => value p * dot (point_atom i) w + along rest w end.

Lemma value_whole z : value (Constant (inject_Z z)) = IZR z.
Proof. unfold value, Q2R. simpl. field. Qed.

Lemma value_zero : value zero = 0. Proof. apply (value_whole 0). Qed.
Lemma value_one : value one = 1. Proof. apply (value_whole 1). Qed.
Lemma value_less_one : value (Constant (-1)) = -1. Proof. apply (value_whole (-1)). Qed.

Lemma is_zero_sound p : is_zero p = true -> value p = 0.
Proof. destruct p as [c|]; [|easy]. simpl. unfold Q2R. intros ->%Z.eqb_eq. ring. Qed.

Lemma not_zero_sound c : is_zero (Constant c) = false -> ~ (c == 0)%Q.
Proof. unfold Qeq. simpl. lia. Qed.

Lemma value_horner p x q : value (horner p x q) = value p + of_unknown x * value q.
Proof. unfold horner. destruct (is_zero q) eqn:E; [rewrite (is_zero_sound _ E); ring | easy]. Qed.

Lemma value_variable x : value (variable x) = of_unknown x.
Proof. unfold variable. cbn [value]. rewrite value_zero, value_one. ring. Qed.

Lemma value_plus p : forall q, value (plus p q) = value p + value q.
Proof.
  induction p as [a | p0 P0 x p1 P1]; induction q as [b | q0 Q0 y q1 _]; cbn [plus value] in *.
  - rewrite (Qeq_eqR _ _ (Qred_correct _)). apply Q2R_plus.
  - rewrite Q0. ring.
  - rewrite P0. simpl. ring.
  - destruct (order x y) eqn:E; [apply order_eq in E; subst | |];
      rewrite ?value_horner; cbn [value]; rewrite ?P0, ?P1, ?Q0; simpl; ring.
Qed.

Lemma value_times p : forall q, value (times p q) = value p * value q.
Proof.
  induction p as [a | p0 P0 x p1 P1]; induction q as [b | q0 Q0 y q1 Q1]; cbn [times value] in *.
  - rewrite (Qeq_eqR _ _ (Qred_correct _)). apply Q2R_mult.
  - rewrite value_horner, Q0, Q1. ring.
  - rewrite value_horner, P0, P1. simpl. ring.
  - destruct (order x y) eqn:E; [apply order_eq in E; subst | |];
      rewrite value_horner, ?value_plus, ?P0, ?P1, ?Q0, ?Q1; simpl; ring.
Qed.

Lemma value_minus p q : value (minus p q) = value p - value q.
Proof. unfold minus. rewrite value_plus, value_times, value_less_one. ring. Qed.

Hint Rewrite value_zero value_one value_less_one value_whole value_horner value_variable value_minus
  value_plus value_times : values.
Ltac values := autorewrite with values.

Lemma value_raised p n : value (raised p n) = value p ^ n.
Proof. induction n; cbn [raised]; values; [easy | now rewrite IHn]. Qed.

Lemma split_sound x p : value p = value (fst (split x p)) + of_unknown x * value (snd (split x p)).
Proof.
  induction p as [|p0 P0 y p1 P1]; cbn [split fst snd]; [values; ring|].
  destruct (order x y) eqn:E; [apply order_eq in E; now subst | | cbn [fst snd]; values; ring].
  destruct (split x p0), (split x p1). cbn [fst snd value] in *. values. rewrite P0, P1. ring.
Qed.

Lemma reduced_sound x s fuel : of_unknown x * of_unknown x = value s ->
  forall p, value (reduced fuel x s p) = value p.
Proof.
  intros square. induction fuel as [|less IH]; [easy|]. intros p. cbn [reduced].
  pose proof (split_sound x p) as P. destruct (split x p) as [a b].
  pose proof (split_sound x b) as B. destruct (split x b) as [c d]. cbn [fst snd] in *.
  destruct (is_zero d); [easy|]. values. rewrite IH, P, B, <- square. ring.
Qed.

Lemma cleared_sound x d fuel : of_unknown x = / value d -> value d <> 0 -> forall p,
  value (fst (cleared fuel x d p)) = value p * value (snd (cleared fuel x d p)) /\
  value (snd (cleared fuel x d p)) <> 0.
Proof.
  intros inverse divisor. induction fuel as [|less IH]; intros p; cbn [cleared fst snd]; [values; lra|].
  pose proof (split_sound x p) as P. destruct (split x p) as [a b]. specialize (IH b).
  destruct (is_zero b); [cbn [fst snd]; values; lra|].
  destruct (cleared less x d b), IH as [E below]. cbn [fst snd] in *. values.
  split; [rewrite E, P, inverse; now field | now apply Rmult_integral_contrapositive_currified].
Qed.

Definition relates r :=
  match r with
  | IsRoot i s => number_atom i * number_atom i = value s
  | IsInverse i d => number_atom i = / value d /\ value d <> 0
  end.

Lemma vanishes_sound known : Forall relates known -> forall p, vanishes known p = true -> value p = 0.
Proof.
  induction 1 as [|[i s | i d] earlier H _ IH]; intros p E; [now apply is_zero_sound | |];
    cbn [vanishes] in E; apply IH in E.
  - now rewrite reduced_sound in E.
  - destruct H as [inverse divisor], (cleared_sound (Number i) d 200 inverse divisor p) as [P below].
    rewrite P in E. now destruct (Rmult_integral _ _ E).
Qed.

Lemma along_term i p c w : along (with_term i p c) w = value p * dot (point_atom i) w + along c w.
Proof.
  induction c as [|[j q] rest IH]; [easy|]. simpl.
  destruct (Nat.eqb_spec i j); subst; simpl; rewrite ?IH; values; ring.
Qed.

Lemma along_multiple a c d w : along (with_multiple a c d) w = value a * along c w + along d w.
Proof. induction c as [|[i p] rest IH]; simpl; rewrite ?along_term, ?IH; values; ring. Qed.

Lemma value_against i c : value (against i c) = along c (point_atom i).
Proof.
  induction c as [|[j q] rest IH]; cbn [against along]; values; [easy|]. rewrite IH.
  destruct (Nat.leb i j); simpl; rewrite (dot_sym _ (point_atom j)); ring.
Qed.

Lemma value_product c d v : (forall w, along d w = dot v w) -> value (product c d) = along c v.
Proof.
  intros H. induction c as [|[i p] rest IH]; cbn [product along]; values; [easy|].
  now rewrite IH, value_against, H, dot_sym.
Qed.

Record is_true s := {
  numbers_true : forall i, value (number_at s i) = number_atom i;
  points_true : forall i w, along (point_at s i) w = dot (point_atom i) w;
  relations_true : Forall relates (relations s);
  room_true : if is_strict s then 0 < value (room s) else 0 <= value (room s) }.

Lemma term_sound s t : is_true s ->
  value (number s t) = as_number t /\ forall w, along (vector s t) w = dot (as_point t) w.
Proof.
  intros [N P _ _].
  induction t as [| | | a [A A'] b [B B'] | a [A A'] b [B B'] | a [A A'] | a [A A'] b [B B'] | a [A A'] i
                  | a [A A'] n | a [A A'] b [B B']];
    (split; [|intro w]); cbn [number vector as_number as_point];
    rewrite ?along_multiple, ?value_raised, ?(value_product _ _ _ B'); values; cbn [along];
    rewrite ?A, ?B, ?A', ?B', ?N, ?P; try (multiply_out; ring).
  now rewrite <- N_nat_Z, <- INR_IZR_INZ, power_natural.
Qed.

Lemma knowing_sound s p : is_true s -> holds p -> is_true (knowing s p).
Proof.
  intros T H. pose proof (fun t => proj1 (term_sound s t T)) as Ns.
  pose proof (fun t => proj2 (term_sound s t T)) as Ps. pose proof T as [N P K Room].
  destruct s as [ns ps known total strict], p as [i a | i u | i a | i d | i d c | a b | a b];
    cbn [knowing holds number_at point_at relations room is_strict] in *;
    [| | | | destruct (_ && _) eqn:E; [|easy] | |];
    split; cbn [number_at point_at relations room is_strict]; auto; unfold changed.
  - intros j. destruct (Nat.eqb_spec i j); subst; [now rewrite Ns | easy].
  - intros j w. destruct (Nat.eqb_spec i j); subst; [now rewrite Ps, H | easy].
  - constructor; [|easy]. cbn [relates]. now rewrite Ns, <- H, power_square.
  - constructor; [|easy]. cbn [relates]. now rewrite Ns.
  - intros j. destruct (Nat.eqb_spec i j); subst; [|easy].
    apply andb_prop in E as [nonzero%negb_true_iff%not_zero_sound E%(vanishes_sound _ K)].
    rewrite value_minus, Ns in E. cbn [value] in *. rewrite H, Q2R_inv by easy. f_equal. lra.
  - rewrite value_plus, Ns. cbn [as_number]. destruct strict; lra.
  - rewrite value_plus, Ns. cbn [as_number]. destruct strict; lra.
Qed.

Lemma leaves_sound s a b c : is_true s -> leaves s a b c = true ->
  0 <= Q2R c /\ as_number b - as_number a = value (room s) + Q2R c.
Proof.
  intros T [sign%Qle_bool_iff%Qle_Rle E%(vanishes_sound _ (relations_true s T))]%andb_prop.
  rewrite value_minus, value_plus, (proj1 (term_sound s _ T)) in E. simpl in E.
  change (value zero <= Q2R c) in sign. rewrite value_zero in sign. lra.
Qed.

Lemma follows_sound g premises : forall s, is_true s -> follows s premises g = true -> meaning premises g.
Proof.
  induction premises as [|p rest IH]; intros s T E; [|intros H; eapply IH, E; now apply knowing_sound].
  pose proof (vanishes_sound _ (relations_true s T)) as Z. pose proof (room_true s T) as Room.
  destruct g as [a b | u v | a b c | a b c]; cbn [follows meaning] in *.
  - apply Z in E. rewrite (proj1 (term_sound s _ T)) in E. simpl in E. lra.
  - apply dot_separates. intros w. assert (along (vector s (Subtract u v)) w = 0) as H.
    { induction (vector s (Subtract u v)) as [|[i p] rest IH]; [easy|].
      apply andb_prop in E as [E%Z others%IH]. simpl in *. rewrite E, others. ring. }
    revert H. rewrite (proj2 (term_sound s _ T)). cbn [as_point]. multiply_out. lra.
  - apply leaves_sound in E; [|easy]. destruct (is_strict s); lra.
  - apply andb_prop in E as [E%(leaves_sound s a b c T) strict]. destruct (is_strict s); [lra|].
    apply negb_true_iff, not_zero_sound in strict. assert (Q2R c <> 0); [|lra].
    contradict strict. apply eqR_Qeq. rewrite strict. symmetry. apply value_zero.
Qed.

Theorem sound premises g : follows start premises g = true -> meaning premises g.
Proof.
  apply follows_sound. split; cbn [start number_at point_at relations room is_strict along]; intros;
    values; auto; lra.
Qed.
End Meaning.
End Algebra.

