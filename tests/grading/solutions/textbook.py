"""Every assignment's functions, as the lectures write them. The faults are edits of this file."""

import numpy as np


def prox_l1(x, alpha, lam):
    return np.sign(x) * np.maximum(np.abs(x) - alpha * lam, 0)


def prox_squared_l2(x, alpha, lam):
    return x / (1 + alpha * lam)


def prox_group_l2(x, alpha, lam, groups):
    u = np.zeros_like(x)
    for group in groups:
        length = np.linalg.norm(x[group])
        if length > 0:
            u[group] = x[group] / length * max(length - alpha * lam, 0)
    return u


def prox_nuclear(X, alpha, lam):
    U, sigma, Vt = np.linalg.svd(X, full_matrices=False)
    return U @ np.diag(np.maximum(sigma - alpha * lam, 0)) @ Vt


def project_box(x, lo, hi):
    return np.clip(x, lo, hi)


def project_l2_ball(x, radius):
    length = np.linalg.norm(x)
    return x if length <= radius else x * (radius / length)


def threshold(x, total):
    """The t for which max(x - t, 0) sums to total."""
    return np.max((np.cumsum(np.sort(x)[::-1]) - total) / np.arange(1, len(x) + 1))


def project_l1_ball(x, radius):
    if np.abs(x).sum() <= radius:
        return x
    return np.sign(x) * np.maximum(np.abs(x) - threshold(np.abs(x), radius), 0)


def project_simplex(x, total):
    return np.maximum(x - threshold(x, total), 0)


def ista(grad, prox, x0, L, k):
    x = x0
    for _ in range(k):
        x = prox(x - grad(x) / L, 1 / L)
    return x


def fista(grad, prox, x0, L, k):
    x, y, t = x0.copy(), x0.copy(), 1
    for i in range(k):
        previous, x = x, prox(y - grad(y) / L, 1 / L)
        t_before, t = t, (1 + np.sqrt(1 + 4 * t * t)) / 2
        y = x + (t_before - 1) / t * (x - previous)
    return x


def fista_strong(grad, prox, x0, L, mu, k):
    beta = (np.sqrt(L / mu) - 1) / (np.sqrt(L / mu) + 1)
    x = y = x0
    for _ in range(k):
        before, x = x, prox(y - grad(y) / L, 1 / L)
        y = x + beta * (x - before)
    return x


def subgrad_l1(x):
    return np.sign(x)


def subgrad_max_affine(A, b, x):
    return A[np.argmax(A @ x + b)]


def subgradient_method(f, subgrad, x0, step, k):
    x = best = x0
    for i in range(k - 1):
        x = x - step(i) * subgrad(x)
        best = min(best, x, key=f)
    return best


def lmo_simplex(g, total):
    return total * np.eye(len(g))[np.argmin(g)]


def lmo_l1_ball(g, radius):
    i = np.argmax(np.abs(g))
    return -radius * np.sign(g[i]) * np.eye(len(g))[i]


def lmo_l2_ball(g, radius):
    return -radius * g / (np.linalg.norm(g) or 1)


def frank_wolfe(grad, lmo, x0, k):
    x = x0
    for i in range(k):
        x = x + 2 / (i + 2) * (lmo(grad(x)) - x)
    return x


def kl(x, y):
    return sum(p * np.log(p / q) for p, q in zip(x, y) if p > 0)


def entropic_step(x, g, gamma):
    weights = x * np.exp(-gamma * (g - g.min()))
    return weights / weights.sum()


def mirror_descent(grad, x0, gamma, k):
    x = [x0]
    for _ in range(k):
        x.append(entropic_step(x[-1], grad(x[-1]), gamma))
    return np.mean(x[1:], axis=0)
