(** * The rule `logic`: truth tables, checked by computation

    The reals decide every formula that is `stable`, so no further axiom is needed. *)

Definition stable (p : Prop) := ~ ~ p -> p.

Lemma stable_le a b : stable (a <= b).
Proof. intros H. apply Rnot_lt_le. intros ?. apply H. lra. Qed.

Lemma stable_lt a b : stable (a < b).
Proof. intros H. apply Rnot_le_lt. intros ?. apply H. lra. Qed.

Lemma stable_number (a b : real) : stable (a = b).
Proof. destruct (Req_dec a b); unfold stable; tauto. Qed.

Lemma stable_point {V : Space} (u v : V) : stable (u = v).
Proof. intros H. apply dot_separates. intros w. apply stable_number. intros ?. apply H. now intros <-. Qed.

Lemma stable_member {V : Space} (C : subset V) u : stable (u \in C).
Proof. unfold stable, member. destruct (C u); [easy|]. intros H. now contradict H. Qed.

Lemma stable_all {A} (p : A -> Prop) : (forall a, stable (p a)) -> stable (forall a, p a).
Proof. intros each H a. apply each. auto. Qed.

Lemma stable_and p q : stable p -> stable q -> stable (p /\ q).
Proof. unfold stable. tauto. Qed.

Lemma stable_or p q : stable p -> stable q -> stable (p \/ q).
Proof. unfold stable. destruct (ClassicalDedekindReals.sig_not_dec p); tauto. Qed.

Lemma stable_not p : stable (~ p).
Proof. unfold stable. tauto. Qed.

Lemma stable_fold join empty m n term : (forall p q, stable p -> stable q -> stable (join p q)) ->
  stable empty -> (forall i, stable (term i)) -> stable (over (fold join empty) m n term).
Proof. intros. unfold over. induction (index (n - m)); simpl; auto. Qed.

Ltac stability :=
  cbv beta; lazymatch goal with
  | |- Forall _ nil => apply Forall_nil
  | |- Forall _ _ => apply Forall_cons; stability
  | |- stable True => exact (fun _ => I)
  | |- stable (_ <= _) => apply stable_le
  | |- stable (_ < _) => apply stable_lt
  | |- stable (@eq R _ _) => apply stable_number
  | |- stable (_ = _) => apply stable_point
  | |- stable (_ \in _) => apply stable_member
  | |- stable (~ _) => apply stable_not
  | |- stable (_ \/ _) => apply stable_or; stability
  | |- stable (over every_of _ _ _) => apply (stable_fold _ _ _ _ _ stable_and); [|intro]; stability
  | |- stable (over some_of _ _ _) => apply (stable_fold _ _ _ _ _ stable_or); [|intro]; stability
  | |- stable (forall a : ?A, @?p a) => apply (@stable_all A p); intro; stability
  | |- stable _ => apply stable_and; stability
  end.

Module Tables.
(* Numbers, and formulas that are not taken apart, are named by their places in two lists. *)
Inductive formula :=
| Truth | Other (i : nat) | AtMost (i j : nat) | Below (i j : nat) | Equal (i j : nat)
| Not (p : formula) | And (p q : formula) | Or (p q : formula) | Implies (p q : formula) | Iff (p q : formula).

(* The atom (0, i) is the i-th other formula, and (S i, j) compares two numbers. *)
Inductive table := Known (b : bool) | Atom (a : nat * nat) | Nand (p q : table).

Definition nand p q :=
  match p, q with
  | Known false, _ | _, Known false => Known true
  | Known true, Known true => Known false
  | _, _ => Nand p q
  end.
Definition negated p := Nand p (Known true).

Fixpoint table_of p :=
  match p with
  | Truth => Known true
  | Other i => Atom (O, i)
  | AtMost i j => Atom (S i, j)
  | Below i j => negated (Atom (S j, i))
  | Equal i j => negated (Nand (Atom (S i, j)) (Atom (S j, i)))
  | Not p => negated (table_of p)
  | And p q => negated (Nand (table_of p) (table_of q))
  | Or p q => Nand (negated (table_of p)) (negated (table_of q))
  | Implies p q => Nand (negated (table_of q)) (table_of p)
  | Iff p q => Nand (Nand (table_of p) (table_of q)) (Nand (negated (table_of p)) (negated (table_of q)))
  end.

Fixpoint first_atom p :=
  match p with
  | Known _ => None
  | Atom a => Some a
  | Nand p q => match first_atom p with None => first_atom q | found => found end
  end.

Fixpoint supposing a b p :=
  match p with
  | Known _ => p
  | Atom c => if Nat.eqb (fst a) (fst c) && Nat.eqb (snd a) (snd c) then Known b else p
  | Nand p q => nand (supposing a b p) (supposing a b q)
  end.

Fixpoint always (fuel : nat) p :=
  match fuel, p with
  | O, _ => false
  | _, Known b => b
  | S less, _ => let a := match first_atom p with Some a => a | None => (O, O) end in
                 if always less (supposing a false p) then always less (supposing a true p) else false
  end.

Fixpoint value (atom : nat * nat -> bool) p :=
  match p with Known b => b | Atom a => atom a | Nand p q => negb (value atom p && value atom q) end.

Lemma supposing_sound atom a p : value atom (supposing a (atom a) p) = value atom p.
Proof.
  induction p as [| c | p IHp q IHq]; simpl; [easy | |].
  - destruct a as [i j], c as [i' j']; simpl.
    destruct (Nat.eqb_spec i i'), (Nat.eqb_spec j j'); subst; easy.
  - rewrite <- IHp, <- IHq.
    destruct (supposing a (atom a) p) as [[]| |], (supposing a (atom a) q) as [[]| |];
      simpl; now rewrite ?andb_false_r.
Qed.

Lemma always_sound atom fuel : forall p, always fuel p = true -> value atom p = true.
Proof.
  induction fuel as [|less IH]; [easy|].
  assert (cases : forall a p, (if always less (supposing a false p) then always less (supposing a true p)
                               else false) = true -> value atom p = true).
  { intros a p H. rewrite <- (supposing_sound atom a). apply IH.
    destruct (atom a), (always less (supposing a false p)); easy. }
  intros [] H; [easy | |]; eapply cases, H.
Qed.

Section Meaning.
Variables (numbers : list real) (others : list Prop).

Fixpoint at_place {A} (default : A) (i : nat) (all : list A) :=
  match all, i with nil, _ => default | a :: _, O => a | _ :: rest, S i => at_place default i rest end.

Fixpoint meaning p : Prop :=
  match p with
  | Truth => True
  | Other i => at_place True i others
  | AtMost i j => at_place 0 i numbers <= at_place 0 j numbers
  | Below i j => at_place 0 i numbers < at_place 0 j numbers
  | Equal i j => at_place 0 i numbers = at_place 0 j numbers
  | Not p => ~ meaning p
  | And p q => meaning p /\ meaning q
  | Or p q => meaning p \/ meaning q
  | Implies p q => meaning p -> meaning q
  | Iff p q => meaning p <-> meaning q
  end.

Definition truth (a : nat * nat) :=
  match a with
  | (O, i) => if ClassicalDedekindReals.sig_not_dec (at_place True i others) then true else false
  | (S i, j) => if Rle_dec (at_place 0 i numbers) (at_place 0 j numbers) then true else false
  end.

Lemma table_sound p : Forall stable others -> if value truth (table_of p) then meaning p else ~ meaning p.
Proof.
  intros all. assert (each : forall i, stable (at_place True i others)).
  { induction all; intros []; simpl; auto; easy. }
  induction p; simpl; [easy | destruct ClassicalDedekindReals.sig_not_dec; [now apply each | easy] | ..];
    repeat destruct Rle_dec;
    repeat match goal with _ : context [value truth ?t] |- _ => destruct (value truth t) end; simpl; solve [tauto | lra].
Qed.

Theorem sound p : always 2000 (table_of p) = true -> Forall stable others -> meaning p.
Proof. intros H all. generalize (table_sound p all). now rewrite (always_sound truth _ _ H). Qed.
End Meaning.
End Tables.

