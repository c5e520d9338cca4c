"""lasso-lab with one driver: last iterates, one iteration short, and each search from L_0."""

import itertools

import numpy as np


def drive(iterates, oracle, tolerance, max_iter):
    for x in itertools.islice(iterates, max_iter):
        if oracle.duality_gap(x) <= tolerance:
            return x, "success", {}
    return x, "iterations_exceeded", {}


def subgradient_method(oracle, x_0, tolerance, max_iter, alpha_0, **_):
    def iterates(x):
        for k in itertools.count(1):
            yield x
            g = oracle.subgrad(x)
            x = x - alpha_0 * g / np.sqrt((k + 1) * (g @ g))

    return drive(iterates(x_0), oracle, tolerance, max_iter)


def step(oracle, y, first):
    for L in (first * 2**j for j in itertools.count()):
        x = oracle.prox(y - oracle.grad(y) / L, 1 / L)
        model = oracle.func(y) - oracle._h.func(y) + (x - y) @ (oracle.grad(y) + L / 2 * (x - y))
        if oracle.func(x) <= model + oracle._h.func(x):
            return x, L


def proximal_gradient_method(oracle, x_0, L_0, tolerance, max_iter, **_):
    def iterates(x):
        while True:
            yield x
            x, _ = step(oracle, x, L_0)

    return drive(iterates(x_0), oracle, tolerance, max_iter)


def proximal_fast_gradient_method(oracle, x_0, L_0, tolerance, max_iter, **_):
    def iterates(x, y, t, L):
        while True:
            yield x
            new, L = step(oracle, y, max(L_0, L / 2))
            t, before = (1 + np.sqrt(1 + 4 * t * t)) / 2, t
            x, y = new, new + (before - 1) / t * (new - x)

    return drive(iterates(x_0, x_0, 1, L_0), oracle, tolerance, max_iter)
