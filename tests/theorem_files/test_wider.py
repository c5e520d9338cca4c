"""For all, noise, matrices, Hessians and searches."""

import json

from tests.support import SOURCE, Desk

WIDER = SOURCE / "tests/theorem_files/wider.thm"
FORMAT_4 = SOURCE / "tests/data/certificates-format-4/complete.iff.json"


class Wider(Desk):
    def claim(self, command, text, *options, code=0):
        self.write("a.thm", "claim a.b\n" + text)
        return self.json(command, "a.thm", *options, code=code)["claims"][0]

    def test_each_claim_gets_its_verdict_and_each_counterexample_replays(self):
        for claim in self.json("check", WIDER)["claims"]:
            with self.subTest(claim["id"]):
                is_false = claim["id"].startswith("false.")
                self.assertEqual(claim["verdict"], "refuted" if is_false else "holds")
                if is_false:
                    self.write("case.json", json.dumps(claim["counterexample"]))
                    again = self.json("replay", "case.json", "--load", WIDER)
                    self.assertEqual(again["verdict"], "refuted")

    def test_the_complete_ones_are_proved_and_verified(self):
        claims = self.json("prove", "--load", WIDER, "complete.*", "--out", "out")["claims"]
        self.assertEqual([claim["id"] for claim in claims if not claim["complete"]], [])
        said = self.optcheck("verify", *(claim["certificate"] for claim in claims)).stdout
        self.assertEqual(said.count(": verified."), len(claims))

    def test_a_certificate_needs_each_of_its_parts(self):
        whole = json.loads(FORMAT_4.read_text(encoding="utf-8"))
        first, second = whole["parts"]
        for parts in ([first], [first, first], [second, first]):
            self.write("c.json", json.dumps({**whole, "parts": parts}))
            self.assertIn("part", self.optcheck("verify", "c.json", code=1).stdout)

    def test_a_hypothesis_that_is_only_sampled_refutes_nothing(self):
        # No point meets it, but only a few u show that.
        text = """
            function f: smooth(L)
            point x
            assume f(x) <= f(u) + 1e6*abs(f(x)) + 1e6*L*norm(u - x)^2 for all u
            show grad(f, x) = 0
            """
        self.assertEqual(self.claim("check", text, code=3)["verdict"], "inconclusive")

    def test_what_only_the_few_noises_that_are_drawn_make_true(self):
        for text in [
            "noise P[k]: block(n)\n point x\n show expected(norm(P[0]*x)^2) >= norm(x)^2/3",
            "noise e[k]\n assume norm(e[k]) <= 1\n show expected(norm(sum(i < k, e[i]))) <= 2",
            """
            function f: convex, smooth(L)
            noise h[k]: term(f, n)
            point x0
            let x[0] = x0
            let x[k+1] = x[k] - grad(h[k], x[k])/L
            show expected(k*norm(x[k])^2) <= expected(9*norm(x[k])^2)
            """,
        ]:
            self.assertEqual(self.claim("check", text, code=3)["verdict"], "inconclusive")

    def test_a_convex_sum_may_have_terms_that_are_not(self):
        text = """
            function f: smooth(L)
            assume f: convex
            noise h[k]: term(f, n)
            point x, y
            show bregman(h[0], x, y) >= 0
            """
        self.assertFalse(self.claim("prove", text, code=3)["complete"])

    def test_a_formula_has_no_gradient_where_it_has_no_value(self):
        for lines in [
            "let h(u) = ln(-1 - norm(u)^2)\n show dot(grad(h, a), a) >= 0",
            "let h(u) = sqrt(-1 - norm(a)^2) + norm(u)^2\n show grad(h, a) = 2*a",
            "function f: convex\n let h(u) = f(a) + norm(u)^2\n show grad(h, a) = 2*a",
        ]:
            self.write("a.thm", f"claim a.b\n point a\n {lines}\n")
            self.assertNotIn("proved in full", self.optcheck("prove", "a.thm", code=3).stdout)

    def test_worst_cases(self):
        for name, k, bound, is_attained in [
            ("complete.matrix", None, 1, True),
            ("complete.regret", 4, 1, True),
            ("complete.line-search", 1, 1, False),
            ("complete.noise", 2, 0.5, False),
        ]:
            with self.subTest(name):
                at = [] if k is None else ["--k", str(k)]
                code = 0 if is_attained else 3
                found = self.json("worst-case", name, "--load", WIDER, *at, code=code)
                self.assertAlmostEqual(found["proved_upper_bound"], bound, places=4)

    def test_a_worst_case_of_a_line_for_all_points(self):
        text = "function f: smooth(L)\n show bregman(f, u, v) <= L*norm(u - v)^2 for all u, v"
        self.write("a.thm", "claim a.b\n" + text)
        self.optcheck("worst-case", "a.thm", "--certificate", "c.json")
        self.assertRegex(self.optcheck("verify", "c.json").stdout, r"bregman\(f, u, v\) <= 0\.5")
        refuted = "function f: convex\n point a\n let h(u) = f(a)\n show 0 in subgrad(h, a)"
        self.assertEqual(self.claim("prove", refuted, code=1)["standing"], "refuted")

    def test_the_new_words_may_be_names(self):
        text = """
            function hess: convex, differentiable
            point noise, matrix, I
            number expected, solve in [0, 1]
            show expected*solve*dot(grad(hess, noise) - grad(hess, I), noise - I) >= -norm(matrix)^2
            """
        self.assertTrue(self.claim("prove", text)["complete"])

    def test_mistakes_are_named(self):
        for lines, cause in [
            ("function f: convex, smooth(L)\n point x\n show hess(f, x)*x = 0", "twice"),
            ("noise e[k]\n point x[k]\n assume x[k+1] = x[k] + e[k]\n show x[k] = x[0]", "'let'"),
            ("function f: convex\n function g: conjugate(f)\n function h: conjugate(g)", "itself"),
            ("point x\n show solve(x, x) = x", "a matrix must stand here"),
            ("point x\n show backtrack(1, 2) <= 1", "it is written backtrack("),
            ("function f: convex\n show f: no_such_class", "there is no class"),
            ("point x\n show dot(x, a + b + c + d + e) <= 0 for all a, b, c, d, e", "limit"),
            ("function f: convex\n noise h[k]: term(f, n)\n show n >= 1", "differentiable"),
        ]:
            with self.subTest(lines):
                self.write("a.thm", f"claim a.b\n {lines}\n")
                self.refused("check", "a.thm", cause=cause)
