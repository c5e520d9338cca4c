"""The examples in the library's headers compile and run."""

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
