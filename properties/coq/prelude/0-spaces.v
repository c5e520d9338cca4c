(* The prelude of optcheck's proofs. A theorem's statement rests on its first three parts alone:
   spaces, sums and classes. All that follows them is proved. *)

Require Import Lra Lia Psatz Bool QArith Qreals FunctionalExtensionality.
Require Export Reals List.
Open Scope R_scope.

(** * Spaces *)

(* A claim may have a number of its own that is called R. *)
Notation real := R (only parsing).

(* A real inner product space, of any dimension. The laws of a vector space follow from these. *)
Record Space := {
  point :> Type;
  origin : point;
  add : point -> point -> point;
  scale : real -> point -> point;
  dot : point -> point -> real;
  dot_sym : forall u v, dot u v = dot v u;
  dot_origin : forall w, dot origin w = 0;
  dot_add : forall u v w, dot (add u v) w = dot u w + dot v w;
  dot_scale : forall a u w, dot (scale a u) w = a * dot u w;
  dot_pos : forall u, 0 <= dot u u;
  dot_separates : forall u v, (forall w, dot u w = dot v w) -> u = v }.
Arguments origin {_}.
Arguments add {_}.
Arguments scale {_}.
Arguments dot {_}.

Definition opposite {V : Space} (u : V) := scale (-1) u.
Definition subtract {V : Space} (u v : V) := add u (opposite v).
Definition divide {V : Space} (u : V) (a : real) := scale (/ a) u.

(* Inside ( … )%V, the operations are those of points. *)
Declare Scope point_scope.
Delimit Scope point_scope with V.
Notation "u + v" := (add u v) : point_scope.
Notation "u - v" := (subtract u v) : point_scope.
Notation "- u" := (opposite u) : point_scope.
Notation "a * u" := (scale a%R u) : point_scope.
Notation "u / a" := (divide u a%R) : point_scope.

Notation norm2 u := (dot u u) (only parsing).
Notation norm u := (sqrt (dot u u)) (only parsing).

Definition subset (V : Space) := V -> bool.
Definition member {V : Space} (C : subset V) (u : V) := C u = true.
Notation "u \in C" := (member C u) (at level 70).
Definition everywhere {V : Space} : subset V := fun _ => true.

