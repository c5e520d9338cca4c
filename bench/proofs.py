"""Times the worst case of FISTA: solved and certified, and then verified afresh."""

import json
from fractions import Fraction
from pathlib import Path

from timing import time_and_memory


def main(build: Path) -> None:
    print("worst-case fista gap, and verify")
    certificate = build / "bench-certificate.json"
    for k in (10, 20, 30, 50, 100, 200):
        finding, megabytes = time_and_memory(build, "worst-case", "fista", "gap", "--k",
                                             str(k), "--certificate", certificate)
        verifying, _ = time_and_memory(build, "verify", certificate)
        value = float(Fraction(json.loads(certificate.read_text())["statement"]["bound"]))
        times = f"{finding:>7.2f} s + {verifying:.2f} s"
        print(f"  k = {k:<4}{value:<13.6g}{times}{megabytes:>7.1f} MB")
