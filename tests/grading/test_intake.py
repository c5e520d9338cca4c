"""Work as students really hand it in."""

import io
import json
import zipfile

from tests.support import Desk, solution

RIGHT = """import numpy as np
def prox_l1(x, alpha, lam):  # Мягкий порог
    return np.sign(x) * np.maximum(np.abs(x) - alpha * lam, 0)
"""
WRONG = "def prox_l1(x, alpha, lam):\n    return x\n"
STUB = "def prox_l1(x, alpha, lam):\n    raise NotImplementedError"
SOFT = "import numpy as np\nZERO = float(0)\ndef soft(x, t): return x - np.clip(x, -t, t)\n"
USES = "def prox_l1(x, alpha, lam):\n    return {}(x, alpha * lam)\n"

EXPERIMENTS = """
import matplotlib.pyplot as plt, numpy as np, not_installed
import scipy.linalg
from scipy.optimize import long_gone, brentq
from tqdm.notebook import tqdm
from numba import njit
data = np.loadtxt("absent.csv")
SCALE = {}
for name in ["l1"]:
    SCALE[name] = np.float(1)
def prox_l1(x, alpha, lam): return None
@njit(cache=True)
def prox_l1(x: not_installed.Array, alpha, lam):
    figure, axes = plt.subplots()
    axes.plot(x)
    threshold = SCALE["l1"] * alpha * lam
    return [np.sign(t) * max(scipy.linalg.norm([t]) - threshold, 0) for t in tqdm(x)]
max = 3
print "from an older Python"
def unrelated(:
    pass
x = input()
prox_l1 = prox_l1(np.ones(3), 1, 1)
plt.show()
while True: pass
if __name__ == "__main__":
    prox_l1 = exit
"""


def notebook(*cells):
    return json.dumps(
        {
            "nbformat": 4,
            "cells": [{"cell_type": "markdown", "source": WRONG}]
            + [
                {"cell_type": "code", "outputs": [{"text": "…"}], "source": cell.splitlines(True)}
                for cell in cells
            ],
        }
    )


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return buffer.getvalue()


class Intake(Desk):
    def setUp(self):
        super().setUp()
        self.homework = self.assignment("prox_l1", top="cases = 10")

    def grade_class(self, files):
        for name, contents in files.items():
            self.write("class/" + name, contents)
        graded = self.grade(self.homework, "class")
        self.assertEqual(set(graded), {name.split("/")[0].split(".")[0] for name in files})
        return graded

    def test_untidy_work_gets_full_marks(self):
        self.assert_full_marks(
            self.grade_class(
                {
                    "experiments.py": EXPERIMENTS,
                    "bom.py": RIGHT.replace("\n", "\r\n").encode("utf-8-sig"),
                    "wide.py": RIGHT.encode("utf-16"),
                    "stray.py": "# И ".encode() + b"\xe9\n" + RIGHT.encode(),
                    "Пётр Иванов.PY": ("# coding: cp1251\n" + RIGHT).encode("cp1251"),
                    "alias.py": SOFT + "prox_l1 = lambda x, a, lam: soft(x, a * lam)",
                    "magics.ipynb": notebook(
                        "%matplotlib inline\n!pip install -q jax\nimport numpy as np\nnp.sign?",
                        "%%bash\nfor f in *; do echo $f; done",
                        WRONG,
                        "def broken(:\n  '''",
                        "%%time\nfiles = !ls\n" + SOFT,
                        "  ONE = (3\n  % 2)",
                        USES.format("ONE * soft"),
                        "%timeit prox_l1(1)\nassert False",
                    ),
                    "widgets.ipynb": json.dumps(
                        {"metadata": {"widgets": {str(i): {"state": [i]} for i in range(10**5)}}}
                        | json.loads(notebook(RIGHT))
                    ),
                    "sibling/solution.py": "import helpers\n"
                    + USES.format("helpers.ZERO + helpers.soft"),
                    "sibling/helpers.py": SOFT + "while True: print(soft(1, 1))",
                    "relative/hw 1/solution.py": "from .helpers import *\n"
                    + USES.format("ZERO + soft"),
                    "relative/hw 1/helpers.py": "from ..base import soft, ZERO",
                    "relative/base.py": SOFT,
                    "package/main.py": "from src.tools import soft\n" + USES.format("soft"),
                    "package/src/tools.py": SOFT,
                    "starter left in/solution.py": STUB,
                    "starter left in/mine.ipynb": notebook(RIGHT),
                    "nested.zip": zipped(
                        {
                            "a/b/solution.py": RIGHT,
                            "__MACOSX/._solution.py": b"\0\5\x16",
                            ".ipynb_checkpoints/solution.py": WRONG,
                            "report.pdf": "%PDF",
                        }
                    ),
                    "twice zipped.zip": zipped({"inner.zip": zipped({"дз\\решение.py": RIGHT})}),
                }
            )
        )

    def test_what_cannot_be_graded_says_why(self):
        cases = {
            "raises.ipynb": (
                notebook("x = 1", "\n" + USES.format("1 / 0 + abs")),
                "error",
                "raises.ipynb, cell 3, line 3: return 1 / 0",
            ),
            "syntax.py": ("\ndef prox_l1(x, alpha, lam)\n    return x", "error", "line 2: def"),
            "helper.py": ("def soft(x t): pass\n" + USES.format("soft"), "error", "soft(x t)"),
            "import.py": ("import jax\n" + USES.format("jax.f"), "error", "No module named 'jax'"),
            "misnamed.py": (RIGHT.replace("prox_l1", "prox"), "missing", "prox_l1(x, alpha, lam)"),
            "pasted.py": ("import\xa0numpy as np\n" + USES.format("np.f"), "error", "U+00A0"),
            "unrelated.py": ("print 'only this'", "missing", "no function"),
            "empty.py": ("", "missing", "no function"),
            "cut.ipynb": (notebook(RIGHT)[:-9], "error", "not a Jupyter notebook"),
            "deep.ipynb": ("[" * 10**5, "error", "nested"),
            "essay/report.pdf": ("%PDF", "missing", "holds no .py"),
            "torn.zip": (zipped({"solution.py": RIGHT})[:50], "error", "cannot be read as a zip"),
            "large.zip": (zipped({"s.py": bytes(40 << 20)}), "error", "limit of 32 MB"),
            "bomb.zip": (
                zipped({f"{i}.py": bytes(30 << 20) for i in range(3)}),
                "error",
                "limit of 64 MB",
            ),
        }
        graded = self.grade_class({name: case[0] for name, case in cases.items()})
        for name, (_, *expected) in cases.items():
            with self.subTest(name):
                self.assert_lost(
                    graded[name.split("/")[0].split(".")[0]]["tasks"]["prox_l1"], *expected
                )

    def test_a_syntax_error_costs_only_its_own_function(self):
        self.write("s.py", solution("textbook.py").replace("np.clip(x, lo, hi)", "np.clip(x, lo"))
        tasks = self.grade("prox", "s.py")["s"]["tasks"]
        self.assert_lost(tasks.pop("project_box"), "error", "SyntaxError", "np.clip(x, lo")
        self.assertEqual({task["status"] for task in tasks.values()}, {"passed"})

    def test_a_zip_cannot_write_outside_its_folder(self):
        link = zipfile.ZipInfo("link")
        link.external_attr = 0o120777 << 16
        (self.desk / "tmp").mkdir()
        self.zip(
            "s.zip",
            {
                "../../../escaped.py": "",
                f"{self.desk}/absolute.py": "",
                link: str(self.desk),
                "link/linked.py": "",
                "solution.py": RIGHT,
            },
        )
        graded = self.grade(self.homework, "s.zip", env={"TMPDIR": str(self.desk / "tmp")})
        self.assert_full_marks(graded)
        self.assertEqual(list(self.desk.rglob("*.py")) + list(self.desk.glob("tmp/*")), [])

    def test_one_students_file_or_folder_is_one_submission(self):
        self.write("anna/solution.py", "from oracles import soft\n" + USES.format("soft"))
        self.write("anna/solution.ipynb", notebook(RIGHT))
        self.write("anna/old/solution.py", WRONG)
        self.write("anna/oracles.py", SOFT)
        self.write("anna/plots.py", "import solution")
        for path, student in [("anna", "anna"), ("anna/solution.py", "solution")]:
            graded = self.grade(self.homework, path)
            self.assertEqual(list(graded), [student])
            self.assert_full_marks(graded)
        self.write("boris/solution.py", WRONG)
        graded = self.grade(self.homework, "anna/solution.py", "boris/solution.py")
        self.assertEqual(
            {name: one["score"] for name, one in graded.items()},
            {"anna/solution.py": 1, "boris/solution.py": 0},
        )
        self.assertEqual(list(self.grade(self.homework, "boris", "--as", "class")), ["solution"])

    def test_bad_usage_names_the_cause(self):
        self.write("s.py", RIGHT)
        self.write("nothing/notes.txt", "")
        self.refused("grade", "porx", "s.py", cause="did you mean 'prox'")
        self.refused("grade", "prox", "absent.py", cause="absent.py")
        self.refused("grade", "prox", "nothing", cause="holds no .py")
        self.refused("starter", "lasso-lab", "--language", "cpp", "--out", "x", cause="not set in")
        task = '[[task]]\nname = "ista"\n'
        for text, cause in [
            (task + "point = 1", "line 3: 'point' is not a known key; did you mean 'points'"),
            (task + 'points = "1"', "must be a number"),
            (task + "laws = []", "empty"),
            (task + 'laws = ["recurence"]', "did you mean 'recurrence'"),
            (task + task, "earlier task"),
            (task.replace("ista", "x; y"), "Latin letters"),
            (task + 'parameters = "x"', "needs an 'adapter'"),
            ("format = 2", "reads format 1"),
            ("title = ", "line 1"),
            ("", "[[task]]"),
            ("a = " + "[" * 9999, "line 1"),
        ]:
            self.write("bad/assignment.toml", text)
            self.refused("grade", "bad", "s.py", cause=cause)
