"""The benchmark: `main.py BUILD [PART…]`."""

import sys
from pathlib import Path

import classroom
import compare
import courses
import proofs
import scaling

# The last pins the process to one core.
PARTS = {"grading": classroom.main, "proofs": proofs.main, "scaling": scaling.main,
         "courses": courses.main, "checking": compare.main}

if __name__ == "__main__":
    wanted = set(sys.argv[2:] or PARTS)
    if not wanted <= set(PARTS):
        sys.exit(f"the parts are {', '.join(PARTS)}")
    for name, part in PARTS.items():
        if name in wanted:
            part(Path(sys.argv[1]).resolve())
