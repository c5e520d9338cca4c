"""Formulas as people type and paste them, and the limits on them."""

import os
import subprocess

from tests.support import OPTCHECK, Desk, edited

PLAIN = """claim t.a "T"
  function f: convex, smooth(L)
  minimise f
  number alpha in (0, 1/L]
  point x0
  let x[0] = x0
  let x[k+1] = x[k] - alpha*grad(f, x[k])
  step "s": dot(grad(f, x[k]), x[k] - xstar) >= 0
  show f(x[k]) - f(xstar) <= norm(x0 - xstar)^2/(2*alpha*k) for k >= 1
"""
STEP = "x[k+1] = x[k] - alpha*grad(f, x[k])"
PRODUCT = "dot(grad(f, x[k]), x[k] - xstar) >= 0"
BOUND = "norm(x0 - xstar)^2/(2*alpha*k)"

ALIKE = [
    *(
        ("f(xstar)", star)
        for star in ("f*", "f^*", "f^{*}", r"f^\star", "fstar", "f(x*)", "f(x^*)", "f(x_*)")
    ),
    ("f(x[k]) -", "f(x_k) —"),
    ("f(x[k]) -", "𝑓(𝑥_𝑘)\u2009–"),
    ("f(x[k]) -", "f(x_{k})\u200b ‐"),
    (STEP, "x_{k+1} = x_k - alpha*grad(f, x_k)"),
    (STEP, "x_(k+1) = x_k − 𝛼𝛻𝑓(x_k)"),
    (STEP, r"x_{k+1} = x_k - \alpha \nabla f(x_k)."),
    ("let x[0]", "let x_0"),
    ("let x[0] = x0", "let x_{0} = x_0"),
    (PRODUCT, "<grad(f, x[k]), x[k] - x*> >= 0"),
    (PRODUCT, "<∇f(x_k), x_k - x^*>>=0"),
    (PRODUCT, r"$\left\langle \nabla f(x_k), x_k - x^\ast \right\rangle \geq 0$"),
    (BOUND, "||x0 - x*||^2/(2*alpha*k)"),
    (BOUND, "‖x₀ − x*‖₂²/(2·α·k)"),
    (BOUND, "||x_0 - x^*||_2^2/(2*𝛼*𝑘)"),
    (BOUND, r"\frac{\|x_0 - x^*\|^2_2}{2\alpha k}"),
    (BOUND, r"\dfrac{\lVert x_0 - x^{\star} \rVert^{2}}{2 \cdot \alpha\, k}"),
    (" <= ", r" \le "),
    ("minimise", "minimize"),
    ("alpha in", r"\alpha \in"),
    *(
        (" for k >= 1", end)
        for end in (
            " if k >= 1",
            ", if k ≥ 1.",
            " for k >= 1.",
            ", k >= 1",
            r" \quad k \ge 1",
            " for each k >= 1;",
            r" \quad \forall k \ge 1",
            r" \text{ for } k \geq 1",
        )
    ),
    *(("  function", blank + "function") for blank in "\u2002\u2009\u200b\u202f\u3000"),
]

# What is changed, and what the message says.
REFUSED = [
    ("smooth(L)", "L-smooth", "write 'function f: convex, smooth(L)'"),
    ("convex,", "mu-strongly convex and", "write 'function f: strongly_convex(mu), smooth(L)'"),
    ("alpha*grad(f, x[k])", "alpha*f'(x[k])", f"write 'let {STEP}'"),
    ("f(x[k]) -", "f(х[k]) -", "cyrillic small letter ha"),
    ("alpha*k)", "alpha*K)", "(2*alpha*k) for k >= 1'"),
    ("2*alpha*k", "2 alpha k", "(2*alpha*k) for k >= 1'"),
    ("alpha*k)", "αk)", "(2*alpha*k) for k >= 1'"),
    ("(0, 1/L]", "(0, 0,5/L]", "(0, 0.5/L]'"),
    ("(2*alpha*k)", "(1,5*alpha*k)", "decimal comma"),
    ("(2*alpha*k)", "max(0,5*k, -0,5*k)", "max(0.5*k, -0.5*k) for k >= 1' or"),
    ("(2*alpha*k)", "[1,5, 2,5][k]", "[1, 5, 2, 5][k]"),
    (
        "(2*alpha*k)",
        "2√k",
        "/(2*√k) for k >= 1' or 'show f(x[k]) - f(xstar) <= norm(x0 - xstar)^2/2*√k",
    ),
    ("(2*alpha*k)", "2L", "/(2*L) for k >= 1' or"),
    ("(2*alpha*k)", r"2\alpha", "/(2*alpha) for k >= 1' or"),
    ("(2*alpha*k)", "αk", "/(alpha*k) for k >= 1' or 'show"),
    (BOUND, "√2k", "√(2*k) for k >= 1' or"),
    (BOUND, r"\min_{0 \le i \le k} R", "write min(0 <= i <= k"),
    (BOUND, "R^T", "no transpose"),
    ("for k >= 1", "for k = 1, 2, ...", "its range is written"),
    (BOUND, "‖x0‖₁", "the only norms"),
    (BOUND, "1 ± R", "plus-minus sign"),
    (BOUND, r"\sum_i R", "write sum("),
    (BOUND, r"\frac{R}{2", "not closed"),
    (BOUND, "e^k", "exp("),
    (BOUND, "R\0", "the control character U+0000"),
    (BOUND, r"\frac{R^2}{k} \qquad (10)", "the number of an equation"),
    (BOUND, r"2\frac{1}{2}", "mixed number"),
    (BOUND, "2½", "mixed number"),
    (BOUND, r"\sqrt 10", "part of what stands before"),
    (" for k >= 1", r" k \ge 1", "'*' or 'for'"),
    ("  show", "  shоw", "cyrillic small letter o"),
    ("minimise f", "function r: convex\nminimise f + r\nshow 0 <= f*", "or f(xstar) + r(xstar)"),
]


class Spellings(Desk):
    def meaning(self, text):
        self.write("a.thm", text.encode())
        (claim,) = self.json("list", "a.thm")["claims"]
        return claim["statement"], claim["hypotheses"]

    def test_what_has_one_meaning_is_read(self):
        expected = self.meaning(PLAIN)
        for old, new in ALIKE:
            with self.subTest(new):
                self.assertEqual(self.meaning(edited(PLAIN, old, new)), expected)

    def test_the_rest_is_named_and_mended(self):
        for old, new, advice in REFUSED:
            with self.subTest(new):
                self.write("a.thm", edited(PLAIN, old, new).encode())
                self.refused("list", "a.thm", cause=advice)

    def test_what_was_read_keeps_its_meaning(self):
        self.write(
            "a.thm",
            """claim t.a
            point x_k, x
            number a_, f, t_k in (0,1)
            let x_0 = a_*x_k
            let if = 1.
            show f*-1 + f * - 1 + 2*f = 0
            show max(0,1) + [1,2][1] + min(2, 3) = 5*if
            show x_0 = a_* x_k
            show t_k* ‖x‖ + t_k*|t_k| + 1/2*√t_k >= 0
            show 0 < t_k < 1.""",
        )
        self.optcheck("check", "a.thm", "--cases", "100")

    def test_exponents_as_they_are_pasted(self):
        lines = "claim t.a\nnumber b in [1, 2]\nshow b^1⁄2 = sqrt(b)\nshow 10⁻³*b¹² = b^12/1000"
        self.write("a.thm", lines)
        self.optcheck("check", "a.thm", "--cases", "100")

    def test_a_start_that_is_never_used_may_be_left_out(self):
        lines = """claim t.a
            function f: convex, smooth(L)
            set X
            point x0 in X
            let x[0] = x0
            let y[k+1] = x[k] - grad(f, x[k])/L
            let x[k+1] = project(X, y[k+1])
            show f(x[k+1]) <= f(x[k])"""
        self.write("a.thm", lines)
        self.assertEqual(self.json("prove", "a.thm")["claims"][0]["standing"], "complete")
        self.write("a.thm", edited(lines, "f(x[k+1]) <=", "f(y[k]) <="))
        self.refused("check", "a.thm", cause="for k >= 1")
        self.write("a.thm", edited(lines, "X, y[k+1]", "X, y[k]"))
        self.refused("check", "a.thm", cause="add 'let y[0] = …'")

    def test_a_step_with_a_subscript_varies_only_beside_others(self):
        head = "claim t.a\nnumber g_k in (0, 1)\nlet x[0] = 0\n"
        self.write("a.thm", head + 'let x[k+1] = x[k] + g_k\nstep "x": x_k >= 0\nshow x[k] = k*g_k')
        self.optcheck("check", "a.thm")
        self.write("a.thm", head + "let x_{k+1} = x_k + g_k\nshow x_k = k*g_k")
        self.optcheck("check", "a.thm", code=1)

    def test_a_range_may_end_at_infinity(self):
        for end in ("for 1 <= k <= inf", "for 1 <= k < ∞"):
            self.write("a.thm", edited(PLAIN, "for k >= 1", end))
            (claim,) = self.json("check", "a.thm")["claims"]
            self.assertEqual(claim["covered"]["followed_to"], 10000)

    def test_arguments_with_two_readings(self):
        self.refused("try", "subgradient", "best_gap <= G*R/2√k", cause="G*R/(2*√k)")
        worst = ["worst-case", "gradient", "gap", "--k"]
        self.refused(*worst, "1", "--step", "1,5/L", cause="'1.5/L' or '1, 5/L'")
        self.optcheck(*worst, "2", "--step", "1, 2")

    def test_a_step_that_does_not_scale(self):
        for step, is_fixed in (
            ("1", True),
            ("1/L^2", True),
            ("3/(2*L)", False),
            ("1/(L + L)", False),
        ):
            printed = self.optcheck(
                "worst-case", "gradient", "gap", "--k", "1", "--step", step
            ).stdout
            self.assertEqual("at L = 1 only" in printed, is_fixed, step)

    def test_a_subgradient_of_a_starred_function_has_one_superscript(self):
        statement, _ = self.meaning(
            "claim t.a\nfunction fstar: convex\npoint x\nshow norm(subgrad(fstar, x)) >= 0"
        )
        self.assertIn("{f^*}'", statement)


class Limits(Desk):
    def test_each_holds_up_to_its_figure(self):
        head = "claim t.a\nnumber a in (0, 1)\nshow "
        self.write("a.thm", head + "+".join(["a"] * 499) + " <= 499")
        self.optcheck("check", "a.thm", "--cases", "50")
        self.write("a.thm", head + "sum(i < 40000, a/(i + 1)^2) <= 2")
        self.optcheck("list", "a.thm")
        self.write("a.thm", head + "sum(i < 40001, a/(i + 1)^2) <= 2")
        self.refused("list", "a.thm", cause="limit of 40,000")

    def test_a_chain_of_lets_is_not_written_out(self):
        chain = "".join(f"let b{i + 1} = (b{i} + b{i})/2\n" for i in range(60))
        lines = PLAIN.split("  step")[0] + f"let b0 = x0\n{chain}show gap(b60) <= L*R^2/2"
        self.write("a.thm", lines)
        self.optcheck("prove", "a.thm", "--out", "out")
        self.optcheck("verify", "out/t.a.json")

    def test_a_later_format_of_certificate(self):
        self.write("a.json", '{"format": 9, "proof": ' + "[" * 12 + "]" * 12 + "}")
        self.refused("verify", "a.json", cause="reads formats")

    def test_a_step_that_vanishes_at_the_optimum(self):
        self.write(
            "a.thm",
            """claim t.a
            about subgradient
            let alpha[k] = R/(G*sqrt(k + 1))
            show min(i < k, gap(x[i])) <= G*R for k >= 1""",
        )
        self.optcheck("check", "a.thm", "--effort", "0")


class Outputs(Desk):
    def test_none_replaces_an_input(self):
        for name in ("a.thm", "b.thm"):
            self.write(name, edited(PLAIN, "t.a", "t." + name[0]))
        os.symlink("a.thm", self.desk / "link.html")
        for arguments in (
            ["--html", "a.thm", "b.thm"],
            ["a.thm", "--json", "a.thm"],
            ["a.thm", "--html", "link.html"],
        ):
            self.refused("check", *arguments, cause="would replace")
        self.assertEqual(self.read("a.thm"), PLAIN)
        self.write("c.txt", PLAIN)
        self.refused("check", "t.a", "--load", "c.txt", "--json", "c.txt", cause="an input")
        self.write("example.json", "{}")
        self.refused("replay", "example.json", "--json", "example.json", cause="an input")

    def test_a_failed_write_is_an_error(self):
        self.write("a.thm", PLAIN)
        for arguments in (["list"], ["check", "a.thm"], ["--help"]):
            with open("/dev/full", "w") as full:
                done = subprocess.run(
                    [OPTCHECK, *arguments], cwd=self.desk, stdout=full, stderr=subprocess.PIPE
                )
            self.assertEqual(done.returncode, 2, arguments)
            self.assertIn(b"standard output", done.stderr)
