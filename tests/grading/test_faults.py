"""Each known fault costs its own task, with feedback that leads to it and a call that shows it."""

import json
import os
import re
import sys
import textwrap

from tests.support import SOURCE, Desk, edited, solution

SEEDS = range(1, 1 + int(os.environ.get("OPTCHECK_SEEDS", 1)))

# The task, the text of the solution, what replaces it, and what the feedback must mention.
FAULTS = [
    ("prox_l1", "np.abs(x) - alpha * lam", "np.abs(x) - lam", "alpha*lam, not lam"),
    ("prox_l1", "np.abs(x) - alpha * lam", "np.abs(x) - alpha * lam * 1.001", "Required"),
    ("prox_squared_l2", "(1 + alpha * lam)", "(1 + 2 * alpha * lam)", "prox.characterisation"),
    ("prox_group_l2", "if length > 0:", "if True:", "0/0"),
    (
        "prox_group_l2",
        "for group in groups:",
        "for group in np.split(np.arange(len(x)), np.cumsum(list(map(len, groups)))):",
        "Required",
    ),
    ("prox_nuclear", ", full_matrices=False", "", "ValueError"),
    ("prox_nuclear", "0)) @ Vt", "0)) @ (Vt.T if len(X) == len(X.T) else Vt)", "Required"),
    ("project_box", "np.clip(x, lo, hi)", "np.clip(x, lo[0], hi[0])", "Required"),
    ("project_l2_ball", "x if length <= radius", "x if length == 0", "already inside"),
    ("project_l2_ball", "(radius / length)", "(1 / length)", "Required"),
    ("project_l1_ball", "sum() <= radius", "sum() == 0", "already inside"),
    ("project_simplex", "x - threshold(x, total)", "x - max(threshold(x, total), 0)", "threshold"),
    (
        "project_simplex",
        "x - threshold(x, total)",
        "x - (threshold(x, total) if len(x) == 1 or threshold(x, total) >= x.min()"
        " else (x.sum() - x.min() - total) / (len(x) - 1))",
        "no entry is clipped",
    ),
    ("project_simplex", "x - threshold(x, total)", "x - threshold(x, 1)", "Required"),
    ("ista", "x - grad(x) / L, 1 / L", "x - grad(x) / L, 1", "recurrence"),
    ("ista", "range(k):\n        x = prox(x", "range(k + 1):\n        x = prox(x", "next iterate"),
    ("ista", "x = prox(x - grad(x) / L", "x = prox(x - [grad(x) for _ in 'abc'][0] / L", "calls"),
    ("fista", "(t_before - 1) / t", "i / (i + 3)", "momentum coefficient"),
    ("fista", "(t_before - 1) / t", "(t - 1) / t_before", "momentum coefficient"),
    ("fista", "(t_before - 1) / t", "(t_before - 1) / t * (i < 8)", "recurrence"),
    ("fista", "previous, x = x,", "previous, x[:] = x,", "alias"),
    ("fista_strong", "before, x = x, prox(y - grad(y)", "before, x = x, prox(y - grad(x)", "at y"),
    ("subgrad_l1", "return np.sign(x)\n", "return np.where(x == 0, 1.01, np.sign(x))\n", "-1 to 1"),
    (
        "subgrad_max_affine",
        "A[np.argmax(A @ x + b)]",
        "A[A @ x + b == max(A @ x + b)].sum(axis=0)",
        "convex combination",
    ),
    ("subgradient_method", "min(best, x, key=f)", "x", "Required"),
    ("subgradient_method", "step(i) *", "step(i + 1) *", "recurrence"),
    ("subgradient_method", "range(k - 1)", "range(k - 2)", "recurrence"),
    ("lmo_simplex", "np.argmin(g)", "np.argmin(np.abs(g))", "fw.oracle"),
    ("lmo_l1_ball", "-radius * np.sign", "radius * np.sign", "maximises"),
    ("lmo_l2_ball", "(np.linalg.norm(g) or 1)", "np.linalg.norm(g)", "0/0"),
    ("frank_wolfe", "2 / (i + 2)", "2 / (i + 3)", "first step"),
    ("frank_wolfe", "2 / (i + 2)", "1 / (i + 1)", "recurrence"),
    ("kl", " if p > 0", "", "log 0"),
    ("entropic_step", "(g - g.min())", "g", "overflow"),
    ("entropic_step", "(g - g.min())", "(g - g.max())", "overflow"),
    ("mirror_descent", "x[1:]", "x[:-1]", "includes x_0"),
    ("mirror_descent", "np.mean(x[1:], axis=0)", "x[-1]", "last iterate"),
]

LAB_FAULTS = [
    ("subgradient_method", "np.sqrt(i + 1)", "(i + 1)", "shrinks its steps as 1/k"),
    (
        "proximal_gradient_method",
        "x, L = backtrack(oracle, x, L)",
        "x = oracle.prox(backtrack(oracle, x, L)[0], 1)",
        "Required",
    ),
    ("subgradient_method", "x = x - alpha_0", "x = x + alpha_0", "subgradient.general-steps"),
    ("subgradient_method", 'best, "iterations_exceeded"', 'best, "success"', "honest-success"),
    (
        "proximal_gradient_method",
        "x, L = backtrack(oracle, x, L)",
        "x = oracle.prox(x - oracle.grad(x) / L, 1 / L)",
        "pg.monotone",
    ),
    (
        "proximal_gradient_method",
        "x, L = backtrack(oracle, x, L)",
        "x, _ = backtrack(oracle, x, 100 * L)",
        "pg.sublinear",
    ),
    ("proximal_gradient_method", "< tolerance", "< 100 * tolerance", "honest-success"),
    ("proximal_gradient_method", "< tolerance", "< -1", "honest-success"),
    ("proximal_gradient_method", "for _ in range(max_iter)", "while True", "oracle-calls"),
    (
        "proximal_fast_gradient_method",
        "previous = x\n",
        "previous = x\n        y, L = x, L / 2\n",
        "gap(x[k]) <= 2*L*R^2/k^2",
    ),
    ("proximal_fast_gradient_method", "(k - 1) / (k + 2)", "0", "gap(x[k]) <= 2*L*R^2/k^2"),
]


class Faults(Desk):
    def check_faults(self, correct, faults, assignment_for):
        for task in dict.fromkeys(fault[0] for fault in faults):
            own = {f"{task}-{i}": fault for i, fault in enumerate(faults) if fault[0] == task}
            files = [self.write(name + ".py", edited(correct, *own[name][1:3])) for name in own]
            for seed in SEEDS:
                for name, graded in self.grade(assignment_for(task), *files, seed=seed).items():
                    with self.subTest(fault=own[name], seed=seed):
                        mark = graded["tasks"].pop(task)
                        self.assertEqual(mark["score"], 0)
                        self.assertIn(own[name][3], mark["feedback"])
                        self.assertEqual(
                            {t["status"] for t in graded["tasks"].values()} - {"passed"}, set()
                        )
                        if seed == 1:
                            self.check_paste(name, mark["feedback"])

    def check_paste(self, module, feedback):
        """The pasted call gives what the feedback says it gave."""
        paste = textwrap.dedent(re.search(r"paste:\n((?:    .*\n)+)", feedback)[1])
        returned = re.search(r"Returned: (.*?)(, with.*)?\n", feedback)
        show = "print = lambda r: sys.stdout.write(json.dumps(np.ravel(%s).tolist()))" % (
            "r[0]" if "adapter" in paste else "r"
        )
        self.write("paste.py", f"import json, sys\n{self.read(module + '.py')}\n{show}\n{paste}")
        printed = self.shell(sys.executable, "paste.py", code=0 if returned else 1).stdout
        if returned:
            expected = re.findall(r"[^][, ]+", returned[1])
            self.assertEqual(len(json.loads(printed)), len(expected))
            for ours, theirs in zip(json.loads(printed), map(float, expected)):
                self.assertFalse(abs(ours - theirs) > 1e-6 * (1 + abs(theirs)), feedback)

    def test_faults(self):
        self.check_faults(solution("textbook.py"), FAULTS, self.assignment)

    def test_faults_in_the_lab(self):
        self.write("adapter.py", (SOURCE / "grading/assignments/lasso-lab/adapter.py").read_bytes())
        self.check_faults(solution("lab_textbook.py"), LAB_FAULTS, lambda task: "lasso-lab")

    def test_the_counterexample_is_small(self):
        self.write("s.py", edited(solution("textbook.py"), "(t_before - 1) / t", "i / (i + 3)"))
        feedback = self.grade(self.assignment("fista"), "s.py")["s"]["tasks"]["fista"]["feedback"]
        self.assertRegex(feedback, r"fista\(grad, prox, np.array\(\[[-\d.]{3,5}\]\), [\d.]+, 3\)")

    def test_an_overflow_in_a_helper_costs_only_the_task_that_overflows(self):
        self.write("s.py", edited(solution("textbook.py"), "(g - g.min())", "g"))
        tasks = self.grade("mirror-descent", "s.py")["s"]["tasks"]
        self.assertEqual(
            [task["status"] for task in tasks.values()], ["passed", "failed", "passed"]
        )

    def test_the_lecturer_chooses_the_laws(self):
        self.write("s.py", edited(solution("textbook.py"), "(t_before - 1) / t", "i / (i + 3)"))
        self.write("rate/assignment.toml", '[[task]]\nname = "fista"\nlaws = ["fista.rate"]')
        self.assert_full_marks(self.grade("rate", "s.py"))
        self.write("s.py", edited(solution("textbook.py"), "(t_before - 1) / t", "2"))
        self.assert_lost(self.grade("rate", "s.py")["s"]["tasks"]["fista"], "failed", "fista.rate")

    def test_a_point_outside_the_set_meets_no_rate(self):
        self.write(
            "rate/assignment.toml", '[[task]]\nname = "frank_wolfe"\nlaws = ["fw.rate-sharp"]'
        )
        self.write(
            "free.py",
            """
            def frank_wolfe(grad, lmo, x0, k):
                x = x0
                for i in range(k):
                    x = x + 2 / (i + 2) * (lmo(grad(x)) - x)
                return x - 1e-3 * grad(x)
            """,
        )
        (submission,) = self.grade("rate", "free.py").values()
        self.assert_lost(submission["tasks"]["frank_wolfe"], "failed", "a point of the set")
