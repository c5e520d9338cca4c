(** * What a proof is written with *)

Notation "x [ k ]" := (x k%nat) (at level 2, left associativity, only parsing).

(* The terms of the rule `algebra`. *)
Declare Scope term_scope.
Delimit Scope term_scope with T.
Notation "# i" := (Algebra.Atom i) (at level 1) : term_scope.
Notation "$ z" := (Algebra.Literal z) (at level 1) : term_scope.
Infix "+" := Algebra.Add : term_scope.
Infix "-" := Algebra.Subtract : term_scope.
Infix "*" := Algebra.Multiply : term_scope.
Infix "/" := Algebra.Divide : term_scope.
Infix "^" := Algebra.Power : term_scope.
Notation "- a" := (Algebra.Negate a) : term_scope.
Strategy expand [Tables.meaning Tables.at_place Algebra.meaning Algebra.holds Algebra.as_number Algebra.as_point].

Notation by_algebra V other numbers points premises goal :=
  (Algebra.sound V other numbers points premises goal (@eq_refl bool true <: Algebra.follows Algebra.start premises goal = true))
  (only parsing).

Notation fraction := Qmake (only parsing).

Notation by_logic numbers others p :=
  (Tables.sound numbers others p (@eq_refl bool true <: Tables.always 2000 (Tables.table_of p) = true) ltac:(stability))
  (only parsing).

(** A theorem counts in `nat`, and its proof among the reals. `same` shows that they say the same. *)

Lemma same_from_0 (p : real -> Prop) (q : nat -> Prop) :
  (forall n, p (INR n) <-> q n) -> (forall k, whole k -> 0 <= k -> p k) <-> forall n, q n.
Proof.
  intros E. split; intros H.
  - intros n. apply E, H; auto using whole_INR, pos_INR.
  - intros k wk pk. destruct (whole_natural k wk pk) as [n ->]. apply E, H.
Qed.

Lemma same_from m (p : real -> Prop) (q : nat -> Prop) : 0 <= m ->
  (forall n, (m <= INR n -> p (INR n)) <-> q n) -> (forall k, whole k -> m <= k -> p k) <-> forall n, q n.
Proof.
  intros pm E. rewrite <- (same_from_0 (fun k => m <= k -> p k) q E).
  split; intros H k wk; auto. intros. apply H; auto. lra.
Qed.

Lemma same_all {A} (p q : A -> Prop) : (forall a, p a <-> q a) -> (forall a, p a) <-> forall a, q a.
Proof. firstorder. Qed.

Lemma same_implies (p p' q q' : Prop) : p <-> p' -> q <-> q' -> (p -> q) <-> (p' -> q').
Proof. tauto. Qed.

Lemma same_and p p' q q' : p <-> p' -> q <-> q' -> p /\ q <-> p' /\ q'.
Proof. tauto. Qed.

Lemma same_or p p' q q' : p <-> p' -> q <-> q' -> p \/ q <-> p' \/ q'.
Proof. tauto. Qed.

Lemma same_iff p p' q q' : p <-> p' -> q <-> q' -> (p <-> q) <-> (p' <-> q').
Proof. tauto. Qed.

Lemma same_at_most a b m n : a = INR m -> b = INR n -> a <= b <-> (m <= n)%nat.
Proof. intros -> ->. split; [apply INR_le | apply le_INR]. Qed.

Lemma same_below a b m n : a = INR m -> b = INR n -> a < b <-> (m < n)%nat.
Proof. intros -> ->. split; [apply INR_lt | apply lt_INR]. Qed.

Lemma same_formula (p q : Prop) : p = q -> p <-> q.
Proof. now intros ->. Qed.

Lemma same_call {A B} (f g : A -> B) a b : f = g -> a = b -> f a = g b.
Proof. congruence. Qed.

Lemma same_arrow (p p' q q' : Prop) : p = p' -> q = q' -> (p -> q) = (p' -> q').
Proof. now intros -> ->. Qed.

Lemma same_index a n : a = INR n -> index a = n.
Proof. intros ->. apply index_INR. Qed.

Lemma same_difference a b m n : a = INR m -> b = INR n -> index (a - b) = (m - n)%nat.
Proof. intros -> ->. unfold index. rewrite !INR_IZR_INZ, <- minus_IZR, floor_whole. lia. Qed.

Lemma same_power other a a' b n : a = a' -> b = INR n -> power_by other a b = a' ^ n.
Proof. intros -> ->. apply power_natural. Qed.

Lemma same_range {A} (of : nat -> (nat -> A) -> A) a b m n s t :
  a = INR m -> b = INR n -> (forall i, s (INR i) = t i) -> over of a b s = range of m n t.
Proof.
  intros ea eb E. unfold over, range. rewrite (same_difference b a n m eb ea), ea. f_equal.
  extensionality j. now rewrite <- plus_INR.
Qed.

Ltac same_count := rewrite ?plus_INR, ?mult_INR;
  first [reflexivity | rewrite INR_IZR_INZ; reflexivity | repeat (rewrite ?plus_INR, ?mult_INR); simpl INR; ring].

Ltac same :=
  cbv beta; lazymatch goal with
  | |- ?p <-> ?p => reflexivity
  | |- (forall k, whole k -> 0 <= k -> @?p k) <-> (forall n : nat, @?q n) => apply (same_from_0 p q); intro; same
  | |- (forall k, whole k -> ?m <= k -> @?p k) <-> (forall n : nat, @?q n) =>
      apply (same_from m p q); [lra | intro; same]
  | |- (?p -> ?q) <-> (?p' -> ?q') => apply same_implies; same
  | |- (forall a, @?p a) <-> (forall b, @?q b) => apply (same_all p q); intro; same
  | |- _ /\ _ <-> _ => apply same_and; same
  | |- _ \/ _ <-> _ => apply same_or; same
  | |- ~ _ <-> _ => apply not_iff_compat; same
  | |- (_ <-> _) <-> _ => apply same_iff; same
  | |- _ <-> (_ <= _)%nat => apply same_at_most; same_count
  | |- _ <-> (_ < _)%nat => apply same_below; same_count
  | |- _ <-> _ => apply same_formula; same
  | |- ?a = ?a => reflexivity
  | |- index _ = index _ => apply same_call; same
  | |- index _ = (_ - _)%nat => apply same_difference; same_count
  | |- index _ = _ => apply same_index; same_count
  | |- power_by _ _ _ = _ ^ _ => apply same_power; [same | same_count]
  | |- over _ _ _ _ = range _ _ _ _ => apply same_range; [same_count | same_count | intro; same]
  | |- (_ -> _) = _ => apply same_arrow; same
  | |- (fun _ => _) = _ => apply functional_extensionality; intro; same
  | |- ?f ?a = ?g ?b => apply (same_call f g a b); same
  | |- _ => reflexivity
  end.

Ltac from_hypothesis H :=
  let p := type of H in lazymatch goal with |- ?q => refine (proj2 (_ : q <-> p) H); same end.
Ltac from_class H := red in H; from_hypothesis H.
Ltac from_step H :=
  let p := type of H in lazymatch goal with |- ?q => refine (proj1 (_ : p <-> q) H); same end.
