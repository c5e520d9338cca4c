"""A course's own repository, built from the code in the docs."""

import json
import os
import re
import shutil
import unittest
from pathlib import Path
from unittest import mock

from tests.support import BUILD, SOURCE, Desk, edited

PAGES = ("docs/adding-a-theorem.md", "docs/claims-in-cpp.md")
GUIDE = "".join((SOURCE / page).read_text(encoding="utf-8") for page in PAGES)
FILES = dict(re.findall(r"```(?:cpp|cmake)\n(?://|#) (\S+)\n(.*?)```", GUIDE, re.DOTALL))
FETCH = re.search(r"```cmake\n(include\(FetchContent\).*?)```", GUIDE, re.DOTALL)[1]

FALSE_CLAIM = """
    #include "properties/theorem.hpp"
    OPTCHECK_CLAIM("course.false", {.title = "Squares grow"}) {
      const Scalar x = given.real("x");
      check.at_most(x, square(x));
    }
    OPTCHECK_CLAIM("course.empty", {.title = "Nothing"}) { given.real("x"); }
"""

SOLVER = """
    #include <optcheck/prox/l1_norm.hpp>
    int main() { return optcheck::L1Norm(1.0).prox(Eigen::VectorXd{{3.0}}, 2)[0] == 1 ? 0 : 1; }
"""
NEW_METHOD = """
    #pragma once
    #include <optcheck/core/handle.hpp>
    #include <optcheck/methods/iterates.hpp>
    #include <optcheck/smooth/smooth_function.hpp>
    namespace optcheck {
    template <class T>
    Iterates<T> half_steps(Handle<SmoothFunction<T>> f, const Vector<T>& x0, T L) {
      return {x0, [=](int, const Vector<T>& x) { return Vector<T>(x - f->gradient(x) / (2 * L)); }};
    }
    }
"""
NEW_METHODS_FILE = """
    method halving "Half steps"
      function f: convex, smooth(L)
      minimise f
      point x0
      let x[0] = x0
      let x[k+1] = x[k] - grad(f, x[k])/(2*L)
      library x = half_steps(f, x0, L)
    claim halving.rate "Its rate"
      about halving
      show gap(x[k]) <= L*R^2/(2*k + 2)
"""
SOLVER_TARGET = "add_executable(solver solver.cpp)\ntarget_link_libraries(solver optcheck::lib)\n"


class Project(Desk):
    def build(self, *options, target="all"):
        # Without optimisation or symbols, which is the quickest to compile.
        self.shell(
            "cmake",
            "-S",
            "course",
            "-B",
            "build",
            "-G",
            "Ninja",
            "-DCMAKE_BUILD_TYPE=Debug",
            "-DCMAKE_CXX_FLAGS_DEBUG=",
            *options,
        )
        self.shell("cmake", "--build", "build", "--parallel", "2", "--target", target)


class OutsideProject(Project):
    def checker(self, *arguments, code=0):
        return self.shell(self.desk / "build/course-check", *arguments, code=code)

    def verdicts(self, *arguments, code):
        claims = json.loads(self.checker("check", *arguments, "--json", "-", code=code).stdout)
        return {claim["id"]: claim for claim in claims["claims"]}

    def start_course(self, cmake):
        self.write("course/CMakeLists.txt", cmake + SOLVER_TARGET)
        self.write("course/solver.cpp", SOLVER)
        self.write("course/theorems/false.cpp", FALSE_CLAIM)
        self.shell("env", "-C", "course", BUILD / "optcheck", "new", "theorem", "course.new")
        theorems = self.desk / "course/theorems"
        (theorems / "course.new.thm").rename(theorems / "новая теорема.thm")

    def check_true_and_false(self):
        self.shell("build/solver")
        quick = {"OPTCHECK_CASES": "50"}
        self.shell(
            "ctest", "--test-dir", "build", "-R", "course.new", "--no-tests=error", env=quick
        )
        for claim, reason in [("course.false", "is false"), ("course.empty", "compares nothing")]:
            failed = self.shell(
                "ctest",
                "--test-dir",
                "build",
                "-R",
                claim,
                "--output-on-failure",
                code=8,
                env=quick,
            )
            self.assertIn(reason, failed.stdout)


class Installed(OutsideProject):
    def test_find_package(self):
        self.shell("cmake", "--install", BUILD, "--prefix", "first place")
        prefix = (self.desk / "first place").rename(self.desk / "prefix")
        for file in prefix.rglob("*.cmake"):
            self.assertNotIn(str(SOURCE), file.read_text())
        self.start_course(FILES["CMakeLists.txt"])
        in_course = ["env", "-C", "course", BUILD / "optcheck"]
        self.shell(*in_course, "new", "theorem", "course.compiled", "--cpp")
        for name, text in FILES.items():
            if name.endswith(".cpp"):
                self.write("course/" + name, text)
        self.build(f"-DCMAKE_PREFIX_PATH={prefix}")
        self.check_true_and_false()

        claims = self.verdicts(
            "course.fejer", "course.new", "course.compiled", "dr.*", "prox.*", code=0
        )
        self.assertGreater(claims["dr.rate"]["tightness"], 0.4)
        self.assertGreater(claims["course.new"]["searched_cases"], 0)
        self.assertGreater(claims["course.new"]["high_precision_cases"], 0)
        self.assertIn("proved for k = 1 … 10", self.checker("prove", "course.sharp").stdout)
        self.checker("try", "heavy-ball", "gap <= L*R^2/(2*(k+1))", "--k", "1..10", "--prove")
        self.checker("worst-case", "heavy-ball", "gap", "--k", "5", "--certificate", "c.json")
        self.assertIn("exactly those of heavy-ball", self.checker("verify", "c.json").stdout)
        self.assertIn("lacks the method", self.optcheck("verify", "c.json").stdout)

        operator = "theorems/positive_l1.cpp"
        self.write("course/" + operator, edited(FILES[operator], "alpha * lambda_", "lambda_"))
        self.build()
        broken = self.verdicts("prox.unique", code=1)["prox.unique"]["counterexample"]
        self.assertEqual(broken["data"]["r"], "positive l1")

        self.write("course/theorems/twin.cpp", FALSE_CLAIM)
        self.assertIn(
            "duplicate id 'course.", self.shell("cmake", "--build", "build", code=1).stdout
        )

        shutil.rmtree(self.desk / "build")
        self.write(
            "course/CMakeLists.txt",
            "cmake_minimum_required(VERSION 3.22)\nproject(p CXX)\n"
            "find_package(optcheck REQUIRED COMPONENTS lib)\n" + SOLVER_TARGET,
        )
        self.build(f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON")
        self.shell("build/solver")

    def test_the_debian_package(self):
        self.shell("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "package")
        (package,) = self.desk.glob("package/optcheck_*.deb")
        self.assertIn("libmpfr6", self.shell("dpkg-deb", "--field", package, "Depends").stdout)
        self.shell("dpkg-deb", "--extract", package, "root")
        # With an empty folder in the place of the checkout and of the build.
        alone = [
            "bwrap",
            "--dev-bind",
            "/",
            "/",
            "--tmpfs",
            BUILD,
            "--tmpfs",
            SOURCE,
            "root/usr/bin/optcheck",
        ]
        self.assertRegex(self.shell(*alone, "--version").stdout, r"^optcheck \d+\.\d+\.\d+")
        self.shell(*alone, "check", "prox.scaling", "--html", "report.html")
        self.assertIn("prox.scaling", self.read("report.html"))
        self.shell(*alone, "new", "assignment", "mine")
        self.assertIn("10 of 10", self.shell(*alone, "grade", "mine", "mine/reference.py").stdout)


@unittest.skipUnless(shutil.which("git"), "git is not installed")
class Fetched(OutsideProject):
    def without_toml(self):
        """A folder of all that pkg-config knows, but for toml++."""
        folder = self.desk / "pkgconfig"
        folder.mkdir()
        known = self.shell("pkg-config", "--variable", "pc_path", "pkg-config").stdout.strip()
        for place in reversed(known.split(":")):
            for file in Path(place).glob("*.pc"):
                if file.stem != "tomlplusplus":
                    shutil.copy(file, folder)
        return folder

    def test_a_whole_checker_on_a_system_without_toml(self):
        clone = self.desk / "optcheck"
        shutil.copytree(SOURCE, clone, ignore=shutil.ignore_patterns(".git", "build*", BUILD.name))
        self.shell("env", "-C", clone, BUILD / "optcheck", "new", "theorem", "dropped.in")
        self.write("optcheck/lib/optcheck/methods/half_steps.hpp", NEW_METHOD)
        for command in (
            "init -q -b main",
            "add -A",
            "-c user.name=test -c user.email= commit -qm all",
        ):
            self.shell("git", "-C", clone, *command.split(), env={"GIT_CONFIG_GLOBAL": os.devnull})
        cmake = edited(FILES["CMakeLists.txt"], "find_package(optcheck REQUIRED)\n", FETCH)
        self.start_course(edited(cmake, " LECTURES", ""))
        with mock.patch.dict(os.environ, PKG_CONFIG_LIBDIR=str(self.without_toml())):
            self.build(f"-DOPTCHECK_URL={clone.as_uri()}")
            self.shell("cmake", "-S", clone, "-B", "top", "-G", "Ninja")

        rules = self.read("build/build.ninja")
        self.assertIn("theorems/dropped.in.thm", rules)
        self.assertNotIn("unit_tests", rules)
        self.assertEqual(list(self.desk.glob("build/**/sparsity.cpp.o")), [])
        self.check_true_and_false()
        self.assertEqual(
            len(re.findall(r"Test +#", self.shell("ctest", "--test-dir", "build", "-N").stdout)), 4
        )
        self.assertIn("0.125", self.checker("worst-case", "fista", "gap", "--k", "2").stdout)
        self.checker("verify", *(SOURCE / "tests/data/certificates-format-1").iterdir())

        self.write("halving.thm", NEW_METHODS_FILE)
        self.checker("check", "halving.thm")
        self.checker("try", "halving", "dist2 <= R^2", "--load", "halving.thm")
        worst = self.checker("worst-case", "halving", "gap", "--k", "4", "--load", "halving.thm")
        self.assertIn("worst case  0.1\n", worst.stdout)
        self.write("halving.thm", edited(NEW_METHODS_FILE, "x0, L)", "x0, 0.999*L)"))
        self.assertIn("the recurrence", self.checker("check", "halving.thm", code=1).stdout)

        self.assertIn("toml++", self.checker("grade", "prox", "course", code=2).stderr)
        self.assertIn("grading, which needs toml++", self.read("top/left-out.txt"))
        listed = self.shell("ctest", "--test-dir", "top", "-N").stdout
        self.assertIn("claim_tests: not built", listed)
