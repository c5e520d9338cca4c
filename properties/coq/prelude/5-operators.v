(** * The same for line searches, Hessians and matrices *)

Section Operators.
Context {V : Space}.
Implicit Types (D : subset V) (f : V -> real) (grad A At : V -> V) (u v w g : V).

(** Tangents *)

Lemma tangent_on D f u g : u \in D ->
  (forall z, z \in D -> u \in D /\ f u + dot g (z - u)%V <= f z) -> is_subgradient_on D f u g.
Proof. intros inside below. split; [easy|]. intros z iz. now apply below. Qed.

Lemma tangent f u g : (forall z, f u + dot g (z - u)%V <= f z) -> is_subgradient f u g.
Proof. now split. Qed.

Lemma tangent_gradient f grad u g : differentiable f grad ->
  (forall z, f u + dot g (z - u)%V <= f z) -> grad u = g.
Proof.
  intros gradient below. apply definite.
  assert (dot g (g - grad u)%V <= dot (grad u) (g - grad u)%V) as order.
  { apply (gradient_at_least f u _ _ _ 0 (gradient u)). intros t _.
    generalize (below (u + t * (g - grad u))%V). multiply_out. lra. }
  revert order. multiply_out. lra.
Qed.

(** Line searches *)

Lemma search_lowest f search u v a : has_least f search u v -> f (search u v) <= f (u + a * v)%V.
Proof. now intros []. Qed.

Lemma search_orthogonal f grad search u v : has_least f search u v -> differentiable f grad ->
  dot (grad (search u v)) v = 0 /\ dot (grad (search u v)) (search u v - u)%V = 0.
Proof.
  intros [on_line lowest] gradient. set (p := search u v) in *. set (c := _ / _) in on_line. clearbody c p.
  assert (rises : forall s, 0 <= dot (grad p) (s * v)%V).
  { intros s. apply (gradient_at_least f p _ _ 0 0 (gradient p)). intros t _.
    replace (p + t * (s * v))%V with (u + (c + t * s)%R * v)%V by (rewrite on_line; same_point).
    specialize (lowest (c + t * s)). lra. }
  assert (flat : dot (grad p) v = 0) by (generalize (rises 1) (rises (-1)); rewrite !dot_scale_r; lra).
  split; [easy|]. replace (p - u)%V with (c * v)%V by (rewrite on_line; same_point).
  rewrite dot_scale_r, flat. ring.
Qed.

(** Mean values and Hessians *)

Lemma mean_value_inside f grad t u v : gives_mean_values f grad t -> 0 < t u v /\ t u v < 1.
Proof. intros H. apply H. Qed.

Lemma mean_value f grad t u v : gives_mean_values f grad t ->
  2 * t u v * (f u - f v - dot (grad v) (u - v)%V) = dot (grad (v + t u v * (u - v)) - grad v)%V (u - v)%V.
Proof. intros H. rewrite along. apply H. Qed.

Lemma taylor_point f grad hess taylor u v : gives_taylor_points f grad hess taylor ->
  2 * (f u - f v - dot (grad v) (u - v)%V) = dot (hess (taylor u v) (u - v)%V) (u - v)%V.
Proof. intros H. apply H. Qed.

Lemma least_curvature mu f grad hess u v : is_hessian grad hess -> strongly_convex mu f ->
  differentiable f grad -> mu * norm2 v <= dot (hess u v) v.
Proof.
  intros hessian strong gradient. apply (gradient_at_least _ u _ _ _ 0 (hessian v u)). intros t small.
  apply Rmult_le_reg_l with t; [lra|].
  generalize (strong_gradient mu f grad (u + t * v)%V u strong gradient)
             (strong_gradient mu f grad u (u + t * v)%V strong gradient).
  generalize (f (u + t * v)%V) (grad (u + t * v)%V). intros ? ?. multiply_out. lra.
Qed.

Lemma no_negative_curvature f grad hess u v : is_hessian grad hess -> convex f ->
  differentiable f grad -> 0 <= dot (hess u v) v.
Proof.
  intros hessian H gradient. generalize (least_curvature 0 f grad hess u v hessian (convex_is_strongly _ _ H) gradient). lra.
Qed.

Lemma square_at_most M u v : norm2 u <= M * norm v * norm u -> norm2 u <= M * M * norm2 v.
Proof.
  generalize (norm_squared u) (norm_squared v). generalize (norm u) (norm v). intros a b <- <-.
  pose proof (Rle_0_sqr (M * b - a)). unfold Rsqr in *. lra.
Qed.

Lemma greatest_curvature L f grad hess u v : is_hessian grad hess -> smooth L f grad ->
  norm2 (hess u v) <= L * L * norm2 v.
Proof.
  intros hessian (_ & _ & H). apply square_at_most. pose proof (hessian v u) as slope. cbv beta in slope.
  set (w := hess u v) in *. clearbody w. apply (gradient_at_most _ u _ _ _ 0 slope). intros t small.
  specialize (H (u + t * w)%V u). replace (u + t * w - u)%V with (t * w)%V in H by same_point.
  rewrite norm_scale, Rabs_right in H by lra.
  apply Rle_trans with (dot (grad (u + t * w) - grad u)%V v); [multiply_out; lra|].
  eapply Rle_trans; [apply cauchy_schwarz|]. pose proof (sqrt_pos (norm2 v)). nra.
Qed.

(** Matrices *)

Lemma adjoint_back A At : are_adjoint A At -> are_adjoint At A.
Proof. intros H u v. now rewrite dot_sym, <- H, dot_sym. Qed.

Lemma linear_map A At a u v : are_adjoint A At -> A (a * u + v)%V = (a * A u + A v)%V /\ A origin = origin.
Proof.
  intros H. split; apply dot_separates; intro; rewrite ?dot_add, ?dot_scale, !H; multiply_out; ring.
Qed.

Lemma linear_adjoint A At a u v : are_adjoint A At -> At (a * u + v)%V = (a * At u + At v)%V /\ At origin = origin.
Proof. intros H. now apply (linear_map At A), adjoint_back. Qed.

Lemma transposed A At u v : are_adjoint A At -> dot (A u) v = dot u (At v).
Proof. auto. Qed.

Lemma image_bounded M A u : has_norm_at_most M A -> norm2 (A u) <= M * M * norm2 u.
Proof.
  intros H. apply square_at_most. generalize (H u) (norm_squared (A u)) (sqrt_pos (norm2 (A u))).
  generalize (norm (A u)). intros n ? <-. nra.
Qed.

Lemma adjoint_bounded M A At u : are_adjoint A At -> has_norm_at_most M A -> norm2 (At u) <= M * M * norm2 u.
Proof.
  intros adjoint H. apply square_at_most. rewrite <- (adjoint (At u) u) at 1. eapply Rle_trans; [apply cauchy_schwarz|].
  pose proof (H (At u)). pose proof (sqrt_pos (norm2 u)). nra.
Qed.

Lemma projection_symmetric A : is_orthogonal_projection A -> are_adjoint A A.
Proof. now intros []. Qed.

Lemma projection_twice A u v : is_orthogonal_projection A -> dot (A u) v = dot (A u) (A v).
Proof. intros [symmetric twice]. now rewrite <- (symmetric (A u)), twice. Qed.

(** What is named exists *)

Lemma slope_on_line f grad u v s : differentiable f grad ->
  derivable_pt_lim (fun t => f (between t u v)) s (dot (grad (between s u v)) (u - v)%V).
Proof.
  intros gradient e small. destruct (gradient (between s u v) (u - v)%V e small) as [r near].
  exists r. intros t moves close. specialize (near t moves close). cbv beta in near.
  replace (between s u v + (0 + t) * (u - v))%V with (between (s + t) u v) in near by same_point.
  now replace (between s u v + 0 * (u - v))%V with (between s u v) in near by same_point.
Qed.

Lemma mean_values_exist f grad u v : differentiable f grad ->
  exists t, 0 < t < 1 /\ 2 * t * bregman f grad u v = dot (grad (between t u v) - grad v)%V (u - v)%V.
Proof.
  intros gradient. set (b := bregman f grad u v).
  edestruct (MVT_cor2 ((fun t => f (between t u v)) - mult_real_fct b Rsqr)%F) with (a := 0) (b := 1) as (t & H & inside).
  - lra.
  - intros s _. apply derivable_pt_lim_minus; [apply slope_on_line, gradient | apply derivable_pt_lim_scal, derivable_pt_lim_Rsqr].
  - exists t. split; [easy|]. revert H. unfold minus_fct, mult_real_fct, Rsqr.
    replace (between 1 u v) with u by same_point. replace (between 0 u v) with v by same_point.
    generalize (grad (between t u v)). intro. unfold b. multiply_out. lra.
Qed.

Lemma taylor_points_exist f grad hess u v : differentiable f grad -> is_hessian grad hess ->
  exists w, 2 * bregman f grad u v = dot (hess w (u - v)%V) (u - v)%V.
Proof.
  intros gradient hessian. destruct (mean_values_exist f grad u v gradient) as (t & inside & H).
  destruct (MVT_cor2 _ _ 0 t (proj1 inside) (fun s _ => slope_on_line _ _ u v s (hessian (u - v)%V))) as (s & slope & _).
  exists (between s u v). apply Rmult_eq_reg_l with t; [|lra]. cbv beta in slope.
  replace (between 0 u v) with v in slope by same_point. unfold subtract at 1, opposite in H.
  rewrite dot_add, dot_scale in H. lra.
Qed.

Example is_hessian_member c : is_hessian (fun u : V => c * u)%V (fun _ w => c * w)%V.
Proof.
  intros w u v e small. exists (mkposreal 1 Rlt_0_1). intros t moves _.
  replace (_ - dot (c * w)%V v) with 0 by (multiply_out; now field). now rewrite Rabs_R0.
Qed.

Example matrix_member : is_orthogonal_projection (fun u : V => u) /\ has_norm_at_most 1 (fun u : V => u).
Proof. repeat split. intros u. lra. Qed.

Example has_least_member u v : has_least (fun _ => 0) (fun u _ => u) u v.
Proof. split; [|intros; lra]. unfold Rdiv. generalize (/ norm2 v). intro. same_point. Qed.
End Operators.

#[export] Hint Resolve tangent_on tangent tangent_gradient search_lowest search_orthogonal
  mean_value_inside mean_value taylor_point least_curvature no_negative_curvature greatest_curvature
  linear_map linear_adjoint transposed image_bounded adjoint_bounded projection_symmetric
  projection_twice : facts.
