"""The report, as a browser shows it."""

import shutil
import tempfile
import unittest

from tests.report.browser import Browser
from tests.support import BUILD, FAULTY_CHECKER, Desk

RATES = [
    "pg.sublinear",
    "pg.linear",
    "fista.rate",
    "fista.simple-momentum",
    "fista.linear",
    "fw.rate",
    "subgradient.optimal-step",
    "subgradient.diminishing",
    "subgradient.strongly-convex",
    "lower.convex",
    "lower.smooth-convex",
    "mirror.rate",
    "mirror.nonsmooth",
    "app.lasso",
]


@unittest.skipUnless(shutil.which("chromium"), "chromium is not installed")
class Report(Desk):
    def open(self, width):
        self.browser = Browser(tempfile.mkdtemp(dir=self.desk))
        self.addCleanup(self.browser.close)
        self.browser.open(self.desk / "report.html", width)
        self.assertEqual(
            self.browser.seen(
                "Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled"
            ),
            [],
        )
        requests = {
            event["request"]["url"] for event in self.browser.seen("Network.requestWillBeSent")
        }
        self.assertEqual(
            {url for url in requests if not url.startswith("data:")},
            {(self.desk / "report.html").as_uri()},
        )

    def each(self, selector, value="e.textContent"):
        return self.browser.evaluate(
            f"[...document.querySelectorAll(`{selector}`)].map(e => {value})"
        )

    def plots(self, claim):
        """For each plot of a claim, the heights of each series by k."""
        return self.each(
            f'[id="{claim}"] canvas',
            "Object.fromEntries(Chart.getChart(e).data.datasets"
            ".map(s => [s.label, Object.fromEntries(s.data.map(p => [p.x, p.y]))]))",
        )

    def test_the_whole_course_on_a_phone(self):
        self.optcheck("check", "--html", "report.html", "--cases", "300", "--effort", "1")
        self.assertLess((self.desk / "report.html").stat().st_size, 3e6)
        self.assertNotIn(str(BUILD), self.read("report.html"))
        self.open(360)
        self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"), 360)

        main = self.each("header #headlines tr", "[e.querySelector('a').hash, e.innerText]")
        self.assertEqual(
            [link for link, _ in main][-4:-1], ["#fista.rate", "#fista.linear", "#fw.rate"]
        )
        self.assertIn("proved for every k", dict(main)["#fista.rate"])
        taught = [
            "subdiff.inequality",
            "prox.unique",
            "pg.key-inequality",
            "pg.sublinear",
            "pg.linear",
        ]
        self.assertEqual([id for id in self.each(".claim", "e.id") if id in taught], taught)

        self.assertGreater(len(self.each(".math")), 400)
        self.assertEqual(self.each(".math:not(:has(.katex)), .katex-error"), [])
        self.assertEqual(
            [text for text in self.each(".statement, .hypotheses, figcaption") if "$" in text], []
        )
        self.assertEqual(self.each("#errata .three", "e.children.length")[:16], [3] * 16)
        self.assertEqual(
            self.each("#experiments figure", "e.querySelectorAll('canvas').length"), [2] * 11
        )
        self.assertEqual(
            set(self.each("canvas", "Chart.getChart(e).data.datasets.length > 0")), {True}
        )

        for claim in RATES:
            with self.subTest(claim):
                plot = self.plots(claim)[0]
                self.assertLessEqual({"worst found", "random runs, 10% to 90%"}, set(plot))
                for k, exact in plot.get("exact worst case", {}).items():
                    self.assertLessEqual(exact, plot["bound"][k] + 1e-3)
                    self.assertLessEqual(plot["worst found"].get(k, -99), exact + 1e-3)
        sublinear = self.plots("pg.sublinear")[0]
        self.assertAlmostEqual(10 ** sublinear["bound"]["10"], 1 / 10, 3)
        self.assertAlmostEqual(10 ** sublinear["exact worst case"]["10"], 1 / 20, 3)
        self.assertIn("proved for every k", self.each('[id="pg.sublinear"] dl')[0])
        for claim in ("pg.linear", "fista.linear"):
            self.assertLess(self.plots(claim)[1]["measured"]["100"], -60)

        self.browser.evaluate(
            "const box = document.getElementById('filter'); box.value = 'FW.RATE';"
            "box.dispatchEvent(new Event('input', {bubbles: true}))"
        )
        self.assertEqual(self.each(".claim:not([hidden])", "e.id"), ["fw.rate", "fw.rate-sharp"])

    @unittest.skipUnless(FAULTY_CHECKER.exists(), "./run test builds it")
    def test_a_users_text_stays_text(self):
        self.shell(
            FAULTY_CHECKER,
            "check",
            "fine.*",
            "wrong.*",
            "broken.crash",
            "--html",
            "report.html",
            code=1,
        )
        self.open(1200)
        self.assertIn('Squares <are> & "stay" ? positive', self.each(".claim .title"))
        self.assertIn("</script><img src=x>", self.each('[id="fine.square"] .hypotheses')[0])
        self.assertEqual(self.each("img, are, #experiments"), [])
        self.assertEqual(self.each(".counts b"), ["1", "0", "0", "0", "2", "1"])

    def test_what_a_system_lacks_is_left_out_and_named(self):
        shutil.copytree("/usr/share/javascript/katex", self.desk / "old/katex")
        self.write("old/chart.js/Chart.min.js", "/*! Chart.js v2.9.4 */ window.Chart = () => {};")
        for folder, has_katex in [("absent", False), ("old", True)]:
            printed = self.optcheck(
                "check",
                "pg.sublinear",
                "--html",
                "report.html",
                env={"OPTCHECK_JAVASCRIPT": folder},
            ).stdout
            self.assertIn("Left out of the report: the plots", printed)
            self.assertEqual("libjs-katex" not in printed, has_katex)
            self.open(1200)
            self.assertIn("Left out of this page: the plots", self.each("header")[0])
            self.assertEqual(self.each("canvas"), [])
            self.assertEqual(self.each(".katex") != [], has_katex)
            self.assertIn("proved for every k", self.each('[id="pg.sublinear"] dl')[0])
