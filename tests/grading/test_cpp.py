"""C++ submissions. Each compilation takes seconds, so one file tries many things at once."""

import functools
import re

from tests.support import Desk, edited, solution

TASKS = re.findall(r"^\w+ ((?!soft|threshold)\w+)\(", solution("textbook.cpp"), re.MULTILINE)

# The task, the text of the solution, what replaces it, the status, and what the feedback mentions.
WRONG = [
    ("prox_l1", "soft(x, alpha * lam)", "soft(x, lam)", "failed", "alpha*lam, not lam"),
    ("prox_group_l2", "if (length > 0) ", "", "failed", "0/0"),
    ("project_l2_ball", "if (x.norm() <= radius) return x;", "", "failed", "already inside"),
    ("project_l1_ball", "if (x.lpNorm<1>() <= radius) return x;", "", "failed", "already inside"),
    (
        "project_simplex",
        "x.array() - threshold(x, total)",
        "x.array() - std::max(threshold(x, total), 0.0)",
        "failed",
        "threshold",
    ),
    ("fista", "(t_before - 1) / t", "i / (i + 3.0)", "failed", "momentum coefficient"),
    ("lmo_l2_ball", "g.normalized()", "g / g.norm()", "failed", "0/0"),
    ("entropic_step", "(g.array() - g.minCoeff())", "g.array()", "failed", "overflow"),
    ("frank_wolfe", "2.0 / (i + 2)", "2 / (i + 2)", "failed", "std::cout << frank_wolfe("),
    ("prox_nuclear", "JacobiSVD", "BDCSVD", "passed", ""),
]

BROKEN = [
    ("fista", "const VectorXd previous", "const VectorXd& previous", "failed", "alias"),
    ("prox_l1", "soft(x, alpha * lam);", "soft(x, alpha * lambda);", "error", "alpha * lambda"),
    ("prox_squared_l2", "prox_squared_l2(", "prox_square(", "missing", "double lam)"),
    ("prox_group_l2", "x(group).norm();", "std::vector<double>().at(1);", "error", ".at(1);"),
    ("project_box", "x.cwiseMax(lo)", "x.head(0).cwiseMax(lo)", "error", "x.head(0)"),
    ("project_l2_ball", "if (x.norm() <= radius) return x;", "std::exit(0);", "error", "status 0"),
    ("ista", "while (k-- > 0)", "while (k > 0)", "timeout", "limit of 1 s"),
    ("subgrad_l1", "subgrad_l1(const VectorXd&", "subgrad_l1(const Vektor&", "error", "Vektor"),
    (
        "subgrad_max_affine",
        "top = 0;",
        "top = *static_cast<volatile int*>(nullptr);",
        "error",
        "Segmentation fault\nbroken.cpp, line",
    ),
    ("lmo_l2_ball", "-radius * g.normalized()", "VectorXd::Zero(9)", "failed", "length 9"),
    ("frank_wolfe", "lmo(grad(x))", "lmo(grad(x / 0.0))", "error", "grad was given"),
    (
        "kl",
        "return (x.array() > 0)",
        "double absent(); return absent() + (x.array() > 0)",
        "error",
        "undefined reference",
    ),
    ("entropic_step", "weights / weights.sum();", "weights / weights.sum()", "error", "line"),
    ("mirror_descent", "return sum / k;", "return sum / (1.0 * k);", "error", "weights.sum()"),
]


class Cpp(Desk):
    def test_right_wrong_and_broken(self):
        self.assertEqual(len(TASKS), 21)
        files = {"right": [], "wrong": WRONG, "broken": BROKEN}
        for name, edits in files.items():
            text = functools.reduce(
                lambda text, edit: edited(text, *edit[1:3]), edits, solution("textbook.cpp")
            )
            self.write(
                f"class/{name}.cpp",
                f"{text}\n// Решение\nint main() {{ for (;;); }}".replace("\n", "\r\n").encode(
                    "cp1251", "replace"
                ),
            )
        graded = self.grade(self.assignment(*TASKS, top="limits.seconds_per_call = 1"), "class")
        for name, edits in files.items():
            expected = {task: outcome for task, _, _, *outcome in edits}
            for task, mark in graded[name]["tasks"].items():
                with self.subTest(file=name, task=task):
                    status, mention = expected.get(task, ("passed", ""))
                    self.assertEqual(mark["status"], status, mark["feedback"])
                    self.assertIn(mention, mark["feedback"])

        pastes = [
            re.search(r"paste:\n((?:    .*\n)+)", mark["feedback"])
            for mark in graded["wrong"]["tasks"].values()
        ]
        self.write(
            "paste.cpp",
            solution("textbook.cpp")
            + "#include <iostream>\nint main() {%s}"
            % "".join("{%s}" % paste[1] for paste in pastes if paste),
        )
        self.shell("g++", "-std=c++20", "-fsyntax-only", "-I/usr/include/eigen3", "paste.cpp")

    def test_the_starter_compiles_and_gets_zero(self):
        homework = self.assignment(*TASKS, "lasso_ista")
        self.optcheck("starter", homework, "--language", "cpp", "--out", "handout")
        for task in self.grade(homework, "handout")["handout"]["tasks"].values():
            self.assert_lost(task, "error", "exception: not implemented", "solution.cpp, line")

    def test_files_of_a_project_and_no_others(self):
        secret = self.write("secret.hpp", "#error seen")
        self.write("work/lib/soft.hpp", "#pragma once\ndouble soft(double x, double t);")
        self.write(
            "work/lib/soft.cpp",
            """
            #include "soft.hpp"
            double soft(double x, double t) { return x > t ? x - t : x < -t ? x + t : 0; }""",
        )
        self.write(
            "work/main.cpp",
            f"""
            #if __has_include("{secret}")
            static_assert(false); int prox_l1;
            #endif
            #include "matplotlibcpp.h"
            #include "lib/soft.hpp"
            std::vector<double> prox_l1(Eigen::Ref<Eigen::VectorXd> x, double alpha, double lam) {{
              for (double& t : x) t = soft(t, alpha * lam);
              return {{x.begin(), x.end()}};
            }}""",
        )
        self.assert_full_marks(self.grade(self.assignment("prox_l1"), "work"))
