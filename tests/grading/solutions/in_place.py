"""Correct, but with bisection, small guards, other ties, and arguments that are overwritten."""

import numpy as np

EPSILON = 1e-12


def prox_l1(x, alpha, lam):
    x -= np.clip(x, -alpha * lam, alpha * lam)
    return x


def prox_squared_l2(x, alpha, lam):
    x *= (1 / alpha) / (1 / alpha + lam)
    return x


def prox_group_l2(x, alpha, lam, groups):
    while groups:
        group = groups.pop()
        x[group] *= max(0, 1 - alpha * lam / (np.linalg.norm(x[group]) + EPSILON))
    return x


def prox_nuclear(X, alpha, lam):
    squares, V = np.linalg.eigh(X.T @ X)
    sigma = np.sqrt(np.maximum(squares, EPSILON**2))
    return X @ (V * np.maximum(1 - alpha * lam / sigma, 0)) @ V.T


def project_box(x, lo, hi):
    x[x < lo] = lo[x < lo]
    x[x > hi] = hi[x > hi]
    return x


def project_l2_ball(x, radius):
    x /= max(1, np.linalg.norm(x) / radius)
    return x


def bisect(excess, low, high, width=1e-9):
    while high - low > width:
        middle = (low + high) / 2
        low, high = (middle, high) if excess(middle) > 0 else (low, middle)
    return low


def project_l1_ball(x, radius):
    t = bisect(lambda t: np.maximum(np.abs(x) - t, 0).sum() - radius, 0, np.abs(x).max(), 1e-12)
    return prox_l1(x, 1, t)


def project_simplex(x, total):
    x -= bisect(lambda t: np.maximum(x - t, 0).sum() - total, x.min() - total, x.max())
    return np.maximum(x, 0, out=x)


def ista(grad, prox, x0, L, k):
    for _ in range(k):
        x0 -= (1 / L) * grad(x0)
        x0[:] = prox(x0, alpha=1 / L)
    return x0


def fista(grad, prox, x0, L, k):
    """As a convex combination with a second sequence."""
    z, theta = x0.copy(), 1.0
    for _ in range(k):
        y = (1 - theta) * x0 + theta * z
        x = prox(y - grad(y) / L, 1 / L)
        z = x0 + (x - x0) / theta
        x0[:] = x
        theta = (np.sqrt(theta**4 + 4 * theta**2) - theta**2) / 2
    return x0


def fista_strong(grad, prox, x0, L, mu, k):
    q = np.sqrt(mu / L)
    velocity = np.zeros_like(x0)
    for _ in range(k):
        y = x0 + (1 - q) / (1 + q) * velocity
        velocity = prox(y - grad(y) / L, 1 / L) - x0
        x0 += velocity
    return x0


def subgrad_l1(x):
    return np.where(x >= 0, 1, -1)


def subgrad_max_affine(A, b, x):
    b += A @ x
    return A[b >= b.max() - 1e-9].mean(axis=0)


def subgradient_method(f, subgrad, x0, step, k):
    best = x0.copy()
    for i in range(k):
        x0 -= subgrad(x0) * step(i)
        if f(x0) <= f(best):
            best = x0.copy()
    return best


def lmo_simplex(g, total):
    lowest = g == g.min()
    return total * lowest / lowest.sum()


def lmo_l1_ball(g, radius):
    i = len(g) - 1 - np.argmax(np.abs(g)[::-1])
    sign = -1 if g[i] > 0 else 1
    g[:] = 0
    g[i] = sign * radius
    return g


def lmo_l2_ball(g, radius):
    g *= -radius / (np.linalg.norm(g) + EPSILON)
    return g


def frank_wolfe(grad, lmo, x0, k):
    for i in range(1, k + 1):
        s = lmo(grad(x0))
        x0 *= (i - 1) / (i + 1)
        x0 += 2 / (i + 1) * s
    return x0


def kl(x, y):
    return np.sum(x * np.log((x + EPSILON) / (y + EPSILON)))


def entropic_step(x, g, gamma):
    z = np.log(x) - gamma * g
    return np.exp(z - np.logaddexp.reduce(z))


def mirror_descent(grad, x0, gamma, k):
    mean = np.zeros_like(x0)
    for i in range(k):
        x0 *= np.exp(-gamma * grad(x0))
        x0 /= x0.sum()
        mean += (x0 - mean) / (i + 1)
    return mean
