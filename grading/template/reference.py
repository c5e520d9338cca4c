"""A solution, to check the assignment with. `optcheck starter` does not hand it out."""

from typing import Any, Callable

import numpy as np


def soft_threshold(x: Any, threshold: float) -> Any:
    return np.sign(x) * np.maximum(np.abs(x) - threshold, 0)


def ista(grad: Callable[..., Any], prox: Callable[..., Any], x0: Any, L: float, k: int) -> Any:
    x = x0
    for _ in range(k):
        x = prox(x - grad(x) / L, 1 / L)
    return x
