"""Times the grading of a Python class, a tenth of it faulty, and of one C++ submission."""

import json
import tempfile
from pathlib import Path

from timing import time_and_memory

SOLUTIONS = Path(__file__).resolve().parent.parent / "tests/grading/solutions"
STYLES = ["textbook.py", "in_place.py", "with_lists.py"]
FAULTS = [("(t_before - 1) / t", "i / (i + 3)"), ("previous, x = x,", "previous, x[:] = x,"),
          ("for i in range(k):\n        previous", "while True:\n        previous")]


def submission(number: int) -> str:
    if number % 10 > 0:
        return (SOLUTIONS / STYLES[number % 3]).read_text()
    return (SOLUTIONS / STYLES[0]).read_text().replace(*FAULTS[number // 10 % 3])


def time_class(build: Path, folder: Path, size: int) -> None:
    (folder / "class").mkdir(parents=True)
    for number in range(size):
        (folder / f"class/{number}.py").write_text(submission(number))
    seconds, megabytes = time_and_memory(build, "grade", "proximal-gradient", folder / "class",
                                         "--out", folder / "out", "--jobs", "2")
    grades = json.loads((folder / "out/grades.json").read_text())["submissions"]
    faulty = sum(grade["score"] < grade["max_score"] for grade in grades)
    print(f"  {size:>3} in Python{seconds:>8.1f} s{megabytes:>7.1f} MB, {faulty} lost points")


def main(build: Path) -> None:
    print("grade, with two jobs")
    with tempfile.TemporaryDirectory() as scratch:
        for size in (30, 300):
            time_class(build, Path(scratch) / str(size), size)
        file = Path(scratch) / "solution.cpp"
        file.write_text((SOLUTIONS / "textbook.cpp").read_text().split("VectorXd ista")[0])
        print(f"  prox in C++ {time_and_memory(build, 'grade', 'prox', file)[0]:>9.1f} s")
