"""What the end-to-end tests share. ctest names the program and the build in the environment."""

import json
import os
import re
import subprocess
import tempfile
import textwrap
import unittest
import zipfile
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("OPTCHECK_BUILD", SOURCE / "build"))
OPTCHECK = BUILD / "optcheck"
FAULTY_CHECKER = BUILD / "tests/faulty_checker"


def solution(name):
    return (SOURCE / "tests/grading/solutions" / name).read_text(encoding="utf-8")


def edited(text, old, new):
    assert text.count(old) == 1, f"{old!r} stands {text.count(old)} times"
    return text.replace(old, new)


def hiding(*libraries):
    """The start of a command for which the system lacks these, of those that are opened late."""
    cache = (BUILD / "CMakeCache.txt").read_text(encoding="utf-8")
    command = ["bwrap", "--dev-bind", "/", "/"]
    for name in libraries:
        file = Path(re.search(rf"OPTCHECK_{name}_LIBRARY:\w+=(.*)", cache)[1]).resolve()
        command += ["--ro-bind", "/dev/null", file]
    return command


class Desk(unittest.TestCase):
    """Each test has a fresh folder, with a name as awkward as a user's."""

    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="optcheck тест ")
        self.addCleanup(folder.cleanup)
        self.desk = Path(folder.name)

    def write(self, name, contents):
        path = self.desk / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if isinstance(contents, str):
            contents = textwrap.dedent(contents).encode()
        path.write_bytes(contents)
        return path

    def read(self, name):
        return (self.desk / name).read_text(encoding="utf-8")

    def zip(self, name, files):
        with zipfile.ZipFile(self.write(name, b""), "w", zipfile.ZIP_DEFLATED) as archive:
            for member, contents in files.items():
                archive.writestr(member, contents)
        return self.desk / name

    def shell(self, *command, code=0, env=None):
        done = subprocess.run(
            command,
            cwd=self.desk,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            env={**os.environ, **(env or {})},
        )
        codes = code if isinstance(code, tuple) else (code,)
        self.assertIn(done.returncode, codes, f"{command}\n{done.stdout}\n{done.stderr}")
        return done

    def optcheck(self, *arguments, **options):
        return self.shell(OPTCHECK, *arguments, **options)

    def json(self, *arguments, code=0, program=OPTCHECK):
        return json.loads(self.shell(program, *arguments, "--json", "-", code=code).stdout)

    def refused(self, *arguments, cause, **options):
        self.assertIn(cause, self.optcheck(*arguments, code=2, **options).stderr)

    def assignment(self, *tasks, top=""):
        """One of just these tasks, which is quicker to grade than a shipped one."""
        self.write(
            "homework/assignment.toml",
            top + "".join(f'\n[[task]]\nname = "{task}"\n' for task in tasks),
        )
        return "homework"

    def declare(self, toml, folder="homework"):
        self.write(f"{folder}/assignment.toml", toml)
        return folder

    def grade_all(self, assignment, answers, **options):
        """The tasks of each answer, by its name."""
        self.classes = getattr(self, "classes", 0) + 1
        folder = f"class {self.classes}"
        for name, code in answers.items():
            self.write(f"{folder}/{name}/solution.py", code)
        graded = self.grade(assignment, folder, "--as", "class", **options)
        return {name: submission["tasks"] for name, submission in graded.items()}

    def assert_passed(self, *tasks):
        for task in tasks:
            self.assertEqual(task["status"], "passed", f"{task['name']}: {task['feedback']}")

    def grade(self, *arguments, seed=1, **options):
        """The submissions by student, each with its tasks by name."""
        done = self.optcheck("grade", *arguments, "--seed", str(seed), "--json", "-", **options)
        submissions = json.loads(done.stdout)["submissions"]
        for submission in submissions:
            submission["tasks"] = {task["name"]: task for task in submission["tasks"]}
        return {submission["student"]: submission for submission in submissions}

    def assert_full_marks(self, submissions):
        self.assertTrue(submissions)
        for student, submission in submissions.items():
            for name, task in submission["tasks"].items():
                self.assertEqual(task["status"], "passed", f"{student} {name}: {task['feedback']}")
            self.assertEqual(submission["score"], submission["max_score"])

    def assert_lost(self, task, status, *mentions):
        self.assertEqual((task["status"], task["score"]), (status, 0), task["feedback"])
        for text in mentions:
            self.assertIn(text, task["feedback"])
