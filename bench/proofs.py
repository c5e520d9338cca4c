"""Times the proofs for every k, and the worst case of FISTA. Each is then verified afresh."""

import json
import re
import time
from fractions import Fraction
from pathlib import Path
from statistics import median

from timing import output_of, time_and_memory


def main(build: Path) -> None:
    for_every_k(build)
    without_lines(build)
    for_single_k(build)
    dense_and_small(build)


def for_every_k(build: Path) -> None:
    print("prove, with its sampling, and verify")
    folder = build / "bench-certificates"
    results = build / "bench-proofs.json"
    proving, _ = time_and_memory(build, "prove", "--out", folder, "--json", results)
    complete = [claim for claim in json.loads(results.read_text())["claims"] if claim["complete"]]
    verifying, _ = time_and_memory(build, "verify", *(claim["certificate"] for claim in complete))
    print(f"  all, of which {len(complete)} are complete: {proving:.1f} s + {verifying:.2f} s")
    for command, key in (("prove", "id"), ("verify", "certificate")):
        each = [time_and_memory(build, command, claim[key])[0] for claim in complete]
        print(f"  {command} on one: median {median(each):.2f} s, most {max(each):.2f} s")


def without_lines(build: Path) -> None:
    print("prove --k 1, on the same claims with no step")
    results = build / "bench-proofs.json"
    claims = json.loads(results.read_text())["claims"]
    names = [claim["id"] for claim in claims if claim["complete"]]
    paths = sorted(Path(__file__).parent.parent.glob("theorems/*/*.thm"))
    folder = build / "bench-bare"
    folder.mkdir(exist_ok=True)
    for number, path in enumerate(paths):
        text = re.sub(r"(?m)^  step .*\n(?:      .*\n)*", "", path.read_text(encoding="utf-8"))
        (folder / f"{number}.thm").write_text(text, encoding="utf-8")
    times: dict[str, list[float]] = {"complete": [], "with lines put in": [], "not complete": []}
    for name in names:
        seconds, _ = time_and_memory(build, "prove", "--load", folder, name, "--k", "1",
                                     "--json", results, may_fail=True)
        (claim,) = json.loads(results.read_text())["claims"]
        times["complete" if claim["complete"] else "not complete"].append(seconds)
        if claim["found_lines"]:
            times["with lines put in"].append(seconds)
    for kind, each in times.items():
        if each:
            print(f"  {len(each)} {kind}: median {median(each):.2f} s, most {max(each):.2f} s")


def for_single_k(build: Path) -> None:
    print("worst-case fista gap, and verify")
    certificate = build / "bench-certificate.json"
    for k in (10, 20, 30, 50, 100, 200):
        finding, megabytes = time_and_memory(build, "worst-case", "fista", "gap", "--k",
                                             str(k), "--certificate", certificate)
        verifying, _ = time_and_memory(build, "verify", certificate)
        value = float(Fraction(json.loads(certificate.read_text())["statement"]["bound"]))
        times = f"{finding:>7.2f} s + {verifying:.2f} s"
        print(f"  k = {k:<4}{value:<13.6g}{times}{megabytes:>7.1f} MB")


def dense_and_small(build: Path) -> None:
    print("worst-case, where neighbours are not enough")
    for question in ("frank-wolfe gap --k 20", "frank-wolfe gap --k 30",
                     "subgradient best_gap --step R/(G*sqrt(i+1)) --k 50"):
        runs = [time_and_memory(build, "worst-case", *question.split()) for _ in range(3)]
        seconds, megabytes = sorted(runs)[1]
        print(f"  {question}: {seconds:.2f} s, {megabytes:.0f} MB")
    for command in ("worst-case gradient gap --k 1", "--version"):
        times = []
        for _ in range(100):
            start = time.perf_counter()
            output_of(build / "optcheck", *command.split())
            times.append(time.perf_counter() - start)
        print(f"{command}: {1000 * median(times):.1f} ms")
