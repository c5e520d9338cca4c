"""Classes that are defined by their axioms."""

import json

from tests.support import SOURCE, Desk, edited

CLAIMS = SOURCE / "tests/theorem_files/classes.thm"
SECANT = """class secant(mu) "grows along each line"
  function f: differentiable
  minimise f
  number mu in (0, inf)
  point x
  axiom "secant": dot(grad(f, x), x - xstar) >= mu*norm(x - xstar)^2
"""
STEP = """claim t.step
  function f: smooth(L), secant(mu)
  minimise f
  point x
  show norm(x - mu/L^2*grad(f, x) - xstar)^2 <= (1 - mu^2/L^2)*norm(x - xstar)^2
"""
EMPTY = """class empty
  function f: differentiable
  point x, y
  axiom "each is above the other": f(x) >= f(y) + norm(x - y)^2
claim t.empty
  function f: empty
  point x, y
  show norm(x - y)^2 <= f(x) - f(x)
"""
COCOERCIVE = """class cocoercive(M)
  function f: convex, differentiable
  number M in (0, inf)
  point x, y
  axiom "a": bregman(f, x, y) >= norm(grad(f, x) - grad(f, y))^2/(2*M)
  interpolates
claim t.rate
  function f: cocoercive(M)
  minimise f
  point x0
  let x[0] = x0
  let x[k+1] = x[k] - grad(f, x[k])/M
  show gap(x[k]) <= M*R^2/(4*k + 2)
"""
# Only a function that turns its gradients breaks it, and no sum over the axes does.
TURNING = """class star(M)
  function f: differentiable
  minimise f
  point x
  axiom "a": dot(grad(f, x), x - xstar) >= 0
  axiom "b": norm(grad(f, x))^2 <= M*norm(x - xstar)^2
  interpolates
claim t.turning
  function f: star(1)
  minimise f
  point x
  show norm(grad(f, x))^2 <= dot(grad(f, x), x - xstar)
"""

# What is changed in SECANT + STEP, and what the message says.
MISTAKES = [
    ("secant(mu) \"", "smooth(mu) \"", "the language has a class 'smooth'"),
    ("f: differentiable", "f: secant(mu)", "defined through itself"),
    ("f: differentiable", "f: smooth(M)", "add M to the brackets of 'secant'"),
    ("  point x\n  axiom", "  number t\n  point x\n  axiom", "add t to the brackets"),
    ("  point x\n  axiom", "  point x\n  assume norm(x) <= 1\n  axiom", "only something of its"),
    ('axiom "secant":', "show", "a class has no 'show'"),
    ("  show norm", '  axiom "a": norm', "a hypothesis of a claim is an 'assume'"),
    (">= mu*", "> mu*", "cannot be strict"),
    (">= mu*", ">= k*mu*", "a class has no k"),
    ("dot(grad(f, x)", "dot(grad(f, 2*x)", "only at the points of the class"),
    (">= mu*norm(x - xstar)^2", ">= exp(gap(x))", "an axiom cannot have this"),
    (">= mu*norm(x - xstar)^2", ">= 0 unless convex", "only the language's own classes"),
    ("dot(grad(f, x), x - xstar) >= mu*norm(x - xstar)^2", "x = xstar", "compares numbers"),
    (
        '  point x\n  axiom "secant":',
        '  point x, y, z, w\n  axiom "secant": f(y) + f(z) + f(w) +',
        "limit of 3 points",
    ),
    ("(L), secant(mu)", "(L), secant", "as in secant(mu)"),
    ("(L), secant(mu)", "(L), secant(mu, 1)", "one argument too many"),
    ("(L), secant(mu)", "(L), secant(norm(x))", "cannot depend on points"),
    ("secant(mu)\n  minimise f", "secant(mu)\n  set C\n  minimise f over C", "'minimise f', with"),
    ("secant(mu)\n  minimise f", "secant(mu)\n  set C: secant(1)\n  minimise f", "every set is"),
]


class Classes(Desk):
    def result(self, command, text, code):
        self.write("a.thm", text)
        return self.json(command, "a.thm", code=code)["claims"][0]

    def test_each_claim_gets_its_standing(self):
        claims = self.json("prove", CLAIMS, "--out", "out")["claims"]
        for claim in claims:
            self.assertEqual(claim["standing"], claim["id"].split(".")[0], claim["summary"])
            self.assertEqual(bool(claim["rests_on"]), claim["complete"], claim["id"])
        files = [claim["certificate"] for claim in claims if claim["complete"]]
        printed = self.optcheck("verify", "--kernel-only", *files).stdout
        self.assertEqual(printed.count("It rests on the axiom"), len(files))

    def test_a_certificate_holds_its_classes(self):
        self.write("classes/secant.thm", SECANT)
        self.write("step.thm", STEP)
        self.optcheck("prove", "step.thm", "--load", "classes", "--out", "out")
        printed = self.optcheck("verify", "out/t.step.json").stdout
        self.assertIn(SECANT, printed)
        self.assertIn("“secant” of secant.\nSampling agrees", printed)
        certificate = self.read("out/t.step.json")
        self.write("weaker.json", edited(certificate, ">= mu*norm(x", ">= 0*norm(x"))
        self.assertIn("rejected", self.optcheck("verify", "weaker.json", code=1).stdout)

    def test_only_the_axioms_that_are_used_are_named(self):
        text = edited(SECANT + STEP, "t(mu)\n  minimise", "t(mu), star_convex\n  minimise")
        self.assertEqual(self.result("prove", text, 0)["rests_on"], ["“secant” of secant"])

    def test_a_class_of_the_file_comes_before_the_programs(self):
        own = (SECANT + STEP).replace("secant(", "pl(")
        self.assertEqual(self.result("prove", own, 0)["rests_on"], ["“secant” of pl"])

    def test_nothing_is_proved_of_a_class_with_no_member(self):
        self.assertIn("no member of this class", self.result("check", EMPTY, 3)["reason"])
        self.assertEqual(self.result("prove", EMPTY, 3)["standing"], "inconclusive")
        # The proof of a claim about a class that has members also fits one that has none.
        self.write("a.thm", SECANT + STEP)
        self.optcheck("prove", "a.thm", "--out", "out")
        certificate = json.loads(self.read("out/t.step.json"))
        certificate["claim"] = edited(
            certificate["claim"], "  axiom", '  axiom "none": gap(x) >= 1\n  axiom'
        )
        self.write("empty.json", json.dumps(certificate))
        self.assertIn("no member", self.optcheck("verify", "empty.json", code=3).stdout)
        self.write("homework/claims.thm", EMPTY)
        assignment = self.declare('[[task]]\nprove = "t.empty"')
        self.refused("grade", assignment, "a.thm", cause="no member")

    def test_data_refutes_only_if_the_class_interpolates(self):
        example = self.result("check", TURNING, 1)["counterexample"]
        self.assertIn("'interpolates' says that there is one", "".join(example["given"]))
        self.write("example.json", json.dumps(example))
        self.optcheck("replay", "example.json", "--load", "a.thm", code=1)
        for old, new in (("  interpolates\n", ""), ("star(1)", "star(1), smooth(9)")):
            reason = self.result("check", edited(TURNING, old, new), 3)["reason"]
            self.assertIn("do not imply line", reason)

    def test_worst_cases(self):
        self.write("a.thm", COCOERCIVE)
        found = self.json("worst-case", "a.thm", "--k", "3", "--certificate", "k3.json")
        self.assertAlmostEqual(found["value"], 1, 5)
        self.optcheck("verify", "k3.json")
        asked = ["worst-case", "complete.pl", "--load", CLAIMS, "--k", "1", "--set", "mu=1/5"]
        self.assertIn("That is an upper bound", self.optcheck(*asked, code=3).stdout)
        # PEPit gives 8/11 for the step, and the claim's bound is 4/5.
        self.assertAlmostEqual(self.json(*asked, code=3)["proved_upper_bound"], 10 / 11, 6)

    def test_an_axiom_about_the_domain_says_nothing_outside_it(self):
        text = """class low
            function f: convex
            point x in dom f
            axiom "a": f(x) <= 1
            claim t.low
            function f: low
            point x
            show f(x) <= 2"""
        self.assertEqual(self.result("prove", text, 3)["standing"], "inconclusive")
        self.result("check", edited(text, "f(x) <= 2", "x in dom f"), 3)

    def test_the_members_that_are_drawn_are_not_enough(self):
        def claim(axiom, lines, parameter="number c"):
            return f"""class own(c); function f: differentiable; {parameter}; point x; {axiom}
                claim t.a; function f: own(c); point x, y; {lines}""".replace("; ", "\n")

        bounded = 'axiom "a": norm(grad(f, x)) <= c'
        parallel = claim(bounded, "show dot(x, y)^2 = norm(x)^2*norm(y)^2")
        self.assertIn("few shapes", self.result("check", parallel, 3)["reason"])
        quasar = claim(
            'minimise f; axiom "a": dot(grad(f, x), x - xstar) >= c*gap(x)',
            "minimise f; show dot(grad(f, x), x - xstar) >= (c^2 + (1 - c)/100)*gap(x)",
            "number c in (0, 1]",
        )
        self.assertIn("do not imply", self.result("check", quasar, 3)["reason"])
        negative = claim('axiom "a": c*norm(grad(f, x)) <= 1', "show c >= 0")
        self.assertEqual(self.result("check", negative, 1)["verdict"], "refuted")

    def test_a_proof_may_name_the_point_that_the_axioms_lack(self):
        text = """class positive
            function f: differentiable
            point x
            axiom "a": f(x) >= 0
            claim t.a
            function f: positive, smooth(L)
            point x
            step "s": f(x - grad(f, x)/L) >= 0
            show norm(grad(f, x))^2 <= 2*L*f(x)"""
        self.result("check", text, 0)

    def test_the_hypotheses_say_what_the_class_is(self):
        halved = edited(STEP, "t(mu)", "t(mu/2)") + "number mu"
        self.write("a.thm", edited(SECANT, "each line", "<b>$") + halved)
        (claim,) = self.json("list", "a.thm")["claims"]
        self.assertIn(r"$f$ grows along <b>＄: $\langle \nabla f(x)", claim["hypotheses"])
        self.assertIn(r"\ge (\mu/2) \|x - x^*\|^2$ for all $x$", claim["hypotheses"])

    def test_mistakes_are_named(self):
        for old, new, cause in MISTAKES:
            with self.subTest(new):
                self.write("a.thm", edited(SECANT + STEP, old, new))
                self.refused("list", "a.thm", cause=cause)

    def test_limits_are_refused_at_once(self):
        lets = "".join(f"  let a{i + 1} = a{i} + a{i}\n" for i in range(60))
        self.write("a.thm", edited(SECANT, ">= mu*", ">= a60*") + "  let a0 = mu\n" + lets + STEP)
        self.refused("list", "a.thm", cause="limit of 400")
        chain = "".join(f"class c{i}\nfunction f: c{i + 1}, c{i + 1}\n" for i in range(500))
        self.write("a.thm", chain + "class c500\nfunction f: convex\n")
        self.refused("list", "a.thm", cause="limit of 8")

    def test_the_new_words_are_still_names(self):
        self.write(
            "a.thm",
            """claim t.a
            number class, axiom, interpolates in [0, 1]
            show max(class,
              class + axiom,
              axiom - interpolates) <= 2""",
        )
        self.optcheck("check", "a.thm", "--cases", "100")


class Homework(Desk):
    def test_a_proof_may_use_the_lecturers_class(self):
        self.write("homework/claims.thm", SECANT + STEP)
        homework = self.declare('[[task]]\nprove = "t.step"')
        answer = 'claim t.step\n step "a": 0 <= dot(grad(f, x), x - xstar)\n'
        self.write("right.thm", SECANT + answer)
        self.assert_full_marks(self.grade(homework, "right.thm"))
        stronger = edited(SECANT, ">= mu*", ">= 2*mu*")
        self.write("wrong.thm", stronger + edited(answer, "0 <=", "2*mu*norm(x - xstar)^2 <="))
        (task,) = self.grade(homework, "wrong.thm")["wrong"]["tasks"].values()
        self.assert_lost(task, "failed", "is false")

    def test_what_cannot_be_graded_is_refused(self):
        method = """method mine
            function f: smooth(L), pl(mu)
            minimise f
            point x0
            let x[0] = x0
            let x[k+1] = x[k] - grad(f, x[k])/L
            """
        self.write("homework/claims.thm", method + "\n" + SECANT + STEP + "expect refuted")
        for task in ('refute = "t.step"', 'name = "gd"\nmethod = "mine"'):
            assignment = self.declare("[[task]]\n" + task)
            self.refused("starter", assignment, "--out", "out", cause="not built in")
