"""Worst cases with hypotheses, with equations, and with points that can drift off."""

from tests.support import SOURCE, Desk

CASES = SOURCE / "tests/proofs/worst-cases"

# The values are PEPit's, for its examples of the same problems.
PUBLISHED = [
    ("dr-value", 3, "L=1 alpha=1 theta=1", 0.08383964),
    ("pl", 1, "L=1 mu=1/5 gamma=1", 0.72727273),
    ("robust", 1, "mu=1/10 L=1 lam=1/5", 0.52855486),
    ("polyak-distance", 1, "L=1 mu=1/10 gamma=2", 0.66666667),
    ("sgd-a", 1, "L=1 mu=1/10 gamma=7/10 v=1 R=2", 4.1830005),
    ("rsi-eb", 4, "mu=1/10 L=1 gamma=1/10", 0.96059601),
]
STEP = "function f: strongly_convex(1/10), smooth(1); minimise f; point x, y; "


class WorstCases(Desk):
    def assert_value(self, expected, *arguments):
        found = self.json("worst-case", *arguments, "--certificate", "certificate.json")
        self.assertAlmostEqual(found["value"] / expected, 1, delta=1e-4)
        self.assertAlmostEqual(found["attained"] / expected, 1, delta=1e-4)
        self.assertEqual(found["unused_hypotheses"], [])
        self.optcheck("verify", "certificate.json")

    def claim(self, lines):
        return self.write("a.thm", "claim a.b\n" + lines.replace("; ", "\n"))

    def test_published_values(self):
        for name, k, numbers, value in PUBLISHED:
            flags = [f"--set={number}" for number in numbers.split()]
            with self.subTest(name):
                load = ["--load", CASES / f"{name}.thm"]
                self.assert_value(value, f"wc.{name}", *load, "--k", str(k), *flags)

    def test_shipped_claims_whose_points_can_drift(self):
        self.assert_value(1, "beyond.douglas-rachford", "--k", "0")
        self.assert_value(1 / 4, "beyond.douglas-rachford", "--k", "3")
        self.assert_value(3 / 4, "beyond.nonconvex-descent", "--k", "3")

    def test_the_form_of_a_hypothesis_changes_nothing(self):
        for name, value in [
            ("dropped", 1 / 2),
            ("kept", 1 / 2),
            ("direction", 5 / 28),
            ("difference", 5 / 28),
        ]:
            self.assert_value(value, f"bug.{name}", "--load", CASES / "dropped.thm")
        for hypothesis in [
            "y = x - grad(f, x)",
            "0 = norm(y - x + grad(f, x))^2",
            "norm(y - x + grad(f, x)) <= 0",
        ]:
            show = "; show norm(y - xstar)^2 <= norm(x - xstar)^2"
            self.assert_value(0.81, self.claim(f"{STEP}assume {hypothesis}{show}"))
        moved = (
            "assume norm(y - xstar) - 2*norm(x - xstar) <= 0; show gap(y) - norm(x - xstar)^2 <= 0"
        )
        self.assert_value(2, self.claim(STEP + moved))

    def test_a_hypothesis_that_cannot_be_stated_is_named(self):
        lines = STEP + "assume gap(y)^2 <= gap(x); show gap(y) <= norm(x - xstar)^2"
        found = self.json("worst-case", self.claim(lines), code=3)
        self.assertRegex(found["unused_hypotheses"][0], r"gap\(y\)\^2 <= gap\(x\), since")

    def test_a_second_index_restricts_the_program(self):
        # Three unit vectors at right angles sum to √3, and not to 3.
        lines = """point p[k], u; assume norm(p[k]) <= norm(u)
            assume dot(p[k], p[i]) <= 0 for all i < k
            show norm(sum(i <= k, p[i]))^2 <= norm(u)^2"""
        self.assert_value(3, self.claim(lines), "--k", "2")

    def test_the_norm_of_a_matrix_is_a_matrix_inequality(self):
        lines = """matrix A: norm(2); point x, y, z; let u = A*x; let v = A*y; let w = A*z
            show dot(u, u) + dot(u + 3*v, 3*v + 2*w) + dot(3*v + 2*w, u + 2*w) <= (
                norm(x + 3*y + 2*z)^2)"""
        self.assert_value(4, self.claim(lines))

    def test_a_quadratic_has_its_own_worst_case(self):
        # The gap is λ(1 − λ)²ᵏ/2 along an eigenvector, which is largest at λ = 1/(2k + 1).
        lines = """function f: quadratic, convex, smooth(1); minimise f; point x0
            let x[0] = x0; let x[k+1] = x[k] - grad(f, x[k]); show gap(x[k]) <= R^2"""
        for k in (1, 3):
            found = self.json("worst-case", self.claim(lines), "--k", str(k),
                              "--certificate", "c.json", code=3)
            exact = (1 - 1 / (2 * k + 1)) ** (2 * k) / (4 * k + 2)
            self.assertTrue(1 <= found["proved_upper_bound"] / exact < 1 + 1e-4, found)
            self.optcheck("verify", "c.json")

    def test_inequalities_in_reserve_are_all_met(self):
        self.assert_value(0.04132506, "frank-wolfe", "gap", "--k", "20")
        self.assert_value(0.05751266, "frank-wolfe", "best_gap", "--k", "15")
        self.assert_value(1 / 5, "subgradient", "avg_gap", "--k", "25")

    def test_a_hypothesis_is_stated_of_each_term_that_is_read(self):
        for index in ("7", "2*k", "k + 3"):
            points = "point p[k]; assume norm(p[k]) <= 1; show norm(p[{}]) <= 1"
            functions = """function f[k]: convex, smooth(1); point x
                assume norm(grad(f[k], x)) <= 1; show norm(grad(f[{}], x)) <= 1"""
            for lines in (points, functions):
                with self.subTest(lines.format(index)):
                    claim = self.claim(lines.format(index))
                    found = self.json("worst-case", claim, "--k", "3", code=(0, 3))
                    self.assertAlmostEqual(found["proved_upper_bound"], 1, delta=1e-5)

    def test_a_claim_at_one_k_is_proved_there(self):
        lines = """point p[k], x0; let x[0] = x0; let x[k+1] = p[k]
            assume norm(x[k+1]) <= norm(x[k])/2; show norm(x[k]) <= norm(x0)/7 at k = 3"""
        (claim,) = self.json("prove", self.claim(lines), "--k", "3")["claims"]
        self.assertEqual([(one["k"], one["status"]) for one in claim["by_k"]], [(3, "proved")])

    def test_programs_with_no_squares(self):
        self.assert_value(1, CASES / "crash.thm")
        strict = self.claim("function r: convex; point y in dom r; show r(y) < r(y) + 1")
        (claim,) = self.json("prove", strict, "--k", "0")["claims"]
        self.assertEqual([proof["status"] for proof in claim["by_k"]], ["undecided"])
        self.assertAlmostEqual(self.json("worst-case", strict, "--k", "1")["value"], 1, 4)

    def test_the_usual_numbers_give_way_to_the_hypotheses(self):
        horizon = """about subgradient-optimal; assume N >= 10
            show min(i < k, gap(x[i])) <= G*R/sqrt(N) at k = N"""
        (claim,) = self.json("prove", self.claim(horizon))["claims"]
        self.assertEqual([proof["k"] for proof in claim["by_k"]], [10])
        lines = "number a; assume 4*a = 1; show norm(x - a*grad(f, x) - xstar) <= norm(x - xstar)"
        self.assert_value(1 - 1 / 40, self.claim(STEP + lines))
