"""A project with a solver of its own, built from the code in docs/testing.md."""

import re
from xml.etree import ElementTree

from tests.package.test_outside_project import Project
from tests.support import BUILD, SOURCE, edited

PAGE = (SOURCE / "docs/testing.md").read_text(encoding="utf-8")
(CMAKE,) = re.findall(r"```cmake\n(.*?)```", PAGE, re.DOTALL)
RIGHT = "".join(re.findall(r"```cpp\n(.*?)```", PAGE, re.DOTALL))
SHIP = re.search(r"`(optcheck_ship_theorems.*?)`", PAGE)[1]

FISTA = re.search(r"template <class T>.*?\n}\n", RIGHT, re.DOTALL)[0]
WRONG = (
    edited(FISTA.replace("my_fista", "gradient_at_x"), "f.gradient(y)", "f.gradient(x)")
    + """
TEST_CASE("wrong") { check_claim("fista.rate", "x = mine(f, r, x0, L)", gradient_at_x<double>); }
TEST_CASE("my own claim") { check_claim("own.first", "x = mine(f, r, x0, L)", my_fista<double>); }
"""
)
OWN_CLAIM = 'claim own.first "One step"\n  about fista\n  show gap(x[1]) <= L*R^2/2\n'


class OwnSolver(Project):
    def solver_tests(self, *arguments, **options):
        return self.shell("build/solver_tests", *arguments, **options).stdout

    def failing(self, *arguments, **options):
        """Catch2 2 and 3 have different exit codes for a failure."""
        return self.shell(
            "sh", "-c", '! build/solver_tests "$@"', "-", *arguments, **options
        ).stdout

    def test_a_right_fista_passes_and_a_wrong_one_fails(self):
        self.shell("cmake", "--install", BUILD, "--prefix", "prefix")
        self.write("course/CMakeLists.txt", CMAKE + SHIP)
        self.write("course/fista_test.cpp", RIGHT + WRONG)
        self.write("course/theorems/own.thm", OWN_CLAIM)
        self.build(f"-DCMAKE_PREFIX_PATH={self.desk / 'prefix'}")

        passed = self.solver_tests("my*", env={"RC_PARAMS": "seed=5 max_success=200"})
        self.assertIn("5 assertions in 5 test cases", passed)
        self.assertEqual(passed.count("'seed=5 max_success=200'): holds on 200 random cases"), 4)

        failed = self.failing("wrong", env={"RC_PARAMS": "seed=77"})
        lines = (SOURCE / "theorems/fista/rates.thm").read_text(encoding="utf-8").splitlines()
        line = 1 + next(i for i, text in enumerate(lines) if "let x[k+1]" in text)
        self.assertIn(f"theorems/fista/rates.thm:{line}: FAILED", failed)
        case = re.search(r"Counterexample\n(.*?)  working", failed, re.DOTALL)[1]
        self.assertRegex(case, r"x0 = \[-?\d\]")
        self.assertIn("r(x) = 0", case)
        self.assertIn("L = 1, μ = 0", case)
        again = {"RC_PARAMS": re.search(r"RC_PARAMS='(seed=77.*?)'", failed)[1]}
        self.assertIn(case, self.failing("wrong", env=again))

        self.failing("wrong", "--reporter", "junit", "--out", "junit.xml")
        failure = ElementTree.parse(self.desk / "junit.xml").find(".//failure")
        self.assertIn(f"theorems/fista/rates.thm:{line}", failure.text)
