"""Verdicts and worst cases of claims from theorem files."""

import json
import re
from fractions import Fraction

from tests.support import SOURCE, Desk, edited

HERE = SOURCE / "tests/theorem_files"

METHODS = """
    claim my.ogm
      about optimised-gradient
      show gap(x[k]) <= L*R^2
    claim my.ball
      about heavy-ball
      function f: strongly_convex(L/10), smooth(L)
      let x[k+1] = (3*x[k] - p[k] - grad(f, x[k])/L)/2
      show gap(x[k]) <= gap(x[0])
    claim my.silver
      about silver
      show L*R^2 >= gap(x[k])
    claim my.descent
      function f: smooth(L)
      point x0
      let x[0] = x0
      let x[k+1] = x[k] - grad(f, x[k])/L
      show min(i < k, norm(grad(f, x[i]))^2)/L <= f(x0) - f(x[k]) for k >= 1
    claim my.splitting
      function g: convex
      function h: smooth(1), strongly_convex(0.1)
      point a, b
      let u[0] = a
      let v[0] = b
      let u[k+1] = u[k] - prox(g, 3, u[k]) + prox(h, 3, 2*prox(g, 3, u[k]) - u[k])
      let v[k+1] = v[k] - prox(g, 3, v[k]) + prox(h, 3, 2*prox(g, 3, v[k]) - v[k])
      show norm(u[k] - v[k]) <= norm(a - b)
    claim my.projected
      function f: convex, smooth(L)
      set C
      minimise f over C
      point x0 in C
      let x[0] = x0
      let x[k+1] = project(C, x[k] - grad(f, x[k])/L)
      show gap(x[k]) <= L*R^2
"""

# The first rows were computed with PEPit 0.5.0 and CVXOPT 1.3.0. The others are closed forms.
WORST_CASES = {
    "my.ogm": {2: 0.080178728, 5: 0.022014344, 10: 0.006981534},
    "my.ball": {3: 0.63580689, 4: 0.51472553, 8: 0.20325264},
    "my.silver": {3: 0.046918161, 7: 0.018421542},
    "my.descent": {2: 0.8, 4: 0.36363636, 6: 0.23529412},
    "my.splitting": {1: 0.59171598**0.5, 2: 0.3501278**0.5, 4: 0.12258947**0.5},
    "fista.rate": {10: 0.01264712 * 121 / 2},
    "fista.linear": {5: 0.07741995 / (1 - 0.1**0.5) ** 5},
    "fw.rate": {5: 0.1462125 * 7 / 4},
    "my.projected": {4: 1 / 16},
    "pg.sublinear --set alpha=1/(3*L) --set L=2": {5: 0.5},
    "pg.linear --set μ=1/2": {3: 1 / 8},
    "subgradient.average": {4: 1},
    "subgradient.constant-step --set alpha=1 --set R=2": {4: 1},
    "beyond.proximal-point": {6: 0.5},
    "heavy-ball gap": {1: 1 / 4},
    "proximal-point gap --step 2": {3: 1 / 24},
}


class Verdicts(Desk):
    def test_true_claims_hold(self):
        self.assertGreater(len(self.json("check", HERE / "true.thm")["claims"]), 15)

    def test_false_claims_are_refuted_and_replay(self):
        for claim in self.json("check", HERE / "false.thm", code=1)["claims"]:
            with self.subTest(claim["id"]):
                self.assertEqual(claim["verdict"], "refuted")
                self.write("case.json", json.dumps(claim["counterexample"]))
                self.optcheck("replay", "case.json", "--load", HERE / "false.thm", code=1)

    def test_the_first_broken_line_is_named_at_its_own_k(self):
        printed = self.optcheck(
            "check", "false.only-the-proof", "--load", HERE / "false.thm", code=1
        ).stdout
        self.assertIn("too strong, at k = 0:", printed)
        self.assertRegex(printed, r"false\.thm:\d+")
        command = re.search(r"replay +(printf .*)", printed)[1]
        self.assertIn("it is the proof that fails", self.shell("sh", "-c", command, code=1).stdout)

    def test_the_lectures_have_92_and_23_and_most_rates_are_files(self):
        claims = [claim for claim in self.json("list")["claims"] if claim["lecture"]]
        expected = [claim["expected"] for claim in claims]
        self.assertEqual((expected.count("holds"), expected.count("refuted")), (92, 23))
        self.assertGreaterEqual(
            len([c for c in self.json("list", SOURCE / "theorems")["claims"] if c["lecture"]]), 40
        )

    def test_the_statement_and_the_proof_are_typeset(self):
        (claim,) = self.json("list", "pg.linear")["claims"]
        self.assertEqual(
            claim["statement"], r"$\|x_k - x^*\|^2 \le (1 - \alpha \mu)^k R^2$ for $k \ge 0$."
        )
        self.assertIn(
            r"$x_{k+1} = \operatorname{prox}_{\alpha r}(x_k - \alpha \nabla f(x_k))$",
            claim["hypotheses"],
        )
        self.assertIn(
            "k (φ(x_k) - φ*) ≤ Σ_{i < k} (φ(x_{i+1}) - φ*)",
            self.optcheck("explain", "pg.sublinear").stdout,
        )

    def test_try_takes_a_method_of_a_file(self):
        self.write("mine.thm", "method fista\n about proximal-point\n let alpha = 2\n")
        self.optcheck("try", "fista", "gap <= R^2/(8*k)", "--load", "mine.thm")
        broken = self.json("try", "fista", "gap <= R^2/(9*k)", "--load", "mine.thm", code=1)
        self.write("case.json", json.dumps(broken["counterexample"]))
        self.optcheck("replay", "case.json", "--load", "mine.thm", code=1)
        proof = self.json("try", "silver", "gap <= L*R^2/(4*k)", "--k", "3", "--prove")["proof"]
        self.assertEqual(proof["status"], "proved")
        self.refused("try", "silver", "gap <= G", cause="no 'G'")

    def test_a_new_theorem_holds_as_it_is_written(self):
        self.optcheck("new", "theorem", "my.first")
        self.assertEqual(self.json("check", "my.first.thm")["claims"][0]["id"], "my.first")


class WorstCases(Desk):
    def setUp(self):
        super().setUp()
        self.write("m.thm", METHODS)

    def test_values(self):
        for question, values in WORST_CASES.items():
            for k, value in values.items():
                with self.subTest(question=question, k=k):
                    found = self.json(
                        "worst-case", *question.split(), "--k", str(k), "--load", "m.thm"
                    )
                    self.assertLess(abs(found["value"] / value - 1), 1e-5)

    def test_what_has_no_program_gets_the_reason(self):
        for command, cause in [
            ("subgradient.constant-length --k 2", "depends on the points"),
            ("mirror.rate --k 2", "mirror map"),
            ("prox.fixed-point", "no inequality"),
            ("prox.newton --k 1", "C++"),
            ("my.silver --k 16", "run ends"),
            ("pg.sublinear --k 0", "says nothing of k = 0"),
            ("pg.sublinear", "--k is required"),
            ("pg.sublinear --k 2 --set alpha=2", "does not meet"),
            ("pg.sublinear --k 2 --set beta=2", "no free number 'beta'"),
            ("pg.sublinear --k 2 --set alpha=alpha", "through itself"),
        ]:
            self.refused("worst-case", *command.split(), "--load", "m.thm", cause=cause)

    def test_a_certificate_holds_its_claim_and_resists_changes(self):
        self.optcheck(
            "worst-case", "my.ball", "--k", "3", "--load", "m.thm", "--certificate", "c.json"
        )
        self.assertIn("gap(x[k]) <= 0.6358", self.optcheck("verify", "c.json").stdout)
        text = self.read("c.json")
        bound = json.loads(text)["parts"][0]["bound"]
        for old, new in [
            (f'"bound": "{bound}"', f'"bound": "{Fraction(bound) * 999 / 1000}"'),
            ("L/10", "L/11"),
            ("(3*x[k]", "(x[k] + 2*p[k]"),
            ('"k": 3', '"k": 4'),
            ("<= gap(x[0])", "<= gap(x[0])/2"),
        ]:
            self.write("changed.json", edited(text, old, new))
            self.assertIn("rejected", self.optcheck("verify", "changed.json", code=1).stdout)

    def test_a_certificate_must_weigh_the_right_side(self):
        part = {"assertion": 0, "inequality": 0, "numbers": {}, "bound": "1", "multipliers": {}}
        claim = "claim a.b\n point x, y\n show 0 <= dot(x, y)\n"
        self.write("c.json", json.dumps({"format": 2, "claim": claim, "k": 0, "parts": [part]}))
        self.assertIn("'scale' is not positive", self.optcheck("verify", "c.json", code=1).stdout)

    def test_files_of_these_formats_still_open(self):
        stored = sorted((SOURCE / "tests/data").glob("certificates-format-[234]/*"))
        self.assertEqual(self.optcheck("verify", *stored).stdout.count(": verified."), len(stored))
        self.optcheck("check", SOURCE / "tests/data/theorems-format-1.thm")
        for line in (SOURCE / "tests/data/theorems-format-1.jsonl").read_text().splitlines():
            self.write("case.json", line)
            found = self.json(
                "replay", "case.json", "--load", SOURCE / "tests/data/theorems-format-1.thm"
            )
            again = (found["counterexample"] or found["tightest"])["statement"]
            self.assertEqual([again["left"], again["right"]], json.loads(line)["sides"])
