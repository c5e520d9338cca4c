"""A ? in a bound asks for the least constant."""

from tests.support import Desk

DESCENT = """claim my.ask
  function f: {}, smooth(L)
  minimise f
  point x0
  let x[0] = x0
  let x[k+1] = x[k] - grad(f, x[k])/L
  show {}
"""
SUM = "claim my.ask\n point x, y\n show ?*(norm(x)^2 + norm(y)^2) >= norm(x + y)^2\n"


class Constants(Desk):
    def answer(self, text, code=0):
        self.write("a.thm", text)
        found = self.json("prove", "a.thm", "--out", ".", code=code)
        (constant,) = found["constants"]
        self.assertEqual([claim["complete"] for claim in found["claims"]], [True] * (code == 0))
        return constant

    def test_one_that_is_tight_only_in_the_limit(self):
        constant = self.answer(DESCENT.format("convex", "gap(x[k]) <= ?*L*R^2/k for k >= 1"))
        self.assertEqual(constant["proved"], "1/4")
        self.assertAlmostEqual(constant["attained"], constant["k"] / (4 * constant["k"] + 2), 5)
        self.assertIn("1/4*L*R^2/k", self.optcheck("verify", "my.ask.json").stdout)

    def test_a_factor_of_contraction(self):
        text = DESCENT.format("strongly_convex(L/10)", "norm(x[k] - xstar)^2 <= ?^k*R^2")
        constant = self.answer(text)
        self.assertEqual(constant["proved"], "81/100")
        self.assertAlmostEqual(constant["attained"], 0.81, 5)

    def test_one_with_no_k(self):
        self.assertEqual(self.answer(SUM)["proved"], "2")

    def test_no_constant_mends_the_wrong_order(self):
        text = DESCENT.format("convex", "gap(x[k]) <= ?*L*R^2/k^2 for k >= 1")
        self.assertIsNone(self.answer(text, code=3)["proved"])

    def test_other_commands_say_that_they_leave_it_out(self):
        self.write("a.thm", SUM)
        self.refused("check", "a.thm", cause="'optcheck prove' finds the constant")
        self.write("b.thm", SUM + "claim my.other\n point x\n show norm(x) >= 0\n")
        self.assertIn("my.ask has a ?", self.optcheck("check", "b.thm").stderr)

    def test_it_stands_only_as_a_factor_of_the_bound(self):
        for lines, cause in [
            ("show ?*norm(x) <= norm(x)", "larger side has ? or ?^k"),
            ("show norm(x) <= ? + norm(x)", "larger side has ? or ?^k"),
            ("show norm(x) <= norm(x)/?", "larger side has ? or ?^k"),
            ("assume norm(x) <= ?\n show norm(x) <= ?", "a hypothesis cannot"),
            ("show norm(x) <= ?*norm(x)\n show 0 <= 1", "only one 'show'"),
            ("let c = ?\n show norm(x) <= c*norm(x)", "stands only in a claim's own"),
        ]:
            self.write("a.thm", f"claim my.ask\n point x\n {lines}\n")
            self.refused("prove", "a.thm", cause=cause)

    def test_a_certificate_cannot_have_one(self):
        self.answer(SUM)
        self.write("open.json", self.read("my.ask.json").replace("show 2*(", "show ?*(", 1))
        self.refused("verify", "open.json", cause="a ? asks")
