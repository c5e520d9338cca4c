"""Times the worst case of proximal gradient: solved and certified, and then verified afresh."""

from pathlib import Path

from timing import time_and_memory


def main(build: Path) -> None:
    print("worst-case prox-gradient gap, and verify")
    certificate = build / "bench-certificate.json"
    for k in (10, 20):
        finding, megabytes = time_and_memory(build, "worst-case", "prox-gradient", "gap", "--k",
                                             str(k), "--certificate", certificate)
        verifying, _ = time_and_memory(build, "verify", certificate)
        print(f"  k = {k}{finding:>8.2f} s + {verifying:.2f} s{megabytes:>7.1f} MB")
