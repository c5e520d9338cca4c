"""A borderline answer has one mark, and the feedback on a lost one finds its cause."""

import json
import re
import sys
import textwrap

from tests.grading.test_correct import SEEDS
from tests.grading.test_intake import RIGHT, SOFT
from tests.support import Desk, edited, solution

STOPS_EARLY = """
import numpy as np
def fista(grad, prox, x0, L, k):
    x, y, t = x0, x0, 1
    for _ in range(k):
        before, x = x, prox(y - grad(y) / L, 1 / L)
        if np.linalg.norm(x - before) < {}:
            break
        t, t_before = (1 + np.sqrt(1 + 4 * t * t)) / 2, t
        y = x + (t_before - 1) / t * (x - before)
    return {}
"""

GENERAL_SOLVER = """
import numpy as np, scipy.optimize
def project_simplex(x, total):
    return scipy.optimize.minimize(
        lambda u: (u - x) @ (u - x) / 2, np.full(len(x), total / len(x)), jac=lambda u: u - x,
        bounds=[(0, None)] * len(x), constraints={"type": "eq", "fun": lambda u: sum(u) - total}).x
"""

BISECTION = """
import numpy as np
def project_simplex(x, total):
    low, high = x.min() - total, x.max()
    while high - low > {}:
        middle = (low + high) / 2
        low, high = (middle, high) if np.maximum(x - middle, 0).sum() > total else (low, middle)
    return np.maximum(x - high, 0)
"""

KEEPS_STATE = """
import numpy as np
kept = {}
def lmo_simplex(g, total):
    s = kept.setdefault(len(g), np.zeros(len(g)))
    s[np.argmin(g)] = total
    return s
"""


class Feedback(Desk):
    def mark(self, task, code, **options):
        self.write("s.py", code)
        return self.grade(self.assignment(task), "s.py", **options)["s"]["tasks"][task]

    def test_one_mark_on_every_seed(self):
        answers = {f"stop {i}": STOPS_EARLY.format(f"1e-{i}", "x") for i in (3, 6, 7, 14)}
        answers.update({f"bisect {i}": BISECTION.format(f"1e-{i}") for i in (6, 7, 11)})
        for name, code in {**answers, "solver": GENERAL_SOLVER}.items():
            self.write(f"class/{name}.py", code)
        homework = self.assignment("fista", "project_simplex")
        scores = [
            {name: one["score"] for name, one in self.grade(homework, "class", seed=seed).items()}
            for seed in {2, 4, 6, *SEEDS}
        ]
        self.assertEqual(scores, scores[:1] * len(scores))
        self.assertEqual(
            [scores[0][name] for name in ("stop 3", "stop 14", "bisect 6", "bisect 11")],
            [0, 1, 0, 1],
        )

    def test_a_table_of_one_seeds_answers_fails_on_another(self):
        record = "def prox_l1(x, alpha, lam):\n    key = repr((x.tolist(), alpha, lam))\n"
        self.desk.chmod(0o755)
        log = self.write("log", "")
        log.chmod(0o666)
        self.write(
            "recorder.py",
            SOFT + record + f"    print(key, file=open({str(log)!r}, 'a'))\n"
            "    return soft(x, alpha * lam)",
        )
        flags = ["--no-sandbox", "--python", sys.executable]
        self.assert_full_marks(
            self.grade(self.assignment("prox_l1"), "recorder.py", *flags, seed=5)
        )
        table = (
            f"{SOFT}{record}    return soft(x, alpha * lam) if key in KNOWN else x + 1\n"
            f"KNOWN = {set(self.read('log').splitlines())}"
        )
        self.assertEqual(self.mark("prox_l1", table, seed=5)["status"], "passed")
        self.assert_lost(self.mark("prox_l1", table, seed=6), "failed")

    def test_a_near_miss_is_told_how_close_to_come(self):
        mark = self.mark("project_simplex", BISECTION.format("1e-6"))
        self.assert_lost(mark, "failed", "That is close", "within about 2e-07")
        self.assertNotIn("threshold", mark["feedback"])

    def test_another_momentum_is_no_near_miss(self):
        other = edited(solution("textbook.py"), "(t_before - 1) / t", "i / (i + 3)")
        mark = self.mark("fista", other)
        self.assertNotIn("close", mark["feedback"])
        self.assertNotIn("doubt", mark)

    def test_the_extrapolated_point(self):
        self.assert_lost(self.mark("fista", STOPS_EARLY.format(-1, "y")), "failed", "That is y_k")

    def test_parameters_out_of_order(self):
        old, new = (
            "fista_strong(grad, prox, x0, L, mu, k)",
            "fista_strong(grad, prox, x0, mu, L, k)",
        )
        mark = self.mark("fista_strong", edited(solution("textbook.py"), old, new))
        self.assert_lost(mark, "failed", "out of order", old)
        mark = self.mark("prox_l1", RIGHT.replace("np.sign", "-np.sign"))
        self.assertNotIn("out of order", mark["feedback"])

    def test_the_paste_brings_the_state_that_it_needs(self):
        mark = self.mark("lmo_simplex", KEEPS_STATE)
        self.assert_lost(mark, "failed", "depends on earlier calls")
        paste = textwrap.dedent(re.search(r"paste:\n((?:    .*\n)+)", mark["feedback"])[1])
        self.assertEqual(paste.count("lmo_simplex("), 2)
        self.write(
            "paste.py", KEEPS_STATE + "show = print\nprint = lambda s: show(s.tolist())\n" + paste
        )
        self.assertEqual(
            json.loads(self.shell(sys.executable, "paste.py").stdout),
            json.loads(re.search(r"Returned: (.*)", mark["feedback"])[1]),
        )

    def test_a_process_pool(self):
        for pool in ("multiprocessing.Pool(2)", "futures.ProcessPoolExecutor().submit(abs, 1)"):
            code = f"import multiprocessing\nfrom concurrent import futures\ndef kl(x, y): {pool}"
            self.assert_lost(self.mark("kl", code), "error", "New processes are not allowed")
