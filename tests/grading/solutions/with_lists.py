"""Correct, in plain lists and SciPy, and with progress printed along the way."""

import math

from scipy import linalg, optimize, special


def prox_l1(x, alpha, lam):
    return [math.copysign(max(abs(t) - alpha * lam, 0), t) for t in x]


def prox_squared_l2(x, alpha, lam):
    return tuple(t / (1 + alpha * lam) for t in x)


def prox_group_l2(x, alpha, lam, groups):
    length = {i: math.hypot(*(x[j] for j in group)) for group in groups for i in group}
    cut = alpha * lam
    return [t * (1 - cut / length[i]) if length[i] > cut else 0.0 for i, t in enumerate(x)]


def prox_nuclear(X, alpha, lam):
    U, sigma, Vt = linalg.svd(X)
    return (U @ linalg.diagsvd(prox_l1(sigma, alpha, lam), *X.shape) @ Vt).tolist()


def project_box(x, lo, hi):
    return [sorted(three)[1] for three in zip(x, lo, hi)]


def project_l2_ball(x, radius):
    return [t * radius / max(radius, math.hypot(*x)) for t in x]


def project_l1_ball(x, radius):
    if sum(map(abs, x)) <= radius:
        return list(x)
    return list(map(math.copysign, project_simplex(abs(x), radius), x))


def project_simplex(x, total):
    t = optimize.brentq(lambda t: sum(max(v - t, 0) for v in x) - total, min(x) - 2 * total, max(x))
    return [max(v - t, 0) for v in x]


def accelerated(grad, prox, x, L, betas):
    y = x = list(x)
    for beta in betas:
        new = prox([v - g / L for v, g in zip(y, grad(y))], 1 / L)
        x, y = new, [a + beta * (a - b) for a, b in zip(new, x)]
        print("the gradient is now", grad(x))
    return list(x)


def ista(grad, prox, x0, L, k):
    return accelerated(grad, prox, x0, L, [0] * k)


def fista(grad, prox, x0, L, k):
    t = [1]
    while len(t) <= k:
        t.append(0.5 + math.sqrt(0.25 + t[-1] ** 2))
    return accelerated(grad, prox, x0, L, [(a - 1) / b for a, b in zip(t, t[1:])])


def fista_strong(grad, prox, x0, L, mu, k):
    return accelerated(grad, prox, x0, L, [(L**0.5 - mu**0.5) / (L**0.5 + mu**0.5)] * k)


def subgrad_l1(x):
    return [1 if t > 0 else -1 if t < 0 else 0.3 for t in x]


def subgrad_max_affine(A, b, x):
    return max((sum(row * x) + offset, list(row)) for row, offset in zip(A, b))[1]


def subgradient_method(f, subgrad, x0, step, k):
    points = [list(x0)]
    for i in range(k):
        points.append([v - step(i) * g for v, g in zip(points[-1], subgrad(points[-1]))])
    return min(reversed(points[:k]), key=f)


def lmo_simplex(g, total):
    chosen = max(i for i, t in enumerate(g) if t == min(g))
    return [total if i == chosen else 0 for i in range(len(g))]


def lmo_l1_ball(g, radius):
    return [-math.copysign(s, t) for s, t in zip(lmo_simplex(-abs(g), radius), g)]


def lmo_l2_ball(g, radius):
    if not any(g):
        return [radius] + [0] * (len(g) - 1)
    return [-radius * t / math.hypot(*g) for t in g]


def frank_wolfe(grad, lmo, x0, k):
    """x_k is a weighted mean of the oracle's answers."""
    x, total = list(x0), [0] * len(x0)
    for i in range(1, k + 1):
        total = [t + i * s for t, s in zip(total, lmo(grad(x)))]
        x = [2 * t / (i * (i + 1)) for t in total]
    return x


def kl(x, y):
    return special.kl_div(x, y).sum()


def entropic_step(x, g, gamma):
    return list(special.softmax([math.log(p) - gamma * t for p, t in zip(x, g)]))


def mirror_descent(grad, x0, gamma, k):
    """From x_0 along the sum of the gradients."""
    x, slopes, points = x0, 0, []
    for _ in range(k):
        slopes = slopes + grad(x)
        x = entropic_step(x0, slopes, gamma)
        points.append(x)
    return [math.fsum(column) / k for column in zip(*points)]
