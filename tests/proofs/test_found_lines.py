"""The lines that prove finds for itself, and claims as lemmas."""

from tests.proofs.bare import RATES, lectures_text, without_steps
from tests.support import SOURCE, Desk, edited

COURSES = SOURCE / "courses/first_order.thm"
RATE = "claim my.rate\n  about fista\n  show gap(x[k]) <= 2*L*R^2/(k + 1)^2 for k >= 1\n"


class FoundLines(Desk):
    def standings(self, text, code=0):
        self.write("a.thm", text)
        claims = self.json("prove", "a.thm", "--k", "1", code=code)["claims"]
        return {claim["id"].removeprefix("bare."): claim for claim in claims}

    def short_of_complete(self, text, code=0):
        claims = self.standings(text, code).items()
        return {name for name, claim in claims if claim["standing"] not in ("complete", "assumed")}

    def test_the_lectures_need_few_of_their_lines(self):
        self.assertLessEqual(
            self.short_of_complete(without_steps(lectures_text()), code=3),
            {
                "beyond.silver-steps",
                "fista.linear",
                "fw.optimality",
                "prox.fixed-point",
                "subgradient.constant-is-best",
                "subgradient.constant-length",
                "subgradient.diminishing",
                "subgradient.square-summable",
            },
        )

    def test_other_courses_with_their_lines(self):
        claims = self.standings(COURSES.read_text(encoding="utf-8"))
        self.assertEqual(len(claims), 29)
        self.assertEqual(
            {name: claim["standing"] for name, claim in claims.items() if not claim["complete"]},
            {
                "epfl.projection": "assumed",
                "epfl.projected-decrease": "assumed",
            },
        )

    def test_other_courses_with_none(self):
        claims = self.standings(without_steps(COURSES.read_text(encoding="utf-8")))
        self.assertGreaterEqual(sum(claim["complete"] for claim in claims.values()), 23)

    def test_potentials_that_no_lecture_has(self):
        claims = self.standings(RATES.read_text(encoding="utf-8"))
        self.assertEqual(
            [claim["found_lines"] for claim in claims.values()],
            [
                [
                    'step "the potential": 2*k*gap(x[k])/L + norm(x[k] - xstar)^2'
                    " + k*(k + 1)*norm(grad(f, x[k]))^2/L^2 <= R^2 by induction"
                ],
                [
                    'step "the potential": k*(k + 2)*gap(x[k])/(2*L)'
                    " + norm(x[k] - xstar + (k + 2)*(y[k] - x[k])/2)^2 <= R^2 by induction"
                ],
            ],
        )

    def test_other_shapes_of_a_method(self):
        text = """
            method setting
              function f: convex, smooth(L)
              minimise f
              point x0
              let x[0] = x0
            claim my.second-order
              about setting
              let x[1] = x0 - grad(f, x0)/L
              let y[k] = x[k+1] + k/(k + 3)*(x[k+1] - x[k])
              let x[k+2] = y[k] - grad(f, y[k])/L
              show gap(x[k]) <= 2*L*R^2/(k + 1)^2 for k >= 1
            claim my.no-units
              about setting
              assume L <= 1/2
              let x[k+1] = x[k] - grad(f, x[k])/L
              show gap(x[k]) <= L*R^2/(2*k) for k >= 1
            claim my.stronger-class
              about setting
              function f: strongly_convex(mu), smooth(L)
              let x[k+1] = x[k] - grad(f, x[k])/L
              show gap(x[k]) <= L*R^2/(2*k) for k >= 1
            claim my.class-of-a-file
              function f: smooth(L), star_convex, pl(mu)
              minimise f
              point x0
              let x[0] = x0
              let x[k+1] = x[k] - grad(f, x[k])/L
              show gap(x[k]) <= L*R^2/(2*k) for k >= 1
            """
        self.assertEqual(self.short_of_complete(text), set())

    def test_a_long_search_says_where_it_is(self):
        self.write("a.thm", edited(RATE, "2*L*R^2/(k + 1)^2", "99*L*R^2*ln(k + 1)/k^2"))
        said = self.optcheck("prove", "a.thm", "--k", "1").stderr
        self.assertRegex(said, "my.rate: .* searching at line 3, .*a line may be missing")

    def test_what_is_printed_can_be_pasted(self):
        self.write("a.thm", RATE)
        printed = self.optcheck("prove", "a.thm").stdout.splitlines(True)
        lines = [line for line in printed if line.startswith("  step ")]
        self.assertEqual(len(lines), 2)
        claim = self.standings(edited(RATE, "  show", "".join(lines) + "  show"))["my.rate"]
        self.assertEqual((claim["complete"], claim["found_lines"]), (True, []))


class Lemmas(Desk):
    def test_a_lemma_brings_the_lines_that_the_search_would_miss(self):
        self.write(
            "a.thm",
            """
            claim my.corollary
              about fista.linear
              show gap(x[k]) <= (1 - q)^k*(gap(x0) + L*R^2)
            """,
        )
        (claim,) = self.json("prove", "a.thm", "--out", ".")["claims"]
        self.assertEqual((claim["complete"], claim["found_lines"]), (True, []))
        self.optcheck("verify", "my.corollary.json")

    def test_a_lemma_may_need_lines_itself(self):
        corollary = "claim my.more\n about my.rate\n show gap(x[k]) <= 2*L*R^2/k^2 for k >= 1\n"
        self.write("a.thm", RATE + corollary)
        claims = self.json("prove", "a.thm")["claims"]
        self.assertEqual([claim["complete"] for claim in claims], [True, True])

    def test_a_lemma_is_not_taken_on_trust(self):
        for lines in ("about erratum.fw-start", "about pg.monotone\n number alpha in (0, 3/L]"):
            self.write("a.thm", f"claim my.corollary\n {lines}\n show gap(x[k]) >= 0\n")
            (claim,) = self.json("prove", "a.thm", code=1)["claims"]
            self.assertEqual(claim["standing"], "refuted")

    def test_a_claim_is_no_lemma_for_itself(self):
        self.write("a.thm", "claim a\n about b\n show 1 <= 0\nclaim b\n about a\n show 1 <= 0\n")
        self.refused("prove", "a.thm", cause="cannot be a lemma for itself")
