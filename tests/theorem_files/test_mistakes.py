"""What is made of files that are wrong, odd or large."""

import re
import xml.etree.ElementTree as xml

from tests.support import Desk, edited

DESCENT = """claim my.descent "Спуск"
  function f: convex, smooth(L)
  function r: convex
  minimise f
  number alpha in (0, 1/L]
  point x0
  let x[0] = x0
  let x[k+1] = x[k] - alpha*grad(f,  # a line goes on while a bracket is open
                                 x[k])
  show gap(x[k]) <= R^2/(2*alpha*k) for k >= 1
"""

# What is changed, the text that the caret is under, and the advice.
MISTAKES = [
    ("R^2", "norm(xtar)", "xtar", "did you mean 'xstar'"),
    ("= x0", "= x0 + 1", "1", "cannot be added"),
    ("grad(f", "grad(r", "r,", "use subgrad(r"),
    ("x[k])\n", "x[k+1])\n", "x[k] -", "defined through itself"),
    ("x[k])\n", "x[k+2])\n", "x[k] -", "defined through itself"),
    ("x[k])\n", "x[k-1])\n", "x[k-1]", "no x[-1]"),
    ("(0, 1/L]", "(1, 0)", "alpha", "no number meets"),
    (
        "convex, smooth(L)",
        "strongly_convex(2), smooth(L), lipschitz(1)",
        "lipschitz",
        "whole space",
    ),
    ("smooth(L)", "smooth(L), concave", "concave", "did you mean 'convex'"),
    (" for k >= 1", "", "2*alpha", "add 'for k >= 1'"),
    ("gap(x[k])", "gap(x)", "x)", "did you mean x[k]"),
    ("gap(x[k])", "gap(x(k))", "x(k)", "did you mean x[…]"),
    ("gap(x[k])", "gap(x[k/2])", "k/2", "whole number"),
    ("gap(x[k])", "x[k]", "x[k] <=", "norm(…)"),
    ("gap(x[k])", "x[k]*x0", "x[k]*", "dot(…, …)"),
    ("2*alpha*k", "2 alpha", "alpha)", "needs '*'"),
    ("  let x[0] = x0\n", "", "x[k+1]", "add 'let x[0]"),
    ("  show", "  shew", "shew", "did you mean 'show'"),
    ("  point x0", "  point x0, f", "f", "declared already"),
    ("  point x0", "  point x0\n  about fsta", "fsta", "did you mean 'fista'"),
    ("  point x0", "  point x0\n  related pg.sublinar", "pg.", "did you mean 'pg.sublinear'"),
    ("  point x0", "  point x0\n  let u = (x0", "", "expected ')'"),
    ("  point x0", "  point x0\n  set C\n  let u = lmo(C, x0)", "C,", "diameter(D)"),
    ("claim", "format 2\nclaim", "2", "reads format 1"),
    ("my.descent", "my;descent", "my;", "an id must"),
]


class Mistakes(Desk):
    def errors(self, text):
        self.write("моя теорема.thm", text.encode())
        printed = self.optcheck("check", "моя теорема.thm", code=2).stderr
        return re.findall(r"моя теорема.thm:(\d+):\d+: (.*)\n  (.*)\n  ( *)\^", printed)

    def test_each_mistake_has_a_line_a_caret_and_advice(self):
        for old, new, marked, advice in MISTAKES:
            with self.subTest(new):
                text = edited(DESCENT, old, new)
                ((number, message, line, before),) = self.errors(text)
                self.assertEqual(text.splitlines()[int(number) - 1], line)
                self.assertTrue(line.startswith(marked, len(before)), f"{line}\n{before}^")
                self.assertIn(advice, message)

    def test_one_run_reports_them_all(self):
        text = edited(DESCENT, "grad(f", "grad(r") + edited(DESCENT, "my.descent", "my.other")
        text += "  let y[k] = w[k]\n  let w[k] = y[k] + x0\n  show nrm(x0) <= x0 + 1\n  show 1 <=\n"
        self.assertEqual([int(error[0]) for error in self.errors(text)], [8, 21, 23, 23, 24])

    def test_hypotheses_that_nothing_meets_never_hold(self):
        for hypothesis in ("f(x0) < f(xstar)", "alpha*L > 2", "alpha^2 < 0"):
            self.write("a.thm", DESCENT + f"  assume {hypothesis}\n")
            (claim,) = self.json("check", "a.thm", code=3)["claims"]
            self.assertIn(
                f"a.thm:11:10: most of them fail this hypothesis\n    assume {hypothesis}",
                claim["reason"],
            )

    def test_a_line_with_no_value_is_inconclusive(self):
        for show, reason in [
            ("r(x0) - r(x0) <= 1", "∞ − ∞"),
            ("1/(1 - alpha*L) >= 1", "divisor is 0"),
        ]:
            self.write("a.thm", DESCENT + f"  point z\n  show {show.replace('x0', 'z')}\n")
            self.assertIn(reason, self.json("check", "a.thm", code=3)["claims"][0]["reason"])

    def test_every_encoding_reads_the_same(self):
        self.write("plain.thm", DESCENT)
        expected = self.json("list", "plain.thm")
        self.assertEqual(expected["claims"][0]["title"], "Спуск")
        for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1251"):
            for ending in ("\r\n", "\r"):
                self.write(
                    "a b;в.thm",
                    DESCENT.replace("  ", "\t").replace("\n", ending).strip().encode(encoding),
                )
                self.assertEqual(self.json("list", "a b;в.thm"), expected, encoding)

    def test_limits_are_named(self):
        for new, limit in [
            ("(" * 33 + "R" + ")" * 33, "limit of 32"),
            ("-" * 3000 + "R", "limit of 500"),
            ("R+" * 1500 + "R", "limit of 500"),
            ("R+" * 3000 + "R", "limit of 4000"),
            ("sum(i < k, sum(j < i, sum(l < j, 1)))", "limit of 2"),
            ("R\n" + "show 0 <= 1\n" * 200 + "show 0 <= 1", "limit of 200"),
            ("R #" + " " * 2**20, "limit"),
        ]:
            self.write("a.thm", edited(DESCENT, "R^2", new))
            self.refused("check", "a.thm", cause=limit)

    def test_a_title_stays_text(self):
        title = '</h4><img src=x> $\\href{a}$ ]==] ${x} & "q" ]]>'
        quoted = title.replace("\\", "\\\\").replace('"', '\\"')
        self.write("a.thm", edited(DESCENT, "Спуск", quoted) + f'  step "{quoted}": 0 <= R\n')
        self.optcheck("check", "a.thm", "--html", "a.html", "--junit", "a.xml", "--no-proofs")
        self.assertEqual(self.read("a.html").count("&lt;/h4&gt;&lt;img src=x&gt; $\\href{a}$"), 2)
        self.assertNotIn("<img src=x>", self.read("a.html"))
        self.assertEqual(len(xml.parse(self.desk / "a.xml").findall(".//testcase")), 1)
        self.assertEqual(self.json("list", "a.thm")["claims"][0]["title"], title)
        self.assertNotIn("href", self.optcheck("list", "a.thm", "--ctest", "-").stdout)
        self.assertIn("\\$\\\\href{a}\\$", self.optcheck("list", "a.thm", "--markdown", "-").stdout)

    def test_files_and_folders_select_their_own_claims(self):
        self.write("course/week 1/a.thm", DESCENT)
        self.write("course/.hidden.thm", "not a theorem")
        self.write("course/b.thm", edited(DESCENT, "my.descent", "pg.sublinear"))
        claims = self.json("list", "course", "course/b.thm", "fw.rate")["claims"]
        self.assertEqual(
            [(claim["id"], claim["title"] == "Спуск") for claim in claims],
            [("pg.sublinear", True), ("fw.rate", False), ("my.descent", True)],
        )
        self.write("course/c.thm", DESCENT)
        self.refused("list", "course", cause="duplicate id 'my.descent'")
        self.write("empty.thm", "")
        self.refused("check", "empty.thm", cause="no claim in 'empty.thm'")
        self.refused("check", "missing.thm", cause="missing.thm")
