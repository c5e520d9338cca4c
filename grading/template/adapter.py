"""One function for each kind of task that has `parameters` in assignment.toml.

It takes the student's function and then the parameters of the kind, and returns what the kind does.
"""

from typing import Any, Callable


def prox_l1(student: Callable[..., Any], x: Any, alpha: float, lam: float) -> Any:
    return student(x, alpha * lam)
