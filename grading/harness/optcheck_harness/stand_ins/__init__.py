"""Packages that draw, show progress or compile. A mark is the same whether they are installed."""

from __future__ import annotations

import importlib
import importlib.machinery
import sys
from types import ModuleType
from typing import Any

from . import old_names

# The module here whose NAMES are those of the package that do more than nothing.
PACKAGES = {"IPython": "inert", "ipywidgets": "inert", "matplotlib": "plotting",
            "mpl_toolkits": "inert", "numba": "compiling", "plotly": "inert", "pylab": "plotting",
            "pandas.plotting._matplotlib": "inert", "seaborn": "inert", "tqdm": "progress"}


def stand_in_for(module: str) -> str | None:
    return PACKAGES.get(module) or PACKAGES.get(module.partition(".")[0])


class StandIn(ModuleType):
    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        inner = f"{self.__name__}.{name}"
        if name in ("auto", "contrib", "notebook", "pyplot", "pylab", "typed", "types"):
            return importlib.import_module(inner)
        return importlib.import_module(".inert", __name__).Inert()


class Finder:
    def find_spec(self, fullname: str, path: Any = None,
                  target: Any = None) -> importlib.machinery.ModuleSpec | None:
        if not stand_in_for(fullname):
            return None
        loader: Any = self
        return importlib.machinery.ModuleSpec(fullname, loader, is_package=True)

    def create_module(self, spec: importlib.machinery.ModuleSpec) -> ModuleType:
        return StandIn(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        own = importlib.import_module(f".{stand_in_for(module.__name__)}", __name__)
        if module.__name__.endswith("pylab"):
            for part in ("", ".fft", ".random", ".linalg"):
                exec(f"from numpy{part} import *", vars(module))
            exec("import numpy as np, matplotlib.pyplot as plt", vars(module))
            exec(old_names.BUILTINS_AGAIN, vars(module))
        vars(module).update(own.NAMES, __version__="99.0.0")


def install() -> None:
    sys.meta_path.insert(0, Finder())
    old_names.install()
