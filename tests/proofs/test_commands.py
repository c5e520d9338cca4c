"""worst-case, prove, verify and try --prove."""

import copy
import json
import math
import unittest
from fractions import Fraction

from tests.support import FAULTY_CHECKER, SOURCE, Desk

# At L = R = G = D = 1, for k = 1, 2, 3, 5, 10 and 20. Computed with PEPit 0.5.0 and CVXOPT 1.3.0.
KS = [1, 2, 3, 5, 10, 20]
WORST_CASES = {
    "prox-gradient gap": [0.25, 0.125, 0.08333333, 0.05, 0.025, 0.0125],
    "gradient gap": [0.1666667, 0.1, 0.07142857, 0.04545455, 0.02380952, 0.01219512],
    "fista gap": [0.25, 0.125, 0.07617879, 0.03751161, 0.01264712, 0.003821827],
    "fista-simple gap": [0.25, 0.125, 0.07692308, 0.03846154, 0.01315789, 0.003984064],
    "prox-gradient dist2 --mu 0.1": [0.81, 0.6561, 0.531441, 0.3486784, 0.1215767, 0.01478088],
    "fista-strong gap --mu 0.1": [
        0.5641101,
        0.3538915,
        0.217764,
        0.07741995,
        0.004542445,
        1.576786e-05,
    ],
    "subgradient best_gap": [1, 0.7071068, 0.5773503, 0.4472136, 0.3162278, 0.2236068],
    "subgradient best_gap --step R/(G*sqrt(i+1))": [
        1,
        0.7320508,
        0.6197395,
        0.5074238,
        0.3902368,
        0.3010198,
    ],
    "frank-wolfe gap": [0.5, 0.312617, 0.2278481, 0.1462125, 0.07828955, 0.04132496],
}

# Worst cases that are known in closed form, at k = 4.
CLOSED_FORMS = {
    "gradient gap --step 0.3/L": 1 / (4 * 4 * 0.3 + 2),
    "gradient gap --step 1.9/L": 0.9**8 / 2,
    "gradient dist2 --step 2.5/L": 1.5**8,
    "gradient dist2 --mu 1/3 --step 2/(L+mu)": 0.5**8,
    "prox-gradient gap --step 1/(sqrt(2)*L)": math.sqrt(2) / 16,
    "prox-gradient gap --step 1/((i+1)*L)": 1 / (4 * (1 + 1 / 2 + 1 / 3 + 1 / 4)),
    "prox-gradient best_gap": 1 / 12,
    "subgradient avg_gap --step R/G": 1 / 8 + 1 / 2,
    "frank-wolfe dist2": 1,
}


class Commands(Desk):
    def check_worst_case(self, question, k, expected):
        with self.subTest(question=question, k=k):
            found = self.json("worst-case", *question.split(), "--k", str(k))
            self.assertLessEqual(abs(found["value"] - expected), 1e-5 * expected)
            self.assertLessEqual(found["attained"], found["proved_upper_bound"])
            self.assertGreater(found["attained"], 0.9999 * expected)

    def test_worst_cases(self):
        for question, values in WORST_CASES.items():
            for k, value in zip(KS, values):
                self.check_worst_case(question, k, value)
        for question, value in CLOSED_FORMS.items():
            self.check_worst_case(question, 4, value)

    def test_the_search_never_exceeds_a_proved_bound(self):
        for method, bound, *flags in [
            ("prox-gradient", "avg_gap <= L*R^2", "--step", "1.5/L"),
            ("gradient", "best_gap <= L*R^2", "--step", "(1+i/4)/L"),
            ("fista", "gap <= L*R^2", "--mu", "0.1"),
            ("fista-simple", "dist2 <= 2*R^2"),
            ("fista-strong", "gap <= gap0 + mu/2*R^2", "--mu", "0.3"),
            ("subgradient", "gap <= 2*G*R", "--step", "R/(G*(i+2))"),
            ("frank-wolfe", "avg_gap <= L*D^2", "--step", "1/(i+1)"),
        ]:
            result = self.json("try", method, bound, "--k", "2..4", "--prove", *flags)
            searched = {entry["k"]: entry["tightness"] for entry in result["tightness_by_k"]}
            for proof in result["proof"]["by_k"]:
                with self.subTest(method=method, k=proof["k"]):
                    proved = proof["proved_upper_bound"] / proof["bound"]
                    self.assertLessEqual(searched[proof["k"]], proved * (1 + 1e-14))
                    self.assertGreater(searched[proof["k"]], proved / 2)
                    self.assertGreater(proof["attained"], 0.99 * proof["proved_upper_bound"])

    def test_a_refutation_is_a_counterexample_like_any_other(self):
        (claim,) = self.json("prove", "erratum.diminishing-step")["claims"]
        self.assertEqual(
            [
                (proof["status"], proof["counterexample"]["statement"]["k"])
                for proof in claim["by_k"]
            ],
            [("refuted", k) for k in range(1, 11)],
        )
        self.write("example.json", json.dumps(claim["by_k"][9]["counterexample"]))
        self.assertEqual(
            self.json("replay", "example.json", "--digits", "200")["verdict"], "refuted"
        )

    def test_proving_refutes_what_the_search_misses(self):
        for method, bound, *flags in [
            ("fista-strong", "gap <= 0.0045422*(gap0 + mu/2*R^2)", "--mu", "0.1"),
            ("frank-wolfe", "gap <= 0.07828*L*D^2"),
        ]:
            attempt = ["try", method, bound, "--k", "10", "--effort", "0", *flags]
            self.assertEqual(self.json(*attempt)["verdict"], "holds")
            self.write(
                "example.json", json.dumps(self.json(*attempt, "--prove", code=1)["counterexample"])
            )
            self.optcheck("replay", "example.json", code=1)

    def test_a_tight_bound_is_said_to_be_tight(self):
        printed = self.optcheck(
            "try", "gradient", "(4*k + 2)*gap/L <= R^2", "--k", "1..3", "--prove"
        ).stdout
        self.assertIn("proved for k = 1 … 3", printed)
        self.assertIn("the bound is tight", printed)
        explained = self.optcheck("explain", "beyond.silver-steps").stdout
        self.assertRegex(explained, r"(?s)holds on 1000 random.*proved for k = 3, 7,.*rounded")

    def test_worst_cases_far_from_one(self):
        for question, k, value in [
            ("gradient gap --mu 0.5", 20, 2.0**-42),
            ("prox-gradient gap --mu 0.5", 20, 2.0**-42),
            ("prox-gradient dist2 --mu 0.9", 7, 1e-14),
            ("gradient dist2 --mu 0.5 --step 2/(L+mu)", 15, 3.0**-30),
            ("gradient gap --step 4/L", 10, 3.0**20 / 2),
            ("ista dist2 --step 3/L --mu 0.1", 16, 2.0**32),
            ("ista gap --step 1e-8/L", 10, 2.5e6),
        ]:
            self.check_worst_case(question, k, value)
        found = self.json("worst-case", "fista-strong", "gap", "--k", "25", "--mu", "0.5")
        self.assertLess(found["proved_upper_bound"], (1 - math.sqrt(0.5)) ** 25)
        self.assertGreater(found["attained"], (1 - 1e-4) * found["proved_upper_bound"])

    def test_fista_at_k_50_is_certified(self):
        found = self.json("worst-case", "fista", "gap", "--k", "50", "--certificate", "50.json")
        self.assertAlmostEqual(found["value"], 0.000704002, 9)
        self.assertIn("gap <= 0.000704002", self.optcheck("verify", "50.json").stdout)
        certificate = json.loads(self.read("50.json"))
        scale = Fraction(certificate["multipliers"]["scale"])
        certificate["multipliers"]["scale"] = str(scale * Fraction("0.99999"))
        self.write("changed.json", json.dumps(certificate))
        self.assertIn("not positive", self.optcheck("verify", "changed.json", code=1).stdout)

    def test_what_is_not_settled_is_called_so_with_the_range_that_is_known(self):
        for question in ("prox-gradient best_gap --k 1", "frank-wolfe gap --k 2 --step 1/2"):
            self.assertIsNone(self.json("worst-case", *question.split(), code=3)["value"])
            printed = self.optcheck("worst-case", *question.split(), code=3).stdout
            self.assertRegex(printed, "unsettled: it is at least .*, and may be infinite")
        # This one is 1e-180, which is beyond the solver.
        done = self.optcheck(
            *"worst-case gradient dist2 --k 10 --mu 1-1e-9 --json -".split(), code=3
        )
        self.assertIn("unsettled: it lies between", done.stderr)
        found = json.loads(done.stdout)
        self.assertLessEqual(found["attained"] or 0, 1e-180)
        self.assertGreaterEqual(found["proved_upper_bound"], 1e-180)

    def test_the_norm_of_the_gradient(self):
        self.check_worst_case("gradient grad_norm", 5, 1 / 6)
        self.check_worst_case("gradient grad_norm2", 5, 1 / 36)
        for bound in ("grad_norm <= L*R/(k+1)", "grad_norm^2*(k+1)^2 <= L^2*R^2"):
            result = self.json("try", "gradient", bound, "--k", "1..3", "--prove")
            self.assertEqual(result["proof"]["status"], "tight")
        too_strong = ["try", "ista", "grad_norm <= L*R/(k+1)", "--k", "5", "--prove"]
        result = self.json(*too_strong, "--cases", "1", "--effort", "0", code=1)
        self.assertEqual(result["verdict"], "refuted")
        self.refused("try", "subgradient", "grad_norm <= G", cause="no 'grad_norm'")

    def test_a_list_of_steps(self):
        silver = 1 / (2 + 4 * (2 + 2 * math.sqrt(2)))
        for step in ("[sqrt(2),2,sqrt(2)]/L", "[sqrt(2),2,sqrt(2)][i]/L", "√2/L,2/L,√2/L"):
            self.check_worst_case(f"gradient gap --step {step}", 3, silver)
        result = self.json("try", "gradient", "gap <= L*R^2/(4*k+2)", "--step", "[1, 1, 1]/L")
        self.assertEqual((result["covered"]["k"], result["warning"]), ([1, 3], ""))
        for command, cause in [
            ("worst-case gradient gap --k 4 --step [1,2,1]/L", "has 3 steps"),
            ("worst-case fista gap --k 2 --step [1,2]/L", "steps may vary"),
            ("worst-case gradient gap --k 2 --step [1,-2]/L", "positive"),
            ("worst-case gradient gap --k 2 --step [1,2/L", "expected ','"),
        ]:
            self.refused(*command.split(), cause=cause)

    @unittest.skipUnless(FAULTY_CHECKER.exists(), "./run test builds it")
    def test_prove_never_proves_what_check_refutes(self):
        def proved(claim, code):
            done = self.json("prove", claim, "--out", "proofs", code=code, program=FAULTY_CHECKER)
            return done["claims"][0]

        for claim in ("rate.stronger-body", "rate.late", "rate.large-mu"):
            with self.subTest(claim):
                result = proved(claim, 1)
                self.assertEqual(result["verdict"], "refuted")
                self.assertEqual({"proved", "tight"} & {k["status"] for k in result["by_k"]}, set())
                self.write("example.json", json.dumps(result["counterexample"]))
                self.shell(FAULTY_CHECKER, "replay", "example.json", code=1)
        for claim in ("rate.sharper-body", "rate.other-body"):
            self.assertIn("compare different things", proved(claim, 3)["summary"])
        self.assertEqual(list((self.desk / "proofs").iterdir()), [])
        self.assertEqual(proved("rate.weaker-body", 0)["covers"], {"step": "1/L", "mu": "every"})

        attempt = ["try", "reckless", "gap <= L*R^2/k", "--k", "1..3", "--prove"]
        self.shell(FAULTY_CHECKER, *attempt, code=1)
        attempt[1] = "careful"
        proof = self.json(*attempt, program=FAULTY_CHECKER)["proof"]
        self.assertIn("μ = 0 only, since the method reads μ", proof["summary"])

    def test_what_cannot_be_proved_is_refused_with_the_reason(self):
        for command, cause in [
            ("worst-case fista gap --k 201", "to 200"),
            ("worst-case fista gap --k 0", "from 1 to 200"),
            ("prove --k 5..2", "A <= B"),
            ("worst-case mirror gap --k 2", "mirror map"),
            ("worst-case fista gaps --k 2", "'gap'"),
            ("worst-case fista-strong gap --k 2", "--mu"),
            ("prove prox.nuclear", "has a .bound"),
            ("prove lower.* pg.sublinear", "that matches 'lower.*'"),
            ("worst-case gradient gap --k 2 --mu 1", "below 1"),
            ("worst-case gradient gap --k 2 --step 0-1/L", "positive"),
            ("try gradient gap<=R^2 --prove", "of the form"),
            ("try gradient gap<=L*R^2*max(L,1) --prove", "of the form"),
            ("try gradient gap>=L*R^2 --prove", "of the form"),
            ("try gradient gap<=L*R^2 --step 0.5 --prove", "no multiple of 1/L"),
        ]:
            self.refused(*command.split(), cause=cause)

    def test_verify_rejects_any_tampering(self):
        self.optcheck("worst-case", "fista-simple", "gap", "--k", "3", "--certificate", "c.json")
        text = self.read("c.json")
        self.write("windows.json", text.replace("\n", "\r\n").encode("utf-16"))
        self.assertIn(
            "after k = 3 steps: gap <= 0.076923", self.optcheck("verify", "windows.json").stdout
        )

        def scaled(factor):
            return lambda old: str(Fraction(old) * Fraction(factor))

        for path, change, cause in [
            (["statement", "bound"], scaled("0.99999"), "larger bound"),
            (["multipliers", "f 1 2"], scaled(-1), "is negative"),
            (["multipliers", "r 1 2"], scaled("1.000001"), "do not cancel"),
            (["multipliers", "scale"], scaled("0.99"), "not positive semidefinite"),
            (["statement", "calls", 2, "at", 1], scaled("1.01"), "not positive semidefinite"),
            (["statement", "iterates", 2, 1], scaled(2), "rejected"),
            (["statement", "scale", "R2"], scaled("0.5"), "not positive semidefinite"),
            (["statement", "measure"], lambda _: "dist2", "rejected"),
            (["statement", "step"], lambda _: "1.001/L", "not those of"),
            (["statement", "method"], lambda _: "fista", "not those of"),
            (["multipliers"], lambda old: {**old, "f 9 9": "1"}, "no inequality"),
            (["multipliers"], lambda _: {}, "do not cancel"),
        ]:
            with self.subTest(path):
                part = certificate = copy.deepcopy(json.loads(text))
                for key in path[:-1]:
                    part = part[key]
                part[path[-1]] = change(part[path[-1]])
                self.write("changed.json", json.dumps(certificate))
                self.assertIn(
                    cause, self.optcheck("verify", "windows.json", "changed.json", code=1).stdout
                )

        for damaged, cause in [
            (text[: len(text) // 2], "not JSON"),
            ("", "not JSON"),
            ("[" * 999, "nested"),
            (text.replace('"format": 1', '"format": 9'), "reads formats 1"),
            (text.replace('"k": 3', '"k": 2'), "number of iterates"),
            (text.replace('"mu": "0"', '"mu": "1/0"'), "a fraction"),
            (text.replace('"mu": "0"', '"mu": "2"'), "below 1"),
        ]:
            self.write("damaged.json", damaged)
            self.refused("verify", "damaged.json", cause=cause)

    def test_files_of_format_1_still_open(self):
        stored = sorted((SOURCE / "tests/data/certificates-format-1").iterdir())
        self.assertEqual(self.optcheck("verify", *stored).stdout.count(": verified."), 5)
