"""A file earns the mark that it earns under `python FILE`, and a notebook that of Run All."""

import json
import sys

from tests.grading.test_intake import RIGHT, SOFT, STUB, USES, WRONG, notebook, zipped
from tests.support import Desk

SCALED = SOFT + "def prox_l1(x, alpha, lam):\n    return soft(x, alpha * lam * {})\n"
ANSWER = "    return soft(x, alpha * lam)\n"


def doing(imports, *lines):
    """A right answer that first does these."""
    body = "".join(f"    {line}\n" for line in lines)
    return f"{SOFT}{imports}\ndef prox_l1(x, alpha, lam):\n{body}{ANSWER}"


WHOLE = {
    "table.py": "T = [0]\ndef fill(): T[0] = 1\nfill()\n" + SCALED.format("T[0]"),
    "global.py": "c = 0\ndef set_up():\n  global c\n  c = 1\nset_up()\n" + SCALED.format("c"),
    "argument.py": "T = []\nlist.append(T, 1)\n" + SCALED.format("T[0]"),
    "library.py": "import sys\nsys.setrecursionlimit(4321)\n"
    + SCALED.format("sys.getrecursionlimit() / 4321"),
    "builtin.py": "iter = 1\n" + SCALED.format("iter"),
    "main.py": SCALED.format("c") + "if __name__ == '__main__':\n  open('absent')\n  c = 1",
    "exit.py": RIGHT + "import sys\nsys.exit()\n" + WRONG,
    "arguments.py": "import argparse\np = argparse.ArgumentParser()\np.add_argument('f')\n"
    "p.parse_args()\n" + RIGHT,
    "dataclass.py": "import dataclasses, pickle\n@dataclasses.dataclass\nclass C:\n  c: int = 1\n"
    + SCALED.format("pickle.loads(pickle.dumps(C())).c"),
    "japanese.py": ('# coding: cp932\nc = len("表")\n' + SCALED.format("c")).encode("cp932"),
    "koi.py": ("# coding: koi8-r\nc = ord('я') - 1102\n" + SCALED.format("c")).encode("koi8-r"),
    "misdeclared.py": ("# coding: ascii\nя = 1\n" + SCALED.format("я")).encode(),
    "data/s.py": "from pathlib import Path\n"
    + SCALED.format("np.loadtxt('in/c.csv') * int((Path(__file__).parent / 'n').read_text())")
    + "np.savetxt('in/c.csv', [np.loadtxt('in/c.csv') / 2])",
    "data/in/c.csv": "2",
    "data/n": "1",
    "zipped data.zip": zipped({"s.py": SCALED.format("np.loadtxt('c.txt')"), "c.txt": "1"}),
    "pandas.zip": zipped({"s.py": doing("import pandas", "pandas.Series(x).plot()")}),
    "jobs.py": doing(
        "from joblib import Parallel, delayed", "Parallel(2)(delayed(abs)(t) for t in x)"
    ),
    "threads.py": doing(
        "from multiprocessing.pool import ThreadPool", "with ThreadPool(2) as p: p.map(abs, x)"
    ),
    "user.py": doing("import getpass", "getpass.getuser()"),
    "old names.py": doing("", "assert np.alltrue(x < np.PINF) and np.math.factorial(3) == 6"),
    "plots.py": doing(
        "import matplotlib.pyplot as plt\nfrom matplotlib.pyplot import *",
        "line, = plt.plot(x)",
        "x = line.get_ydata()",
        "_, ((a, b, c), (d, e, f)) = plt.subplots(2, 3, figsize=(3, 2))",
        "assert len(list(zip(subplots(ncols=4)[1].flat, 'abcde'))) == 4",
        "left, right, low, high = a.axis()",
        "xlabel(f'{plt.xlim()[1] * 2:.1f}')",
    ),
    "bars.py": doing(
        "from tqdm import auto\nfrom tqdm.contrib import tenumerate",
        "with auto.tqdm(total=3) as bar: bar.update(2)",
        "assert bar.n == 2 and list(tenumerate('a')) == [(0, 'a')]",
    ),
    "vectorised.py": "from numba import *\n@vectorize([float64(float64, float64)])\n"
    "def soft(v, t): return 0 if abs(v) < t else v - t if v > 0 else v + t\n" + USES.format("soft"),
    "kernel.py": "import numba as nb, numpy as np\n"
    "@nb.guvectorize([(nb.f8[:], nb.f8, nb.f8[:])], '(n),()->(n)')\ndef soft(x, t, out):\n"
    "  out[:] = np.zeros(1, nb.float64) + x - np.clip(x, -t, nb.float64(t))\n"
    + USES.format("soft"),
}

NOTEBOOKS = {
    "off.ipynb": notebook(RIGHT, "\n%%script false --no-raise-error\n" + WRONG),
    "off after a comment.ipynb": notebook(RIGHT, "# old\n%%bash\n" + WRONG),
    "timed.ipynb": notebook(
        "%%capture\n%%time\n" + SCALED.format("c * d"), "%time c = 1", "d = %time 1"
    ),
    "timeit.ipynb": notebook(RIGHT, "%%timeit\n" + WRONG),
    "pylab.ipynb": notebook(
        "%pylab inline", USES.format("(lambda x, t: norm([1]) * x - np.array(clip(x, -t, t)))")
    ),
    "run/s.ipynb": notebook("%run ./tools", "%run 'more tools.ipynb'", USES.format("c * soft")),
    "run/tools.py": SOFT,
    "run/more tools.ipynb": notebook("%time c = 1"),
    "writes.ipynb": notebook(
        "%%writefile tools.py\n" + SOFT,
        "%%writefile -a tools.py\nc = 1",
        "from tools import *",
        USES.format("c * soft"),
    ),
    "only writes.ipynb": notebook("%%writefile solution.py\n" + RIGHT),
    "inside.ipynb": notebook(doing("", "%time y = 1", "!echo {x} \\\n  more", "display(x)")),
    "beside a deep one/s.ipynb": notebook(RIGHT),
    "beside a deep one/deep.ipynb": notebook("%%time\n" * 3000),
    "wide.ipynb": notebook(RIGHT.replace("\n", "\r\n")).encode("utf-16"),
    "version 3.ipynb": json.dumps(
        {"nbformat": 3, "worksheets": [{"cells": [{"cell_type": "code", "input": [RIGHT]}]}]}
    ),
    "starter/solution.py": STUB,
    "starter/work.ipynb": notebook(STUB, RIGHT),
    "placeholder/solution.py": 'def prox_l1(x, alpha, lam):\n  """alpha*x"""\n  return x  # lam',
    "placeholder/work.py": RIGHT + "def other():\n  raise NotImplementedError",
}

# Each spoils `c` and then fails to end.
UNFINISHED = {
    "raises": "for c[0] in (2, 1): open('absent')",
    "in a call": "def spoil():\n  c.insert(0, 2)\n  import absent\nspoil()",
    "in a library": "c.__setitem__(0, 2) or absent",
    "endless": "while True:\n  try: c[0] = 2\n  except: pass",
    "asleep": "c.insert(0, 2) or __import__('time').sleep(99)",
    "in C": "c.insert(0, 2) or 10**10**10",
    "crashes": "c.insert(0, 2) or __import__('ctypes').string_at(0)",
    "floods": "while True: c[0] = print('x' * 999)",
    "writes": "with open('spoilt', 'w'): absent",
}


class Running(Desk):
    def grade_class(self, files, *flags, limits=""):
        for name, contents in files.items():
            self.write("class/" + name, contents)
        homework = self.assignment("prox_l1", top="cases = 10\n" + limits)
        graded = self.grade(homework, "class", "--as", "class", *flags)
        self.assertEqual(set(graded), {name.split("/")[0].split(".")[0] for name in files})
        return graded

    def test_a_file_is_run_whole_with_and_without_the_sandbox(self):
        for flags in ([], ["--no-sandbox", "--python", sys.executable]):
            self.assert_full_marks(self.grade_class(WHOLE, *flags))

    def test_magics_decide_what_runs(self):
        graded = self.grade_class(NOTEBOOKS)
        self.assert_full_marks(graded)
        self.assertIn("cell 3, line 2: %%script false", graded["off"]["notes"][0])
        self.assertEqual(graded["starter"]["files"], ["work.ipynb"])
        self.assertEqual(
            graded["starter"]["notes"],
            ["Not graded: solution.py, which has only stubs for prox_l1."],
        )

    def test_what_did_not_run_earns_nothing(self):
        graded = self.grade_class(
            {
                "off.ipynb": notebook(WRONG, "%%script false\n" + RIGHT),
                "written.ipynb": notebook(WRONG, "%%writefile later.py\n" + RIGHT),
                "spoilt.py": "c = [1]\n" + SCALED.format("c[0]") + "(lambda: c.insert(0, 2))()",
                "after exit.py": WRONG + "exit()\n" + RIGHT,
            }
        )
        for submission in graded.values():
            self.assert_lost(submission["tasks"]["prox_l1"], "failed")

    def test_a_statement_that_is_left_out_leaves_nothing_behind(self):
        answer = "import os\nc = [1]\n" + SCALED.format("c[0] * (not os.path.exists('spoilt'))")
        files = {f"{name}.py": answer + spoiler for name, spoiler in UNFINISHED.items()}
        files["helper/s.py"] = "from tools import *"
        files["helper/s.py"] += "\n" + USES.format("soft").replace("lam)\n", "lam * c[0])\n")
        files["helper/tools.py"] = "c = [1]\n" + SOFT + UNFINISHED["endless"]
        for flags in ([], ["--no-sandbox", "--python", sys.executable]):
            limits = "limits = {seconds = 3, seconds_per_call = 1, output_mb = 1}"
            graded = self.grade_class(files, *flags, limits=limits)
            self.assert_full_marks(graded)
            for name, submission in graded.items():
                (note,) = submission["notes"]
                self.assertRegex(note, r"Left out [\w ]+\.py, line \d+: .+\n  \w", name)

    def test_many_slow_experiments_cost_nothing(self):
        experiments = "import time\n" + "time.sleep(0.9)\n" * 30 + "c = int('1')\n"
        self.assert_full_marks(
            self.grade_class(
                {"s.py": experiments + SCALED.format("c")},
                limits="limits = {seconds = 3, seconds_per_call = 1}",
            )
        )

    def test_a_lost_mark_names_what_was_left_out(self):
        graded = self.grade_class(
            {"s.py": "c = 2\n" + SCALED.format("c") + "c = np.loadtxt('absent.csv')"}
        )
        self.assert_lost(graded["s"]["tasks"]["prox_l1"], "failed", "left out", "line 7: c = np")

    def test_loading_cannot_be_drawn_out_for_ever(self):
        forgery = "import os\nwhile True: os.write(3, b'resume t 61 i 1\\n')\n"
        graded = self.grade_class({"s.py": forgery + WRONG}, limits="limits.seconds = 0.5")
        self.assertEqual(graded["s"]["score"], 0)

    def test_changed_data_is_graded_again(self):
        self.write("s/s.py", SCALED.format("np.loadtxt('c.txt')"))
        for value, score in (("2", 0), ("1", 1)):
            self.write("s/c.txt", value)
            graded = self.grade(self.assignment("prox_l1"), "s", "--out", "out")
            self.assertEqual(graded["s"]["score"], score)

    def test_a_python_without_nbformat_still_runs_notebooks(self):
        self.write("s.ipynb", notebook("%time 1", RIGHT))
        hide = "import sys\nsys.modules.update(nbformat=None, IPython=None)"
        self.write("site/sitecustomize.py", hide)
        self.write("bin/lean", f'#!/bin/sh\nPYTHONPATH=site exec {sys.executable} "$@"').chmod(
            0o755
        )
        self.assert_full_marks(
            self.grade(self.assignment("prox_l1"), "s.ipynb", "--python", "bin/lean")
        )

    def test_an_answer_in_a_notebook_is_not_lost_where_none_can_be_read(self):
        hide = "import sys\nsys.modules.update(nbformat=None, IPython=None)"
        lean = {"PYTHONPATH": str(self.write("site/sitecustomize.py", hide).parent)}
        self.write("s/solution.py", RIGHT + "\ndef prox_squared_l2(x, alpha, lam):\n    return x\n")
        self.write("s/more.ipynb", notebook("def project_simplex(x):\n    return x"))
        self.assert_full_marks(self.grade(self.assignment("prox_l1"), "s", env=lean))
        homework = self.assignment("prox_l1", "prox_squared_l2", "project_simplex")
        self.refused("grade", homework, "s", cause="Install python3-nbformat", env=lean)

    def test_cpp_written_by_a_notebook(self):
        code = (
            "%%writefile solution.cpp\n#include <Eigen/Dense>\n"
            "Eigen::VectorXd prox_l1(Eigen::VectorXd x, double alpha, double lam) {\n"
            "  return x - x.cwiseMax(-alpha * lam).cwiseMin(alpha * lam);\n}"
        )
        self.assert_full_marks(self.grade_class({"s.ipynb": notebook(code, "!g++ solution.cpp")}))
