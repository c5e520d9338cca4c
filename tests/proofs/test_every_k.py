"""Proofs for every k: prove, verify and explain."""

import json

from tests.support import SOURCE, Desk, edited

ASSUMED = {
    "mirror.step-optimality",
    "pg.mapping-subgradient",
    "prox.unique",
    "smooth.gradient-gap",
    "smooth.upper-parabola",
}
UNPROVED = {"beyond.silver-steps", "subgradient.square-summable"}

FORMAT_2 = SOURCE / "tests/data/certificates-format-2/my.rate.json"
RATE = """claim my.rate
  about prox-gradient
  step "the potential": 2*alpha*k*gap(x[k]) + norm(x[k] - xstar)^2 <= R^2 by induction
  show gap(x[k]) <= R^2/(2*alpha*k) for k >= 1
"""


class Standings(Desk):
    def proved(self, text, code=0):
        self.write("a.thm", text)
        (claim,) = self.json("prove", "a.thm", "--out", "out", code=code)["claims"]
        self.assertEqual((self.desk / f"out/{claim['id']}.json").exists(), claim["complete"])
        return claim

    def test_every_true_claim_of_the_files_is_complete_or_listed_here(self):
        claims = self.json("prove", "--out", "out")["claims"]
        standings = {claim["id"]: claim["standing"] for claim in claims}
        axioms = {name for name in standings if name.startswith("axiom.")}

        def those(*wanted):
            return {name for name, standing in standings.items() if standing in wanted}

        self.assertEqual(those("assumed"), ASSUMED | axioms)
        self.assertEqual(those("some-k", "sampled", "inconclusive"), UNPROVED)
        self.assertEqual(those("refuted"), {c["id"] for c in claims if c["expected"] == "refuted"})
        self.assertEqual(those("complete"), {c["id"] for c in claims if c["complete"]})
        self.assertGreaterEqual(len([n for n in those("complete") if "beyond." not in n]), 30)
        files = [claim["certificate"] for claim in claims if claim["complete"]]
        self.assertEqual(self.optcheck("verify", *files).stdout.count(": verified."), len(files))

    def test_claims_of_no_lecture_are_complete(self):
        for claim in self.json("prove", SOURCE / "tests/prover/unseen.thm")["claims"]:
            self.assertTrue(claim["complete"], claim["summary"])

    def test_the_algebra_that_a_reader_does_unasked(self):
        for claim in self.json("prove", SOURCE / "tests/prover/unasked.thm")["claims"]:
            self.assertTrue(claim["complete"], claim["summary"])
            self.assertEqual(claim["unneeded_lines"], [])

    def test_a_true_line_that_is_not_needed_is_named_and_left_out(self):
        claim = self.proved(edited(RATE, "  show", '  step "spare": 1 <= (k + 1)^(1/3)\n  show'))
        self.assertEqual((claim["standing"], claim["unneeded_lines"]), ("complete", [4]))
        self.assertIn('Neither derived nor needed: line 4, step "spare"', claim["summary"])
        self.assertNotIn("spare", self.optcheck("verify", claim["certificate"]).stdout)

    def test_the_search_ends_with_its_budget(self):
        self.write("a.thm", "claim a.b\nabout fista\nshow gap(x[k]) <= 2*L*R^2/k^2 for k >= 1\n")
        (claim,) = self.json("prove", "a.thm", "--k", "1", "--budget", "1")["claims"]
        self.assertIn("used up its budget of 1,", claim["summary"])
        self.assertTrue(self.json("prove", "a.thm", "--k", "1")["claims"][0]["complete"])

    def test_a_missing_line_is_named_and_single_k_are_proved(self):
        claim = self.proved(
            """claim my.steps
              about subgradient-diminishing
              show min(i < k, gap(x[i])) <= G*R*(2 + ln(k))/sqrt(k) for k >= 1"""
        )
        self.assertEqual((claim["standing"], claim["unproved_line"]), ("some-k", 3))
        self.assertRegex(claim["summary"], "proved for k = 1 … 10.*line 3.*a line may be missing")

    def test_single_k_say_what_they_take_the_horizon_for(self):
        claim = self.proved(
            """claim my.steps
              about subgradient-diminishing
              horizon N
              show min(i < k, gap(x[i])) <= G*R*(2 + ln(N))/sqrt(k) for 1 <= k <= N"""
        )
        self.assertRegex(claim["summary"], "proved for k = 1 … 10, with N = k.* only")
        self.assertIn("k = 2 and N = 2", self.optcheck("verify", "out/my.steps-k02.json").stdout)

    def test_a_false_line_gets_a_counterexample(self):
        claim = self.proved(edited(RATE, "2*alpha*k*gap", "3*alpha*k*gap"), code=1)
        self.assertEqual(claim["standing"], "refuted")
        self.assertEqual(claim["counterexample"]["step"]["name"], "the potential")

    def test_what_has_no_proof_at_all_is_held_on_samples(self):
        claim = self.proved("claim my.root\n number t in [1, 9]\n show t^(1/3) <= t\n", code=3)
        self.assertRegex(claim["summary"], "held on samples.*line 3.*beyond the prover")

    def test_hypotheses_that_nothing_meets_prove_nothing(self):
        text = "claim my.empty\n point x\n assume norm(x)^2 <= -1\n show 1 <= norm(x)^2\n"
        self.assertEqual(self.proved(text, code=3)["standing"], "inconclusive")

    def test_an_axiom_in_disguise_is_assumed(self):
        claim = self.proved(
            """claim my.axiom
              function f: convex, smooth(L)
              point x, y
              step "itself": bregman(f, x, y) >= 0
              show 3*L*(f(y) - f(x)) <= 3*L*dot(grad(f, y), y - x)"""
        )
        self.assertEqual((claim["standing"], claim["verdict"]), ("assumed", "assumed"))

    def test_a_line_that_is_too_large_is_refused(self):
        names = [f"x{i}" for i in range(1, 16)]
        total = " + ".join(f"bregman(f, {name}, y)" for name in names)
        text = f"claim my.large\n function f: convex, smooth(L)\n point y, {', '.join(names)}\n"
        claim = self.proved(text + f" show {total} >= 0\n")
        self.assertIn("limit of 400 facts", claim["summary"])

    def test_explain_shows_the_weights_and_the_square(self):
        printed = self.optcheck("explain", "pg.monotone").stdout
        self.assertRegex(
            printed, r"(?s)proved for every k.* × \[.*\] by convexity.*which leaves .*‖²"
        )


class Certificates(Desk):
    def setUp(self):
        super().setUp()
        self.write("a.thm", RATE)
        self.optcheck("prove", "a.thm", "--out", ".")
        self.text = self.read("my.rate.json")

    def rejected(self, text, reason=""):
        self.write("changed.json", text)
        printed = self.optcheck("verify", "changed.json", code=1).stdout
        self.assertRegex(printed, f"rejected.*{reason}")

    def test_it_verifies_with_nothing_loaded(self):
        self.write("windows.json", self.text.replace("\n", "\r\n").encode("utf-16"))
        self.assertIn("proved for every k", self.optcheck("verify", "windows.json").stdout)

    def test_a_changed_claim_is_rejected(self):
        for old, new in [
            ("R^2/(2*alpha*k)", "R^2/(3*alpha*k)"),
            ("(0, 1/L]", "(0, 2/L]"),
            ("by induction", "for k >= 2 by induction"),
            ("convex, smooth(L)", "smooth(L)"),
            ("R = norm(x[0] - xstar)", "R = norm(x[1] - xstar)"),
            ("gap(x[k]) <= R", "gap(x[k]) < R"),
            ("for k >= 1\\n", "for k >= 1\\n  show R <= 1\\n"),
        ]:
            with self.subTest(new or old):
                self.rejected(self.text.replace(old, new, 1))
                self.rejected(self.text.replace(old, new))

    def test_it_prints_the_strict_form_with_its_domains(self):
        printed = self.optcheck("verify", "--kernel-only", "my.rate.json").stdout
        self.assertIn(
            "  show all whole k: 1 <= k -> dom.r(x(k)) and gap(x(k)) <= R^2/(2*alpha*k)\n", printed
        )
        for line in json.loads(self.text)["statement"]:
            self.assertIn(line, printed)

    def test_a_changed_statement_is_rejected(self):
        original = json.loads(self.text)
        goal = original["statement"][-1].removeprefix("show ")
        assumed = {"statement": [*original["statement"], f"given {goal}"]}
        self.rejected(json.dumps({**original, **assumed}), "its claim does not give")
        for i, line in enumerate(original["statement"]):
            with self.subTest(line):
                rest = original["statement"][:i] + original["statement"][i + 1:]
                self.rejected(json.dumps({**original, "statement": rest}))

    def test_changed_steps_are_rejected(self):
        original = json.loads(self.text)
        steps = original["steps"]
        goal = original["statement"][-1].removeprefix("show ")
        for changed, reason in [
            (steps[:-1], "no step derives"),
            (steps[:-1] + [f"last = assume {goal}"], "no step derives"),
            (steps[1:], "line "),
            (steps[::-1], "no such step above"),
            ([step.replace("0 < ", "0 <= ") for step in steps], "line "),
            ([step.replace("2*", "3*") for step in steps], "line "),
        ]:
            self.rejected(json.dumps({**original, "steps": changed}), reason)

    def test_a_changed_proof_of_format_2_is_rejected(self):
        def first_weight(change):
            def apply(proof):
                weights = proof[0]["derivations"][1]["weights"]
                key = next(iter(weights))
                weights[key] = change.format(weights[key])

            return apply

        changes = [
            first_weight("1.000001*({})"),
            first_weight("-({})"),
            first_weight("({})/0"),
            first_weight("({})*nothing"),
            lambda proof: proof[0]["derivations"].pop(0),
            lambda proof: proof[0]["derivations"].reverse(),
            lambda proof: proof[0]["derivations"][1]["weights"].update({"convexity: 1 <= 0": "1"}),
            lambda proof: proof[1]["derivations"][0].update(lines="none"),
            lambda proof: proof[1]["derivations"][0].update(rest="1"),
            lambda proof: proof.pop(),
            lambda proof: proof.pop(0),
            lambda proof: proof.clear(),
        ]
        for number, change in enumerate(changes):
            with self.subTest(number):
                certificate = json.loads(FORMAT_2.read_text(encoding="utf-8"))
                change(certificate["proof"])
                self.rejected(json.dumps(certificate))

    def test_a_forged_proof_is_rejected(self):
        def forged(lines, **derivation):
            whole = {"lines": "none", "weights": {}, "squares": [], "rest": "0", **derivation}
            proof = [{"stepped": False, "derivations": [whole]}]
            return json.dumps(
                {"format": 2, "claim": f"claim a.b\n point x\n{lines}\n", "proof": proof}
            )

        def square(weight):
            return [{"weight": weight, "of": {"x": "1"}}]

        self.write("true.json", forged("show 0 <= 2*norm(x)^2", squares=square("2")))
        self.optcheck("verify", "true.json")
        self.rejected(forged("show norm(x)^2 <= 0", squares=square("-1")))
        self.rejected(forged("show 0 < norm(x)^2", squares=square("1")))
        self.rejected(forged("number c\nshow 0 <= c*norm(x)^2", squares=square("c")))
        hypothesis = {"a hypothesis: c*norm(x)^2 <= 0": "1/c"}
        lines = "number c in {}0, 1]\nassume c*norm(x)^2 <= 0\nshow norm(x)^2 <= 0"
        self.write("true.json", forged(lines.format("("), weights=hypothesis))
        self.optcheck("verify", "true.json")
        self.rejected(forged(lines.format("["), weights=hypothesis))

    def test_a_damaged_file_is_refused(self):
        older = FORMAT_2.read_text(encoding="utf-8")
        for damaged, cause in [
            (self.text[:-40], "not JSON"),
            (self.text.replace('"steps"', '"else"'), '"steps"'),
            (self.text.replace('"statement": [', '"statement": [1,'), "statement"),
            (older.replace('"rest"', '"else"'), '"rest"'),
            (older.replace('"stepped": false', '"stepped": 0'), "true or false"),
            (self.text.replace("minimise", "minimize f and"), "its claim"),
        ]:
            self.write("damaged.json", damaged)
            self.refused("verify", "damaged.json", cause=cause)
