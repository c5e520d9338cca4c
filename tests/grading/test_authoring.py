"""From a solution to an assignment, its audit, and the summary of a class."""

from html.parser import HTMLParser

from tests.grading.test_styles import WITH_DATA, WITH_ORACLE
from tests.support import Desk, edited, solution

MIXED = """
import numpy as np
A, b = np.eye(2), np.ones(2)
def FW(x_0, iterations):
    xs = [x_0]
    for i in range(iterations):
        vertex = np.eye(len(x_0))[np.argmin(A.T @ (A @ xs[-1] - b))]
        xs.append(xs[-1] + 2 / (i + 2) * (vertex - xs[-1]))
    return xs
def gd_initialize(x0):
    return {"x": x0}
def gd_update(f, state):
    return {"x": state["x"] - f.grad(state["x"]) / f.lips_grad}
def ball(v, radius):
    return v / max(1, np.linalg.norm(v) / radius)
def mystery(x, flavour):
    return x
def newton(grad, x0, L, k):
    return x0 - 3 * grad(x0)
"""


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


class Authoring(Desk):
    def draft(self, code):
        self.write("solution.py", code)
        account = self.optcheck("new", "assignment", "draft", "--from", "solution.py").stdout
        self.assert_full_marks(self.grade("draft", "draft/reference.py"))
        return account, self.read("draft/assignment.toml")

    def test_a_draft_from_data_and_histories(self):
        account, toml = self.draft(WITH_DATA)
        self.assertIn("ista is the method prox-gradient.", account)
        self.assertIn("fista is the method fista-simple.", account)
        self.assertIn('weight = "1/m"', toml)
        self.assertEqual(toml.count("x, history = "), 2)

    def test_a_draft_from_an_oracle_class(self):
        code = WITH_ORACLE.replace("x, L, tol", "x_0, L_0, tol").replace(
            "    first =", "    x, L = x_0, L_0\n    first ="
        )
        account, toml = self.draft(code)
        self.assertIn("LogRegL2Oracle.grad is the kind grad_logistic.", account)
        self.assertIn("the method prox-gradient with backtracking", account)
        self.assertIn("tolerance*norm(grad(f, x0))^2", toml)

    def test_a_draft_knows_a_method_by_its_theorem_file_alone(self):
        account, _ = self.draft(
            """
            def ball(grad, x0, L, n_iter):
                x = previous = x0
                for k in range(n_iter):
                    x, previous = x - grad(x) / ((k + 2) * L) + k / (k + 2) * (x - previous), x
                return x
            """
        )
        self.assertIn("ball is the method heavy-ball.", account)

    def test_a_draft_says_what_it_could_not_infer(self):
        account, toml = self.draft(MIXED)
        self.assertIn("FW is the method frank-wolfe.", account)
        self.assertIn('globals = ["A", "b"]', toml)
        self.assertIn("gd_update is the method prox-gradient.", account)
        self.assertIn("ball is the kind project_l2_ball.", account)
        self.assertIn("mystery: not inferred: what to pass for flavour.", account)
        self.assertIn("newton: not inferred: it is none of", account)
        self.refused("new", "assignment", "x", "--from", self.write("bad.py", "def ("), cause="bad")

    def test_an_audit_finds_a_losing_reference_and_an_earning_starter(self):
        self.optcheck("new", "assignment", "mine")
        self.assertNotIn("Unnoticed", self.optcheck("audit", "mine").stdout)
        right = self.read("mine/reference.py")
        self.write("wrong.py", edited(right, "step * lam", "lam"))
        audit = self.optcheck("audit", "mine", "wrong.py", code=1).stdout
        self.assertIn("loses points on the seeds 1, 2, 3", audit)
        self.assertIn("Law recurrence", audit)
        self.write("mine/starter.py", right.split("def ista")[0])
        audit = self.optcheck("audit", "mine", code=1).stdout
        self.assertIn("The starter earns points for soft_threshold.", audit)
        self.refused("audit", "prox", cause="no right answer")

    def test_an_audit_lists_the_faults_that_would_go_unnoticed(self):
        self.write("homework/reference.py", solution("textbook.py"))
        homework = self.declare(
            '[[task]]\nname = "fista"\nlaws = ["fista.rate"]\n'
            '[[task]]\nname = "project_box"\nlaws = ["stays-inside"]'
        )
        audit = self.optcheck("audit", homework).stdout
        self.assertIn("Unnoticed: an answer that makes one iteration too many.", audit)
        self.assertIn("Unnoticed: an answer that returns its argument unchanged.", audit)
        self.assertNotIn("has no momentum", audit)

    def test_the_summary_of_a_class(self):
        right = solution("textbook.py")
        forgets = edited(right, "np.abs(x) - alpha * lam", "np.abs(x) - lam")
        close = edited(right, "np.abs(x) - alpha * lam", "np.abs(x) - alpha * lam * 1.00001")
        raises = "def prox_l1(*arguments): raise ValueError('<script>')"
        answers = {"a": right, "b": forgets, "c": forgets, "d": close, "<i>e": raises}
        for name, code in answers.items():
            self.write(f"class/{name}.py", code)
        homework = self.assignment("prox_l1", "grad_softmax", top='title = "<b>"')
        printed = self.optcheck("grade", homework, "class", "--out", "out").stdout
        page = Page(self.read("out/summary.html"))
        self.assertRegex(printed, r"prox_l1 +1 of 5 passed")
        self.assertRegex(
            printed, r"failures:\n +5 +grad_softmax +missing\n +2 +prox_l1 .*alpha = 1"
        )
        self.assertIn("d: prox_l1: it is right but for its accuracy", printed)
        for text in (printed, page.text):
            self.assertIn("grad_softmax: everybody fails it alike", text)
            self.assertIn("nothing of it ran: ValueError: <script>", text)
            self.assertIn("<i>e", text)
        self.assertEqual(page.tags & {"b", "i", "script", "link"}, set())
        self.assertEqual(self.optcheck("grade", homework, "class", "--out", "out").stdout, printed)
