import numpy as np
from scipy.special import expit, logsumexp, softmax


def least_squares_loss(A, b, x):
    return np.sum((A @ x - b) ** 2) / 2


def grad_least_squares(A, b, x):
    return (A @ x - b) @ A


def logistic_loss(A, b, x):
    return np.logaddexp(0, -b * (A @ x)).mean()


def grad_logistic(A, b, x):
    return -A.T @ (b * expit(-b * (A @ x))) / len(b)


def softmax_loss(A, labels, W):
    scores = A @ W
    return np.mean(logsumexp(scores, axis=1) - scores[np.arange(len(A)), labels])


def grad_softmax(A, labels, W):
    return A.T @ (softmax(A @ W, axis=1) - np.eye(labels.max() + 1)[labels]) / len(A)


def lasso_objective(A, b, lam, x):
    return least_squares_loss(A, b, x) + lam * np.abs(x).sum()


def project_capped_simplex(x, total):
    shifts = (np.cumsum(np.sort(x)[::-1]) - total) / np.arange(1, len(x) + 1)
    return np.maximum(x - max(shifts.max(), 0), 0)


def lmo_capped_simplex(g, total):
    return total * np.eye(len(g))[len(g) - 1 - np.argmin(g[::-1])] * (g.min() <= 0)


def project_nuclear_ball(X, radius):
    U, sigma, Vt = np.linalg.svd(X, full_matrices=False)
    return U * project_capped_simplex(sigma, radius) @ Vt


def lmo_nuclear_ball(G, radius):
    U, _, Vt = np.linalg.svd(G)
    return -radius * np.outer(U[:, 0], Vt[0])
