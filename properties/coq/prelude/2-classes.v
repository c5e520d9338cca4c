(** * Classes and oracles, as textbooks define them

    A function that may be +∞ is its domain D, and a real function whose values elsewhere mean
    nothing. *)

Section Classes.
Context {V : Space}.
Implicit Types (C D : subset V) (f psi N : V -> real) (grad : V -> V) (u v w g : V).

Definition between (t : real) u v := (t * u + (1 - t) * v)%V.

Definition convex_set C :=
  forall u v t, u \in C -> v \in C -> 0 <= t <= 1 -> between t u v \in C.

Definition diameter (d : real) C :=
  0 <= d /\ forall u v, u \in C -> v \in C -> norm (u - v)%V <= d.

Definition convex_on D f :=
  convex_set D /\ forall u v t, u \in D -> v \in D -> 0 <= t <= 1 ->
    f (between t u v) <= t * f u + (1 - t) * f v.

Definition strongly_convex_on D (mu : real) f :=
  0 <= mu /\ convex_set D /\ forall u v t, u \in D -> v \in D -> 0 <= t <= 1 ->
    f (between t u v) <= t * f u + (1 - t) * f v - mu / 2 * t * (1 - t) * norm2 (u - v)%V.

(* It gives the derivative in every direction. *)
Definition is_gradient f u g :=
  forall v, derivable_pt_lim (fun t => f (u + t * v)%V) 0 (dot g v).

Definition differentiable f grad := forall u, is_gradient f u (grad u).

Definition bregman f grad u v := f u - f v - dot (grad v) (u - v)%V.

Definition smooth (L : real) f grad :=
  0 < L /\ differentiable f grad /\ forall u v, norm (grad u - grad v)%V <= L * norm (u - v)%V.

Definition lipschitz (G : real) f :=
  0 < G /\ forall u v, Rabs (f u - f v) <= G * norm (u - v)%V.

Definition minimises C f (xstar : V) := xstar \in C /\ forall u, u \in C -> f xstar <= f u.

Definition pl (mu : real) f grad (xstar : V) :=
  0 < mu /\ forall u, 2 * mu * (f u - f xstar) <= norm2 (grad u).

Definition quadratic_growth_on D (mu : real) f (xstar : V) :=
  0 < mu /\ forall u, u \in D -> mu / 2 * norm2 (u - xstar)%V <= f u - f xstar.

Definition restricted_secant (mu : real) f grad (xstar : V) :=
  0 < mu /\ forall u, mu * norm2 (u - xstar)%V <= dot (grad u) (u - xstar)%V.

Definition star_convex f grad (xstar : V) :=
  forall u, f u - f xstar <= dot (grad u) (u - xstar)%V.

Definition is_norm N :=
  (forall u, 0 <= N u) /\ (forall u, N u = 0 -> u = origin) /\
  (forall a u, N (a * u)%V = Rabs a * N u) /\ forall u v, N (u + v)%V <= N u + N v.

(* It is 1-strongly convex on C in the norm N, and has a gradient on the part D of C. *)
Definition mirror_map N C D psi grad :=
  is_norm N /\ convex_set C /\ (forall u, u \in D -> u \in C /\ is_gradient psi u (grad u)) /\
  forall u v t, u \in C -> v \in C -> 0 <= t <= 1 ->
    psi (between t u v) <= t * psi u + (1 - t) * psi v - 1 / 2 * t * (1 - t) * N (u - v)%V ^ 2.

(* On C, the change of gradient is at most L·N(u − v) in the dual norm. *)
Definition smooth_in N C (L : real) f grad :=
  0 < L /\ differentiable f grad /\
  forall u v w, u \in C -> v \in C -> dot (grad u - grad v)%V w <= L * N (u - v)%V * N w.

Definition lipschitz_in N (G : real) f :=
  0 < G /\ forall u v, Rabs (f u - f v) <= G * N (u - v)%V.

Definition is_subgradient_on D f u g :=
  u \in D /\ forall v, v \in D -> f u + dot g (v - u)%V <= f v.

Definition is_normal C u g := u \in C /\ forall v, v \in C -> dot g (v - u)%V <= 0.

Definition gives_subgradients f (subgrad : V -> V) :=
  forall u, is_subgradient_on everywhere f u (subgrad u).

(* Wherever there is one. *)
Definition gives_subgradients_on D f (subgrad : V -> V) :=
  forall u g, is_subgradient_on D f u g -> is_subgradient_on D f u (subgrad u).

(* A step that is not positive is taken as 1. *)
Definition is_prox_on D f (prox : real -> V -> V) :=
  forall a u, (0 < a -> minimises D (fun p => f p + norm2 (p - u)%V / (2 * a)) (prox a u)) /\
              (a <= 0 -> prox a u = prox 1 u).

Definition is_projection C (project : V -> V) :=
  forall u, minimises C (fun p => norm2 (p - u)%V) (project u).

Definition is_lmo C (lmo : V -> V) := forall g, minimises C (dot g) (lmo g).

Definition is_mirror_step C D psi grad (step : real -> V -> V -> V) :=
  forall a u g, step a u g \in D /\
    (0 < a -> u \in D -> minimises C (fun p => a * dot g p + bregman psi grad p u) (step a u g)).

(* The search from u along v has ended on its line, at a least value there. *)
Definition has_least f (search : V -> V -> V) u v :=
  search u v = (u + (dot (search u v - u)%V v / norm2 v)%R * v)%V /\
  forall a, f (search u v) <= f (u + a * v)%V.

(* hess u w is the Hessian at u, times w. *)
Definition is_hessian grad (hess : V -> V -> V) :=
  forall w, differentiable (fun u => dot (grad u) w) (fun u => hess u w).

(* These two name what the mean value theorem gives: see mean_values_exist and taylor_points_exist. *)
Definition gives_mean_values f grad (t : V -> V -> real) :=
  forall u v, 0 < t u v < 1 /\
    2 * t u v * bregman f grad u v = dot (grad (between (t u v) u v) - grad v)%V (u - v)%V.

Definition gives_taylor_points f grad (hess taylor : V -> V -> V) :=
  forall u v, 2 * bregman f grad u v = dot (hess (taylor u v) (u - v)%V) (u - v)%V.

(* Both are then linear. *)
Definition are_adjoint (A At : V -> V) := forall u v, dot (A u) v = dot u (At v).

Definition has_norm_at_most (M : real) (A : V -> V) := forall u, norm (A u) <= M * norm u.

Definition is_orthogonal_projection (P : V -> V) := are_adjoint P P /\ forall u, P (P u) = P u.

Definition meet C D : subset V := fun u => C u && D u.
End Classes.

Notation convex := (convex_on everywhere).
Notation strongly_convex := (strongly_convex_on everywhere).
Notation quadratic_growth := (quadratic_growth_on everywhere).
Notation is_subgradient := (is_subgradient_on everywhere).
Notation is_prox := (is_prox_on everywhere).

