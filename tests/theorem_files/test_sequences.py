"""Hypotheses about every k, on sequences of which a case has only the first terms."""

from tests.support import Desk

BOUNDED = "point p[k]; assume norm(p[k]) <= norm(p[k+1]); assume norm(p[k]) <= 1 for k >= {}; "

# Each is true, but only by what its hypotheses say of later terms.
TRUE_BY_LATER_TERMS = [
    BOUNDED.format(3) + "show norm(p[0]) <= 1",
    BOUNDED.format(40) + "show norm(p[k]) <= 1",
    "number a[k]; assume a[k+1] >= 2*a[k]; assume a[k] <= 1; show a[k] <= 0 at k = 3",
    "number c; number a[k] in [0, 1]; assume c <= a[k]/(k + 1); show c <= 1/100",
    """point y, p[k]; assume norm(p[k]) <= 1/(k + 1); assume norm(y - p[k]) <= 1/(k + 1)
    show norm(y) <= 1/10""",
    """function f[k]: convex, smooth(1); point x; assume norm(grad(f[k], x)) <= 1
    show norm(grad(f[5], x)) <= 1""",
]


class Sequences(Desk):
    def claim(self, lines):
        return self.write("a.thm", "claim a.b\n" + lines.replace("; ", "\n"))

    def test_a_hypothesis_reaches_every_term_that_is_read(self):
        steps = "point p[k], w[k], x0; let x[0] = x0; let x[k+1] = p[k]; "
        for other, show in [
            ("w[k]", "norm(p[k]) <= {}"),
            ("w[k+1]", "norm(x[k]) <= {} at k = 4"),
            ("w[k]", "norm(x[3]) <= {}"),
        ]:
            lines = f"{steps}assume norm(x[k+1])^2 + norm({other})^2 <= 1; show {show}"
            with self.subTest(show):
                self.optcheck("check", self.claim(lines.format(1)))
                self.optcheck("check", self.claim(lines.format(0.99)), code=1)

    def test_a_hypothesis_reaches_a_later_function(self):
        lines = """function f[k]: convex, smooth(1); point x; assume norm(grad(f[k], x)) <= 1
            show norm(grad(f[k+2], x)) <= {}"""
        self.optcheck("check", self.claim(lines.format(1)))
        self.optcheck("check", self.claim(lines.format(0.99)), code=1)

    def test_first_terms_that_cannot_go_on_refute_nothing(self):
        for lines in TRUE_BY_LATER_TERMS:
            with self.subTest(lines):
                self.optcheck("check", self.claim(lines), code=(0, 3))

    def test_first_terms_that_can_go_on_do(self):
        for lines in [
            BOUNDED.format(3) + "show norm(p[0]) <= 1/2",
            "point p[k]; assume norm(p[k]) <= 1/(k + 1); show norm(p[2]) <= 1/4",
            "number a[k]; assume a[k+1] >= a[k] + 1; show a[k] <= a[0] + k",
        ]:
            with self.subTest(lines):
                self.optcheck("check", self.claim(lines), code=1)
