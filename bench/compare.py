"""Runs optcheck and the Python baseline side by side on one core, and prints the figures."""

import os
from pathlib import Path
from statistics import median
from typing import Callable

from timing import output_of, time_and_memory

ROUNDS = 3
SAVED_FILE = """claim bench.rate
  about prox-gradient
  show gap(x[k]) <= R^2/(2*alpha*k) for k >= 1
"""


def measured(build: Path, what: str) -> list[float]:
    return [float(word) for word in output_of(build / "optcheck_bench", what).split()]


def compare_throughput(build: Path, what: str, label: str, baseline: Callable[[], float]) -> None:
    rounds = [(baseline(), *measured(build, what)) for _ in range(ROUNDS)]
    python, *ours = (median(column) for column in zip(*rounds))
    columns = "".join(f"{rate:>11.0f}{rate / python:>7.1f}x" for rate in ours)
    print(f"  {label:<10}{python:>9.1f}{columns}")


def main(build: Path) -> None:
    saved = build / "bench.thm"
    saved.write_text(SAVED_FILE)
    seconds = median(time_and_memory(build, "check", saved)[0] for _ in range(ROUNDS))
    print(f"From a saved theorem file to its verdict: {seconds:.2f} s")

    # Before NumPy is loaded, so that its threads and every child share the one core.
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = str(build / "hypothesis")
    import baseline

    print("pg.sublinear, n = 8, 100 iterations: instances a second")
    print(f"  {'':<10}{'Python':>9}{'optcheck':>19}{'with the library':>19}{'all families':>19}")
    compare_throughput(build, "double", "double", baseline.in_double)
    compare_throughput(build, "precise", "50 digits", baseline.at_fifty_digits)

    library, bare = map(float, output_of(build / "optcheck_bench_fista").split())
    print("FISTA on a 1000 x 100 Lasso: microseconds an iteration")
    print(f"  library {library:.1f}, bare Eigen loop {bare:.1f}: {library / bare:.2f}x")

    print("check pg.sublinear --effort 0")
    for cases in (30_000, 300_000):
        seconds, megabytes = time_and_memory(build, "check", "pg.sublinear", "--effort", "0",
                                             "--cases", str(cases))
        print(f"  --cases {cases:<7}{seconds:>7.2f} s{megabytes:>7.1f} MB")
