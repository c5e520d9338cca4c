"""The three ways to the student's code: a plain call, the adapter, and a declared call."""

from __future__ import annotations

import difflib
import re
import traceback
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from .channel import Text, as_numbers
from .parsing import Cell, Source

WORDS_OF_SUCCESS = ("success", "converged")
KEYS_OF_HISTORY = ("x", "iterates", "func", "values", "f", "obj", "loss")


class BrokenAssignment(Exception):
    """The lecturer's code is at fault."""


class Student(NamedTuple):
    objects: dict[str, Any]
    scopes: list[dict[str, Any]]  # Of the files that define them.


class Reached(BaseException):
    """The lecturer's code has got as far as calling the student's."""


class StandIn:
    """Takes the student's place, so that a fault before the first call of their code shows."""

    was_examined = False

    def __getattribute__(self, name: str) -> Any:
        StandIn.was_examined = True
        return object.__getattribute__(self, name) if name.startswith("__") else self

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        StandIn.was_examined = True
        raise Reached


class Caller:
    sources: dict[str, Source] = {}  # Whose lines a student's feedback may quote.

    def call(self, student: Student, arguments: list[Any]) -> tuple[Any, ...]:
        (function,) = student.objects.values()
        return values_in(function(*arguments))

    def own_fault(self, error: BaseException, student: Student) -> str | None:
        """What to tell the lecturer, if the error is not the student's."""
        return None


class LecturersCode(Caller):
    def __init__(self, source: Source, file: str) -> None:
        self.source = source
        self.file = file
        self.first_line = 1

    def own_fault(self, error: BaseException, student: Student) -> str | None:
        frames = list(traceback.walk_tb(error.__traceback__))
        lines = [line for frame, line in frames if frame.f_code.co_filename == self.file]
        place = self.source.describe(lines[-1] if lines else self.first_line)
        while frames[-1][0].f_globals.get("__name__") == "numpy":  # Its __getattr__.
            frames.pop()
        is_innermost = frames[-1][0].f_code.co_filename == self.file
        is_deliberate = is_innermost and place.split(": ", 1)[-1].startswith(("raise", "assert"))
        is_about_names = isinstance(error, NameError) or misspells_method(error) or (
            isinstance(error, AttributeError) and str(error).startswith(
                "module 'numpy" if isinstance(self, Adapted) else "module '"))
        asker = [frame for frame, _ in frames if frame.f_globals.get("__package__") != __package__]
        if (isinstance(self, Declared) and asker and asker[-1].f_code.co_filename == self.file
                and re.search(r"was given \d+ argument", str(error))):
            return f"{place}\n{error}"
        # An adapter may also reach the student's code as a module.
        wants_module = isinstance(self, Adapted) and isinstance(error, ImportError) or any(
            word in f"{place} {error}" for word in ("__main__", "sys.modules"))
        is_before_student = not (student.scopes or StandIn.was_examined or wants_module)
        if not is_deliberate and (is_before_student or (is_innermost and is_about_names)):
            return f"{place}\n{type(error).__name__}: {error}"
        return None


class Adapted(LecturersCode):
    def __init__(self, source: Source, file: str, function: Any) -> None:
        super().__init__(source, file)
        self.function = function
        self.first_line = getattr(getattr(function, "__code__", None), "co_firstlineno", 1)

    def call(self, student: Student, arguments: list[Any]) -> tuple[Any, ...]:
        StandIn.was_examined = False
        objects = list(student.objects.values())
        whole = objects[0] if len(objects) == 1 else SimpleNamespace(**student.objects)
        return values_in(self.function(whole, *arguments))


class SharedGlobals(NamedTuple):
    """What `globals()` gives a declared call, which a paste runs in the student's own file."""

    student: Student

    def update(self, **values: Any) -> None:
        imported = [getattr(one, "__globals__", {}) for one in self.student.objects.values()]
        for scope in self.student.scopes and [*self.student.scopes, *imported]:
            scope.update(values)


class Declared(LecturersCode):
    def __init__(self, call: dict[str, Any], file: str) -> None:
        script = call["script"]
        super().__init__(Source(f"{call['place']}, the call", [Cell(0, script, script)]), file)
        self.sources = {file: Source("the grader's call", [Cell(0, script, script)])}
        self.code = compiled(script, self.source, file)
        self.inputs: dict[str, int] = call["inputs"]
        self.results: dict[str, str] = call["results"]

    def call(self, student: Student, arguments: list[Any]) -> tuple[Any, ...]:
        StandIn.was_examined = False
        scope = {name: arguments[position] for name, position in self.inputs.items()}
        scope.update(student.objects, np=np, globals=lambda: SharedGlobals(student))
        exec(self.code, scope)
        return tuple(scope[name] if role == "answer" else is_success(scope[name])
                     if role == "success" else table_of(scope[name])
                     for role, name in self.results.items())


def misspells_method(error: BaseException) -> bool:
    """As `.flaten()` does. An array that lacks anything else is the student's wrong answer."""
    lacked = re.fullmatch(r"'numpy.ndarray' object has no attribute '(\w{5,})'", str(error))
    return bool(lacked and difflib.get_close_matches(lacked[1], dir(np.ndarray), cutoff=0.88))


def values_in(result: Any) -> tuple[Any, ...]:
    is_pair = isinstance(result, tuple) and len(result) == 2 and isinstance(result[1], bool)
    return tuple(result) if is_pair else (result,)


def is_success(report: Any) -> bool:
    return report.lower().startswith(WORDS_OF_SUCCESS) if isinstance(report, str) else bool(report)


def table_of(history: Any) -> Any:
    """A row for each entry."""
    if isinstance(history, dict):
        history = next((history[key] for key in KEYS_OF_HISTORY if len(history.get(key, ()))),
                       Text(f"a dict with none of the keys {', '.join(KEYS_OF_HISTORY)}"))
    if isinstance(history, (str, type(None))):
        return history
    # A list may begin with a flat x0, and go on with columns.
    is_list = isinstance(history, list)
    entries = as_numbers([np.ravel(one) for one in history] if is_list else history)
    if entries is None or entries.ndim == 0 or entries.size == 0:
        return history
    return entries.reshape(len(entries), -1)


def compiled(text: str, source: Source, file: str) -> Any:
    try:
        return compile(text, file, "exec")
    except SyntaxError as error:
        raise BrokenAssignment(f"{source.describe(error.lineno or 1)}\nSyntaxError: {error.msg}")


def adapter_in(path: Path) -> tuple[Source, dict[str, Any]]:
    text = path.read_text(encoding="utf-8")
    source = Source(path.name, [Cell(0, text, text)])
    scope: dict[str, Any] = {"__name__": __name__, "__file__": str(path)}
    code = compiled(text, source, str(path))
    try:
        exec(code, scope)
    except Exception as error:
        line = [line for frame, line in traceback.walk_tb(error.__traceback__)
                if frame.f_code.co_filename == str(path)][-1]
        raise BrokenAssignment(f"{source.describe(line)}\n{type(error).__name__}: {error}")
    return source, scope


def callers_for(tasks: list[dict[str, Any]], adapter: Path) -> list[Caller]:
    source, functions = adapter_in(adapter) if adapter.exists() else (Source("", []), {})
    callers: list[Caller] = []
    for position, task in enumerate(tasks):
        if "call" in task:
            callers.append(Declared(task["call"], f"<call {position}>"))
        elif not task["adapter"]:
            callers.append(Caller())
        elif callable(functions.get(task["adapter"])):
            callers.append(Adapted(source, str(adapter), functions[task["adapter"]]))
        else:
            raise BrokenAssignment(f"the adapter has no function {task['adapter']}")
    return callers
