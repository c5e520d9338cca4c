"""Maps the lab's signatures, which take an oracle object, onto the kinds of task."""

from __future__ import annotations

import inspect
from typing import Any, Callable

Function = Callable[..., Any]


class Oracle:
    """Its methods are the functions given. Calling it calls `func`."""

    def __init__(self, func: Function, **others: Any) -> None:
        self.func = func
        vars(self).update(others)

    def __call__(self, x: Any) -> Any:
        return self.func(x)


def run(student: Function, oracle: Oracle, x0: Any, **options: Any) -> tuple[Any, bool]:
    """By keyword, since courses order the options differently; by position, if it renames them."""
    parameters = inspect.signature(student).parameters
    flags = {name: False for name in ("trace", "display") if name in parameters}
    if all(name in parameters for name in options):
        result = student(oracle, x0, **options, **flags)
    else:
        result = student(oracle, x0, *options.values(), **flags)
    if not isinstance(result, (tuple, list)) or len(result) != 3:
        raise TypeError(f"it must return (x, message, history), and it returned {result!r:.100}")
    x, message, _ = result
    if str(message).replace(" ", "_") not in ("success", "iterations_exceeded"):
        raise ValueError(f"the message must be 'success' or 'iterations_exceeded': {message!r}")
    return x, str(message) == "success"


def lasso_subgradient(student: Function, phi: Function, subgrad: Function, duality_gap: Function,
                      x0: Any, alpha0: float, tolerance: float, k: int) -> tuple[Any, bool]:
    oracle = Oracle(phi, subgrad=subgrad, duality_gap=duality_gap)
    return run(student, oracle, x0, tolerance=tolerance, max_iter=k, alpha_0=alpha0)


def lasso_ista(student: Function, f: Function, grad: Function, r: Function, prox: Function,
               duality_gap: Function, x0: Any, L0: float, tolerance: float,
               k: int) -> tuple[Any, bool]:
    def prox_by_name(x: Any, alpha: float = 1.0) -> Any:
        return prox(x, alpha)

    oracle = Oracle(lambda x: f(x) + r(x), grad=grad, prox=prox_by_name, duality_gap=duality_gap,
                    _f=Oracle(f, grad=grad), _h=Oracle(r, prox=prox_by_name))
    return run(student, oracle, x0, L_0=L0, tolerance=tolerance, max_iter=k)


lasso_fista = lasso_ista
