"""A folder like the student's own: their files, and room to write beside them."""

from __future__ import annotations

import itertools
import os
from pathlib import Path

# Data past this is linked and cannot be overwritten, so that there is room left to write.
MOST_COPIED = 16 << 20


def working_copy(handed_in: Path) -> Path:
    """A new one for each process, in its scratch folder. If there is none, the original serves."""
    for number in itertools.count():
        root = Path.cwd() / f"work-{number}"
        try:
            root.mkdir()
            break
        except FileExistsError:
            continue
        except OSError:
            return handed_in
    room = MOST_COPIED
    for folder, _, names in os.walk(handed_in):
        place = root / Path(folder).relative_to(handed_in)
        place.mkdir(exist_ok=True)
        for name in sorted(names):
            original, is_code = Path(folder, name), name.endswith((".py", ".ipynb"))
            if not is_code and original.stat().st_size > room:
                (place / name).symlink_to(original)
                continue
            room -= (place / name).write_bytes(original.read_bytes())
            if is_code:
                (place / name).chmod(0o444)
    return root
