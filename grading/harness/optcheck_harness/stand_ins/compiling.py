"""numba, with the same results and no compiler."""

from __future__ import annotations

import functools
import inspect
import re
import typing
from typing import Any, Callable

import numpy as np

from .inert import Inert

Function = Callable[..., Any]


class Type(Inert):
    """It is a dtype and a cast. Called on other types, it is a signature."""

    def __init__(self, name: str) -> None:
        self.dtype = np.dtype(name)

    def __call__(self, *arguments: Any, **_: Any) -> Any:
        is_cast = len(arguments) == 1 and not isinstance(arguments[0], Inert)
        return self.dtype.type(arguments[0]) if is_cast else self


class List(typing.List[Any]):
    @classmethod
    def empty_list(cls, *_: Any, **__: Any) -> List:
        return cls()


class Dict(typing.Dict[Any, Any]):
    @classmethod
    def empty(cls, *_: Any, **__: Any) -> Dict:
        return cls()


def with_any_options(decorate: Callable[[Function], Function]) -> Function:
    """For `@jit`, `@jit(signature, cache=True)` and `jit(function, cache=True)` alike."""
    def decorator(first: Any = None, *_: Any, **__: Any) -> Any:
        return decorate(first) if callable(first) and not isinstance(first, Inert) else decorate
    return decorator


def uncompiled(function: Any) -> Any:
    if inspect.isfunction(function):
        vars(function)["py_func"] = function
    return function


def elementwise(function: Function) -> Function:
    """np.vectorize would take the type of every result from the first, which may be a plain 0."""
    count = len(inspect.signature(function).parameters)

    @functools.wraps(function)
    def apply(*arguments: Any, out: Any = None) -> Any:
        entries = np.broadcast_arrays(*arguments[:count])
        results = [function(*values) for values in zip(*(entry.flat for entry in entries))]
        result = np.array(results).reshape(entries[0].shape)
        out = arguments[count] if len(arguments) > count else out
        if out is None:
            return result[()]
        out[...] = result
        return out
    return apply


def guvectorize(*specification: Any, **_: Any) -> Callable[[Function], Function]:
    """The kernel fills its last arguments, whose shapes a layout such as "(n),()->(n)" gives."""
    layout = specification[-1].replace(" ", "")
    inputs, outputs = ([re.findall(r"\w+", axes) for axes in re.findall(r"\((.*?)\)", side)]
                       for side in layout.split("->"))

    def decorate(kernel: Function) -> Function:
        def once(*arguments: Any) -> Any:
            sizes = {axis: size for axes, argument in zip(inputs, arguments)
                     for axis, size in zip(axes, np.shape(argument))}
            results = [np.zeros([sizes[axis] for axis in axes] or 1) for axes in outputs]
            kernel(*arguments, *results)
            shaped = [result if axes else result[0] for axes, result in zip(outputs, results)]
            return shaped[0] if len(shaped) == 1 else tuple(shaped)

        def apply(*arguments: Any) -> Any:
            result = np.vectorize(once, signature=layout)(*arguments[:len(inputs)])
            for out, value in zip(arguments[len(inputs):],
                                  [result] if len(outputs) == 1 else result):
                out[...] = value
            return result
        return apply
    return decorate


TYPES = {"boolean": "bool", "double": "float64", "float_": "float32", "int_": "int64",
         **{name: name for name in ("f4", "f8", "i4", "i8", "float32", "float64", "complex128",
                                    "int8", "int16", "int32", "int64", "intp", "uint8", "uint32",
                                    "uint64")}}

NAMES: dict[str, Any] = {
    **dict.fromkeys(["jit", "njit", "jitclass", "register_jitable"], with_any_options(uncompiled)),
    **{name: Type(dtype) for name, dtype in TYPES.items()},
    "vectorize": with_any_options(elementwise), "guvectorize": guvectorize,
    "prange": range, "pndindex": np.ndindex, "get_num_threads": lambda: 1,
    "literal_unroll": lambda items: items, "List": List, "Dict": Dict,
}
