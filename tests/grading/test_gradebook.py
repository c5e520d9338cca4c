"""From a platform's download to its import file."""

import csv
import json
import os
import shutil
import signal
import subprocess
import time
import unittest
import zipfile
from xml.etree import ElementTree

from tests.grading.test_intake import RIGHT, SOFT, USES, WRONG, zipped
from tests.support import OPTCHECK, SOURCE, Desk, hiding


class Gradebook(Desk):
    def setUp(self):
        super().setUp()
        self.homework = self.assignment("prox_l1", top="cases = 10")

    def rows(self, name):
        with open(self.desk / "out" / name, encoding="utf-8-sig", newline="") as file:
            return list(csv.reader(file))

    def test_canvas(self):
        self.zip(
            "submissions.zip",
            {
                "doejane_LATE_101_9001_solution-1.py": "from tools import *\n"
                + USES.format("soft"),
                "doejane_LATE_101_9002_tools-2.py": SOFT,
                "van_der_berg_102_9003_hw_1_2.py": WRONG,
                "liwei_103_9004_work.zip": zipped({"a/s.py": RIGHT}),
                "roe_104_9005_essay.pdf": "",
            },
        )
        self.write(
            "roster.csv",
            """\
            Student,ID,SIS User ID,SIS Login ID,Section,homework (77)
                Points Possible,,,,,1.00
            "Doe, Jane",101,007,jd,A,
            "Berg, van der",102,008,vb,B,""",
        )
        graded = self.grade(
            self.homework, "submissions.zip", "--out", "out", "--roster", "roster.csv"
        )
        self.assertEqual([one["late"] for one in graded.values()], [True, False, False, False])
        self.assertEqual(
            self.rows("canvas.csv"),
            [
                ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "homework (77)"],
                ["Doe, Jane", "101", "007", "jd", "A", "1"],
                ["liwei", "103", "", "", "", "1"],
                ["roe", "104", "", "", "", "0"],
                ["Berg, van der", "102", "008", "vb", "B", "0"],
            ],
        )
        self.assertIn("Required:", self.read("out/feedback/van_der_berg_102.txt"))

    def test_moodle(self):
        names = [
            "Пётр Иванов_11_assignsubmission_file_/s.py",
            "Анна Ли_12_assignsubmission_file/s.py",
            "Анна Ли_13_assignsubmission_file_/s.py",
            "Ян Гость_14_assignsubmission_file_s.py",
        ]
        # As Windows writes it: in code page 866, without the flag that says UTF-8.
        stand_ins = {str(i) * len(name): name.encode("cp866") for i, name in enumerate(names)}
        archive = zipped(dict(zip(stand_ins, [RIGHT, RIGHT, WRONG, RIGHT])))
        for stand_in, name in stand_ins.items():
            archive = archive.replace(stand_in.encode(), name)
        self.write("download.zip", archive)
        self.write(
            "roster.csv",
            "Список\r\nФамилия;Имя;Адрес электронной почты\r\nИВАНОВ;Петр;p@x.test\r\n"
            "Ли;Анна;a@x.test\r\nЛи;Анна;b@x.test\r\n".encode("cp1251"),
        )
        grade = ["grade", self.homework, "download.zip", "--out", "out", "--roster", "roster.csv"]
        self.assertIn("Анна Ли; Анна Ли; Ян Гость", self.optcheck(*grade).stdout)
        self.assertEqual(
            self.rows("moodle.csv"), [["Email address", "homework"], ["p@x.test", "1"]]
        )
        self.write(
            "roster.csv",
            "Identifier,Full name,Email address\nParticipant 12,Анна Ли,a@x.test\n"
            "Participant 13,Анна Ли,b@x.test".encode("utf-16"),
        )
        self.optcheck(*grade)
        self.assertEqual(self.rows("moodle.csv")[1:], [["a@x.test", "1"], ["b@x.test", "0"]])
        self.write("roster.csv", "a,b\n1,2")
        self.refused(*grade, cause="needs a header")

    def test_gradescope_and_text_that_stays_text(self):
        self.write("export/assignment_1_export/submission_5/s.py", RIGHT)
        self.write(
            "export/assignment_1_export/submission_6/s.py",
            "def prox_l1(*_): raise ValueError('<a>&\\x00\\x1b]]>')",
        )
        self.write(
            "export/assignment_1_export/submission_metadata.yml",
            """\
            submission_5:
              :submitters:
              - {":name": Jane Doe, ":sid": '01', ":email": j@x.test}
              - :name: Li Wei
                :sid:
            submission_6:
              :submitters:
              - :name: '=SUM(1, "2")/../x'""",
        )
        self.optcheck("grade", self.homework, "export", "--out", "out")
        self.assertTrue((self.desk / "out/grades.csv").read_bytes().startswith(b"\xef\xbb\xbf"))
        self.assertEqual(
            [row[:5] for row in self.rows("grades.csv")[1:]],
            [
                ["Jane Doe", "01", "j@x.test", "", "1"],
                ["Li Wei", "", "", "", "1"],
                ['\'=SUM(1, "2")/../x', "", "", "", "0"],
            ],
        )
        self.assertIn(
            "<a>&??]]>", ElementTree.parse(self.desk / "out/junit.xml").find(".//error").text
        )
        self.assertEqual(len(os.listdir(self.desk / "out/feedback")), 2)

    def test_an_interrupted_run_resumes_with_its_seed(self):
        self.write("class/a.py", WRONG)
        for name in "bcd":
            self.write(
                f"class/{name}.py",
                RIGHT.replace("    return", "    __import__('time').sleep(0.02)\n    return"),
            )
        grade = ["grade", self.homework, "class", "--out", "out", "--jobs", "1"]
        with subprocess.Popen([OPTCHECK, *grade], cwd=self.desk, stderr=subprocess.DEVNULL) as run:
            while not (self.desk / "out/feedback/a.txt").exists() and run.poll() is None:
                time.sleep(0.01)
            run.terminate()
        self.assertEqual(run.returncode, -signal.SIGTERM)
        self.assertFalse((self.desk / "out/grades.json").exists())
        seed = json.loads(self.read("out/run.json"))["seed"]
        self.write("out/marks/a.json", self.read("out/marks/a.json").replace("Required", "Kept"))
        self.write("out/marks/b.json", '{"format": 1, "fing')

        def grades(*flags):
            return json.loads(self.optcheck(*grade, *flags, "--json", "-").stdout)

        resumed = grades()
        self.assertEqual([one["score"] for one in resumed["submissions"]], [0, 1, 1, 1])
        self.assertEqual(resumed["seed"], seed)
        self.assertIn("Kept", self.read("out/feedback/a.txt"))
        self.assertEqual(
            json.dumps(grades("--fresh")), json.dumps(resumed).replace("Kept", "Required")
        )
        self.write("class/a.py", RIGHT)
        self.assertEqual(grades()["submissions"][0]["score"], 1)

    def test_files_of_format_1_still_open(self):
        stored = SOURCE / "tests/data/assignment-format-1"
        self.write("s.py", SOFT + "def shrink(x, threshold): return soft(x, threshold)")
        self.write("out/run.json", '{"format": 1, "seed": 5}')
        done = self.optcheck("grade", stored, "s.py", "--out", "out", "--gradescope", "-")
        self.assertIn("The seed was 5.", done.stderr)
        self.assertEqual(
            [
                (test["score"], test["max_score"], test["status"], test["visibility"])
                for test in json.loads(done.stdout)["tests"]
            ],
            [(2.5, 2.5, "passed", "after_due_date"), (0, 1, "failed", "hidden")],
        )
        self.assertNotIn("There is no function", self.read("out/feedback/s.txt"))

    @unittest.skipUnless(os.geteuid() == 0, "an autograder runs as root")
    def test_the_autograder_bundle(self):
        self.optcheck("bundle", "lasso-lab", "--out", "bundle.zip")
        zipfile.ZipFile(self.desk / "bundle.zip").extractall(self.desk / "source")
        self.desk.chmod(0o755)
        self.shell("bash", "source/setup.sh")
        self.write("run_autograder", self.read("source/run_autograder"))
        self.write(
            "submission/optimization.py",
            f"""
def proximal_gradient_method(*_, **__):
    open("{self.desk}/source/seed.txt")
def proximal_fast_gradient_method(*_, **__):
    open("{self.desk}/results/results.json", "w")
""".encode(
                "utf-16"
            )
            + (SOURCE / "tests/grading/solutions/lab_textbook.py")
            .read_text()
            .split("def backtrack")[0]
            .encode("utf-16-le"),
        )
        self.shell("bash", "run_autograder")
        tests = json.loads(self.read("results/results.json"))["tests"]
        self.assertEqual([test["score"] for test in tests], [3, 0, 0])
        self.assertEqual(
            ["PermissionError" in test["output"] for test in tests], [False, True, True]
        )

    @unittest.skipUnless(os.geteuid() == 0, "an autograder runs as root")
    def test_the_bundle_reads_old_encodings_and_hides_earlier_results(self):
        self.assertIn(
            "at least 1152 MB", self.optcheck("bundle", self.homework, "--out", "b").stdout
        )
        zipfile.ZipFile(self.desk / "b").extractall(self.desk / "source")
        self.desk.chmod(0o755)
        for program in ("optcheck", "lib/loader"):
            (self.desk / "source" / program).chmod(0o755)
        self.write("run_autograder", self.read("source/run_autograder"))
        metadata = self.write("submission_metadata.json", "{}")
        code = RIGHT + f"import os\nif os.access({ascii(str(metadata))}, os.R_OK): prox_l1 = print"
        archive = zipped({"XXXXXXX.py": code.encode("cp1251")})
        self.write("submission/s.zip", archive.replace(b"XXXXXXX", "решение".encode("cp866")))
        self.shell("bash", "run_autograder")
        results = json.loads(self.read("results/results.json"))
        self.assertEqual((results["score"], results["output"]), (1, "Graded from решение.py\n"))

    def test_the_bundle_needs_no_library_of_the_system(self):
        self.optcheck("bundle", "prox", "--out", "b")
        zipfile.ZipFile(self.desk / "b").extractall(self.desk / "source")
        (self.desk / "source/lib/loader").chmod(0o755)
        bundled = [*hiding("archive", "flint", "openblas"), "source/lib/loader", "--library-path",
                   self.desk / "source/lib", "source/optcheck"]
        self.assertIn("for every k", self.shell(*bundled, "prove", "pg.sublinear").stdout)
        self.shell(*bundled, "bundle", "prox", "--out", "again.zip")

    def test_the_bundle_finds_a_package_that_apt_lacks(self):
        top = 'languages = ["python"]\npackages = ["Only_on_pip"]'
        self.optcheck("bundle", self.assignment("prox_l1", top=top), "--out", "b")
        zipfile.ZipFile(self.desk / "b").extractall(self.desk / "source")
        for program, script in {
            "apt-get": 'echo "$@" >>log; case "$*" in *only-on-pip) exit 100; esac',
            "python3": 'if [ "$1" = -c ]; then test -e got; else echo "$@" >>log; touch got; fi',
        }.items():
            self.write("bin/" + program, "#!/bin/sh\n" + script).chmod(0o755)
        self.shell(
            "bash",
            "source/setup.sh",
            env={"PATH": f"{self.desk}/bin:/usr/bin:/bin", "SYSTEM_PYTHON": "python3"},
        )
        self.assertIn("-m pip install only_on_pip", self.read("source/log"))

    def test_marks_of_the_first_release_are_resumed(self):
        stored = SOURCE / "tests/data/grades-format-1"
        shutil.copytree(stored / "out", self.desk / "out")
        graded = self.grade(stored / "homework", stored / "class", "--out", "out")
        for name in ("anna", "boris"):
            (task,) = json.loads((stored / f"out/marks/{name}.json").read_text())["tasks"]
            self.assertEqual(graded[name]["tasks"]["prox_l1"], task)
            self.assertIn("stored", task["feedback"])
