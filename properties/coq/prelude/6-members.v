(** * No definition is empty *)

Definition line : Space.
Proof.
  refine (Build_Space R 0 Rplus Rmult Rmult _ _ _ _ _ _); intros; try nra. specialize (H 1). lra.
Defined.

Section Members.
Context {V : Space} (c : real) (positive : 0 < c).

Let bowl (u : V) := c / 2 * norm2 u.
Let slope (u : V) := (c * u)%V.
Let flat (u : V) := 0.
Let only_origin : subset V := fun u => if Rle_dec (norm2 (u - origin)%V) 0 then true else false.

Example convex_set_member : convex_set (@everywhere V).
Proof. easy. Qed.

Example strongly_convex_member : strongly_convex c bowl.
Proof. repeat split; [lra|]. intros. unfold bowl. multiply_out. lra. Qed.

Example convex_member : convex flat.
Proof. repeat split. intros. unfold flat. lra. Qed.

Example differentiable_member : differentiable bowl slope.
Proof.
  intros u v e small. pose proof (dot_pos _ v). pose (k := c / 2 * norm2 v). assert (0 <= k) by (unfold k; nra).
  assert (near : 0 < e / (k + 1)) by (apply Rdiv_lt_0_compat; lra).
  exists (mkposreal _ near). simpl. intros t moves close.
  replace (_ - dot (slope u) v) with (k * t) by (unfold k, bowl, slope; multiply_out; now field).
  rewrite Rabs_mult, (Rabs_right k) by lra. assert (e / (k + 1) * (k + 1) = e) by (field; lra). nra.
Qed.

Example smooth_member : smooth c bowl slope.
Proof.
  split; [easy|]. split; [apply differentiable_member|]. intros.
  replace (slope u - slope v)%V with (c * (u - v))%V by (unfold slope; same_point).
  rewrite norm_scale, Rabs_right; lra.
Qed.

Example smooth_in_member : smooth_in (fun u => norm u) everywhere c bowl slope.
Proof.
  split; [easy|]. split; [apply differentiable_member|]. intros.
  replace (slope u - slope v)%V with (c * (u - v))%V by (unfold slope; same_point).
  rewrite dot_scale. pose proof (cauchy_schwarz (u - v)%V w). nra.
Qed.

Example lipschitz_member : lipschitz c flat.
Proof.
  split; [easy|]. intros. unfold flat. rewrite Rminus_0_r, Rabs_R0. pose proof (sqrt_pos (norm2 (u - v)%V)). nra.
Qed.

Example lipschitz_in_member : lipschitz_in (fun u => norm u) c flat.
Proof. exact lipschitz_member. Qed.

Example minimises_member : minimises everywhere bowl origin.
Proof. split; [easy|]. intros u _. unfold bowl. generalize (dot_pos _ u). multiply_out. nra. Qed.

Example pl_member : pl c bowl slope origin.
Proof. split; [easy|]. intros. unfold bowl, slope. multiply_out. lra. Qed.

Example quadratic_growth_member : quadratic_growth c bowl origin.
Proof. split; [easy|]. intros. unfold bowl. multiply_out. lra. Qed.

Example restricted_secant_member : restricted_secant c bowl slope origin.
Proof. split; [easy|]. intros. unfold slope. multiply_out. lra. Qed.

Example star_convex_member : star_convex bowl slope origin.
Proof. intros u. unfold bowl, slope. generalize (dot_pos _ u). multiply_out. nra. Qed.

Lemma is_only_origin u : u \in only_origin <-> u = origin.
Proof.
  unfold member, only_origin. destruct Rle_dec as [zero | other]; split; auto using definite; try easy.
  intros ->. contradict other. multiply_out. lra.
Qed.

Example diameter_member : convex_set only_origin /\ diameter c only_origin /\ is_lmo only_origin (fun _ => origin).
Proof.
  repeat split; try lra; repeat intro; rewrite is_only_origin in *; subst; try easy; try lra; [same_point |].
  replace (norm2 (origin - origin)%V) with 0 by (multiply_out; ring). rewrite sqrt_0. lra.
Qed.

Example is_prox_member : is_prox flat (fun _ u => u) /\ gives_subgradients flat (fun _ => origin).
Proof.
  unfold flat. repeat split; intros v _; [|rewrite dot_origin; lra].
  replace (norm2 (u - u)%V) with 0 by (multiply_out; ring).
  pose proof (dot_pos _ (v - u)%V). pose proof (Rinv_0_lt_compat (2 * a) ltac:(lra)). nra.
Qed.

Example is_projection_member : is_projection everywhere (fun u : V => u).
Proof. repeat split. intros v _. generalize (dot_pos _ (v - u)%V). multiply_out. lra. Qed.
End Members.

Example mirror_map_member (V : Space) :
  let psi (u : V) := 1 / 2 * norm2 u in let grad (u : V) := (1 * u)%V in
  mirror_map (fun u => norm u) everywhere everywhere psi grad /\
  is_mirror_step everywhere everywhere psi grad (fun a u g => u - a * g)%V.
Proof.
  intros. split; [split; [apply euclidean_norm|] |]; repeat split; intros.
  - apply (differentiable_member 1 Rlt_0_1).
  - simpl. rewrite Rmult_1_r, norm_squared. unfold psi. multiply_out. lra.
  - generalize (dot_pos _ (u0 - (u - a * g))%V). unfold bregman, psi, grad. multiply_out. lra.
Qed.

