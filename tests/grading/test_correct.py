"""Correct work gets full marks, however it is written. OPTCHECK_SEEDS=20 tries more seeds."""

import os

from tests.support import Desk, solution

SEEDS = range(1, 1 + int(os.environ.get("OPTCHECK_SEEDS", 1)))
SHIPPED = ["prox", "proximal-gradient", "subgradient", "frank-wolfe", "mirror-descent"]


class Correct(Desk):
    def check_all(self, assignments, files):
        for file in files:
            self.write(f"class/{file}", solution(file))
        for assignment in assignments:
            for seed in SEEDS:
                with self.subTest(assignment=assignment, seed=seed):
                    graded = self.grade(assignment, "class", seed=seed)
                    self.assertEqual(len(graded), len(files))
                    self.assert_full_marks(graded)

    def test_three_solutions_to_each_assignment(self):
        self.check_all(SHIPPED, ["textbook.py", "in_place.py", "with_lists.py"])

    def test_three_solutions_to_the_lab(self):
        self.check_all(["lasso-lab"], ["lab_textbook.py", "lab_adaptive.py", "lab_terse.py"])

    def test_the_lab_with_its_oracles(self):
        for style in ("lab_textbook.py", "lab_adaptive.py", "lab_terse.py"):
            self.write(f"class/{style[:-3]}/optimization.py", solution(style))
            self.write(f"class/{style[:-3]}/oracles.py", solution("oracles.py"))
        self.assert_full_marks(self.grade("lasso-oracles", "class"))

    def test_starters_get_zero(self):
        for name in [*SHIPPED, "lasso-lab", "lasso-oracles"]:
            self.optcheck("starter", name, "--language", "python", "--out", name + " handout")
            handout = self.read(f"{name} handout/README.md")
            (graded,) = self.grade(name, name + " handout").values()
            self.assertEqual(graded["max_score"], 10)
            for task in graded["tasks"].values():
                self.assert_lost(task, "error", "NotImplementedError")
                self.assertIn(task["name"].split(".")[-1] + "(", handout)

    def test_a_new_assignment_works_as_written(self):
        self.optcheck("new", "assignment", "mine")
        self.assert_full_marks(self.grade("mine", "mine/reference.py"))
        self.optcheck("starter", "mine", "--out", "handout")
        self.assertEqual(
            {file.name for file in (self.desk / "handout").iterdir()},
            {"README.md", "solution.py", "assignment.toml"},
        )
        self.assertEqual(self.grade("handout", "handout/solution.py")["solution"]["score"], 0)
        self.write("handout/solution.py", "# my work")
        self.refused("starter", "mine", "--out", "handout", cause="not overwritten")
        self.assertEqual(self.read("handout/solution.py"), "# my work")
