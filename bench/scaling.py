"""Times a file with ten times the claims, and a proof with ten times the steps."""

from pathlib import Path

from timing import time_and_memory


def many_claims(count: int) -> str:
    return "".join(f"claim bench.c{i}\n  point x, y\n"
                   f"  show 2*dot(x, y) <= norm(x)^2 + {i + 1}*norm(y)^2\n" for i in range(count))


def many_steps(count: int) -> str:
    steps = "".join(f'  step "{i}": gap(x[k+1]) <= gap(x[k]) + {i}*R^2\n' for i in range(count))
    return f"claim bench.long\n  about prox-gradient\n{steps}  show gap(x[k+1]) <= gap(x[k])\n"


def main(build: Path) -> None:
    path = build / "bench-scaling.thm"
    for what, write, few, commands in (("claims", many_claims, 100, ("list", "check", "prove")),
                                       ("steps", many_steps, 10, ("check", "prove"))):
        print(f"{few} {what}, and ten times as many")
        for command in commands:
            times = []
            for count in (few, 10 * few):
                path.write_text(write(count))
                times.append(time_and_memory(build, command, "--load", path, "bench.*")[0])
            print(f"  {command:<6}{times[0]:>7.2f} s{times[1]:>7.2f} s{times[1] / times[0]:>7.1f}x")
