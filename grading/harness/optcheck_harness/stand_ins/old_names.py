"""Names that NumPy and Python have dropped, or that this NumPy does not have yet."""

from __future__ import annotations

import builtins
import math
import time

import numpy as np

VALUES = {"float": float, "int": int, "bool": bool, "complex": complex, "object": object,
          "str": str, "long": int, "math": math, "NINF": -np.inf, "PZERO": 0.0, "NZERO": -0.0,
          "asfarray": lambda a, dtype=float: np.asarray(a, dtype),
          "asscalar": lambda a: a.item(), "alen": len, "msort": lambda a: np.sort(a, axis=0),
          "in1d": lambda a, b, **options: np.isin(np.ravel(a), b, **options)}

SYNONYMS = [("inf", "Inf", "Infinity", "infty", "PINF"), ("nan", "NaN", "NAN"),
            ("float64", "float_"), ("complex128", "complex_", "cfloat"),
            ("longdouble", "longfloat"), ("all", "alltrue"), ("any", "sometrue"),
            ("prod", "product"), ("cumprod", "cumproduct"), ("round", "round_"),
            ("vstack", "row_stack"), ("asmatrix", "mat"), ("trapezoid", "trapz"),
            ("concatenate", "concat"), ("power", "pow")]

# `from numpy import *` hides these on NumPy 2, and pylab puts them back.
BUILTINS_AGAIN = "from builtins import abs, bool, bytes, max, min, pow, round\n"


def install() -> None:
    known = vars(np)
    before = set(known)
    for name, value in VALUES.items():
        known.setdefault(name, value)
    for names in SYNONYMS:
        value = next(known[name] for name in names if name in known)
        for name in names:
            known.setdefault(name, value)
    known["__all__"] = [*known["__all__"], *sorted(known.keys() - before - vars(builtins).keys())]
    vars(time).setdefault("clock", time.perf_counter)
