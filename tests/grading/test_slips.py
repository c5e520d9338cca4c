"""Slips of lecturers and students, and what other programs hand to the grader."""

import csv
import json
import os
import unicodedata
import zipfile

from tests.support import Desk, edited, solution

SOFT = "import numpy as np\ndef soft(v, t): return np.sign(v)*np.maximum(abs(v) - t, 0)\n"
SOFT_TASK = '[[task]]\nname = "soft"\nkind = "prox_l1"\ncall = "{}"'
DESCENT = """
import numpy as np
def gd(grad, x, step, tolerance, k):
    for _ in range(k):
        x, old = x - step*grad(x), x
        if np.linalg.norm(x - old) <= tolerance:
            break
    return x
"""
DESCENT_TASK = """[[task]]
name = "gd"
method = "prox-gradient"
stop = "{}"
call = "x = gd(grad, x0, step, tolerance, k)"
"""
LONG_STEP = "counterexample homework.long-step\n  f(x) = x^2/2\n  L = 1\n  alpha = 3\n  x0 = 1\n"
NORM = "def l1_norm(x, lam): return lam*abs(x).sum()\n"


class Lecturers(Desk):
    def passes(self, toml, code):
        self.write("a.py", code)
        self.assert_full_marks(self.grade(self.declare(toml), "a.py"))

    def test_a_call_may_use_python_and_its_modules(self):
        for threshold in (
            "math.fabs(alpha*lam)",
            "type(lam)(alpha*lam)",
            "scipy.linalg.norm([alpha*lam])",
            "SimpleNamespace(t=alpha*lam).t",
            "deepcopy(alpha*lam)",
        ):
            self.passes(SOFT_TASK.format(f"soft(x, {threshold})"), SOFT)
        for call in (
            "soft(x, math.fabz(alpha*lam))",
            "np.asaray(soft(x, alpha*lam))",
            "soft(x, sqrt(alpha*lam))",
            "soft(x, flaot(alpha*lam))",
            "soft(x, linalg.norm([alpha*lam]))",
            "sfot(x, alpha*lam)",
            "soft(x, alpha*lam).flaten()",
        ):
            self.refused("grade", self.declare(SOFT_TASK.format(call)), "a.py", cause="line 4")

    def test_a_call_that_misses_the_name_of_the_task_marks_nobody(self):
        homework = self.declare(SOFT_TASK.format("soft_threshold(x, alpha*lam)"))
        for student in ("a", "b"):
            self.write(f"class/{student}.py", SOFT)
        whole = ("class", "--as", "class")
        self.refused("grade", homework, *whole, cause="line 4: 'call' uses soft_threshold")
        self.write("class/c.py", SOFT.replace("soft", "soft_threshold"))
        graded = self.grade(homework, *whole)
        self.assertEqual([graded[student]["score"] for student in "abc"], [0, 0, 1])
        self.assertIn("You define soft, but", graded["a"]["tasks"]["soft"]["feedback"])

    def test_an_object_may_name_another(self):
        toml = """[[task]]
            name = "ista"
            method = "prox-gradient"
            objects.part = { grad = "grad" }
            objects.oracle = { smooth = "part", prox = "prox" }
            call = "x = ista(oracle, x0, step, k)"
            """
        self.passes(
            toml,
            """
            def ista(oracle, x, step, k):
                for _ in range(k):
                    x = oracle.prox(x - step*oracle.smooth.grad(x), step)
                return x""",
        )
        self.refused(
            "grade",
            self.declare(edited(toml, '"grad"', '"oracle"')),
            "a.py",
            cause="made of itself",
        )
        jumbled = edited(toml, '"prox" }', '"lambda v, t: porx(v, t)" }')
        self.refused("grade", self.declare(jumbled), "a.py", cause="'porx', which nothing defines")

    def test_a_stopping_rule_may_look_ahead(self):
        self.passes(DESCENT_TASK.format("norm(x[k+1] - x[k]) <= tolerance"), DESCENT)
        homework = self.declare(DESCENT_TASK.format("norm(x[2*k] - x[k]) <= tolerance"))
        self.refused("grade", homework, "a.py", cause="line 4: 'stop' may only")

    def test_a_draft_finds_the_stopping_rule_and_the_simplex(self):
        self.write(
            "solution.py",
            """
            import numpy as np
            def projection(y):
                u = np.sort(y)[::-1]
                c = (np.cumsum(u) - 1)/np.arange(1, len(y) + 1)
                return np.maximum(y - c[u > c][-1], 0)
            def FW(A, b, x_0, iterations):
                xs = [x_0]
                for k in range(iterations):
                    vertex = np.eye(len(x_0))[np.argmin(A @ xs[-1] - b)]
                    xs.append(xs[-1] + 2/(k + 2)*(vertex - xs[-1]))
                return xs, [0.0]*len(xs)
            def search(oracle, x_0, L_0=1.0, tolerance=1e-5, max_iter=1000):
                x, L = x_0, L_0
                for _ in range(max_iter):
                    g = oracle.grad(x)
                    while True:
                        d = oracle.prox(x - g/L, 1/L) - x
                        if oracle._f.func(x + d) <= oracle._f.func(x) + g @ d + L/2*(d @ d) + 1e-12:
                            break
                        L *= 2
                    moved, x = np.linalg.norm(d)/max(1, np.linalg.norm(x)), x + d
                    if moved <= tolerance:
                        return x, "success", None
                return x, "iterations_exceeded", None""",
        )
        self.optcheck("new", "assignment", "draft", "--from", "solution.py")
        for line in (
            '"project_simplex"',
            '"frank-wolfe"',
            '"relative-step-length"',
            "x, success, _ =",
        ):
            self.assertIn(line, self.read("draft/assignment.toml"))

    def test_an_impossible_stored_mark_is_made_again(self):
        self.write("class/a.thm", LONG_STEP)
        arguments = ["theory", "class", "--as", "class", "--out", "out"]
        score = self.grade(*arguments)["a"]["score"]
        stored = json.loads(self.read("out/marks/a.json"))
        stored["tasks"][0]["score"] = 99
        self.write("out/marks/a.json", json.dumps(stored))
        self.assertEqual(self.grade(*arguments)["a"]["score"], score)

    def test_no_output_replaces_a_submission_or_the_roster(self):
        for name in ("a.py", "b.py", "class/a/a.py", "class/a/data.json", "class/b/b.py"):
            self.write(name, NORM)
        homework = self.assignment("l1_norm")
        self.refused("grade", homework, "--html", "a.py", "b.py", cause="would replace 'a.py'")
        self.refused("grade", homework, "class", "--json", "class/a/data.json", cause="an input")
        self.refused("grade", homework, "class/a", "--json", "class/a/data.json", cause="an input")
        self.refused("grade", homework, "class", "--out", "class", cause="the folder of the class")
        zips = [self.zip(name, {"a.py": NORM}) for name in ("a.zip", "b.zip")]
        self.refused("grade", homework, "--html", *zips, cause="no text")
        self.write("out/moodle.csv", "Full name,Email address\nA,a@x.test\n")
        self.refused(
            "grade",
            homework,
            "class",
            "--out",
            "out",
            "--roster",
            "out/moodle.csv",
            cause="an input",
        )

    def test_a_package_that_cannot_be_imported_marks_nobody(self):
        self.write("site/frames/__init__.py", "raise ValueError('numpy.dtype size changed')")
        self.write("a.py", "import frames\ndef l1_norm(x, lam): return frames.norm(x, lam)")
        homework = self.assignment("l1_norm", top='packages = ["frames"]')
        self.refused(
            "grade",
            homework,
            "a.py",
            cause="size changed",
            env={"PYTHONPATH": str(self.desk / "site")},
        )

    def test_too_little_memory_is_not_the_students_loop(self):
        self.write(
            "a.py",
            "import numpy as np\n"
            "def l1_norm(x, lam): return lam*np.linalg.solve(np.eye(len(x)), abs(x)).sum()",
        )
        homework = self.assignment("l1_norm", top="[limits]\nmemory_mb = 200")
        self.refused("grade", homework, "a.py", cause="memory_mb = 200")


class Students(Desk):
    def test_homework_that_is_nearly_in_form_is_told_its_line(self):
        head = "a.thm:2:1: this line should be: counterexample homework.long-step"
        for old, new, advice in (
            ("counterexample", "Counterexample", head),
            ("counterexample", "claim", head),
            ("-step", "-step:", head),
            ("homework.", "", head),
            ("long-step", "long_stpe", head),
            ("x0", "x_0", "a.thm:6:3: the claim calls this x0"),
        ):
            self.write("a.thm", "# My answer\n" + edited(LONG_STEP, old, new))
            self.assertIn(
                advice, self.grade("theory", "a.thm")["a"]["tasks"]["long-step"]["feedback"], new
            )

    def test_words_after_a_counterexample_cost_nothing(self):
        self.write("a.thm", LONG_STEP + "QED\n```\nProblem 2\n")
        self.assert_passed(self.grade("theory", "a.thm")["a"]["tasks"]["long-step"])

    def test_notebooks_run_as_in_jupyter(self):
        cells = [
            "from pylab import *",
            "import asyncio\nasync def one():\n    await asyncio.sleep(0.01)\n    return 1",
            "ONE = await one()",
            "%%capture out\nZERO = max(-1, 0)",
            "from numpy import *\nout.show()\nTOP = Inf if out is not None and NaN != NaN else 0",
            "def l1_norm(x, lam): return ONE*minimum(lam*abs(x).sum() + ZERO, TOP)",
        ]
        self.write(
            "a.ipynb",
            json.dumps({"cells": [{"cell_type": "code", "source": cell} for cell in cells]}),
        )
        self.assert_full_marks(self.grade(self.assignment("l1_norm"), "a.ipynb"))


class Rosters(Desk):
    def rows(self, name):
        return list(
            csv.reader((self.desk / "out" / name).read_text(encoding="utf-8-sig").splitlines())
        )

    def graded(self, roster):
        self.write("roster.csv", roster)
        return self.optcheck(
            "grade", "theory", "class", "--roster", "roster.csv", "--out", "out"
        ).stdout

    def test_names_match_in_any_encoding_and_form(self):
        for name, encoding in (
            ("José Müller", "cp1252"),
            ("José Müller", "utf-8"),
            ("Андрей Королёв", "cp1251"),
        ):
            number = 11 + len(
                os.listdir(self.desk / "class") if (self.desk / "class").exists() else []
            )
            self.write(
                f"class/{unicodedata.normalize('NFD', name)}_{number}_assignsubmission_file/s.thm",
                LONG_STEP,
            )
            roster = "Identifier,Full name,Grade,Feedback comments\n"
            roster += f"Participant {number},{name},,- check the step\n"
            self.graded(roster.encode(encoding))
            self.assertEqual(
                self.rows("moodle-worksheet.csv")[1][1:4], [name, "1", "- check the step"]
            )

    def test_canvas_with_its_names_split(self):
        self.write("class/doejane_101_9001_s.thm", LONG_STEP)
        printed = self.graded(
            "LastName,FirstName,ID,theory (7)\n    Points Possible,,,100\nDoe,Jane,101,\n"
        )
        self.assertIn("1 of the roster's 1 rows", printed)
        self.assertIn("out of 100", printed)

    def test_all_output_is_utf_8(self):
        self.write("class/good.thm", LONG_STEP)
        self.write(os.fsdecode(b"class/bad\xff\xfe.thm"), LONG_STEP)
        self.graded("Full name,Email address\ngood,a@x.test\n")
        for path in (self.desk / "out").rglob("*.*"):
            self.assertNotIn("\udcff", path.name + path.read_text(encoding="utf-8"))


class Gradescope(Desk):
    def test_a_run_that_is_cut_off_leaves_its_marks(self):
        homework = self.assignment(
            "prox_l1", "l1_norm", top="[limits]\nseconds_per_call = 100\nseconds = 100"
        )
        self.optcheck("bundle", homework, "--out", "bundle.zip", "--minutes", "2")
        zipfile.ZipFile(self.desk / "bundle.zip").extractall(self.desk / "source")
        self.assertEqual(self.read("source/seconds.txt"), "80\n")
        self.write("source/seconds.txt", "15\n")
        for name in ("optcheck", "lib/loader"):
            (self.desk / "source" / name).chmod(0o755)
        self.desk.chmod(0o755)
        self.write(
            "submission/a.py",
            solution("textbook.py") + "\nimport time\ndef l1_norm(x, lam): time.sleep(99)",
        )
        self.shell("bash", "source/run_autograder")
        tests = json.loads(self.read("results/results.json"))["tests"]
        self.assertEqual([test["score"] for test in tests], [1, 0])
        self.assertIn("ran out before this task", tests[1]["output"])
