"""An object that takes any use and does nothing."""

from __future__ import annotations

import dis
import sys
from types import FunctionType
from typing import Any, Iterator

NAMES: dict[str, Any] = {}


class Inert:
    def __call__(self, *arguments: Any, **_: Any) -> Any:
        """As a decorator it leaves the function or class alone."""
        is_decorator = len(arguments) == 1 and isinstance(arguments[0], (FunctionType, type))
        return arguments[0] if is_decorator else self

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return Inert()

    def __iter__(self) -> Iterator[Any]:
        """As many items as the caller unpacks: `line, = plot(x)` and `low, high = xlim()`."""
        caller = sys._getframe(1)
        operation, count = caller.f_code.co_code[caller.f_lasti:caller.f_lasti + 2]
        is_unpacked = dis.opname[operation] in ("UNPACK_SEQUENCE", "UNPACK_EX")
        return iter([self] * (count if is_unpacked else 1))

    def __mro_entries__(self, _: Any) -> tuple[type, ...]:
        return (Inert,)

    def __float__(self) -> float:
        return 1.0

    def __format__(self, _: str) -> str:
        return ""

    def __exit__(self, *_: Any) -> None:
        pass

    def itself(self, *_: Any) -> Any:
        return self

    __enter__ = __getitem__ = __setitem__ = __neg__ = __lt__ = __gt__ = itself
    __add__ = __sub__ = __mul__ = __truediv__ = itself
    __radd__ = __rsub__ = __rmul__ = __rtruediv__ = __or__ = itself
