(** * Sums, other folds, and powers *)

Fixpoint fold {A} (join : A -> A -> A) (empty : A) (count : nat) (term : nat -> A) : A :=
  match count with
  | O => empty
  | S before => join (fold join empty before term) (term before)
  end.

Definition sum_of := fold Rplus 0.
Definition mean_of count term := sum_of count term / INR count.
Definition point_sum_of {V : Space} := fold (@add V) origin.
Definition point_mean_of {V : Space} count (term : nat -> V) :=
  (point_sum_of count term / INR count)%V.
Definition least_of count term := fold Rmin (term O) count term.
Definition greatest_of count term := fold Rmax (term O) count term.
Definition every_of := fold and True.
Definition some_of := fold or (~ True).

(* `sum m n (fun i => …)` is over m <= i < n, and so are the others. *)
Definition range {A} (of : nat -> (nat -> A) -> A) (m n : nat) (term : nat -> A) :=
  of (n - m)%nat (fun j => term (m + j)%nat).
Notation sum := (range sum_of).
Notation mean := (range mean_of).
Notation point_sum := (range point_sum_of).
Notation point_mean := (range point_mean_of).
Notation least := (range least_of).
Notation greatest := (range greatest_of).
Notation every := (range every_of).
Notation some := (range some_of).

(* An index that subtracts is worked out among the reals. *)
Definition whole (a : real) := exists z, a = IZR z.
Definition floor (a : real) : Z := (up a - 1)%Z.
Definition index (a : real) : nat := Z.to_nat (floor a).
Definition over {A} (of : nat -> (nat -> A) -> A) (m n : real) (term : real -> A) :=
  of (index (n - m)) (fun j => term (m + INR j)).

(* Whole exponents and halves need no logarithm. *)
Definition power_by (other : real -> real -> real) (a b : real) :=
  if Req_EM_T b (IZR (floor b)) then powerRZ a (floor b)
  else if Req_EM_T (2 * b) (IZR (floor (2 * b))) then powerRZ (sqrt a) (floor (2 * b))
  else other a b.
Definition real_exponent (a b : real) := if Req_EM_T a 0 then 0 else Rpower a b.
Definition no_exponent (a b : real) := 0.
Notation power := (power_by real_exponent).
Notation half_power := (power_by no_exponent).

