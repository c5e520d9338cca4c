"""The three assignments of docs/assignments.md, each with a right solution and wrong ones."""

import json
import re
import sys
import textwrap

from tests.support import SOURCE, Desk, edited

PAGE = (SOURCE / "docs/assignments.md").read_text(encoding="utf-8")
DATA, ORACLE, STATE, OWN_STEPS = re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL)

WITH_DATA = """
import numpy as np
def soft(x, t):
    return x - np.clip(x, -t, t)
def ista(A, b, lam, x0, step, iterations):
    x, history = x0, [x0.copy()]
    for _ in range(iterations):
        x[:] = soft(x - step * A.T @ (A @ x - b), step * lam)
        history.append(x.copy())
    return x, history
def fista(A, b, lam, x0, step, iterations):
    x, y, values = x0, x0, []
    for i in range(iterations):
        z = soft(y - step * A.T @ (A @ y - b) / len(b), lam * step)
        x, y = z, z + i / (i + 3) * (z - x)
        values.append(np.mean((A @ x - b) ** 2) / 2 + lam * np.abs(x).sum())
    return x, values
"""

WITH_ORACLE = """
import numpy as np
class LogRegL2Oracle:
    def __init__(self, A, b, regcoef):
        self.A, self.b, self.regcoef = A, b, regcoef
    def grad(self, x):
        pull = self.b / (1 + np.exp(self.b * (self.A @ x)))
        return self.regcoef * x - self.A.T @ pull / len(self.b)
def gradient_descent(oracle, x, L, tolerance, max_iter):
    first = np.sum(oracle.grad(x) ** 2)
    for _ in range(max_iter):
        g = oracle.grad(x)
        if g @ g <= tolerance * first:
            return x, "success", None
        while oracle.func(x - g / L) > oracle.func(x) - g @ g / (2 * L):
            L *= 2
        x = x - g / L
    return x, "iterations_exceeded", None
"""

WITH_STATE = """
from collections import namedtuple
State = namedtuple("State", "x_k y_k t_k")
def initialize(f, g, x0):
    return State(x0, x0, 1)
def update(f, g, state):
    x = g.prox(1 / f.lips_grad, state.y_k - f.grad(state.y_k) / f.lips_grad)
    t = (1 + (1 + 4 * state.t_k ** 2) ** 0.5) / 2
    return State(x, x + (state.t_k - 1) / t * (x - state.x_k), t)
"""


class Styles(Desk):
    def check(self, toml, right, faults):
        """Each fault is the task that it costs, an edit, and what the feedback must say."""
        self.assertLessEqual(len(toml.splitlines()), 20)
        self.assertNotIn("adapter", toml)
        self.write("homework/reference.py", right)
        audit = self.optcheck("audit", self.declare(toml)).stdout
        self.assertIn("full marks on 20 seeds", audit)
        self.assertIn("The starter has no points", audit)

        answers = {str(i): edited(right, *fault[1:3]) for i, fault in enumerate(faults)}
        graded = self.grade_all("homework", answers)
        for i, (task, *_, mention) in enumerate(faults):
            with self.subTest(fault=faults[i]):
                others = dict(graded[str(i)])
                mark = others.pop(task)
                self.assertLess(mark["score"], mark["max_score"])
                self.assertIn(mention, mark["feedback"])
                self.assert_passed(*others.values())
                self.check_paste(answers[str(i)], mark["feedback"])
        return graded

    def check_paste(self, code, feedback):
        paste = textwrap.dedent(re.search(r"paste:\n((?:    .*\n)+)", feedback)[1])
        returned = re.search(r"Returned: (\[.*\])", feedback.split("\n\n")[0])
        show = "show = print\nprint = lambda x: show(x.tolist())\n"
        self.write("paste.py", code + show + paste)
        printed = self.shell(sys.executable, "paste.py", code=0 if returned else 1).stdout
        if returned:
            for ours, theirs in zip(json.loads(printed), json.loads(returned[1])):
                self.assertAlmostEqual(ours, theirs, delta=1e-6 * (1 + abs(theirs)))

    def test_data_and_a_history(self):
        graded = self.check(
            DATA,
            WITH_DATA,
            [
                ("ista", "append(x.copy())", "append(x)", "history"),
                ("ista", "step * lam)", "lam)", "the prox has the step 1"),
                ("ista", "return x, history", "return x, history, 0", "x, history = ista("),
                ("fista", "i / (i + 3)", "0", "without momentum"),
                ("fista", " / len(b)", "", "recurrence"),
                ("fista", " + lam * np.abs(x).sum()", "", "Law history"),
            ],
        )
        self.assertEqual(
            graded["0"]["ista"]["score_by_law"], {"history": 0, "pg.sublinear": 1, "recurrence": 2}
        )
        self.assertEqual(graded["0"]["ista"]["score"], 3)

    def test_a_history_of_one_array_is_named(self):
        aliased = edited(WITH_DATA, "x.copy())", "x)").replace("[x0.copy()]", "[x0]")
        mark = self.grade_all(self.declare(DATA), {"a": aliased})["a"]["ista"]
        self.assertIn("append a copy", mark["feedback"])

    def test_an_oracle_class(self):
        self.check(
            ORACLE,
            WITH_ORACLE,
            [
                ("LogRegL2Oracle", " / len(self.b)", "", "Required"),
                ("LogRegL2Oracle", "self.regcoef * x", "2 * self.regcoef * x", "Required"),
                ("gradient_descent", "L *= 2", "break", "Law "),
                ("gradient_descent", "L *= 2", "L *= 200", "pg.sublinear"),
                ("gradient_descent", "tolerance * first", "tolerance", "stopping"),
                ("gradient_descent", '"iterations_exceeded"', '"success"', "without success"),
            ],
        )

    def test_a_state(self):
        self.check(
            STATE,
            WITH_STATE,
            [
                ("update", "f.grad(state.y_k)", "f.grad(state.x_k)", "taken at y"),
                ("update", "(state.t_k - 1) / t", "0", "without momentum"),
                ("update", "State(x0, x0, 1)", "State(x0, x0, 0)", "recurrence"),
            ],
        )

    def test_the_starter_of_a_state_has_both_functions(self):
        self.optcheck("starter", self.declare(STATE), "--out", "handout")
        self.assertIn("def initialize(f, g, x0):", self.read("handout/solution.py"))
        self.assertIn("def update(f, g, state):", self.read("handout/solution.py"))

    def test_a_courses_own_steps(self):
        right = """
            import numpy as np
            def entropic_descent(f, subgrad, x0, G, k):
                x = best = x0
                for i in range(k):
                    x = x * np.exp(-subgrad(x) / (G * np.sqrt(i + 1)))
                    x /= x.sum()
                    best = min(best, x, key=f)
                return best
            """
        wrong = edited(right, "np.sqrt(i + 1)", "(i + 1)")
        graded = self.grade_all(self.declare(OWN_STEPS), {"right": right, "wrong": wrong})
        self.assertIn("mirror-steps.best", graded["right"]["entropic_descent"]["feedback"])
        self.assert_passed(graded["right"]["entropic_descent"])
        self.assert_lost(graded["wrong"]["entropic_descent"], "failed", "square root")
