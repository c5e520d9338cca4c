"""A picture is read back, and held against the instance that it is of."""

import re
import xml.etree.ElementTree as ElementTree

from tests.support import Desk

SVG = "{http://www.w3.org/2000/svg}"
ORANGE, BLUE, RED = "#d98200", "#0072b2", "#c4241c"


class Panel:
    """It tells the values at a pixel from the ticks of the axes."""

    def __init__(self, group):
        self.group = group
        self.plot = group.find(SVG + "svg")
        self.words = ["".join(text.itertext()) for text in group.iter(SVG + "text")]

    def scale(self, anchor, key, shift):
        ticks = [
            (float(text.get(key)) - shift, float(text.text.replace("−", "-")))
            for text in self.group.find(f"{SVG}g[@font-size]")
            if text.get("text-anchor") == anchor
        ]
        (a, at_a), (b, at_b) = ticks[0], ticks[-1]
        return lambda pixel: at_a + (float(pixel) - a) * (at_b - at_a) / (b - a)

    def values(self, pixels):
        x, y = self.scale("middle", "x", 0), self.scale("end", "y", 4)
        return [(x(u), y(v)) for u, v in pixels]

    def line(self, colour):
        path = self.plot.find(f"{SVG}path[@stroke='{colour}']").get("d")
        return self.values(re.findall(r"[ML](\S+) ([-\d.]+)", path))

    def rings(self):
        circles = self.plot.find(f"{SVG}g[@stroke='{RED}']")
        return self.values((circle.get("cx"), circle.get("cy")) for circle in circles)


class Pictures(Desk):
    def panels(self, svg):
        self.assertNotRegex(svg, r"\bnan\b|\binf\b|<script")
        return [Panel(group) for group in ElementTree.fromstring(svg).findall(SVG + "g")]

    def drawn(self, *command, code=0):
        return self.panels(self.optcheck(*command, "--svg", "-", code=code).stdout)

    def test_on_a_line(self):
        landscape, sides = self.drawn("explain", "erratum.best-index")
        # f = |x|, and a step of 1 leaves the minimiser.
        for x, y in landscape.line(BLUE):
            self.assertAlmostEqual(y, abs(x), delta=0.01)
        self.assertEqual([round(abs(x), 2) for x, _ in landscape.line(ORANGE)], [0, 1])
        self.assertIn("x₁", landscape.words)
        self.assertEqual([(round(k), round(y, 2)) for k, y in sides.rings()], [(1, 1)])
        self.assertEqual([round(y, 2) for _, y in sides.line(BLUE)], [0.5] * 10)

    def test_in_a_plane(self):
        landscape, _ = self.drawn("explain", "erratum.mirror-missing-l")
        self.assertIn("level lines of f", landscape.words)
        for u, v in landscape.line("#008a64"):
            self.assertAlmostEqual(abs(u) + abs(v), 1, delta=0.01)

    def test_every_false_claim_is_drawn_in_the_report(self):
        claims = [c["id"] for c in self.json("list")["claims"] if c["expected"] == "refuted"]
        page = self.optcheck("check", *claims, "--no-proofs", "--html", "-").stdout
        pictures = re.findall(r"(?s)<svg xmlns='.*?</svg>(?!\n<rect)", page)
        self.assertEqual(len(pictures), len(claims))
        for svg in pictures:
            self.assertTrue(self.panels(svg))

    def test_a_worst_case(self):
        landscape, sides = self.drawn("worst-case", "gradient", "gap", "--k", "3")
        self.assertEqual(len(landscape.line(ORANGE)), 4)
        self.assertEqual(len(self.drawn("worst-case", "fista.rate", "--k", "3")), 2)

    def test_a_title_stays_text(self):
        self.write(
            "a.thm",
            """
            claim a.b "</title><script>&amp; Теорема"
              number a in (0, 1)
              show a <= a^2
            """,
        )
        svg = self.optcheck("explain", "a.thm", "--svg", "-", code=1).stdout
        self.assertEqual(len(self.panels(svg)), 1)
        self.assertIn("<script>&amp; Теорема", ElementTree.fromstring(svg)[0].text)

    def test_a_student_gets_one_unless_the_task_is_hidden(self):
        self.write(
            "slow.py",
            """
            def fista(grad, prox, x0, L, k):
                for _ in range(k):
                    x0 = prox(x0 - grad(x0) / L, 1 / L)
                return x0
            """,
        )
        task = '[[task]]\nname = "fista"\n'
        self.grade(self.declare(task), "slow.py", "--out", "out")
        (feedback,) = (self.desk / "out/feedback").glob("*.txt")
        name = re.search(r"It is drawn in (.*)\.\n", feedback.read_text())[1]
        self.assertIn("yours", " ".join(self.panels(self.read("out/feedback/" + name))[0].words))

        self.grade(self.declare(task + 'visibility = "hidden"\n'), "slow.py", "--out", "out")
        self.assertEqual(list((self.desk / "out/feedback").rglob("*.svg")), [])
