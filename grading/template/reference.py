"""A solution, to check the assignment with. `optcheck starter` does not hand it out."""

from typing import Any

import numpy as np


def soft_threshold(x: Any, threshold: float) -> Any:
    return np.sign(x) * np.maximum(np.abs(x) - threshold, 0)


def ista(A: Any, b: Any, lam: float, x0: Any, step: float, iterations: int) -> Any:
    history = [x0]
    for _ in range(iterations):
        x = history[-1]
        history.append(soft_threshold(x - step * A.T @ (A @ x - b), step * lam))
    return history[-1], history
