"""Running optcheck under /usr/bin/time."""

import subprocess
from pathlib import Path


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def time_and_memory(build: Path, *arguments: str | Path,
                    may_fail: bool = False) -> tuple[float, float]:
    """Seconds, and the largest resident set in megabytes of optcheck or any of its workers."""
    report = build / "bench-time.txt"
    subprocess.run(["/usr/bin/time", "-q", "-f", "%e %M", "-o", report, build / "optcheck",
                    *arguments], check=not may_fail, capture_output=True)
    seconds, kilobytes = report.read_text().split()
    return float(seconds), int(kilobytes) / 1024
