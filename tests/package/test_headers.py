"""The examples in the public headers compile, and those of the library run."""

import re

from tests.support import SOURCE, Desk

SCENE = """
#include <optcheck/optcheck.hpp>
using namespace optcheck;
int main() {
  const Eigen::MatrixXd A = Eigen::MatrixXd::Identity(3, 3);
  const Eigen::VectorXd b = Eigen::VectorXd::Ones(3), x = b, x0 = b / 3;
  const LeastSquares f(A, b);
  const L1Norm r(0.1);
  double L = 1, total = 0;
"""
CLAIM_SCENE = """
namespace optcheck::theorems {
%s
OPTCHECK_CLAIM("examples", {}) {
  const auto p = composite_problem(given);
  const auto K = given.horizon();
  const Space<T>& space = p.space;
  const Vec& x = p.x0;
  const Claim claim{};
%s
}
}
"""


class Headers(Desk):
    def test_each_example_runs(self):
        examples = []
        for header in sorted((SOURCE / "lib/optcheck").glob("*/*.hpp")):
            text = header.read_text(encoding="utf-8")
            examples += re.findall(r"// Use:\n//\n((?://   .*\n)+)", text)
        self.assertGreater(len(examples), 30)
        blocks = "".join("{\n" + example.replace("//   ", "") + "}\n" for example in examples)
        self.write("examples.cpp", SCENE + blocks + "}\n")
        eigen = self.shell("pkgconf", "--cflags", "eigen3").stdout.split()
        self.shell("g++", "-std=c++20", f"-I{SOURCE / 'lib'}", *eigen, "examples.cpp")
        self.shell("./a.out")

    def test_each_public_header_of_the_engine_has_an_example_that_compiles(self):
        public = (SOURCE / "cmake/public-headers.txt").read_text().split("\n\n")[0]
        includes, outside, inside = "", "", ""
        for name in re.findall(r"(?m)^[\w/]+\.hpp$", public):
            text = (SOURCE / name).read_text(encoding="utf-8")
            found = re.search(r"// Use(, at the top level)?:\n//\n((?://   .*\n)+)", text)
            self.assertIsNotNone(found, name)
            example = found[2].replace("//   ", "")
            includes += f'#include "{name}"\n'
            outside += example if found[1] else ""
            inside += "" if found[1] else "{\n" + example + "}\n"
        self.write("examples.cpp", includes + CLAIM_SCENE % (outside, inside))
        eigen = self.shell("pkgconf", "--cflags", "eigen3").stdout.split()
        folders = [f"-I{SOURCE}", f"-I{SOURCE / 'lib'}", *eigen]
        self.shell("g++", "-std=c++20", "-fsyntax-only", *folders, "examples.cpp")
