(** * What the kernel is given, from the definitions

    Each lemma ends as an axiom of a class, or a fact of an oracle, does in the strict form. *)

Section Facts.
Context {V : Space}.
Variable other : real -> real -> real.
Implicit Types (C D : subset V) (f psi N : V -> real) (grad : V -> V) (u v w g : V).

Lemma in_everywhere u : u \in everywhere.
Proof. reflexivity. Qed.

Lemma in_meet C D u : u \in C -> u \in D -> u \in meet C D.
Proof. unfold member, meet. now intros -> ->. Qed.

Lemma along t u v : (v + t * (u - v))%V = between t u v.
Proof. same_point. Qed.

(** Convexity *)

Lemma convex_is_strongly D f : convex_on D f -> strongly_convex_on D 0 f.
Proof.
  intros [set H]. repeat split; [lra | easy |]. intros u v t iu iv it.
  specialize (H u v t iu iv it). lra.
Qed.

Lemma strong_subgradient D mu f u v g : strongly_convex_on D mu f -> is_subgradient_on D f v g ->
  u \in D -> mu / 2 * norm2 (u - v)%V <= f u - f v - dot g (u - v)%V.
Proof.
  intros (_ & set & H) [iv below] iu. apply vanishing with (mu / 2 * norm2 (u - v)%V).
  intros t small. apply Rmult_le_reg_l with t; [lra|].
  generalize (H u v t iu iv ltac:(lra)) (below _ (set u v t iu iv ltac:(lra))).
  generalize (f (between t u v)). multiply_out. intros. lra.
Qed.

Lemma subgradient_below D f u v g : is_subgradient_on D f v g -> u \in D ->
  dot g (u - v)%V <= f u - f v.
Proof. intros [_ below] iu. specialize (below u iu). lra. Qed.

Lemma subgradient_in_domain D f u g : is_subgradient_on D f u g -> u \in D.
Proof. now intros []. Qed.

Lemma strong_gradient mu f grad u v : strongly_convex mu f -> differentiable f grad ->
  mu / 2 * norm2 (u - v)%V <= f u - f v - dot (grad v) (u - v)%V.
Proof.
  intros (_ & _ & H) gradient. set (q := mu / 2 * norm2 (u - v)%V).
  assert (dot (grad v) (u - v)%V <= f u - f v - q); [|lra].
  apply (gradient_at_most f v _ _ _ q (gradient v)). intros t small. rewrite along.
  specialize (H u v t eq_refl eq_refl ltac:(lra)). unfold q. lra.
Qed.

Lemma convex_gradient f grad u v : convex f -> differentiable f grad ->
  dot (grad v) (u - v)%V <= f u - f v.
Proof. intros H gradient. pose proof (strong_gradient 0 f grad u v (convex_is_strongly _ _ H) gradient). lra. Qed.

Lemma convex_bregman f grad u v : convex f -> differentiable f grad -> 0 <= bregman f grad u v.
Proof. intros H gradient. pose proof (convex_gradient f grad u v H gradient). unfold bregman. lra. Qed.

Lemma weighted a b u v w : 0 < a + b -> ((a + b)%R * w = a * u + b * v)%V -> w = between (a / (a + b)) u v.
Proof.
  intros positive H. replace w with ((a + b)%R * w / (a + b)%R)%V by same_point. rewrite H. same_point.
Qed.

(* A point with no weight is replaced by the other, which is in the set. *)
Lemma weighted_in D a b u v w : 0 <= a -> 0 <= b -> (0 < a -> u \in D) -> (0 < b -> v \in D) ->
  ((a + b)%R * w = a * u + b * v)%V -> 0 < a + b ->
  exists u' v', u' \in D /\ v' \in D /\ (a = 0 \/ u = u') /\ (b = 0 \/ v = v') /\
                w = between (a / (a + b)) u' v' /\ 0 <= a / (a + b) <= 1.
Proof.
  intros pa pb iu iv H positive. apply weighted in H; [|easy].
  assert (0 <= a / (a + b) <= 1) by (assert (a / (a + b) * (a + b) = a) by (field; lra); nra).
  destruct pa as [pa | <-], pb as [pb | <-]; [exists u, v | exists u, u | exists v, v | lra];
    repeat split; auto; try lra; rewrite H; same_point.
Qed.

Lemma set_is_convex C a b u v w : convex_set C -> ((a + b)%R * w = a * u + b * v)%V ->
  0 <= a -> 0 <= b -> (0 < a -> u \in C) -> (0 < b -> v \in C) -> 0 < a + b -> w \in C.
Proof.
  intros set H pa pb iu iv positive.
  destruct (weighted_in C a b u v w) as (u' & v' & ? & ? & _ & _ & -> & ?); auto.
Qed.

Lemma jensen D mu f a b u v w : strongly_convex_on D mu f -> ((a + b)%R * w = a * u + b * v)%V ->
  0 <= a -> 0 <= b -> (0 < a -> u \in D) -> (0 < b -> v \in D) ->
  (0 < a + b -> w \in D) /\
  (a + b) * f w + mu / 2 * (a * norm2 (u - w)%V + b * norm2 (v - w)%V) <= a * f u + b * f v.
Proof.
  intros (_ & set & H) mix pa pb iu iv. split; [now apply set_is_convex with u v|].
  destruct (Rle_dec (a + b) 0); [replace a with 0 by lra; replace b with 0 by lra; lra|].
  destruct (weighted_in D a b u v w) as (u' & v' & iu' & iv' & eu & ev & ew & it); auto; [lra|].
  specialize (H u' v' _ iu' iv' it). rewrite <- ew in H.
  assert ((a + b) * f w + mu / 2 * (a * norm2 (u' - w)%V + b * norm2 (v' - w)%V) <= a * f u' + b * f v').
  { apply (Rmult_le_compat_l (a + b)) in H; [|lra]. eapply Rle_trans; [apply Rplus_le_compat_r, H|].
    right. rewrite ew. multiply_out. field. lra. }
  destruct eu as [-> | ->], ev as [-> | ->]; lra.
Qed.

(** Smoothness *)

Lemma smooth_differentiable L f grad : smooth L f grad -> differentiable f grad.
Proof. now intros (_ & ? & _). Qed.

Lemma smooth_in_differentiable N C L f grad : smooth_in N C L f grad -> differentiable f grad.
Proof. now intros (_ & ? & _). Qed.

Lemma from_start t u v : (between t u v - v = t * (u - v))%V.
Proof. same_point. Qed.

Lemma smooth_both_ways sign L f grad u v : Rabs sign = 1 -> smooth L f grad ->
  sign * bregman f grad u v <= L * norm2 (u - v)%V / 2.
Proof.
  intros unit (_ & gradient & H). apply descent; [easy|]. intros t it.
  specialize (H (between t u v) v). rewrite from_start, norm_scale, Rabs_right in H by lra.
  rewrite <- dot_scale_r. eapply Rle_trans; [apply cauchy_schwarz|]. rewrite norm_scale, unit.
  generalize (norm_squared (u - v)%V) (sqrt_pos (norm2 (u - v)%V)) H.
  generalize (norm (u - v)%V). intros n <-. nra.
Qed.

Lemma smooth_above L f grad u v : smooth L f grad ->
  f u - f v - dot (grad v) (u - v)%V <= L / 2 * norm2 (u - v)%V.
Proof. intros H. generalize (smooth_both_ways 1 L f grad u v Rabs_R1 H). unfold bregman. lra. Qed.

Lemma smooth_below L f grad u v : smooth L f grad ->
  - L / 2 * norm2 (u - v)%V <= f u - f v - dot (grad v) (u - v)%V.
Proof.
  intros H. generalize (smooth_both_ways (-1) L f grad u v ltac:(rewrite Rabs_left; lra) H).
  unfold bregman. lra.
Qed.

(* Compare the two bounds at u − t·e, where e is the left side's vector. *)
Lemma interpolation L mu f grad u v : smooth L f grad ->
  (forall u v, mu / 2 * norm2 (u - v)%V <= f u - f v - dot (grad v) (u - v)%V) ->
  norm2 (grad u - grad v - mu * (u - v))%V <=
  2 * (L - mu) * (f u - f v - dot (grad v) (u - v)%V - mu / 2 * norm2 (u - v)%V).
Proof.
  intros H lower. destruct (Rle_dec L mu) as [flat | curved].
  - pose proof (lower u v). pose proof (smooth_above L f grad u v H). pose proof (dot_pos _ (u - v)%V).
    replace (f u - f v - dot (grad v) (u - v)%V - mu / 2 * norm2 (u - v)%V) with 0 by nra.
    set (e := (grad u - grad v - mu * (u - v))%V).
    assert (0 <= (mu - L) * norm2 e /\ 0 <= (mu - L) * norm2 (u - v)%V) as [pe pd]
      by (pose proof (dot_pos _ e); nra).
    generalize (lower (u - e)%V v) (smooth_above L f grad (u - e)%V u H) (smooth_above L f grad u v H) pe pd.
    generalize (f (u - e)%V). unfold e. multiply_out. intros. lra.
  - apply discriminant; [lra|]. intros t. set (z := (u - t * (grad u - grad v - mu * (u - v)))%V).
    generalize (lower z v) (smooth_above L f grad z u H). generalize (f z). unfold z.
    multiply_out. intros. lra.
Qed.

Lemma cocoercive_strongly L mu f grad u v : smooth L f grad -> strongly_convex mu f ->
  norm2 (grad u - grad v - mu * (u - v))%V <=
  2 * (L - mu) * (f u - f v - dot (grad v) (u - v)%V - mu / 2 * norm2 (u - v)%V).
Proof. intros. apply interpolation; eauto using strong_gradient, smooth_differentiable. Qed.

Lemma cocoercive L f grad u v : smooth L f grad -> convex f ->
  norm2 (grad u - grad v)%V <= 2 * L * (f u - f v - dot (grad v) (u - v)%V).
Proof.
  intros H convexity. generalize (cocoercive_strongly L 0 f grad u v H (convex_is_strongly _ _ convexity)).
  multiply_out. lra.
Qed.

Lemma cocoercive_weakly L f grad u v : smooth L f grad ->
  norm2 (grad u - grad v - - L * (u - v))%V <=
  2 * (L - - L) * (f u - f v - dot (grad v) (u - v)%V - - L / 2 * norm2 (u - v)%V).
Proof. intros. apply interpolation; auto using smooth_below. Qed.

(** Minimisers *)

Lemma least_value f xstar u : minimises everywhere f xstar -> f xstar <= f u.
Proof. intros [_ H]. now apply H. Qed.

Lemma gap_not_negative f xstar u : minimises everywhere f xstar -> 0 <= f u - f xstar.
Proof. intros H. pose proof (least_value f xstar u H). lra. Qed.

Lemma gradient_by_gap L f grad xstar u : smooth L f grad -> minimises everywhere f xstar ->
  norm2 (grad u) <= 2 * L * (f u - f xstar).
Proof.
  intros H lowest. apply discriminant; [apply H|]. intros t. set (z := (u - t * grad u)%V).
  generalize (least_value f xstar z lowest) (smooth_above L f grad z u H). generalize (f z). unfold z.
  multiply_out. intros. lra.
Qed.

Lemma fermat f grad xstar : differentiable f grad -> minimises everywhere f xstar ->
  grad xstar = origin.
Proof.
  intros gradient lowest. apply definite. assert (0 <= dot (grad xstar) (- grad xstar)%V) as H.
  { apply (gradient_at_least f xstar _ _ 0 0 (gradient xstar)). intros t _.
    pose proof (least_value f xstar (xstar + t * - grad xstar)%V lowest). lra. }
  revert H. multiply_out. lra.
Qed.

Lemma zero_subgradient D f xstar : minimises D f xstar -> is_subgradient_on D f xstar origin.
Proof. intros [inside H]. split; [easy|]. intros v iv. rewrite dot_origin. specialize (H v iv). lra. Qed.

Lemma pl_axiom mu f grad xstar u : pl mu f grad xstar -> 2 * mu * (f u - f xstar) <= norm2 (grad u).
Proof. now intros []. Qed.

Lemma growth_axiom D mu f xstar u : quadratic_growth_on D mu f xstar -> u \in D ->
  mu / 2 * norm2 (u - xstar)%V <= f u - f xstar.
Proof. intros []. auto. Qed.

Lemma secant_axiom mu f grad xstar u : restricted_secant mu f grad xstar ->
  mu * norm2 (u - xstar)%V <= dot (grad u) (u - xstar)%V.
Proof. now intros []. Qed.

Lemma star_axiom f grad xstar u : star_convex f grad xstar ->
  f u - f xstar <= dot (grad u) (u - xstar)%V.
Proof. auto. Qed.

(** Lipschitz functions. Of a slope, only this is needed. *)

Definition is_slope f u g := is_subgradient f u g \/ is_gradient f u g.

Lemma subgradient_is_slope f u g : is_subgradient f u g -> is_slope f u g.
Proof. now left. Qed.

Lemma gradient_is_slope f grad u : differentiable f grad -> is_slope f u (grad u).
Proof. now right. Qed.

Lemma slope_in_norm N G f u g v : lipschitz_in N G f -> is_slope f u g -> is_norm N ->
  dot g v <= G * N v.
Proof.
  intros [_ H] slope (_ & _ & scaling & _).
  assert (rise : forall t, 0 < t -> f (u + t * v)%V - f u <= t * (G * N v)).
  { intros t positive. eapply Rle_trans; [apply Rle_abs|]. eapply Rle_trans; [apply H|].
    replace (u + t * v - u)%V with (t * v)%V by same_point. rewrite scaling, Rabs_right; lra. }
  destruct slope as [[_ below] | gradient].
  - generalize (below (u + 1 * v)%V eq_refl) (rise 1 Rlt_0_1). multiply_out. lra.
  - apply (gradient_at_most f u g v _ 0 gradient). intros t small. specialize (rise t). lra.
Qed.

Lemma norm_opposite N u : is_norm N -> N (- u)%V = N u.
Proof. intros (_ & _ & scaling & _). unfold opposite. rewrite scaling, Rabs_left; lra. Qed.

Lemma slope_in_norm_below N G f u g v : lipschitz_in N G f -> is_slope f u g -> is_norm N ->
  -1 * dot g v <= G * N v.
Proof.
  intros H slope n. generalize (slope_in_norm N G f u g (- v)%V H slope n).
  rewrite (norm_opposite N v n). multiply_out. lra.
Qed.

Lemma slope_above G f u g v : lipschitz G f -> is_slope f u g -> dot g v <= G * norm v.
Proof. intros H slope. exact (slope_in_norm (fun u => norm u) G f u g v H slope euclidean_norm). Qed.

Lemma slope_below G f u g v : lipschitz G f -> is_slope f u g -> -1 * dot g v <= G * norm v.
Proof. intros H slope. exact (slope_in_norm_below (fun u => norm u) G f u g v H slope euclidean_norm). Qed.

Lemma slope_bounded G f u g : lipschitz G f -> is_slope f u g -> norm2 g <= power_by other G 2.
Proof.
  intros H slope. rewrite power_square. generalize (norm_squared g) (slope_above G f u g g H slope).
  generalize (norm g). intros n <-. pose proof (Rle_0_sqr (G - n)). unfold Rsqr in *. lra.
Qed.

Lemma lipschitz_values G f u v : lipschitz G f -> f u - f v <= G * norm (u - v)%V.
Proof. intros [_ H]. eapply Rle_trans; [apply Rle_abs | apply H]. Qed.

(** Sets *)

Lemma diameter_squared d C u v : diameter d C -> u \in C -> v \in C ->
  norm2 (u - v)%V <= power_by other d 2.
Proof.
  intros [_ H] iu iv. rewrite power_square.
  generalize (norm_squared (u - v)%V) (sqrt_pos (norm2 (u - v)%V)) (H u v iu iv).
  generalize (norm (u - v)%V). intros. nra.
Qed.

Lemma normal_in_set C u g : is_normal C u g -> u \in C.
Proof. now intros []. Qed.

Lemma normal_angle C u g v : is_normal C u g -> v \in C -> dot g (v - u)%V <= 0.
Proof. intros []. auto. Qed.

Lemma lmo_normal C lmo g : is_lmo C lmo -> is_normal C (lmo g) (- g)%V.
Proof.
  intros H. destruct (H g) as [inside lowest]. split; [easy|]. intros v iv.
  generalize (lowest v iv). multiply_out. lra.
Qed.

Lemma projection_normal C project u : is_projection C project -> convex_set C ->
  is_normal C (project u) (u - project u)%V.
Proof.
  intros H set. destruct (H u) as [inside lowest]. split; [easy|]. intros v iv.
  apply vanishing with (norm2 (v - project u)%V / 2). intros t small.
  apply Rmult_le_reg_l with t; [lra|].
  generalize (lowest _ (set v (project u) t iv inside ltac:(lra))). multiply_out. lra.
Qed.

(** Subgradients and proxes *)

Lemma chosen_subgradient f subgrad u : gives_subgradients f subgrad -> is_subgradient f u (subgrad u).
Proof. auto. Qed.

Lemma chosen_subgradient_on D f subgrad u g : gives_subgradients_on D f subgrad ->
  is_subgradient_on D f u g -> is_subgradient_on D f u (subgrad u).
Proof. intros H. apply H. Qed.

Lemma prox_subgradient D f prox a u : is_prox_on D f prox -> convex_on D f -> 0 < a ->
  is_subgradient_on D f (prox a u) ((u - prox a u) / a)%V.
Proof.
  intros H [set convexity] positive. destruct (proj1 (H a u) positive) as [inside lowest].
  split; [easy|]. intros v iv. apply vanishing with (norm2 (v - prox a u)%V / (2 * a)).
  intros t small. apply Rmult_le_reg_l with t; [lra|].
  generalize (lowest _ (set v _ t iv inside ltac:(lra))) (convexity v _ t iv inside ltac:(lra)).
  generalize (f (between t v (prox a u))). unfold Rdiv. replace (/ (2 * a)) with (/ a / 2) by (field; lra).
  multiply_out. generalize (/ a). intros. lra.
Qed.

Lemma prox_has_subgradient D f prox subgrad a u : is_prox_on D f prox -> convex_on D f ->
  gives_subgradients_on D f subgrad -> is_subgradient_on D f (prox a u) (subgrad (prox a u)).
Proof.
  intros H convexity gives. destruct (Rle_dec a 0) as [none | ?]; [rewrite (proj2 (H a u) none)|];
    eapply gives, prox_subgradient; auto; lra.
Qed.

Lemma prox_gradient f grad prox a u : is_prox f prox -> convex f -> differentiable f grad -> 0 < a ->
  grad (prox a u) = ((u - prox a u) / a)%V.
Proof.
  intros H convexity gradient positive.
  destruct (prox_subgradient _ f prox a u H convexity positive) as [_ below].
  set (p := prox a u) in *. set (g := ((u - p) / a)%V) in *. clearbody g p. apply definite.
  assert (dot g (g - grad p)%V <= dot (grad p) (g - grad p)%V) as order.
  { apply (gradient_at_least f p _ _ _ 0 (gradient p)). intros t _.
    generalize (below (p + t * (g - grad p))%V eq_refl). multiply_out. lra. }
  revert order. multiply_out. lra.
Qed.

(** Mirror maps *)

Lemma map_norm N C D psi grad : mirror_map N C D psi grad -> is_norm N.
Proof. now intros []. Qed.

Lemma map_in_set N C D psi grad u : mirror_map N C D psi grad -> u \in D -> u \in C.
Proof. intros (_ & _ & H & _) iu. now apply H. Qed.

Lemma norm_not_negative N u : is_norm N -> 0 <= N u.
Proof. now intros []. Qed.

Lemma norm_origin N : is_norm N -> N origin = 0.
Proof.
  intros (_ & _ & scaling & _). replace origin with (0 * @origin V)%V by same_point.
  rewrite scaling, Rabs_R0. ring.
Qed.

Lemma map_curves N C D psi grad u v : mirror_map N C D psi grad -> u \in C -> v \in D ->
  N (u - v)%V * N (u - v)%V / 2 <= bregman psi grad u v.
Proof.
  intros (_ & _ & part & H) iu iv. destruct (part v iv) as [inside gradient].
  set (q := N (u - v)%V * N (u - v)%V / 2). unfold bregman.
  assert (dot (grad v) (u - v)%V <= psi u - psi v - q); [|lra].
  apply (gradient_at_most psi v _ _ _ q gradient). intros t small. rewrite along.
  specialize (H u v t iu inside ltac:(lra)). unfold q. lra.
Qed.

Lemma map_convex N C D psi grad u v : mirror_map N C D psi grad -> u \in C -> v \in D ->
  0 <= bregman psi grad u v.
Proof. intros H iu iv. pose proof (map_curves N C D psi grad u v H iu iv). nra. Qed.

Lemma map_strongly_convex N C D psi grad u v : mirror_map N C D psi grad -> u \in D -> v \in D ->
  power_by other (N (u - v)%V) 2 / 2 <= bregman psi grad u v.
Proof. intros. rewrite power_square. eapply map_curves; eauto using map_in_set. Qed.

Lemma smooth_in_above N C D psi grad_psi L f grad u v : smooth_in N C L f grad ->
  mirror_map N C D psi grad_psi -> u \in D -> v \in D ->
  f u - f v - dot (grad v) (u - v)%V <= L / 2 * (N (u - v)%V * N (u - v)%V).
Proof.
  intros (_ & gradient & H) ((_ & _ & scaling & _) & set & part & _) iu iv.
  apply part, proj1 in iu, iv.
  assert (1 * bregman f grad u v <= L * N (u - v)%V * N (u - v)%V / 2); [|unfold bregman in *; lra].
  apply descent; [easy|]. intros t it. specialize (H _ v (u - v)%V (set u v t iu iv it) iv).
  rewrite from_start, scaling, Rabs_right in H; lra.
Qed.

Lemma step_in_domain C D psi grad step a u g : is_mirror_step C D psi grad step -> step a u g \in D.
Proof. intros H. apply H. Qed.

Lemma step_normal N C D psi grad step a u g : is_mirror_step C D psi grad step ->
  mirror_map N C D psi grad -> 0 < a -> u \in D ->
  is_normal C (step a u g) (grad u - grad (step a u g) - a * g)%V.
Proof.
  intros H (_ & set & part & _) positive iu. destruct (H a u g) as [ip [inside lowest]]; auto.
  set (p := step a u g) in *. clearbody p. split; [easy|]. intros v iv.
  assert (dot (grad u - a * g)%V (v - p)%V <= dot (grad p) (v - p)%V) as order.
  { apply (gradient_at_least psi p _ _ _ 0 (proj2 (part p ip))). intros t small. rewrite along.
    generalize (lowest _ (set v p t iv inside ltac:(lra))). multiply_out. lra. }
  revert order. multiply_out. lra.
Qed.
End Facts.

Create HintDb facts discriminated.
#[export] Hint Resolve in_everywhere in_meet convex_is_strongly strong_subgradient subgradient_below
  subgradient_in_domain strong_gradient convex_gradient convex_bregman set_is_convex jensen
  smooth_differentiable smooth_in_differentiable smooth_above smooth_below cocoercive_strongly
  cocoercive cocoercive_weakly least_value gap_not_negative gradient_by_gap fermat zero_subgradient
  pl_axiom growth_axiom secant_axiom star_axiom subgradient_is_slope gradient_is_slope slope_in_norm
  slope_in_norm_below slope_above slope_below slope_bounded lipschitz_values diameter_squared
  normal_in_set normal_angle lmo_normal projection_normal chosen_subgradient chosen_subgradient_on
  prox_subgradient prox_has_subgradient prox_gradient map_norm map_in_set norm_not_negative
  norm_origin norm_opposite map_convex map_strongly_convex smooth_in_above step_in_domain
  step_normal : facts.

(* A search sees the hypotheses of the theorem, and none of the steps that follow this mark. *)
Inductive steps_follow : Prop := mark.
Ltac begin_steps := pose proof mark.
Ltac take_apart :=
  repeat lazymatch goal with H : ?p |- _ => lazymatch p with steps_follow => fail | _ => clear H end end;
  intros; repeat match goal with H : _ /\ _ |- _ => destruct H end.
Ltac from_definitions := take_apart;
  solve [reflexivity | eauto 2 with facts nocore | eauto 3 with facts nocore | eauto 5 with facts nocore].
Ltac from_minimiser H :=
  take_apart;
  match goal with |- 0 <= ?gap ?u =>
    pose proof (proj2 H u ltac:(auto 9 with facts nocore)); subst gap; cbv beta in *; lra end.

