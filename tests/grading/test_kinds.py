"""The losses and the sets that courses ask about."""

import re

from tests.support import Desk, edited, solution

RIGHT = solution("losses.py")
KINDS = re.findall(r"^def (\w+)", RIGHT, re.MULTILINE)

FAULTS = [
    ("grad_least_squares", "(A @ x - b) @ A", "2 * (A @ x - b) @ A", "a factor of 2"),
    ("logistic_loss", ".mean()", ".sum()", "a sum, or a mean"),
    ("grad_logistic", "expit(-b", "expit(b", "Required"),
    ("softmax_loss", "scores, axis=1", "scores", "Required"),
    ("grad_softmax", "W, axis=1", "W, axis=0", "Required"),
    ("lasso_objective", "np.abs(x).sum()", "np.linalg.norm(x)", "Required"),
    ("project_capped_simplex", "max(shifts.max(), 0)", "shifts.max()", "already inside"),
    ("lmo_capped_simplex", " * (g.min() <= 0)", "", "fw.oracle"),
    ("project_nuclear_ball", "project_capped_simplex(sigma,", "np.minimum(sigma,", "Required"),
    ("lmo_nuclear_ball", "-radius *", "radius *", "maximises"),
    ("lmo_nuclear_ball", "-radius *", "-1.01 * radius *", "fw.oracle"),
]


class Kinds(Desk):
    def test_right_answers_pass_and_each_fault_costs_its_task(self):
        answers = {str(i): edited(RIGHT, *fault[1:3]) for i, fault in enumerate(FAULTS)}
        graded = self.grade_all(self.assignment(*KINDS), {"right": RIGHT, **answers})
        self.assert_passed(*graded["right"].values())
        for i, (task, *_, mention) in enumerate(FAULTS):
            with self.subTest(fault=FAULTS[i]):
                self.assert_lost(graded[str(i)][task], "failed", mention)

    def test_overflow_counts_only_if_it_is_asked_for(self):
        naive = edited(RIGHT, "np.logaddexp(0, -b * (A @ x))", "np.log(1 + np.exp(-b * (A @ x)))")
        answers = {"naive": naive, "right": RIGHT}
        task = '[[task]]\nname = "logistic_loss"\n'
        self.assert_passed(self.grade_all(self.declare(task), answers)["naive"]["logistic_loss"])
        graded = self.grade_all(self.declare(task + 'laws = ["no-overflow"]'), answers)
        self.assertEqual([graded[name]["logistic_loss"]["score"] for name in answers], [0, 1])

    def test_a_number_that_is_not_passed_is_one(self):
        code = solution("textbook.py") + RIGHT
        calls = [
            ("project_capped_simplex", "x, 1"),
            ("project_simplex", "x, 1"),
            ("lmo_nuclear_ball", "G, 1"),
            ("prox_l1", "x, alpha, 1"),
            ("prox_squared_l2", "x, 1, lam"),
            ("prox_squared_l2", "x, alpha, 1"),
        ]
        tasks = [f'[[task]]\nname = "{name}"\ncall = "{name}({words})"\n' for name, words in calls]
        self.assert_passed(*self.grade_all(self.declare("".join(tasks)), {"a": code})["a"].values())
