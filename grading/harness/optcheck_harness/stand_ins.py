"""Packages that draw or show progress, and names that NumPy has dropped: no mark rests on them."""

from __future__ import annotations

import importlib.abc
import importlib.machinery
import sys
import time
from types import FunctionType, ModuleType
from typing import Any, Iterable, Iterator

import numpy as np

PACKAGES = {"IPython", "ipywidgets", "matplotlib", "mpl_toolkits", "numba", "plotly", "pylab",
            "seaborn", "tqdm"}

OLD_NUMPY_NAMES = {"float": float, "int": int, "bool": bool, "float_": np.float64, "Inf": np.inf,
                   "infty": np.inf, "NaN": np.nan}


class Inert:
    """Takes any use and does nothing. As a decorator it leaves the function alone."""

    def __call__(self, *arguments: Any, **_: Any) -> Any:
        return arguments[0] if arguments and isinstance(arguments[0], FunctionType) else self

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return self

    def __getitem__(self, _: Any) -> Any:
        return self

    def __setitem__(self, *_: Any) -> None:
        pass

    def __iter__(self) -> Iterator[Any]:
        return iter((self, self))  # figure, axes = plt.subplots()

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *_: Any) -> None:
        pass


class Progress(Inert):
    def __init__(self, iterable: Iterable[Any] = (), *_: Any, **__: Any) -> None:
        self.iterable = iterable

    def __iter__(self) -> Iterator[Any]:
        return iter(self.iterable)

    write = staticmethod(print)


class StandIn(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if name in ("trange", "tnrange", "prange"):
            return lambda *bounds, **_: Progress(range(*bounds))
        if self.__name__.startswith("tqdm"):
            return Progress if name.startswith("tqdm") else self
        return Inert()


class Finder(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    def find_spec(self, fullname: str, path: Any = None,
                  target: Any = None) -> importlib.machinery.ModuleSpec | None:
        if fullname.partition(".")[0] not in PACKAGES:
            return None
        return importlib.machinery.ModuleSpec(fullname, self, is_package=True)

    def create_module(self, spec: importlib.machinery.ModuleSpec) -> ModuleType:
        return StandIn(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ == "pylab":
            exec("from numpy import *\nfrom numpy.linalg import *", vars(module))


def install() -> None:
    sys.meta_path.insert(0, Finder())
    for name, value in OLD_NUMPY_NAMES.items():
        vars(np).setdefault(name, value)
    vars(time).setdefault("clock", time.perf_counter)
