"""A mark depends on the code and on what is asked, and on nothing else.

OPTCHECK_SEEDS=20 in the environment makes the long run. The seeds take five names in turn.
"""

import os
import re

from tests.support import SOURCE, Desk, edited, solution

SEEDS = range(1, 1 + int(os.environ.get("OPTCHECK_SEEDS", 2)))
NAMES = ["solve", "gradient_descent", "ista", "task3", "Method"]
IS_LONG = len(SEEDS) > 2

SEARCH = """
import numpy as np
def solve(o, x, L, tol, iterations):
    y, t = x, 1
    for _ in range(iterations):
        g = o.grad(y)
        while True:
            new = o.prox(y - g/L, 1/L)
            d = new - y
            if o.f(new) <= o.f(y) + g @ d + L/2*(d @ d) + 1e-12 or L > 1e12:
                break
            L *= 2
        moved = np.linalg.norm(new - x)/max(1, np.linalg.norm(x))
        x, y, t = new, new, t + 1
        if moved <= tol:
            return x, "success"
    return x, "iterations_exceeded"
"""
SEARCH_TASK = """
method = "{}"
backtracking = true
stop = "relative-step-length"
objects.o = {{ f = "f", phi = "phi", grad = "grad", prox = "prox" }}
call = "x, message = solve(o, x0, L0, tolerance, k)"
"""
RIGHT_SEARCHES = [
    ("L *= 2", "L *= 2"),
    ("L *= 2", "L *= 1.5"),
    ("        moved =", "        L /= 2\n        moved ="),
]
WRONG_SEARCHES = [
    ("o.f(new) <= o.f(y)", "o.phi(new) <= o.phi(y)"),
    ("or L > 1e12", "or True"),
    (" + L/2*(d @ d)", ""),
    (" + g @ d", ""),
    ("/max(1, np.linalg.norm(x))", ""),
    ("moved <= tol", "moved**2 <= tol"),
    ("g = o.grad(y)", "g = o.grad(y); g = g/np.linalg.norm(g)*np.linalg.norm(g)"),
]

ARMIJO = """
def solve(o, x, L0, tolerance, iterations):
    g = o.grad(x)
    first = g @ g
    for _ in range(iterations):
        if g @ g <= tolerance*first:
            return x, "success"
        t, here = 1/L0, o.func(x)
        while o.func(x - t*g) > here - 1e-4*t*(g @ g):
            t /= 2
        x = x - t*g
        g = o.grad(x)
    return x, "success" if g @ g <= tolerance*first else "iterations_exceeded"
"""
ARMIJO_TASK = """
method = "prox-gradient"
backtracking = true
stop = "norm(grad(f, x[k]))^2 <= tolerance*norm(grad(f, x0))^2"
objects.o = { func = "f", grad = "grad" }
call = "x, message = solve(o, x0, L0, tolerance, k)"
"""


class Luck(Desk):
    def assert_marks(self, keys, right, wrong):
        """On each seed. Returns the tasks of the last."""
        answers = {
            **{f"right {i}": code for i, code in enumerate(right)},
            **{f"wrong {i}": code for i, code in enumerate(wrong)},
        }
        for seed in SEEDS:
            name = NAMES[seed % len(NAMES)]
            homework = self.declare(
                f'[[task]]\nname = "{name}"' + keys.replace("solve(", name + "(")
            )
            named = {who: code.replace("def solve", "def " + name) for who, code in answers.items()}
            graded = {
                who: tasks[name]
                for who, tasks in self.grade_all(homework, named, seed=seed).items()
            }
            for who, task in graded.items():
                self.assertEqual(
                    task["score"], who.startswith("right"), f"{who}, {name}: {task['feedback']}"
                )
        return graded

    def test_line_searches_and_stopping_rules(self):
        accelerated = edited(SEARCH, "new, new, t", "new, new + (t - 1)/(t + 2)*(new - x), t")
        for method, code, right in (("prox-gradient", SEARCH, 3), ("fista-simple", accelerated, 2)):
            with self.subTest(method):
                graded = self.assert_marks(
                    SEARCH_TASK.format(method),
                    [edited(code, *change) for change in RIGHT_SEARCHES[:right]],
                    [edited(code, *change) for change in WRONG_SEARCHES],
                )
                self.assertIn("whole objective", graded["wrong 0"]["feedback"])
                for task in graded.values():
                    self.assertNotIn("squeeze", task["feedback"])

    def test_armijo_is_held_to_its_own_test(self):
        def with_c1(c1):
            return edited(ARMIJO, "1e-4", c1)

        wrong = [
            edited(ARMIJO, "while", "while False and"),
            edited(ARMIJO, "1/L0", "1e-3/L0"),
            with_c1("-0.1"),
            edited(ARMIJO, "> here - 1e-4*t*(g @ g)", ">= here and t > 1e-30"),
            edited(ARMIJO, "1e-4*t*(g @ g)", "1e-4*(g @ g) and t > 1e-30"),
            ARMIJO.replace("g @ g <= tolerance*first", "g @ g/first <= tolerance"),
        ]
        self.assert_marks(
            ARMIJO_TASK,
            [
                ARMIJO,
                with_c1("0.5"),
                with_c1("0.9"),
                edited(with_c1("0.9"), "/= 2", "/= 10"),
                edited(ARMIJO, "> here", ">= here"),
            ],
            wrong,
        )
        self.assert_marks(ARMIJO_TASK + "c1 = 0.5", [with_c1("0.5")], [ARMIJO, with_c1("0.25")])
        self.assert_marks(ARMIJO_TASK + "c1 = 0.8", [with_c1("0.8")], [with_c1("0.5")])
        homework = self.declare('[[task]]\nname = "solve"\nc1 = 0.1' + SEARCH_TASK.format("fista"))
        self.refused("starter", homework, "--out", "out", cause="line 3: 'c1' is for prox-gradient")

    def test_a_threshold_of_zero(self):
        head = "import numpy as np\ndef solve(x, alpha, lam):\n    return "
        self.assert_marks(
            '\nkind = "prox_l1"',
            [head + "np.sign(x)*np.maximum(abs(x) - alpha*lam, 0)"],
            [
                head + "x*np.clip(1 - alpha*lam/abs(x), 0, None)",
                head + "np.sign(x)*np.maximum(abs(x) - alpha*(lam or 1), 0)",
            ],
        )
        groups = """
            import numpy as np
            def solve(x, alpha, lam, groups):
                for group in groups:
                    length = np.linalg.norm(x[group])
                    x[group] *= {}
                return x"""
        self.assert_marks(
            '\nkind = "prox_group_l2"',
            [groups.format("0 if length <= alpha*lam else 1 - alpha*lam/length")],
            [groups.format("np.clip(1 - alpha*lam/length, 0, None)")],
        )

    def test_spare_calls_cost_only_where_the_law_is_named(self):
        code = """
            def solve(grad, x, step, k):
                for _ in range(k):
                    x = x - step*(grad(x) + grad(x) - grad(x))
                return x
            print(never_defined)"""
        keys = '\nmethod = "prox-gradient"\ncall = "x = solve(grad, x0, step, k)"\n'
        self.assertIn("costs nothing", self.assert_marks(keys, [code], [])["right 0"]["feedback"])
        lost = self.assert_marks(keys + 'laws = ["recurrence", "oracle-calls"]', [], [code])[
            "wrong 0"
        ]
        self.assertNotIn("never_defined", lost["feedback"])

    def audits(self, assignment, *files):
        """What `audit`, which takes 20 seeds, prints under each name of the tasks."""
        toml = (SOURCE / "grading/assignments" / assignment / "assignment.toml").read_text()
        for name in NAMES if IS_LONG else NAMES[:1]:
            count = iter(range(100))
            labelled = re.sub(
                r"\[\[task]]\n",
                lambda _: f'[[task]]\nlabel = "{name}{next(count)}"\n',
                re.sub(r"(?m)^label = .*\n", "", toml),
            )
            yield self.optcheck("audit", self.declare(labelled), *files).stdout

    def test_every_shipped_task(self):
        self.write("right.py", solution("textbook.py"))
        others = ["prox", "subgradient", "frank-wolfe", "mirror-descent"] if IS_LONG else []
        for assignment in ["proximal-gradient", *others]:
            for printed in self.audits(assignment, "right.py"):
                self.assertNotIn("Warning", printed)
                self.assertNotIn("Unnoticed", printed)

    def test_the_lab_with_its_oracles(self):
        """Its methods, which are those of lasso-lab, are held only to guarantees."""
        self.write("optimization.py", solution("lab_textbook.py"))
        self.write("oracles.py", solution("oracles.py"))
        for printed in self.audits("lasso-oracles", "optimization.py", "oracles.py"):
            self.assertNotIn("Warning", printed)
            self.assertNotIn("Unnoticed", printed[: printed.index("subgradient.general-steps")])


class Audit(Desk):
    def test_it_knows_the_faults_of_searches_and_rules(self):
        self.write("right.py", SEARCH)
        homework = self.declare(
            '[[task]]\nname = "solve"\nlaws = ["oracle-calls"]'
            + SEARCH_TASK.format("prox-gradient")
        )
        printed = self.optcheck("audit", homework, "right.py").stdout
        for fault in ("tests f + r", "stops by the rule step-length", "compares the square"):
            self.assertRegex(printed, "Unnoticed: .*" + re.escape(fault))

    def test_it_warns_of_a_mark_that_varies(self):
        self.write(
            "rare.py",
            "def l1_norm(x, lam): return lam*abs(x).sum() + (len(x) == 6 and x[0] > 0)",
        )
        printed = self.optcheck(
            "audit", self.assignment("l1_norm", top="cases = 10"), "rare.py"
        ).stdout
        self.assertIn("the mark of l1_norm varies", printed)
