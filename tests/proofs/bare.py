"""Theorems with their proofs taken out."""

import re

from tests.support import SOURCE

RATES = SOURCE / "tests/prover/rates.thm"


def lectures_text():
    """The true claims of the shipped files and their methods, under names that start with bare."""
    paths = sorted((SOURCE / "theorems").glob("*/*.thm"))
    text = "".join(path.read_text(encoding="utf-8") for path in paths)
    text = re.sub(r"(?m)^(format|  library|  related) .*\n", "", text)
    text = re.sub(r"(?m)^(claim|method|  about) ", r"\1 bare.", text)
    blocks = re.split(r"(?m)^(?=claim |method )", text)
    return "".join(block for block in blocks if "expect refuted" not in block)


def without_steps(text):
    return re.sub(r"(?m)^  step .*\n(?:      .*\n)*", "", text)
