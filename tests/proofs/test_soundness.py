"""Nothing false is proved, verified or given marks."""

import json
import shutil

from tests.support import BUILD, OPTCHECK, SOURCE, Desk, edited, hiding, solution

FALSE_CERTIFICATES = SOURCE / "tests/data/false-certificates"
CREDULOUS = BUILD / "tests/credulous_checker"

NEGATIVE_SUM = """
  step "a": sum(-1 <= i < k, (1 - (1/2)^i)*norm(x0 - xstar)^2) >= 0
  step "we start at the minimum": norm(x0 - xstar)^2 <= 0
  step "and stay": norm(x[k] - xstar)^2 <= 0 by induction
"""
POTENTIAL = 'step "p": 2*alpha*k*gap(x[k]) + norm(x[k] - xstar)^2 <= R^2 for k >= 1 by induction\n'
CONVEXITY = 'step "convexity": dot(subgrad(r, x[k]), xstar - x[k]) <= -gap(x[k])'
DESCENT = 'step "descent": gap(x[k+1]) <= gap(x[k]) for k >= 1\n'


class Holes(Desk):
    def standing(self, lines, code):
        self.write("a.thm", "claim a.b\n" + lines.replace("; ", "\n"))
        return self.json("prove", "a.thm", code=code)["claims"][0]

    def test_each_false_claim_is_refuted(self):
        for claim in self.json("prove", SOURCE / "tests/prover/holes.thm", code=1)["claims"]:
            self.assertEqual(claim["standing"], "refuted", claim["id"])

    def test_an_axiom_does_not_cover_another_show(self):
        lines = "function f: convex, smooth(L); point x, y; show bregman(f, x, y) >= 0; show L <= "
        self.assertEqual(self.standing(lines + "1e30", 1)["standing"], "refuted")
        claim = self.standing(lines + "1 + L^(4/3)", 3)
        self.assertEqual((claim["standing"], claim["unproved_line"]), ("sampled", 5))

    def test_no_factor_gives_a_value_to_a_difference_of_infinities(self):
        for side in ("{}", "{}*norm(y)^2", "({})^2", "sqrt({})", "2^({})", "abs({})"):
            with self.subTest(side):
                shown = side.format("(r(y) - r(y))*norm(y - y)")
                lines = f"function r: convex; point y; show 0 <= {shown}"
                self.assertEqual(self.standing(lines, 3)["standing"], "inconclusive")

    def test_gap_needs_something_minimised(self):
        self.write("a.thm", "claim a.b\nfunction f: convex\npoint xstar, x\nshow gap(x) <= 0")
        self.refused("check", "a.thm", cause="there is no 'gap' here")
        self.refused("verify", FALSE_CERTIFICATES / "gap-without-minimise.json", cause="no 'gap'")
        self.write("homework/claims.thm", self.read("a.thm"))
        self.refused("grade", self.declare('[[task]]\nprove = "a.b"'), "a.thm", cause="no 'gap'")

    def test_a_negative_mu_is_no_class(self):
        lines = """function f: strongly_convex(m), smooth(1); point x, y
            show bregman(f, x, y) + norm(x - y)^2/100 >= 0; number m"""
        self.assertEqual(self.standing(lines, 3)["standing"], "inconclusive")
        self.assertEqual(self.standing(lines + "; assume 2*m >= 0", 0)["standing"], "complete")
        self.write("a.thm", "claim a.b\n" + lines.replace("; ", "\n") + " in [-1, 0]")
        self.refused("prove", "a.thm", cause="cannot be negative")

    def test_a_recurrence_must_go_on(self):
        lines = "let t[0] = 1; let t[k+1] = 1/(k - 200); show t[k]^2 >= 0"
        claim = self.standing(lines, 3)
        self.assertEqual(claim["standing"], "sampled")
        self.assertIn("the sequence t may have no value", claim["summary"])
        for fine in [
            lines + " for k <= 200",
            "let t[0] = 1; let t[k+1] = t[k] + exp(-k); show t[k]^2 >= 0",
            "let t[0] = 1; let t[k+1] = t[k]/(1 + t[k]); show t[k] >= 0 by induction",
        ]:
            self.assertEqual(self.standing(fine, 0)["standing"], "complete", fine)

    def test_a_certificate_that_rests_on_a_hole_is_rejected_with_the_reason(self):
        for name, reason in [
            ("negative-sum-verify", "not known to be at least 0"),
            ("step-adds-a-hypothesis", "r may have no subgradient at y[k]"),
            ("three-subgradients", "do not add up"),
            ("no-value", "may have no value"),
            ("boundary", "not known to be in dom psi"),
            ("negative-mu", "m of f is not known to be at least 0"),
            ("late-circle", "defined through itself"),
            ("late-circle-beside-the-claim", "defined through itself"),
            ("interval-end-over-infinity", "does not give that 1/r(x) <= b"),
            ("point-over-infinity", "does not give that p = origin"),
            ("interval-runs-out", "does not give that"),
        ]:
            path = FALSE_CERTIFICATES / f"{name}.json"
            self.assertIn(reason, self.optcheck("verify", "--kernel-only", path, code=1).stdout)


class Homework(Desk):
    def mark(self, task, lines):
        self.write("solution.thm", f"claim homework.{task}\n{lines}")
        return self.grade("theory", "solution.thm")["solution"]["tasks"][task]

    def test_a_sum_from_a_negative_index(self):
        for task in ("gradient-rate", "proximal-point-rate"):
            self.assert_lost(self.mark(task, NEGATIVE_SUM), "failed", '"a" is false at k = 0')

    def test_a_step_adds_no_hypothesis(self):
        task, rest = "proximal-point-rate", DESCENT + POTENTIAL
        in_domain = '\nstep "all are in the domain": x[k] in dom r\n'
        self.assert_lost(self.mark(task, CONVEXITY + in_domain + rest), "failed", "false at k = 0")
        self.assert_lost(
            self.mark(task, f"{CONVEXITY}\n{rest}"), "failed", "no subgradient at x[k]"
        )
        self.assert_passed(self.mark(task, f"{CONVEXITY} for k >= 1\n{rest}"))

    def test_wrong_proofs_earn_nothing_and_right_ones_their_points(self):
        for folder, score, count in (("wrong", 0, 29), ("right", 3, 25)):
            graded = self.grade(
                "theory", SOURCE / "tests/proofs/homework" / folder, "--as", "class"
            )
            self.assertEqual(len(graded), count)
            for name, submission in graded.items():
                self.assertEqual(submission["score"], score, name)

    def test_a_missing_library_costs_no_student_a_point(self):
        right = SOURCE / "tests/proofs/homework/right/gradient-telescope.thm"
        self.write("class/a.thm", right.read_text(encoding="utf-8"))
        for name in ("flint", "openblas"):
            done = self.shell(*hiding(name), OPTCHECK, "grade", "theory", "class", "--as", "class",
                              "--out", name, code=2)
            self.assertIn("a library is missing or damaged", done.stderr)
            self.assertIn("no mark", done.stderr)

    def test_proofs_that_the_last_release_marked_are_graded_again(self):
        stored = SOURCE / "tests/data/proof-grades-0.2.0"
        marks = json.loads((stored / "out/marks/anna.json").read_text())["tasks"]
        self.assertEqual(marks[0]["score"], 3)
        shutil.copytree(stored / "out", self.desk / "out")
        graded = self.grade("theory", stored / "class", "--as", "class", "--out", "out")
        self.assert_lost(graded["anna"]["tasks"]["gradient-rate"], "failed", "is false")


class SecondOpinion(Desk):
    """The checker here has a kernel that accepts every proof."""

    def test_verify_owns_the_fault(self):
        false = FALSE_CERTIFICATES / "negative-sum-verify.json"
        printed = self.shell(CREDULOUS, "verify", false, code=4).stdout
        self.assertIn("optcheck is at fault", printed)
        self.assertNotIn("verified", printed)
        self.assertIn("not sampled", self.shell(CREDULOUS, "verify", "--kernel-only", false).stdout)

    def test_true_certificates_are_sampled_too(self):
        for name in ("fw.rate", "fw.rate-k02"):
            path = SOURCE / f"tests/data/certificates-format-2/{name}.json"
            self.assertIn("Sampling agrees", self.optcheck("verify", path).stdout)

    def test_a_disagreement_gives_no_mark(self):
        self.write("class/anna.thm", solution("theory.thm"))
        self.write("class/boris.thm", edited(solution("theory.thm"), "= 2*k*gap", "= 9*k*gap"))
        done = self.shell(
            CREDULOUS, "grade", "theory", "class", "--as", "class", "--out", "out", code=4
        )
        self.assertRegex(done.stderr, "boris.*optcheck is at fault")
        graded = json.loads(self.read("out/grades.json"))["submissions"]
        self.assertEqual([(one["student"], one["score"]) for one in graded], [("anna", 10)])
