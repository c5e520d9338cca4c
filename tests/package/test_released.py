"""What was written against a release still compiles against the installed headers."""

from tests.support import BUILD, SOURCE, Desk

RENAMED = """
#include "properties/problems/convex.hpp"
using namespace optcheck::properties;
double scales(const Convex<double>& f, const Point<double>& x) {
  return x.size() + moved(f, {x, x}, 0, 1)(x).size();
}
"""


class Released(Desk):
    def test_every_header_and_every_old_name(self):
        self.shell("cmake", "--install", BUILD, "--prefix", "prefix")
        listed = (SOURCE / "tests/data/released-headers.txt").read_text().split()
        include = self.desk / "prefix/include"
        installed = {str(path.relative_to(include)) for path in include.rglob("*.hpp")}
        self.assertEqual(installed, set(listed), "a header that is installed once is so for ever")
        listed.remove("optcheck-engine/catch2-3/catch2/catch.hpp")  # It needs Catch2 3.
        headers = [header.removeprefix("optcheck-engine/") for header in listed]
        self.write("old.cpp", RENAMED + "".join(f'#include "{header}"\n' for header in headers))
        flags = self.shell("pkgconf", "--cflags", "eigen3").stdout.split()
        flags += ["-Iprefix/include", "-Iprefix/include/optcheck-engine"]
        warnings = self.shell("g++", "-std=c++20", "-fsyntax-only", *flags, "old.cpp").stderr
        for successor in ("rounding_scale", "shifted_and_tilted"):
            self.assertIn(f"deprecated: use {successor}()", warnings)
