"""Times `check` on each claim of the other courses."""

import re
from pathlib import Path
from statistics import median

from timing import time_and_memory


def main(build: Path) -> None:
    print("check on one claim of the courses")
    folder = Path(__file__).parent.parent / "courses"
    everything = []
    for path in sorted(folder.glob("*.thm")):
        names = re.findall(r"(?m)^claim (\S+)", path.read_text(encoding="utf-8"))
        each = [time_and_memory(build, "check", "--load", folder, name)[0] for name in names]
        print(f"  {path.name}, {len(each)}: median {median(each):.2f} s, most {max(each):.2f} s")
        everything += each
    print(f"  all {len(everything)}: median {median(everything):.2f} s")
