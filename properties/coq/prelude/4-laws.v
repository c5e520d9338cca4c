(** * The kernel's laws and rules

    In a proof every index is a real number that is `whole`. *)

Lemma floor_whole z : floor (IZR z) = z.
Proof. unfold floor. rewrite <- (tech_up (IZR z) (z + 1)); rewrite ?plus_IZR; [lia | lra | lra]. Qed.

Lemma index_INR n : index (INR n) = n.
Proof. unfold index. rewrite INR_IZR_INZ, floor_whole. lia. Qed.

Lemma whole_literal z : whole (IZR z).
Proof. now exists z. Qed.

Lemma whole_INR n : whole (INR n).
Proof. rewrite INR_IZR_INZ. apply whole_literal. Qed.

Lemma whole_add {a b} : whole a -> whole b -> whole (a + b).
Proof. intros [m ->] [n ->]. rewrite <- plus_IZR. apply whole_literal. Qed.

Lemma whole_subtract {a b} : whole a -> whole b -> whole (a - b).
Proof. intros [m ->] [n ->]. rewrite <- minus_IZR. apply whole_literal. Qed.

Lemma whole_negate {a} : whole a -> whole (- a).
Proof. intros [m ->]. rewrite <- opp_IZR. apply whole_literal. Qed.

Lemma whole_multiply {a b} : whole a -> whole b -> whole (a * b).
Proof. intros [m ->] [n ->]. rewrite <- mult_IZR. apply whole_literal. Qed.

Lemma whole_natural a : whole a -> 0 <= a -> exists n, a = INR n.
Proof. intros [z ->] H. apply le_IZR in H. exists (Z.to_nat z). rewrite INR_IZR_INZ. f_equal. lia. Qed.

Lemma law_whole : forall m, whole m -> forall n, whole n -> m < n -> m + 1 <= n.
Proof. intros ? [m ->] ? [n ->] H. apply lt_IZR in H. rewrite <- plus_IZR. apply IZR_le. lia. Qed.

Lemma law_ln : forall a b, 0 < a -> 0 < b -> ln a - ln b <= (a - b) / b.
Proof.
  intros a b pa pb. generalize (exp_ineq1_le (ln a - ln b)). unfold Rminus at 2.
  rewrite exp_plus, exp_Ropp, !exp_ln by easy. replace ((a - b) / b) with (a * / b - 1) by (field; lra). lra.
Qed.

Lemma law_exp : forall a b, 0 < exp a /\ (1 + a - b) * exp b <= exp a.
Proof.
  intros a b. split; [apply exp_pos|]. replace (exp a) with (exp (a - b) * exp b) by (rewrite <- exp_plus; f_equal; lra).
  apply Rmult_le_compat_r; [apply Rlt_le, exp_pos | generalize (exp_ineq1_le (a - b)); lra].
Qed.

Lemma law_min : forall a b, (Rmin a b <= a /\ Rmin a b <= b) /\ (Rmin a b = a \/ Rmin a b = b).
Proof. intros. unfold Rmin. destruct Rle_dec; lra. Qed.

Lemma law_max : forall a b, Rmax a b = - Rmin (- a) (- b).
Proof. intros. unfold Rmax, Rmin. do 2 destruct Rle_dec; lra. Qed.

Lemma law_abs : forall a, Rabs a = Rmax a (- a).
Proof. intros. unfold Rabs, Rmax. destruct Rcase_abs, Rle_dec; lra. Qed.

Section Powers.
Variable other : real -> real -> real.
Notation "a ** b" := (power_by other a b) (at level 30).

Lemma power_whole a z : a ** IZR z = powerRZ a z.
Proof. unfold power_by. rewrite floor_whole. now destruct Req_EM_T. Qed.

Lemma power_natural a n : a ** INR n = a ^ n.
Proof. now rewrite INR_IZR_INZ, power_whole, pow_powerRZ. Qed.

Lemma power_square a : a ** 2 = a * a.
Proof. rewrite power_whole. simpl. ring. Qed.

Lemma power_opposite a z : a ** (- IZR z) = (/ a) ** IZR z.
Proof. rewrite <- opp_IZR, !power_whole. destruct z; simpl; now rewrite ?pow_inv, ?Rinv_inv. Qed.

Lemma whole_power {a} (z : N) : whole a -> whole (a ** IZR (Z.of_N z)).
Proof. intros [m ->]. rewrite <- N_nat_Z, <- INR_IZR_INZ, power_natural, pow_IZR. apply whole_literal. Qed.

Lemma law_sqrt : forall a, 0 <= a -> 0 <= sqrt a /\ sqrt a ** 2 = a.
Proof. intros. rewrite power_square. auto using sqrt_pos, sqrt_sqrt. Qed.

Lemma powerRZ_times a m n : powerRZ a (m * n) = powerRZ (powerRZ a m) n.
Proof.
  destruct m, n; simpl; rewrite ?pow1, ?Rinv_1, ?Pos2Nat.inj_mul, ?pow_mult, ?pow_inv, ?Rinv_inv; easy.
Qed.

Lemma law_exponents : forall a m, whole m -> forall n, whole n -> 0 <= m /\ 0 <= n \/ ~ a = 0 ->
  a ** (m + n) = a ** m * a ** n /\ a ** (m * n) = (a ** m) ** n.
Proof.
  intros a m wm n wn H. split.
  - destruct H as [[pm pn] | H].
    + destruct (whole_natural m wm pm) as [i ->], (whole_natural n wn pn) as [j ->].
      rewrite <- plus_INR, !power_natural. apply pow_add.
    + destruct wm as [i ->], wn as [j ->]. rewrite <- plus_IZR, !power_whole. now apply powerRZ_add.
  - destruct wm as [i ->], wn as [j ->]. rewrite <- mult_IZR, !power_whole. apply powerRZ_times.
Qed.

Lemma law_halves : forall a n, whole n -> 0 <= a /\ 0 <= n \/ 0 < a -> a ** (n / 2) = sqrt a ** n.
Proof.
  intros a ? [n ->] H. rewrite power_whole. unfold power_by.
  replace (2 * (IZR n / 2)) with (IZR n) by field. rewrite floor_whole.
  destruct Req_EM_T as [even | _]; [|now destruct Req_EM_T].
  set (half := floor (IZR n / 2)) in *. replace n with (2 * half)%Z by (apply eq_IZR; rewrite mult_IZR; lra).
  rewrite powerRZ_times. f_equal. simpl. rewrite Rmult_1_r, sqrt_sqrt; lra.
Qed.

Lemma law_signs : forall a n, whole n -> ((0 < a -> 0 < a ** n) /\ (a = 1 -> a ** n = 1)) /\
  (0 <= a /\ 0 <= n -> (0 <= a ** n /\ (a <= 1 -> a ** n <= 1)) /\ (1 <= a -> 1 <= a ** n)).
Proof.
  intros a n wn. split.
  - destruct wn as [z ->]. rewrite power_whole. split; [apply powerRZ_lt | intros ->; apply powerRZ_R1].
  - intros [pa pn]. destruct (whole_natural n wn pn) as [i ->]. rewrite power_natural.
    repeat split; [now apply pow_le | | now apply pow_R1_Rle]. intros. rewrite <- (pow1 i). now apply pow_incr.
Qed.
End Powers.

Lemma rule_square a : 0 <= a * a.
Proof. nra. Qed.

(* `room` is b − a, which the kernel writes as b if a is 0. *)
Lemma room_le {a b} : a <= b -> 0 <= b - a.
Proof. lra. Qed.

Lemma room_lt {a b} : a < b -> 0 < b - a.
Proof. lra. Qed.

Lemma rule_replace {A} (p : A -> A -> Prop) {a b} : a = b -> p a b -> p b a.
Proof. now intros ->. Qed.

Lemma rule_induction (p : real -> Prop) m : whole m -> p m ->
  (forall n, whole n -> m <= n -> p n -> p (n + 1)) -> forall n, whole n -> m <= n -> p n.
Proof.
  intros wm base step n wn later.
  destruct (whole_natural (n - m) (whole_subtract wn wm)) as [j E]; [lra|].
  replace n with (m + INR j) by lra. clear E. induction j as [|j before]; [simpl; now rewrite Rplus_0_r|].
  rewrite S_INR, <- Rplus_assoc. pose proof (pos_INR j). apply step; auto using whole_add, whole_INR. lra.
Qed.

Lemma index_none a : whole a -> a <= 0 -> index a = O.
Proof. intros [z ->] H. apply le_IZR in H. unfold index. rewrite floor_whole. lia. Qed.

Lemma last_term m n : whole m -> whole n -> m < n ->
  index (n - m) = S (index (n - 1 - m)) /\ m + INR (index (n - 1 - m)) = n - 1.
Proof.
  intros wm wn H. apply law_whole in H; auto.
  destruct (whole_natural (n - 1 - m)) as [j E]; [auto using whole_subtract, whole_literal | lra |].
  replace (n - m) with (INR (S j)) by (rewrite S_INR; lra). rewrite E, !index_INR. split; [easy | lra].
Qed.

Section Unfolding.
Context {m n : real} (wm : whole m) (wn : whole n).

Lemma unfold_fold {A} join (empty : A) term :
  (n <= m -> over (fold join empty) m n term = empty) /\
  (m < n -> over (fold join empty) m n term = join (over (fold join empty) m (n - 1) term) (term (n - 1))).
Proof.
  unfold over. split; intros H.
  - rewrite index_none; auto using whole_subtract. lra.
  - destruct (last_term m n wm wn H) as [-> E]. simpl. now rewrite E.
Qed.

Lemma unfold_truths join empty (term : real -> Prop) :
  (n <= m -> over (fold join empty) m n term <-> empty) /\
  (m < n -> over (fold join empty) m n term <-> join (over (fold join empty) m (n - 1) term) (term (n - 1))).
Proof. split; intros H; apply (unfold_fold join empty term) in H; now rewrite H. Qed.

Lemma unfold_extreme (join : real -> real -> real) term : (forall a, join a a = a) ->
  let of := over (fun count term => fold join (term O) count term) in
  (n = m + 1 -> of m n term = term (n - 1)) /\
  (m + 1 < n -> of m n term = join (of m (n - 1) term) (term (n - 1))).
Proof.
  intros idempotent. unfold over. split; intros H.
  - replace (n - m) with (INR 1) by (simpl; lra). rewrite index_INR. simpl. rewrite idempotent. f_equal. lra.
  - destruct (last_term m n wm wn) as [-> E]; [lra|]. simpl. now rewrite E.
Qed.

Definition unfold_sum := unfold_fold Rplus 0.
Definition unfold_point_sum {V : Space} := unfold_fold (@add V) origin.
Definition unfold_every := unfold_truths and True.
Definition unfold_some := unfold_truths or (~ True).
Definition unfold_least term := unfold_extreme Rmin term (fun a => Rmin_left a a (Rle_refl a)).
Definition unfold_greatest term := unfold_extreme Rmax term (fun a => Rmax_left a a (Rle_refl a)).

Lemma unfold_mean term : m <= n -> over sum_of m n term = (n - m) * over mean_of m n term.
Proof.
  intros H. unfold over, mean_of. destruct (whole_natural (n - m) (whole_subtract wn wm)) as [j ->]; [lra|].
  rewrite index_INR. destruct j; [unfold sum_of; simpl; ring|]. set (total := sum_of _ _). field. now apply not_0_INR.
Qed.

Lemma unfold_point_mean {V : Space} (term : real -> V) : m <= n ->
  over point_sum_of m n term = ((n - m)%R * over point_mean_of m n term)%V.
Proof.
  intros H. unfold over, point_mean_of.
  destruct (whole_natural (n - m) (whole_subtract wn wm)) as [j ->]; [lra|]. rewrite index_INR.
  destruct j; [simpl; apply dot_separates; intro; multiply_out; ring|]. same_point. now apply not_0_INR.
Qed.
End Unfolding.

