def prox_l1(student, x, alpha, lam):
    return student(x, alpha * lam)
