"""pg.sublinear as one would check it in Python, with Hypothesis, NumPy and mpmath.

The work is optcheck's for a quadratic plus an l1 norm: a planted optimum, 100 iterations in 8
dimensions, and at each of them the bound and the two steps of its proof.
"""

import time
from typing import Any, Callable

import mpmath
import numpy as np
from hypothesis import HealthCheck, given, settings, strategies
from numpy.typing import NDArray

DIMENSION = 8
ITERATIONS = 100

Array = NDArray[Any]
Convert = Callable[[float], Any]


def check_instance(data: list[int], number: Convert, allowance: float) -> None:
    """Builds a problem from integers, in the scalar type that `number` gives, and checks it."""
    rows = np.array([number(value / 256) for value in data]).reshape(5, DIMENSION)
    axis, spectrum, x_star, slopes, x = rows
    lam, alpha = number(0.5), number(1)

    frame = np.eye(DIMENSION) - 2 * np.outer(axis, axis) / (axis @ axis or 1)
    hessian = frame * (abs(spectrum) / 2) @ frame.T
    tilt = -lam * np.where(x_star == 0, slopes / 2, np.sign(x_star))

    def phi(point: Array) -> Any:
        d = point - x_star
        return d @ (hessian @ d) / 2 + tilt @ d + lam * abs(point).sum()

    phi_star = phi(x_star)
    r_squared = (x - x_star) @ (x - x_star)
    slack = allowance * (1 + r_squared + phi_star)
    gaps = number(0)
    for k in range(1, ITERATIONS + 1):
        v = x - alpha * (hessian @ (x - x_star) + tilt)
        x = v - np.minimum(np.maximum(v, -alpha * lam), alpha * lam)
        gap = phi(x) - phi_star
        gaps += gap
        d = x - x_star
        assert gaps <= (r_squared - d @ d) / (2 * alpha) + k * slack
        assert k * gap <= gaps + k * slack
        assert gap <= r_squared / (2 * alpha * k) + slack


def instances_a_second(number: Convert, allowance: float, examples: int) -> float:
    count = 0
    size = 5 * DIMENSION

    @settings(max_examples=examples, deadline=None, database=None, derandomize=True,
              suppress_health_check=list(HealthCheck))
    @given(strategies.lists(strategies.integers(-512, 512), min_size=size, max_size=size))
    def sublinear(data: list[int]) -> None:
        nonlocal count
        count += 1
        check_instance(data, number, allowance)

    start = time.perf_counter()
    sublinear()
    return count / (time.perf_counter() - start)


def in_double() -> float:
    return instances_a_second(float, 1e-12, 300)


def at_fifty_digits() -> float:
    with mpmath.workdps(50):
        return instances_a_second(mpmath.mpf, 1e-45, 30)
