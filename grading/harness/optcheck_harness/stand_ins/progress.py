"""tqdm, without the bar."""

from __future__ import annotations

import itertools
from typing import Any, Iterator

from .inert import Inert


class Progress(Inert):
    def __init__(self, iterable: Any = None, desc: Any = None, total: Any = None, *_: Any,
                 initial: int = 0, **__: Any) -> None:
        self.iterable = iterable
        self.total = len(iterable) if total is None and hasattr(iterable, "__len__") else total
        self.n = initial

    def __iter__(self) -> Iterator[Any]:
        for item in self.iterable:
            yield item
            self.n += 1

    def __len__(self) -> int:
        return int(self.total or 0)

    def update(self, n: int = 1) -> None:
        self.n += n

    write = staticmethod(print)
    pandas = Inert()


def progress_range(*bounds: int, **options: Any) -> Progress:
    return Progress(range(*bounds), **options)


NAMES: dict[str, Any] = {
    "tqdm": Progress, "tqdm_notebook": Progress,
    "trange": progress_range, "tnrange": progress_range,
    "tenumerate": lambda items, start=0, **_: enumerate(items, start),
    "tzip": lambda *items, **_: zip(*items),
    "tmap": lambda function, *items, **_: map(function, *items),
    "product": lambda *items, repeat=1, **_: itertools.product(*items, repeat=repeat),
}
