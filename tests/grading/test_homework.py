"""Proofs and counterexamples: right ones pass however they are written, and nothing else does."""

import zipfile

from tests.support import SOURCE, Desk, solution

POTENTIAL = 'step "p": 2*k*gap(x[k])/L + norm(x[k] - xstar)^2 <= R^2 by induction'

FALSE_CLAIMS = """
claim descent
  function f: convex, smooth(L)
  minimise f
  number alpha in (0, 3/L]
  point x0
  assume alpha*L > 1
  expect refuted
  show f(x0 - alpha*grad(f, x0)) <= f(x0)
claim kink
  about subgradient
  expect refuted
  show gap(x[k+1]) <= gap(x[k]) for k <= 1
claim start
  about frank-wolfe
  expect refuted
  show gap(x[k]) <= 4*L*D^2/(k + 2)
claim finite
  about prox-gradient
  expect refuted
  show gap(x0) <= 10^9*R^2
claim strong
  function f: strongly_convex(mu), differentiable
  point x, y
  expect refuted
  show bregman(f, x, y) >= mu*norm(x - y)^2
"""

STEP = "L = 1; alpha = 3; x0 = 1; "
RIGHT = [
    ("descent", STEP + "f(t) = 0.5*t*t"),
    ("descent", "L = 2; alpha = 2.5/L; x0 = 1/2; let f(x) = L*huber(x, 1) + 7; xstar = 0"),
    ("descent", "L = 3; α = 1; x₀ = [1, 1]; f(u, v) = u² + u*v + v²; xstar = [0, 0]"),
    ("descent", "L = 1; alpha = 2 + 1e-40; x0 = sqrt(2); f(x) = x^2/2"),
    ("descent", "L = 2; alpha = 3/2; x0 = 2; f(x) = max(x - 1, 0)^2 + min(x - 1, 0)^2"),
    ("kink", "G = 1; alpha[k] = 1; x0 = 0; f(x) = abs(x); subgrad(f, 0) = 1"),
    (
        "kink",
        "G = sqrt(2); alpha[k] = [1, 9][k]; x0 = [2, 2]; f(u, v) = abs(u) + max(v, -v); k = 1",
    ),
    ("start", "L = 1; D = 1; C = [0, 1]; x0 = 1; f(x) = 100*x"),
    ("finite", "L = 1; alpha = 1; x0 = -1; f(x) = 0; r(x) = indicator(x >= 0)"),
    ("strong", "mu = 2; x = 1; y = 0; f(t) = t^2"),
]
WRONG = [
    ("descent", STEP + "f(x) = x^2", "not smooth with the constant 1"),
    ("descent", STEP + "f(x) = x^2/2 + 1e-50*x^2", "not smooth"),
    ("descent", STEP + "f(x) = abs(x)", "not differentiable"),
    ("descent", STEP + "f(x) = x^2/4 - huber(x, 1)", "not convex"),
    ("descent", STEP + "f(x) = x", "no minimiser"),
    ("descent", STEP + "f(x) = x^2/2; xstar = 1", "does not minimise"),
    ("descent", "L = 2; alpha = 3/2; x0 = [1, 1]; f(u, v) = u^2 + u*v + v^2; xstar = 0", "smooth"),
    ("descent", "L = 1; alpha = 3.001; x0 = 1; f(x) = x^2/2", "must be at most 3"),
    ("descent", "L = 1; alpha = 1; x0 = 1; f(x) = x^2/2", "hypotheses"),
    ("descent", "L = 1; alpha = 2; x0 = 1; f(x) = x^2/2", "the claim holds"),
    ("descent", "L = -1; alpha = -3; x0 = 1; f(x) = x^2/2", "hypotheses"),
    ("descent", "L = 1; x0 = 1; f(x) = x^2/2", "does not say what alpha is"),
    ("descent", "L = alpha; alpha = L; x0 = 1; f(x) = x^2/2", "through itself"),
    ("descent", STEP + "f(x) = 2x", "solution.thm:5"),
    ("kink", "G = 1; alpha[k] = 1; x0 = 0; f(x) = abs(x); subgrad(f, 0) = 2", "no subgradient"),
    ("kink", "G = 1; alpha[k] = 1; x0 = 1; f(x) = 2*abs(x)", "not Lipschitz"),
    ("kink", "G = 1; alpha[k] = [1, -1][k]; x0 = 3; f(x) = abs(x)", "must be above 0"),
    ("kink", "G = 1; alpha[k] = [1, 1, 9][k]; x0 = 3; f(x) = abs(x); k = 2", "the claim holds"),
    ("kink", "G = 1; alpha[k] = 1; x0 = 3; f(x) = abs(x); x[k] = k", "cannot be changed"),
    ("start", "L = 1; D = 1; C = [0, 2]; x0 = 1; f(x) = 100*x", "diameter"),
    ("start", "L = 1; D = 1; C = [0, 1]; x0 = 5; f(x) = x", "x0 is not in C"),
    ("finite", "L = 1; alpha = 1; x0 = 0; f(x) = 0; r(x) = indicator(1 <= x <= 0)", "nowhere"),
    ("strong", "mu = 3; x = 1; y = 0; f(t) = t^2", "not strongly convex"),
]
UNSETTLED = [
    ("descent", STEP + "f(x) = exp(x)"),
    ("descent", STEP + "f(x) = x^4"),
    ("descent", "L = 1; alpha = 2; x0 = sqrt(2); f(x) = x^2/2"),
    ("descent", "L = 9^9^9^9; alpha = 2; x0 = 1; f(x) = x^2/2"),
    ("kink", "G = 2; alpha[k] = 9; x0 = [1, 0]; f(u, v) = abs(u - v)"),
]


class Homework(Desk):
    def marks(self, assignment, answers):
        for number, text in enumerate(answers):
            self.write(f"class/{number}/solution.thm", text)
        graded = self.grade(assignment, "class", "--as", "class")
        return [graded[str(number)]["tasks"] for number in range(len(answers))]

    def counterexamples(self, answers):
        self.write("homework/claims.thm", FALSE_CLAIMS)
        claims = dict.fromkeys(answer[0] for answer in RIGHT)
        homework = self.declare("".join(f'[[task]]\nrefute = "{claim}"\n' for claim in claims))
        texts = [f"counterexample {claim}; {lines}" for claim, lines, *_ in answers]
        marks = self.marks(homework, [text.replace("; ", "\n  ") for text in texts])
        return [tasks[answer[0]] for tasks, answer in zip(marks, answers)]

    def proofs(self, answers):
        marks = self.marks("theory", [f"claim homework.gradient-rate\n{text}" for text in answers])
        return [tasks["gradient-rate"] for tasks in marks]

    def test_the_shipped_assignment(self):
        audit = self.optcheck("audit", "theory", SOURCE / "tests/grading/solutions/theory.thm")
        self.assertIn("full marks", audit.stdout)
        self.assertIn("The starter has no points", audit.stdout)

    def test_an_answer_in_any_ordinary_encoding(self):
        text = "# Решение\n" + solution("theory.thm").replace("\n", "\r\n")
        for encoding in ("utf-16", "cp1251", "utf-8-sig"):
            self.assert_full_marks(
                self.grade("theory", self.write("ответ.thm", text.encode(encoding)))
            )

    def test_right_counterexamples(self):
        self.assert_passed(*self.counterexamples(RIGHT))

    def test_wrong_counterexamples(self):
        for mark, (*answer, cause) in zip(self.counterexamples(WRONG), WRONG):
            with self.subTest(answer=answer):
                self.assertEqual(mark["score"], 0)
                self.assertIn(cause, mark["feedback"])
                self.assertNotIn("doubt", mark)

    def test_what_cannot_be_checked_is_said_so(self):
        for mark in self.counterexamples(UNSETTLED):
            self.assert_lost(mark, "error", "It may be right")
            self.assertIn("could not be checked", mark["doubt"])

    def test_right_proofs(self):
        self.optcheck("starter", "theory", "--out", "handout")
        filled = self.read("handout/solution.thm").replace("# Your lines", POTENTIAL + "#", 1)
        slides = """
            step "descent": gap(x[k+1]) <= gap(x[k])
            step "sum": sum(i < k, gap(x[i+1])) <= L/2*(R² − ‖x[k] − x*‖²) by induction
            step "last": k*gap(x[k]) <= sum(i < k, gap(x[i+1])) for k >= 1 by induction
            """
        for_all = f'step "t": bregman(f, u, v) >= 0 for all u, v\nstep "c": f: convex\n{POTENTIAL}'
        other_is_broken = POTENTIAL + "\nclaim homework.proximal-point-rate\n  step ("
        self.assert_passed(*self.proofs([filled, slides, for_all, other_is_broken]))

    def test_the_statement_cannot_be_changed_or_assumed(self):
        cheats = [
            "assume gap(x[k]) <= L*R^2/(2*k) for k >= 1",
            "let R = 1000*norm(x0 - xstar)",
            "let x[k+1] = xstar",
            "let x[1] = xstar",
            "let gap[k] = 0",
            "let L = 1",
            "function f: strongly_convex(L), smooth(L)",
            "number c in (1, 0)",
            "horizon N",
            "about proximal-point",
            "let u[k] = [0][k]",
            "show 0 <= 1",
            "show gap(x[k]) <= L*R^2/(2*k) for 1 <= k <= 1",
        ]
        for cheat, mark in zip(cheats, self.proofs(cheats)):
            with self.subTest(cheat=cheat):
                self.assert_lost(mark, "error", "solution.thm:2")

    def test_wrong_proofs(self):
        circular = 'step "it": gap(x[k]) <= L*R^2/(2*k) for k >= 1'
        false, absurd, assumed, empty = self.proofs(
            [POTENTIAL.replace("2*k", "9*k"), 'step "no": 1 <= 0', circular, ""]
        )
        for mark in (false, absurd):
            self.assert_lost(mark, "failed", "is false")
            self.assertNotIn("doubt", mark)
        self.assert_lost(assumed, "failed", "not derived")
        self.assertIn("prover misses", assumed["doubt"])
        self.assertNotIn("doubt", empty)
        self.assert_lost(empty, "failed", "not derived")

    def test_the_line_that_is_blamed_is_one_that_stays_stuck(self):
        (mark,) = self.proofs([
            """
            step "one": gap(x[k+1]) <= L/2*(norm(x[k] - xstar)^2 - norm(x[k+1] - xstar)^2)
            step "sum": sum(1 <= i <= k, gap(x[i])) <= L*R^2/2
            """
        ])
        self.assert_lost(mark, "failed", "show gap(x[k]) <=")

    def test_the_handout_has_no_proof_and_code_may_stand_beside_it(self):
        statement = (SOURCE / "grading/assignments/theory/claims.thm").read_text().split("\n\n")[0]
        secret = '  let secret[k] = 2*k*gap(x[k])/L\n  step "secret": secret[k] >= 0\n'
        self.write("homework/claims.thm", statement.replace("  show", secret + "  show"))
        homework = self.declare('[[task]]\nprove = "homework.gradient-rate"\n[[task]]\nname = "kl"')
        self.optcheck("starter", homework, "--out", "handout")
        for file in (self.desk / "handout").iterdir():
            self.assertNotIn("secret", file.read_text(encoding="utf-8"))

        self.write("handout/solution.thm", solution("theory.thm"))
        self.assertEqual(self.grade("handout", "handout")["handout"]["score"], 1)
        self.write("handout/solution.py", solution("textbook.py"))
        self.assert_full_marks(self.grade("handout", "handout"))
        self.optcheck("bundle", homework, "--out", "autograder.zip")
        with zipfile.ZipFile(self.desk / "autograder.zip") as bundle:
            self.assertIn("assignment/claims.thm", bundle.namelist())

    def test_a_task_must_fit_its_claim(self):
        self.write("s.thm", "")
        for key, cause in [
            ('prove = "needs.true-l"', "has the line 'expect refuted'"),
            ('refute = "fista.rate"', "lacks the line"),
            ('refute = "erratum.mirror-denominator"', "mirror map"),
            ('prove = "fista.rat"', "did you mean 'fista.rate'"),
        ]:
            self.refused("grade", self.declare("[[task]]\n" + key), "s.thm", cause=cause)
