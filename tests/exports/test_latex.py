"""What --latex writes compiles, fits the page, and keeps a user's text as text."""

import re
import subprocess

from tests.exports.tools import each, needs
from tests.support import SOURCE, Desk

FORMATS = {"article": [], "slides": ["--beamer"]}


@needs("pdflatex", "pdftotext")
class Latex(Desk):
    def compiled(self, *names):
        """The text of each file's pages."""

        def compile_one(name):
            done = subprocess.run(
                ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", name],
                cwd=self.desk,
                capture_output=True,
                encoding="latin-1",
            )
            self.assertEqual(done.returncode, 0, name + done.stdout[-1500:])
            log = (self.desk / f"{name}.log").read_text(encoding="latin-1")
            self.assertEqual(re.findall(r"(?m)^(?:Overfull|Missing character).*", log), [], name)
            return " ".join(self.shell("pdftotext", f"{name}.pdf", "-").stdout.split())

        return list(each(compile_one, names).values())

    def typeset(self, *command, code=0):
        for name, flags in FORMATS.items():
            self.optcheck(*command, "--latex", f"{name}.tex", *flags, code=code)
        return self.compiled(*FORMATS)

    def test_the_lectures(self):
        article, slides = self.typeset("prove", "--k", "1")
        self.assertGreaterEqual(len(re.findall(r"Theorem \d+", article)), 35)
        self.assertGreaterEqual(slides.count("Theorem: "), 35)
        for text in (article, slides):
            self.assertIn("the induction hypothesis", text)
            self.assertGreaterEqual(text.count("which is false"), 13)

    def test_the_false_claims_in_cpp(self):
        files = "".join(path.read_text() for path in (SOURCE / "theorems").rglob("*.thm"))
        names = []
        for claim in self.json("list")["claims"]:
            if claim["expected"] != "refuted" or f"claim {claim['id']} " in files:
                continue
            for name, flags in FORMATS.items():
                names.append(f"{name}{len(names)}")
                self.optcheck("explain", claim["id"], "--latex", f"{names[-1]}.tex", *flags)
        self.assertGreaterEqual(len(names), 12)
        for text in self.compiled(*names):
            self.assertIn("which is false", text)

    def test_the_body_can_be_pasted(self):
        text = self.optcheck("prove", "pg.sublinear", "erratum.pg-sign", "--latex", "-").stdout
        body = text[text.index("\\begin{document}"):]
        start = "\\documentclass{article}\\usepackage{amsmath,amssymb,amsthm}"
        self.write("bare.tex", start + body)
        self.write("own.tex", start + "\\newtheorem{theorem}{Satz}" + body)
        bare, own = self.compiled("bare", "own")
        self.assertIn("Theorem 1", bare)
        self.assertIn("Satz 1", own)

    def test_text_stays_text_and_long_lines_are_broken(self):
        self.write("secret.tex", "It was read.")
        for text in self.typeset("prove", SOURCE / "tests/exports/awkward.thm"):
            self.assertNotIn("It was read", text)
            for words in ("100%", "input{secret}", "[U+4E2D]", "#1 &"):
                self.assertIn(words, text)
        self.assertIn("Теорема", self.read("article.tex"))

    def test_two_names_are_not_set_alike(self):
        self.write(
            "a.thm",
            """
            claim a.b
              point x0, x1
              let x[0] = x0
              let x[k+1] = x[k]/2
              show norm(x[1] - x1)^2 <= norm(x0)^2 + 2*norm(x1)^2
            """,
        )
        text = self.optcheck("prove", "a.thm", "--latex", "-").stdout
        self.assertRegex(text, r"x_\{?1\}? - \\mathrm\{x1\}")
        self.assertNotIn("{x0}", text)

    def test_a_hypothesis_that_gives_a_sign_is_cited(self):
        self.write(
            "a.thm",
            """
            claim a.b
              number a[k]
              assume a[k+1] <= a[k]
              show a[k] <= mean(1 <= i <= k, a[i]) for k >= 1
            """,
        )
        text = self.optcheck("prove", "a.thm", "--latex", "-").stdout
        self.assertRegex(text, "the hypotheses|a hypothesis")

    def test_only_a_proved_claim_is_a_theorem(self):
        text = self.optcheck("explain", "app.lasso", "--latex", "-").stdout
        self.assertNotIn("\\begin{theorem}", text)
        self.assertIn("held on samples", text)
        self.refused("explain", "app.lasso", "--beamer", cause="--latex")

    def test_handouts(self):
        for text in self.typeset("starter", "theory"):
            self.assertIn("Suppose that", text)
            self.assertIn("Give a counterexample", text)
            self.assertNotIn("induction hypothesis", text)
        for assignment in ("prox", "lasso-oracles"):
            for text in self.typeset("starter", assignment):
                self.assertIn(f"optcheck grade {assignment}", text)
