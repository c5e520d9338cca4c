"""The claims, as ctest and Catch2 run them."""

import json
from xml.etree import ElementTree

from tests.support import BUILD, FAULTY_CHECKER, Desk

CLAIM_TESTS = BUILD / "tests/claim_tests"
UNSET = ("env", "-u", "OPTCHECK_SEED", "-u", "OPTCHECK_CASES")
FALSE_STEP = """\
    claim mine.wrong "A false step"
      about prox-gradient
      step "too good": gap(x[k+1]) <= 0
      show gap(x[k]) <= gap(x0) for k >= 1
"""


class Ctest(Desk):
    def labelled_theory(self, script):
        self.write("CTestTestfile.cmake", f"include([==[{script}]==])")
        listed = self.shell("ctest", "-L", "theory", "--show-only=json-v1").stdout
        return [test["name"] for test in json.loads(listed)["tests"]]

    def test_the_label_theory_is_exactly_the_claims(self):
        claims = [claim["id"] for claim in self.json("list")["claims"]]
        self.assertEqual(self.labelled_theory(BUILD / "tests/CTestTestfile.cmake"), claims)
        self.assertEqual(self.labelled_theory(BUILD / "cli/claims.cmake"), claims)

    def test_both_kinds_of_test_follow_rc_params(self):
        for script in ("tests/claims.cmake", "cli/claims.cmake"):
            self.write("CTestTestfile.cmake", f"include([==[{BUILD / script}]==])")
            run = (*UNSET, "ctest", "-V", "-R", "^prox.nonexpansive$", "--no-tests=error")
            printed = self.shell(*run, env={"RC_PARAMS": "max_success=37 seed=912"}).stdout
            self.assertRegex(printed, r"seed[= ]912")
            self.assertRegex(printed, r"holds( on)? +37 ")
            for bad, cause in [("seed=many", "RC_PARAMS"), ("max_success=0", "at least 1")]:
                self.assertIn(cause, self.shell(*run, env={"RC_PARAMS": bad}, code=8).stdout)

    def test_reproduce_does_not_pass_a_test_on_no_cases(self):
        # That of a property called "p", which failed at once.
        stale = {
            "RC_PARAMS": "reproduce=BEAcH_DWnzfs9c_x_g158HbP3f8PYdO_x2z9H_DWnzfs9cfAAEAAAAAAAA"
        }
        printed = self.shell(*UNSET, CLAIM_TESTS, "prox.nonexpansive", env=stale).stdout
        self.assertIn("holds on 1000 random cases", printed)

    def test_a_claim_is_a_test_case_at_its_own_line(self):
        printed = self.shell(CLAIM_TESTS, "fista.rate", "--success").stdout
        self.assertRegex(printed, r"theorems/fista/rates.thm:\d+: PASSED")

    def test_a_failure_points_to_the_line_that_broke(self):
        self.write("my claims.thm", FALSE_STEP)
        printed = self.optcheck("check", "my claims.thm", "--junit", "junit.xml", code=1).stdout
        self.assertIn("\nmy claims.thm:3: mine.wrong: refuted", printed)
        case = ElementTree.parse(self.desk / "junit.xml").find(".//testcase")
        self.assertEqual((case.get("file"), case.get("line")), ("my claims.thm", "3"))

        crashed = self.shell(FAULTY_CHECKER, "check", "broken.crash", code=3).stdout
        self.assertRegex(crashed, r"tests/fixtures/faulty_claims.cpp:\d+: broken.crash")
