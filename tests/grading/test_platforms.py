"""Each mark reaches the right student, or nobody, and the summary accounts for everyone."""

import csv
from xml.etree import ElementTree

from tests.grading.test_intake import RIGHT, SOFT, USES, WRONG
from tests.support import Desk

CANVAS = "Student,ID,SIS User ID,SIS Login ID,Section,{}\n    Points Possible,,,,,{}\n"
WORKSHEET = 'Identifier,"Full name",{},Grade,"Maximum Grade","Last modified (grade)"\n'
IMPORTS = "from tools import *\n" + USES.format("soft")


def folders(answers):
    return {f"{name}_assignsubmission_file/s.py": code for name, code in answers.items()}


class Platforms(Desk):
    def summary(self, entries, roster=None):
        flags = ["--roster", self.write("roster.csv", roster)] if roster else []
        homework = self.assignment("prox_l1", top='name = "hw"\ncases = 10')
        download = self.zip("download.zip", entries)
        return self.optcheck("grade", homework, download, "--out", "out", *flags).stdout

    def column(self, file, key, heading):
        with open(self.desk / "out" / file, encoding="utf-8-sig", newline="") as table:
            return {row[key]: row[heading] for row in csv.DictReader(table)}

    def test_a_moodle_group_is_not_the_student_with_its_id(self):
        entries = folders({"Team A_11": RIGHT, "Team B_12": WRONG})
        rows = [
            (11, "Bob Roe", "B"),
            (12, "Ann Lee", "A"),
            (13, "Cy Poe", "A"),
            (14, "Di Fox", "C"),
        ]
        english = WORKSHEET.format("Email address,Group") + "".join(
            f"Participant {id},{name},{id}@x.test,Team {team},,1.00,-\n" for id, name, team in rows
        )
        russian = "Идентификатор;Полное имя;Адрес электронной почты;Группы;Оценка\r\n" + "".join(
            f"Участник {id};{name};{id}@x.test;Team {team};\r\n" for id, name, team in rows
        )
        for roster in (
            english,
            russian.encode("cp1251"),
            russian.replace(";", "\t").encode("utf-16"),
        ):
            self.assertIn("Without a mark: Di Fox (14@x.test)", self.summary(entries, roster))
            self.assertEqual(
                self.column("moodle.csv", "Email address", "hw"),
                {"11@x.test": "0", "12@x.test": "1", "13@x.test": "1"},
            )
        summary = self.summary(entries, english.replace("Group", "Other"))
        self.assertIn("Team A (11): its id is that of Bob Roe", summary)
        self.assertEqual(self.column("moodle.csv", "Email address", "hw"), {})

    def test_the_worksheet_comes_back_filled_in(self):
        blind = "Identifier,Status,Grade,Maximum Grade,Last modified (grade)\n" + "".join(
            f"Participant {id},Submitted,{grade},100.00,-\n"
            for id, grade in [(11, ""), (12, ""), (13, "0.50")]
        )
        summary = self.summary(folders({"Participant_11": RIGHT, "Participant_12": WRONG}), blind)
        self.assertIn("out of 1, and the gradebook's column is out of 100", summary)
        sheet = "moodle-worksheet.csv"
        self.assertEqual(
            list(self.column(sheet, "Identifier", "Grade").values()), ["1", "0", "0.50"]
        )
        self.assertEqual(
            set(self.column(sheet, "Identifier", "Last modified (grade)").values()), {"-"}
        )
        self.summary(
            folders({"Team A-Bob Roe_11": RIGHT, "Ann Lee_12": WRONG}),
            WORKSHEET.format("Group")
            + "Participant 11,Bob Roe,Team A,,1,-\nParticipant 12,Ann Lee,,,1,-",
        )
        self.assertEqual(self.column(sheet, "Full name", "Grade"), {"Bob Roe": "1", "Ann Lee": "0"})

    def test_moodle_names(self):
        names = [
            "Sean OBrien_1",
            "Иванов Пётр Ильич_2",
            "Ли Анна_3",
            "Ким Ян Ильич_4",
            "Ким Ян Львович_5",
        ]
        summary = self.summary(
            {**folders(dict.fromkeys(names, RIGHT)), "index.html": ""},
            "First name,Last name,Email address\nSean,O'Brien,s@x.test\nПетр,Иванов,p@x.test\n"
            "Анна Олеговна,Ли,a@x.test\nАнна,Ли,b@x.test\nЯн,Ким,k@x.test",
        )
        self.assertEqual(
            set(self.column("moodle.csv", "Email address", "hw")), {"s@x.test", "p@x.test"}
        )
        self.assertIn("it may be Анна Олеговна Ли (a@x.test) or Анна Ли (b@x.test)", summary)
        self.assertRegex(
            summary, r"Ян Ким \(k@x.test\) would get the marks of .*Ильич.* and .*Львович"
        )
        self.assertIn("2 of the roster's 5 rows have a mark", summary)
        self.assertIn("Not part of any submission: index.html", summary)

    def test_canvas_names_with_numbers(self):
        self.summary(
            {
                "red_1_101_9001_s.py": RIGHT,
                "blue_1_102_9002_s.py": WRONG,
                "red_2_103_9003_s.py": RIGHT,
                "team_12_LATE_104_9004_s.py": RIGHT,
                "leeann_105_9005_1_s.py": WRONG,
            }
        )
        self.assertEqual(
            self.column("canvas.csv", "ID", "hw"),
            {"101": "1", "102": "0", "103": "1", "104": "1", "105": "0"},
        )
        entries = {"room_205_301_9001_s.py": RIGHT, "roe_302_9002_s.py": RIGHT}
        self.assertIn("may be from the user 205 or 301", self.summary(entries))
        self.assertEqual(self.column("canvas.csv", "ID", "hw"), {"302": "1"})
        self.summary(entries, CANVAS.format("hw (7)", 1) + "Ann,301\nBob,302")
        self.assertEqual(self.column("canvas.csv", "ID", "hw (7)"), {"301": "1", "302": "1"})

    def test_canvas_resubmissions(self):
        uuid = "0a1b2c3d-0000-4000-8000-123456789012"
        self.summary(
            {
                f"lee_101_9001_s-{uuid}.py": IMPORTS,
                f"lee_101_9002_tools-{uuid}.py": SOFT,
                "roe_102_999_s.py": WRONG,
                "roe_102_1000_s-7.py": RIGHT,
            }
        )
        self.assertEqual(self.column("canvas.csv", "ID", "hw"), {"101": "1", "102": "1"})

    def test_canvas_anonymous(self):
        summary = self.summary(
            {
                "anon_aB3xZ_9001_s.py": IMPORTS,
                "anon_aB3xZ_9002_tools.py": SOFT,
                "LATE_anon_12345_9003_s.py": RIGHT,
            }
        )
        self.assertEqual(self.column("grades.csv", "id", "score"), {"aB3xZ": "1", "12345": "1"})
        self.assertEqual(self.column("grades.csv", "id", "late"), {"aB3xZ": "", "12345": "late"})
        self.assertEqual(self.column("canvas.csv", "ID", "hw"), {})
        self.assertIn("SpeedGrader", summary)

    def test_canvas_column_and_entries_without_a_file(self):
        entries = {
            "lee_101_9001_s.py": RIGHT,
            "poe_103_link.html": "",
            "fox_LATE_104_text.html": "",
        }
        people = '"Lee, Ann",101\n"Roe, Bob",102\n"Poe, Cy",103\n"Fox, Di",104'
        summary = self.summary(entries, CANVAS.format("hw (theory) (76),hw (77)", "5,1") + people)
        self.assertEqual(self.column("canvas.csv", "ID", "hw (77)"), {"101": "1"})
        for line in ("poe (103): it is a text or a link", "fox (104): it is", "Roe, Bob (102)"):
            self.assertIn(line, summary)
        self.assertNotIn("out of", summary)
        summary = self.summary(entries, CANVAS.format("hw (76),hw (77)", "1,1") + people)
        self.assertIn("the columns hw (76) and hw (77)", summary)
        self.assertEqual(self.column("canvas.csv", "ID", "hw"), {"101": "1"})

    def test_xml_whatever_is_raised(self):
        self.summary({"s.py": r"def prox_l1(*_): raise ValueError('a\uffff\ufffe\ud800\x0cb')"})
        self.assertIn(
            "a????b", ElementTree.parse(self.desk / "out/junit.xml").find(".//error").text
        )
