"""lasso-lab with normalised steps and FISTA's backtracking. The faults are edits of this file."""

import numpy as np


def subgradient_method(oracle, x_0, tolerance=1e-2, max_iter=1000, alpha_0=1, display=False,
                       trace=False):
    x = best = x_0
    for i in range(max_iter):
        if oracle.duality_gap(x) <= tolerance:
            return x, "success", None
        g = oracle.subgrad(x)
        x = x - alpha_0 / np.sqrt(i + 1) * g / np.linalg.norm(g)
        best = min(best, x, key=oracle.func)
    return best, "iterations_exceeded", None


def backtrack(oracle, y, L):
    f, g = oracle._f.func(y), oracle.grad(y)
    while True:
        x = oracle.prox(y - g / L, 1 / L)
        if oracle._f.func(x) <= f + g @ (x - y) + L / 2 * (x - y) @ (x - y):
            return x, L
        L *= 2


def proximal_gradient_method(oracle, x_0, L_0=1, tolerance=1e-5, max_iter=1000, trace=False,
                             display=False):
    x, L = x_0, L_0
    for _ in range(max_iter):
        x, L = backtrack(oracle, x, L)
        if oracle.duality_gap(x) < tolerance:
            return x, "success", None
    return x, "iterations_exceeded", None


def proximal_fast_gradient_method(oracle, x_0, L_0=1, tolerance=1e-5, max_iter=1000, trace=False,
                                  display=False):
    x, y, L = x_0, x_0, L_0
    for k in range(1, max_iter + 1):
        previous = x
        x, L = backtrack(oracle, y, L)
        y = x + (k - 1) / (k + 2) * (x - previous)
        if oracle.duality_gap(x) <= tolerance:
            return x, "success", None
    return x, "iterations_exceeded", None
