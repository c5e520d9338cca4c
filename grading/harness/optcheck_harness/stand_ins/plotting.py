"""Matplotlib, as far as code can count or compute with what it returns."""

from __future__ import annotations

from typing import Any

import numpy as np

from .inert import Inert

# What `from matplotlib.pyplot import *` is used for.
DRAWING = """annotate arrow axes axhline axis axvline bar cla clf close cm colorbar contour contourf
    draw errorbar fill_between gca gcf grid imshow ioff ion legend matshow pause pcolormesh quiver
    rc rcParams savefig scatter show stem step style subplots_adjust suptitle text tight_layout
    title xlabel xlim xscale xticks ylabel ylim yscale yticks""".split()


class Line(Inert):
    def __init__(self, *data: Any) -> None:
        self.y = np.asarray(data[-1])
        self.x = np.asarray(data[0]) if len(data) > 1 else np.arange(self.y.size)

    def get_data(self) -> tuple[Any, Any]:
        return self.x, self.y

    def get_xdata(self) -> Any:
        return self.x

    def get_ydata(self) -> Any:
        return self.y


class Axes(Inert):
    def plot(self, *arguments: Any, **_: Any) -> Any:
        data = [argument for argument in arguments if not isinstance(argument, str)]
        try:
            is_one_line = len(data) in (1, 2) and np.ndim(data[-1]) < 2
            return [Line(*data)] if is_one_line else Inert()
        except (TypeError, ValueError):
            return Inert()

    loglog = semilogx = semilogy = plot

    def hist(self, x: Any, bins: Any = 10, range: Any = None, density: bool = False,
             weights: Any = None, **_: Any) -> Any:
        return (*np.histogram(x, bins, range, density=density, weights=weights), Inert())


class Figure(Inert):
    def subplots(self, nrows: int = 1, ncols: int = 1, *, squeeze: bool = True, **_: Any) -> Any:
        grid = np.empty((nrows, ncols), object)
        grid.fill(Axes())
        return grid.squeeze()[()] if squeeze else grid

    def add_subplot(self, *_: Any, **__: Any) -> Axes:
        return Axes()


NAMES: dict[str, Any] = {
    **dict.fromkeys(DRAWING, Inert()),
    **{name: getattr(Axes(), name) for name in ("plot", "loglog", "semilogx", "semilogy", "hist")},
    "figure": lambda *_, **__: Figure(),
    "subplot": Figure().add_subplot,
    "subplots": lambda *shape, **options: (Figure(), Figure().subplots(*shape, **options)),
}
