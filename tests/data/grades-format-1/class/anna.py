def prox_l1(x, alpha, lam):
    return x
