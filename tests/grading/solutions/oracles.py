import numpy as np


class LeastSquaresOracle:
    def __init__(self, matvec_Ax, matvec_ATx, b):
        self.Ax, self.ATx, self.b = matvec_Ax, matvec_ATx, b

    def func(self, x):
        return np.linalg.norm(self.Ax(x) - self.b) ** 2 / 2

    def grad(self, x):
        return self.ATx(self.Ax(x) - self.b)


class L1RegOracle:
    def __init__(self, regcoef):
        self.regcoef = regcoef

    def func(self, x):
        return self.regcoef * np.abs(x).sum()

    def prox(self, x, alpha):
        return np.sign(x) * np.maximum(np.abs(x) - alpha * self.regcoef, 0)


class LassoNonsmoothOracle:
    def __init__(self, matvec_Ax, matvec_ATx, b, regcoef):
        self.squares, self.regcoef = LeastSquaresOracle(matvec_Ax, matvec_ATx, b), regcoef

    def subgrad(self, x):
        return self.squares.grad(x) + self.regcoef * np.where(x < 0, -1, 1)


def lasso_duality_gap(x, Ax_b, ATAx_b, b, regcoef):
    u = min(1, regcoef / np.abs(ATAx_b).max()) * Ax_b
    return Ax_b @ Ax_b / 2 + regcoef * np.abs(x).sum() + u @ u / 2 + b @ u
