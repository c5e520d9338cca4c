"""Bounds that are true where they are sampled, and what becomes of them afterwards."""

import json
import unittest

from tests.support import FAULTY_CHECKER, Desk

# With the least k at which each is false, and the latest at which that may be seen.
FALSE_LATER = [
    ("gradient gap<=10*L*R^2/k^2", 41, 41),
    ("ista gap<=8*L*R^2/k^2", 33, 33),
    ("ista gap<=2000*L*R^2/k^2", 8001, 8010),
    ("ista gap<=min(L*R^2/k,100*L*R^2/k^2)", 401, 402),
    ("ista gap-30*L*R^2/k^2<=0", 121, 150),
    ("ista k^2*avg_gap<=100*L*R^2", 201, 205),
    ("gradient gap<=L*R^2/(4*k+2)*(1.001-k*1e-6)", 1001, 1010),
    ("gradient grad_norm<=100*L*R/k^2", 101, 105),
    ("gradient dist2<=100*R^2/k", 101, 101),
    ("gradient gap<=1000*L*R^2/k --step 2.001/L", 602, 602),
    ("fista gap<=1.8*L*R^2/(k+1)^2", 21, 45),
    ("fista gap<=5000*L*R^2/k^3", 2500, 2550),
    ("subgradient best_gap<=20*G*R/k", 401, 720),
    ("subgradient avg_gap<=20*G*R/k", 401, 410),
    ("subgradient best_gap<=20*G*R/k --step R/(G*sqrt(i+1))", 21, 320),
    ("frank-wolfe gap<=100*L*D^2/k^2", 50, 300),
    ("mirror avg_gap<=100*L*V0/k^2", 101, 105),
    ("gradient dist2<=1e6*0.8^k*R^2 --mu 0.1", 1113, 1113),
    ("gradient gap<=100*(1-sqrt(mu/L))^k*L*R^2", 21, 50),
    ("fista-simple gap<=1000*L*R^2*(1-sqrt(mu/L))^k --mu 0.01", 21, 250),
]

# With the orders of the worst case and of the bound.
OUT_OF_REACH = [
    ("ista gap<=1e5*L*R^2/k^2", -1, -2),
    ("ista gap<=L*R^2/k^1.1", -1, -1.1),
    ("subgradient best_gap<=3*G*R/k^0.6", -0.5, -0.6),
    ("subgradient best_gap<=3*G*R/k^0.6 --step R/(G*sqrt(i+1))", -0.5, -0.6),
    ("subgradient gap<=300*G*R/k^0.8", -0.5, -0.8),
    ("frank-wolfe gap<=100*L*D^2/k^2 --mu 0.5", -1, -2),
]

# Each is tight, or its ratio rises to 1.
TRUE = [
    "gradient gap<=L*R^2/(4*k+2)",
    "gradient gap<=L*R^2/(4*k)",
    "gradient grad_norm<=L*R/(k+1)",
    "ista gap<=L*R^2/(4*k)+100*L*R^2/k^2",
    "fista gap<=2*L*R^2/(k+1)^2",
    "subgradient best_gap<=G*R/sqrt(k)",
    "subgradient best_gap<=R^2/(2*alpha*k)+alpha*G^2/2 --step 0.001*R/G",
    "mirror avg_gap<=L*V0/k",
]


class LongRuns(Desk):
    def test_a_bound_that_breaks_later_is_refuted_there(self):
        for attempt, first, latest in FALSE_LATER:
            with self.subTest(attempt):
                example = self.json("try", *attempt.split(), code=1)["counterexample"]
                self.assertIn(example["statement"]["k"], range(first, latest + 1))
                self.write("example.json", json.dumps(example))
                self.optcheck("replay", "example.json", code=1)

    def test_a_wrong_order_that_breaks_out_of_reach_is_inconclusive(self):
        for attempt, worst_case, bound in OUT_OF_REACH:
            with self.subTest(attempt):
                order = self.json("try", *attempt.split(), code=3)["order"]
                self.assertAlmostEqual(order["worst_case"], worst_case, delta=0.1)
                self.assertAlmostEqual(order["bound"], bound, delta=0.01)

    def test_a_true_bound_holds_to_the_end(self):
        for attempt in TRUE:
            with self.subTest(attempt):
                result = self.json("try", *attempt.split())
                self.assertEqual(result["covered"]["followed_to"], 10_000)
                self.assertAlmostEqual(
                    result["order"]["worst_case"], result["order"]["bound"], delta=0.05
                )

    def test_the_verdict_gives_both_orders_and_what_was_covered(self):
        printed = self.optcheck("try", "gradient", "gap <= L*R^2/sqrt(k)").stdout
        self.assertIn("the worst case goes as k^-1.00, and the bound as k^-0.50", printed)
        self.assertIn("k = 1 … 20 in dimension 1 … 128, and on cheap families up to k =", printed)
        printed = self.optcheck("try", "gradient", "dist2 <= 0.9^k*R^2", "--mu", "0.1").stdout
        self.assertIn("the worst case goes as 0.81^k, and the bound as 0.9^k", printed)

    def test_a_range_is_kept_with_a_warning(self):
        attempt = ["try", "prox-gradient", "gap <= 6*L*R^2/k^2"]
        self.assertEqual(self.json(*attempt, "--k", "1..20")["fails_at"], 25)
        printed = self.optcheck(*attempt, "--k", "1..20", "--prove").stdout
        self.assertRegex(printed, r"proved for k = 1 … 20.*\nWarning: it is false at k = 25")
        self.assertIn("at k = 25", self.optcheck(*attempt, "--prove", code=1).stdout)
        far = self.json("try", "ista", "gap <= 1e5*L*R^2/k^2", "--k", "1..5")
        self.assertIn("likely to be false beyond", far["warning"])
        self.assertEqual(self.json("try", "ista", "gap <= L*R^2/k", "--k", "3")["warning"], "")

    def test_a_bound_that_means_nothing_later_is_judged_where_it_means_something(self):
        result = self.json("try", "gradient", "gap <= L*R^2*sqrt(30 - k)")
        self.assertIsNone(result["covered"]["followed_to"])

    @unittest.skipUnless(FAULTY_CHECKER.exists(), "./run test builds it")
    def test_claims_in_cpp(self):
        for seed in ("1", "2"):
            done = self.json("check", "rate.*", "--seed", seed, code=1, program=FAULTY_CHECKER)
            claims = {claim["id"].removeprefix("rate."): claim for claim in done["claims"]}
            for name, first in [
                ("eight", 33),
                ("false-up-to-fifty", 45),
                ("late", 121),
                ("beside-an-identity", 401),
            ]:
                k = claims[name]["counterexample"]["statement"]["k"]
                self.assertIn(k, range(first, first + 70), name)
            self.assertEqual(claims["far"]["verdict"], "inconclusive")
            self.assertEqual(claims["crashes-later"]["verdict"], "holds")
            self.assertEqual(claims["up-to-fifty"]["verdict"], "holds")
            self.assertEqual(claims["up-to-fifty"]["fails_at"], 121)
