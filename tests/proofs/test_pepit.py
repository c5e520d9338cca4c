"""PEPit's examples, against the values that it computes."""

import re

from tests.support import SOURCE, Desk

EXAMPLES = SOURCE / "examples/pepit"
TOO_HIGH = {"improved_interior_algorithm"}


def examples():
    for path in sorted(EXAMPLES.glob("*.thm")):
        for text in path.read_text(encoding="utf-8").split("\nclaim ")[1:]:
            yield path, text


class Pepit(Desk):
    def test_each_certified_bound_is_its_value(self):
        close = 0
        for path, text in examples():
            name, value, more = re.search(r'"PEPit, (\w+): (\S+)( \+ 1)?"', text).groups()
            with self.subTest(name):
                k = re.search(r"at k = (\d+)", text)
                factor = re.search(r"let c = (\S+)", text)
                answer = self.json(
                    "worst-case", text.split()[0], "--load", path, *(["--k", k[1]] if k else []),
                    "--certificate", "c.json", code=(0, 3),
                )
                self.optcheck("verify", "c.json")
                bound = answer["proved_upper_bound"] * (float(factor[1]) if factor else 1)
                excess = bound / (float(value) + bool(more)) - 1
                if name in TOO_HIGH:
                    self.assertTrue(0 < excess < 1e-3, excess)
                    self.assertFalse(answer["settled"])
                else:
                    self.assertLess(abs(excess), 1e-4)
                    close += 1
        self.assertEqual(close, 93)

    def test_none_is_refuted(self):
        results = self.json("check", EXAMPLES, "--cases", "100", "--effort", "0", code=(0, 3))
        self.assertEqual(len(results["claims"]), 94)
