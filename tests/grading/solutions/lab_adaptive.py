"""lasso-lab under its other names: plain steps, an L that is halved again, and dual averaging."""

import numpy as np


def subgradient_method(oracle, x_0, tolerance, max_iter, alpha_0, display, trace):
    points = [x_0]
    while len(points) < max_iter and oracle.duality_gap(points[-1]) > tolerance:
        points.append(points[-1] - alpha_0 / len(points) ** 0.5 * oracle.subgrad(points[-1]))
    is_done = oracle.duality_gap(points[-1]) <= tolerance
    return min(points, key=oracle.func), "success" if is_done else "iterations_exceeded", None


def is_below_parabola(oracle, x, y, g, L):
    return oracle._f(x) <= oracle._f(y) + g.dot(x - y) + L * np.linalg.norm(x - y) ** 2 / 2


def proximal_gradient_descent(oracle, x_0, L_0, tolerance, max_iter, trace, display):
    for _ in range(max_iter + 1):
        if oracle.duality_gap(x_0) <= tolerance:
            return x_0, "success", None
        g = oracle._f.grad(x_0)
        while not is_below_parabola(oracle, x := oracle._h.prox(x_0 - g / L_0, 1 / L_0), x_0, g,
                                    L_0):
            L_0 *= 2
        x_0[:], L_0 = x, L_0 / 2
    return x_0, "iterations exceeded", None


def accelerated_proximal_gradient_descent(oracle, x_0, L_0, tolerance, max_iter, trace, display):
    x, v, best, slopes, A, L = x_0, x_0, x_0, 0, 0, L_0
    for _ in range(max_iter):
        while True:
            a = (1 + np.sqrt(1 + 4 * L * A)) / (2 * L)
            y = (A * x + a * v) / (A + a)
            g = oracle.grad(y)
            v_next = oracle.prox(x=x_0 - slopes - a * g, alpha=A + a)
            x_next = (A * x + a * v_next) / (A + a)
            if is_below_parabola(oracle, x_next, y, g, L):
                break
            L *= 2
        x, v, slopes, A, L = x_next, v_next, slopes + a * g, A + a, L / 2
        best = min(best, x, y, key=oracle.func)
        if oracle.duality_gap(x) <= tolerance:
            return best, "success", None
    return best, "iterations_exceeded", None
