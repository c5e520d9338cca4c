"""A claim that is false only where ordinary draws do not go: at far scales, at a lone point, or
at a late k."""

import json

from tests.support import SOURCE, Desk

FAR = SOURCE / "tests/verdicts/far.thm"
REFUTED = """b-gd-long b-gradnorm b-ppa-res b-grad-gap c-flat e-bigL e-power e-bigR e-tiny e-bump
    e-stop e-young e-tol e-floor"""
DOUBTED = {
    "changes course after": "d-ill6 d-ill12 g-101 g-decay g-quadratic g-sub",
    "moderate constants": "e-log e-small-grad h-boundary h-bregman",
    "at an inner point": "f-third f-amgm",
    "at a lone point": "c-double-root",
    "tends to 1.00000": "g-const",
}


class Reach(Desk):
    def results(self, path, code, seed=1):
        claims = self.json("check", path, "--seed", str(seed), code=code)["claims"]
        return {claim["id"].split(".")[1]: claim for claim in claims}

    def test_false_claims_do_not_hold(self):
        results = self.results(FAR, 1)
        self.assertEqual([name for name, one in results.items() if one["verdict"] == "holds"], [])
        for name in REFUTED.split():
            with self.subTest(name):
                self.write("example.json", json.dumps(results[name]["counterexample"]))
                self.optcheck("replay", "example.json", "--load", FAR, code=1)
        for reason, names in DOUBTED.items():
            for name in names.split():
                with self.subTest(name):
                    self.assertIn(reason, results[name]["reason"])

    def test_their_true_neighbours_hold(self):
        self.results(SOURCE / "tests/verdicts/near.thm", 0)

    def test_a_proof_answers_a_doubt(self):
        claim = "claim a.b\nshow 1/(k + 2)*{} <= 2/(k + 1)"
        self.write("a.thm", claim.format("(1 + k/(k + 1e9))"))
        self.results("a.thm", 0)
        self.write("a.thm", claim.format("(1 + 2*k/(k + 1e9))"))
        self.assertIn("changes course", self.results("a.thm", 3)["b"]["reason"])

    def test_a_tie_at_one_late_k(self):
        for formula, code in [("(k - 150)^2", 1), ("abs(k - 7777)", 1), ("(k - 150.5)^2", 0)]:
            self.write("a.thm", f"claim a.b\nshow {formula} > 0")
            self.results("a.thm", code)

    def test_members_that_are_not_drawn_leave_a_doubt(self):
        # −x²/2 on [−1, 1] breaks the first. The second is no-lips, whose worst case is 1.
        for lines in [
            """function f: smooth(1); set C; minimise f over C; point x in C
            show bregman(f, x, xstar) >= 0""",
            """function f, d: convex, differentiable; let h(u) = f(u) + d(u); minimise f
            point x, y; assume grad(h, x) - grad(h, y) = grad(f, x)
            show gap(y) <= 0.99*bregman(h, xstar, x)""",
        ]:
            self.write("a.thm", "claim a.b\n" + lines.replace("; ", "\n"))
            self.assertNotEqual(self.results("a.thm", (1, 3))["b"]["verdict"], "holds")

    def test_a_minimum_that_is_not_convex_is_known_at_feasible_points_only(self):
        on_set = "function f: smooth(1); set C; minimise f over C; point x, y in C; show "
        in_sum = "function f, g: smooth(1); minimise f + g; point x; show "
        descent = """function f: smooth(L); set C; minimise f over C; point x0 in C
            let x[0] = x0; let x[k+1] = project(C, x[k] - grad(f, x[k])/L); show """
        for lines, code in [
            (on_set + "gap((x + y)/2) >= 0", 0),
            (on_set + "gap((3*x - y)/2) >= 0", (1, 3)),
            (on_set + "gap(x + y - xstar) >= 0", (1, 3)),
            (in_sum + "norm(grad(f, x) + grad(g, x))^2 <= 4*gap(x)", 0),
            (in_sum + "norm(grad(f, x) + grad(g, x))^2 <= 3.9*gap(x)", (1, 3)),
            # x0 = 0 stays at the top of −x²/2 on [−1, 1].
            (descent + "gap(x[k]) <= L*R^2*(0.45 + 1/k) for k >= 1", (1, 3)),
        ]:
            with self.subTest(lines):
                self.write("a.thm", "claim a.b\n" + lines.replace("; ", "\n"))
                self.results("a.thm", code)
                if code != 0:
                    (claim,) = self.json("prove", "a.thm", "--k", "1", code=(0, 1, 3))["claims"]
                    self.assertFalse(claim["complete"])
