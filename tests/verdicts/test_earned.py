"""`holds` is earned, and `refuted` is never the work of rounding."""

import json

from tests.support import SOURCE, Desk

SMOOTH = "function f: convex, smooth(L); minimise f; point x, y; "
DESCENT = """function f: convex, smooth(L); minimise f; point x0
    let x[0] = x0; let x[k+1] = x[k] - grad(f, x[k])/L; """
# Exact steps on an ill-conditioned quadratic break it, but only near k = 460.
WOLFE = """claim x.wolfe
  function f: convex, smooth(L)
  minimise f
  point x0
  number alpha[k] in (0, inf)
  let x[0] = x0
  let g[k] = grad(f, x[k])
  let x[k+1] = x[k] - alpha[k]*g[k]
  assume f(x[k+1]) <= f(x[k]) - 0.1*alpha[k]*norm(g[k])^2
  assume dot(g[k+1], g[k]) <= 0.9*norm(g[k])^2
  show gap(x[k]) <= 100*0.99^k*gap(x0)
"""


class Verdicts(Desk):
    def results(self, path, code, seed=1):
        return self.json("check", path, "--seed", str(seed), code=code)["claims"]

    def result(self, lines, code):
        self.write("a.thm", "claim a.b\n" + lines.replace("; ", "\n"))
        return self.results("a.thm", code)[0]

    def test_false_claims_are_refuted_and_replayed(self):
        for seed in (1, 7):
            for result in self.results(SOURCE / "tests/verdicts/unearned.thm", 1, seed):
                with self.subTest(result["id"], seed=seed):
                    self.assertEqual(result["verdict"], "refuted")
                    self.write("example.json", json.dumps(result["counterexample"]))
                    load = ["--load", SOURCE / "tests/verdicts/unearned.thm"]
                    self.assertIn(
                        "refuted", self.optcheck("replay", "example.json", *load, code=1).stdout
                    )

    def test_no_false_claim_holds(self):
        results = self.results(SOURCE / "tests/verdicts/false.thm", 1)
        self.assertEqual([one["id"] for one in results if one["verdict"] == "holds"], [])
        self.assertGreaterEqual(sum(one["verdict"] == "refuted" for one in results), 50)

    def test_no_true_claim_is_refuted(self):
        results = self.results(SOURCE / "tests/verdicts/tempting.thm", 3)
        self.assertGreaterEqual(sum(one["verdict"] == "holds" for one in results), 22)

    def test_a_worst_case_is_attained_at_the_numbers_of_its_bound(self):
        load = ["--load", SOURCE / "tests/verdicts/tempting.thm"]
        found = self.json("worst-case", "b.true-els-rate", *load, "--k", "0", code=3)
        self.assertLessEqual(found["attained"] or 0, found["proved_upper_bound"])

    def test_rounding_and_overflow_refute_nothing(self):
        for seed in (1, 7):
            self.results(SOURCE / "tests/verdicts/rounding.thm", 0, seed)

    def test_equations_are_met_by_construction(self):
        for hypothesis, true, false in [
            (
                "f(x) = f(y)",
                "gap(y) <= L/2*norm(x - xstar)^2",
                "norm(y - xstar) <= 2*norm(x - xstar)",
            ),
            ("y = x - grad(f, x)/L", "f(y) <= f(x)", "gap(y) <= gap(x)/2"),
            ("dot(x, y) = 0; assume norm(x) = norm(y)", "norm(x - y)^2 = 2*norm(x)^2", "x = 0"),
        ]:
            with self.subTest(hypothesis):
                self.result(f"{SMOOTH}assume {hypothesis}; show {true}", 0)
                self.result(f"{SMOOTH}assume {hypothesis}; show {false}", 1)

    def test_degenerate_instances_are_not_enough(self):
        lines = """function f: strongly_convex(1); minimise f; point x
            assume gap(x) <= 0; show x = xstar"""
        self.assertIn("only degenerate instances", self.result(lines, 3)["reason"])

    def test_a_factor_that_is_only_just_too_good(self):
        lines = """about prox-gradient-strong; let alpha = 1/L
            show norm(x[k] - xstar)^2 <= 1e6*(1 - mu/L)^({}*k)*R^2"""
        self.result(lines.format("2"), 0)
        self.assertIn("better factor", self.result(lines.format("2.00001"), 3)["reason"])

    def test_a_line_search_gives_no_linear_rate(self):
        self.write("a.thm", WOLFE)
        for seed in ("1", "3"):
            done = self.optcheck("check", "a.thm", "--seed", seed, code=3)
            self.assertIn("rises at each k", done.stdout)

    def test_a_tie_refutes_only_if_it_is_exact(self):
        self.result("point x; show 0 < norm(x)^2", 1)
        self.result(SMOOTH + "show gap(x) > 0", 1)
        self.result("number a in [1, 2]; show a < a + 2^(-3000)", 3)

    def test_a_premise_is_not_met_by_an_error_that_no_digits_narrow(self):
        start = """claim a.b; function r: strongly_convex(rho); minimise r
            let u = subgrad(r, z); let w = subgrad(r, y); point y, z; """
        for lines in (
            "assume u = w; show 0 <= dot(u - w, y - z)",
            "assume subgrad(r, w) = w; show norm(subgrad(r, w) - w) <= 0",
            "show u = w iff norm(u - w)^2 <= 0",
        ):
            self.write("a.thm", (start + lines).replace("; ", "\n"))
            for seed in ("1", "2", "3"):
                with self.subTest(lines, seed=seed):
                    self.assertEqual(self.results("a.thm", 0, seed)[0]["verdict"], "holds")

    def test_its_own_literals_set_the_digits(self):
        lines = SMOOTH + "show bregman(f, x, y) <= {}*norm(x - y)^2"
        self.result(lines.format("(1 + 1e-60)*L/2"), 0)
        refuted = self.result(lines.format("(1 - 1e-60)*L/2"), 1)
        self.write("example.json", json.dumps(refuted["counterexample"]))
        self.optcheck("replay", "example.json", "--load", "a.thm", code=1)

    def test_a_gap_has_its_order_however_it_is_written(self):
        for shown in (
            "gap(x[k]) <= {}",
            "f(x[k]) - f(xstar) <= {}",
            "f(x[k]) <= least + {}; let least = f(xstar)",
            "f(xstar) >= min(i <= k, f(x[i])) - {}",
            "2*(f(x[k]) - f(xstar)) <= 2*{}",
        ):
            with self.subTest(shown):
                lines = f"{DESCENT}show {shown}"
                too_good = self.result(lines.format("1e5*L*R^2/(k + 1)^2"), 3)
                self.assertIn("still rising", too_good["reason"])
                exact = self.result(lines.format("L*R^2/(4*k + 2)"), 0)
                self.assertAlmostEqual(exact["tightness"], 1, 3)

    def test_a_sublinear_method_has_no_linear_rate(self):
        for bound in ("1e12*0.999^k", "100*0.9999^k"):
            result = self.result(f"{DESCENT}show gap(x[k]) <= {bound}*L*R^2", 3)
            self.assertIn("better factor", result["reason"])
