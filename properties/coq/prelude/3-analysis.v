(** * Inner products and derivatives *)

Section Products.
Context {V : Space}.
Implicit Types u v w : V.

Lemma dot_origin_r w : dot w origin = 0.
Proof. rewrite dot_sym. apply dot_origin. Qed.

Lemma dot_add_r u v w : dot w (u + v)%V = dot w u + dot w v.
Proof. rewrite !(dot_sym _ w). apply dot_add. Qed.

Lemma dot_scale_r a u w : dot w (a * u)%V = a * dot w u.
Proof. rewrite !(dot_sym _ w). apply dot_scale. Qed.
End Products.

(* Multiplies the inner products of the goal out, and names each that is left. *)
Ltac multiply_out :=
  unfold bregman, between, subtract, opposite, divide;
  repeat (rewrite ?dot_add, ?dot_add_r, ?dot_scale, ?dot_scale_r, ?dot_origin, ?dot_origin_r);
  repeat match goal with |- context [dot ?u ?v] =>
    try rewrite (dot_sym _ v u); generalize (dot u v); intro end.
Ltac same_point := apply dot_separates; intro; multiply_out; field; try lra.

Lemma vanishing a b c : (forall t, 0 < t <= 1 -> a <= b + t * c) -> a <= b.
Proof.
  intros H. apply Rnot_lt_le. intros less. pose proof (H 1 ltac:(lra)).
  pose (t := (a - b) / (2 * c)). assert (t * c = (a - b) / 2) by (unfold t; field; lra).
  specialize (H t ltac:(nra)). lra.
Qed.

Lemma discriminant e k b : 0 < k -> (forall t, t * e - k / 2 * t * t * e <= b) -> e <= 2 * k * b.
Proof.
  intros positive H. specialize (H (/ k)).
  replace e with (2 * k * (/ k * e - k / 2 * / k * / k * e)) by (field; lra). nra.
Qed.

Section Norms.
Context {V : Space}.
Implicit Types u v w : V.

Lemma norm_squared u : norm u * norm u = norm2 u.
Proof. apply sqrt_sqrt, dot_pos. Qed.

Lemma norm_scale a u : norm (a * u)%V = Rabs a * norm u.
Proof.
  rewrite dot_scale, dot_scale_r, <- Rmult_assoc, sqrt_mult_alt by nra.
  fold (Rsqr a). now rewrite sqrt_Rsqr_abs.
Qed.

Lemma cauchy_schwarz u v : dot u v <= norm u * norm v.
Proof.
  pose proof (sqrt_pos (norm2 u)). pose proof (sqrt_pos (norm2 v)).
  apply vanishing with (norm u + norm v + 1). intros t small.
  assert (square : forall a b, 2 * a * b * dot u v <= b * b * norm2 u + a * a * norm2 v).
  { intros. generalize (dot_pos _ (b * u - a * v)%V). multiply_out. lra. }
  specialize (square (norm u + t) (norm v + t)).
  rewrite <- (norm_squared u), <- (norm_squared v) in square by idtac.
  rewrite !sqrt_square in square by assumption.
  set (a := norm u) in *. set (b := norm v) in *.
  assert (dot u v <= (a + t) * (b + t)); [|nra].
  apply Rmult_le_reg_l with (2 * (a + t) * (b + t)); [nra|].
  assert (a * a <= (a + t) * (a + t) /\ b * b <= (b + t) * (b + t)) as [] by nra.
  assert (0 <= (a + t) * (a + t) /\ 0 <= (b + t) * (b + t)) as [] by nra. nra.
Qed.

Lemma definite u v : norm2 (u - v)%V <= 0 -> u = v.
Proof.
  intros zero. apply dot_separates. intros w.
  generalize (cauchy_schwarz (u - v)%V w) (cauchy_schwarz (u - v)%V (- w)%V).
  rewrite (Rle_antisym _ _ zero (dot_pos _ _)), sqrt_0, !Rmult_0_l. multiply_out. lra.
Qed.

Lemma euclidean_norm : is_norm (fun u : V => norm u).
Proof.
  repeat split; intros; [apply sqrt_pos | | apply norm_scale |].
  - apply definite. generalize (norm_squared u). rewrite H. multiply_out. lra.
  - pose proof (sqrt_pos (norm2 u)). pose proof (sqrt_pos (norm2 v)).
    apply Rsqr_incr_0_var; [unfold Rsqr; rewrite norm_squared | lra].
    generalize (cauchy_schwarz u v) (norm_squared u) (norm_squared v).
    generalize (norm u) (norm v). multiply_out. intros. lra.
Qed.
End Norms.

Lemma near_tangent h s d e : derivable_pt_lim h s d -> 0 < e ->
  exists r, 0 < r /\ forall t, (s <= t < s + r -> h t - h s <= (d + e) * (t - s)) /\
                               (s - r < t <= s -> h s - h t <= (d + e) * (s - t)).
Proof.
  intros slope small. destruct (slope e small) as [[r positive] near]. exists r. split; [easy|].
  intros t. destruct (Req_dec t s) as [-> | other]; [lra|].
  specialize (near (t - s) ltac:(lra)). simpl in near. replace (s + (t - s)) with t in near by ring.
  set (q := (h t - h s) / (t - s)) in *. assert (h t - h s = q * (t - s)) by (unfold q; field; lra).
  split; intros; apply Rabs_def2 in near; try apply Rabs_def1; nra.
Qed.

Lemma slope_at_least h d b c : derivable_pt_lim h 0 d ->
  (forall t, 0 < t <= 1 -> t * b - t * t * c <= h t - h 0) -> b <= d.
Proof.
  intros slope H. apply vanishing with (1 + Rabs c). intros e small.
  destruct (near_tangent h 0 d e slope) as (r & positive & near); [lra|].
  set (t := Rmin e (r / 2)). assert (0 < t <= e /\ t < r) by (unfold t, Rmin; destruct Rle_dec; lra).
  destruct (near t) as [right _]. specialize (right ltac:(lra)). specialize (H t ltac:(lra)).
  assert (b - t * c <= d + e) by nra. pose proof (Rle_abs c). pose proof (Rabs_pos c). nra.
Qed.

(* The mean value theorem, as an inequality. s is the last t up to which h has risen slowly. *)
Lemma never_rises h :
  (forall s, 0 <= s <= 1 -> exists d, derivable_pt_lim h s d /\ d <= 0) -> h 1 <= h 0.
Proof.
  intros slopes. apply vanishing with 1. intros e small.
  destruct (completeness (fun t => 0 <= t <= 1 /\ h t <= h 0 + e * t)) as (s & above & lowest);
    [exists 1; intros t; lra | exists 0; lra |].
  assert (inside : 0 <= s <= 1) by (split; [apply above | apply lowest; intros t]; lra).
  destruct (slopes s inside) as (d & slope & falls).
  destruct (near_tangent h s d e slope) as (r & positive & near); [lra|].
  assert (reached : h s <= h 0 + e * s).
  { apply Rnot_lt_le. intros missed. assert (s <= s - r); [|lra].
    apply lowest. intros t slow. pose proof (above t slow). apply Rnot_lt_le. intros close.
    destruct (near t) as [_ left]. specialize (left ltac:(lra)). nra. }
  set (t := Rmin 1 (s + r / 2)).
  assert (s <= t <= 1 /\ t < s + r) by (unfold t, Rmin; destruct Rle_dec; lra).
  destruct (near t) as [right _]. specialize (right ltac:(lra)).
  assert (t <= s) as stuck by (apply above; nra).
  assert (s = 1) by (unfold t, Rmin in stuck; destruct Rle_dec; lra). subst s. lra.
Qed.

Section Gradients.
Context {V : Space}.
Implicit Types (f : V -> real) (u v g : V).

Lemma gradient_at_least f u g v b c : is_gradient f u g ->
  (forall t, 0 < t <= 1 -> t * b - t * t * c <= f (u + t * v)%V - f u) -> b <= dot g v.
Proof.
  intros gradient H. apply (slope_at_least _ _ b c (gradient v)).
  now replace (u + 0 * v)%V with u by same_point.
Qed.

Lemma gradient_at_most f u g v b c : is_gradient f u g ->
  (forall t, 0 < t <= 1 -> f (u + t * v)%V - f u <= t * b + t * t * c) -> dot g v <= b.
Proof.
  intros gradient H. apply Ropp_le_cancel.
  apply (slope_at_least _ _ (- b) c (derivable_pt_lim_opp _ _ _ (gradient v))). unfold opp_fct.
  replace (u + 0 * v)%V with u by same_point. intros t small. specialize (H t small). lra.
Qed.

(* The descent lemma, with the sign 1; and its mirror image, with −1. *)
Lemma descent f grad sign k u v : differentiable f grad ->
  (forall t, 0 <= t <= 1 -> sign * dot (grad (between t u v) - grad v)%V (u - v)%V <= t * k) ->
  sign * bregman f grad u v <= k / 2.
Proof.
  intros gradient H. pose (line t := f (between t u v)). pose (a := dot (grad v) (u - v)%V).
  pose (h := (mult_real_fct sign (line - mult_real_fct a id) - mult_real_fct (k / 2) Rsqr)%F).
  assert (falls : h 1 <= h 0).
  { apply never_rises. intros s inside. eexists. split.
    - apply derivable_pt_lim_minus; apply derivable_pt_lim_scal; [|apply derivable_pt_lim_Rsqr].
      apply derivable_pt_lim_minus; [|apply derivable_pt_lim_scal, derivable_pt_lim_id].
      intros e small. destruct (gradient (between s u v) (u - v)%V e small) as [r near].
      exists r. intros t moves close. specialize (near t moves close). unfold line.
      replace (between s u v + (0 + t) * (u - v))%V with (between (s + t) u v) in near by same_point.
      replace (between s u v + 0 * (u - v))%V with (between s u v) in near by same_point. exact near.
    - generalize (H s inside). unfold a. generalize (grad (between s u v)). intro. multiply_out. lra. }
  unfold h, line, minus_fct, mult_real_fct, id, Rsqr, a in falls.
  replace (between 1 u v) with u in falls by same_point.
  replace (between 0 u v) with v in falls by same_point. unfold bregman. lra.
Qed.
End Gradients.

