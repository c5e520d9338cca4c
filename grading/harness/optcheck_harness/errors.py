"""Puts an exception into words, at the student's own lines."""

from __future__ import annotations

import traceback
from typing import NamedTuple

from .parsing import Source

MOST_FRAMES = 3
PROCESS_MODULES = ("multiprocessing", "subprocess", "concurrent.futures.process", "joblib")


class Cause(NamedTuple):
    text: str
    failed_module: str = ""  # One that is absent, or whose own code failed as it was imported.


class Omission(NamedTuple):
    """A top-level statement that was left out, and so did not define its names."""

    names: set[str]
    place: str
    cause: Cause
    may_matter: bool

    def summary(self) -> str:
        return f"{self.place}\n  {self.cause.text.splitlines()[0]}"

    def in_full(self) -> Cause:
        is_placed = self.place in self.cause.text
        return self.cause if is_placed else self.cause._replace(
            text=f"{self.cause.text}\n{self.place}")


def omission_of(name: str, omissions: list[Omission]) -> Omission | None:
    return next((omission for wanted in (name, "*") for omission in omissions[::-1]
                 if wanted in omission.names), None)


def cause_of(error: BaseException, sources: dict[str, Source], omissions: list[Omission]) -> Cause:
    frames = list(traceback.walk_tb(error.__traceback__))
    places = [sources[frame.f_code.co_filename].describe(line)
              for frame, line in frames if frame.f_code.co_filename in sources]
    message = error.msg if isinstance(error, SyntaxError) else str(error)
    text = "\n".join([f"{type(error).__name__}: {message[:500]}".rstrip(": "),
                      *places[-MOST_FRAMES:]])

    if isinstance(error, PermissionError) and error.filename is None:
        module = str(frames[-1][0].f_globals.get("__name__"))
        if module.startswith(PROCESS_MODULES) or "fork" in text:
            return Cause(f"New processes are not allowed: use a plain loop, or threads.\n{text}")
        if module == "socket":
            return Cause(f"The network cannot be reached from the grader.\n{text}")
    if isinstance(error, (NameError, ImportError)) and "'" in message:
        omission = omission_of(message.split("'")[1], omissions)
        if omission and not isinstance(error, ModuleNotFoundError):
            earlier = omission.in_full()
            return earlier._replace(
                text=f"{text}\nIt is undefined because of this:\n{earlier.text}"[:2000])
    imported = [str(frame.f_globals.get("__name__")) for frame, _ in frames
                if frame.f_code.co_name == "<module>" and frame.f_code.co_filename not in sources
                and frame.f_globals.get("__name__") != "__main__"]
    if isinstance(error, ModuleNotFoundError):
        imported.append(error.name or "")
    return Cause(text, imported[0] if imported else "")
