"""Includes point one way, and the interface is the one that is listed."""

import re
import unittest

from tests.support import SOURCE


def layers():
    """The folders of docs/architecture.md's table, from the lowest."""
    text = (SOURCE / "docs/architecture.md").read_text(encoding="utf-8")
    return re.findall(r"(?m)^\| `([\w/]+/)` \|", text[: text.index("\n## ")])


def listed(path):
    lines = (SOURCE / path).read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")]


def includes_of(path):
    found = re.findall(r'#include (?:"|<(?=optcheck/))([\w/.]+)', path.read_text(encoding="utf-8"))
    roots = [SOURCE, SOURCE / "lib", SOURCE / "testing", path.parent]
    return {name: next((r / name for r in roots if (r / name).exists()), None) for name in found}


class Layers(unittest.TestCase):
    def test_includes_point_up_the_table(self):
        folders = layers()

        def rank(path):
            name = str(path.relative_to(SOURCE))
            if name == "properties/theorem.hpp":
                return folders.index("theorems/")
            (position,) = [i for i, folder in enumerate(folders) if name.startswith(folder)]
            return position

        tops = ("lib", "properties", "theorems", "testing", "grading", "cli")
        sources = [path for top in tops for path in (SOURCE / top).rglob("*.[ch]pp")]
        self.assertGreater(len(sources), 400)
        for path in sources:
            for name, header in includes_of(path).items():
                with self.subTest(f"{path.relative_to(SOURCE)} includes {name}"):
                    self.assertIsNotNone(header, "only a user's program may use an old name")
                    self.assertLessEqual(rank(header), rank(path))

    def test_the_kernel_is_small_and_stands_alone(self):
        files = list((SOURCE / "properties/kernel").glob("*.[ch]pp"))
        lines = {path.name: path.read_text(encoding="utf-8").count("\n") for path in files}
        self.assertLessEqual(sum(lines.values()), 3000)
        rules = ("fact.", "laws.", "algebra.", "tautology.")
        self.assertLessEqual(sum(n for name, n in lines.items() if name.startswith(rules)), 1000)
        for path in files:
            self.assertLessEqual(set(includes_of(path).values()), set(files), path)
            code = re.sub(r"//.*", "", path.read_text(encoding="utf-8"))
            self.assertNotRegex(code, r"\b(double|float|get_d|cmath|mpfr|Eigen)\b", path)

    def test_installed_headers_need_no_others(self):
        installed = {SOURCE / name for name in listed("cmake/public-headers.txt")}
        installed |= set((SOURCE / "testing/optcheck").rglob("*.hpp"))
        installed |= set((SOURCE / "lib").rglob("*.hpp"))
        for path in installed:
            self.assertLessEqual(set(includes_of(path).values()), installed, path)
