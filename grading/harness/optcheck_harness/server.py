"""Answers the grader's two requests: to load the function of a task, and to call it."""

from __future__ import annotations

import contextlib
import functools
import json
import runpy
import sys
import traceback
from pathlib import Path
from typing import Any, Callable

from . import stand_ins
from .channel import Channel, Text
from .loading import Failure, Submission
from .parsing import describe_line

MOST_FRAMES = 3


class Server:
    def __init__(self, folder: Path) -> None:
        self.tasks = json.loads((folder / "plan.json").read_text(encoding="utf-8"))
        adapter = folder / "adapter.py"
        self.adapters = runpy.run_path(str(adapter)) if adapter.exists() else {}
        for task in self.tasks:
            if task["adapter"] and not callable(self.adapters.get(task["adapter"])):
                sys.exit(f"the adapter has no function {task['adapter']}")
        stand_ins.install()
        self.submission = Submission(folder / "submission")
        self.function: Callable[..., Any] = print

    def serve(self) -> None:
        channel = Channel()
        channel.send("hello")
        while True:
            verb, values = channel.receive()
            try:
                reply = self.select(values[0]) if verb == "task" else self.call(values)
                with contextlib.suppress(AttributeError, ValueError):  # It may have been closed.
                    sys.stdout.flush()
                channel.send(*reply)
            except BaseException as error:  # exit() and KeyboardInterrupt too
                channel.send("error", *self.explain(error))

    def select(self, position: int) -> tuple[Any, ...]:
        task = self.tasks[position]
        found = self.submission.load(task["file"], task["names"])
        for name in task["names"]:
            if callable(found.get(name)):
                self.function = found[name]
                if task["adapter"]:
                    self.function = functools.partial(self.adapters[task["adapter"]], found[name])
                return "ready", Text(name)
        for name in [*task["names"], "*"]:
            failure = self.submission.failure_to_define(name)
            if failure:
                return ("error", *self.explain(failure.error, failure))
        return ("missing",)

    def call(self, arguments: list[Any]) -> tuple[Any, ...]:
        result = self.function(*arguments)
        is_pair = isinstance(result, tuple) and len(result) == 2 and isinstance(result[1], bool)
        return ("return", *result) if is_pair else ("return", result)

    def explain(self, error: BaseException, failure: Failure | None = None) -> list[Text]:
        """The error at the student's own lines, and the module if it was one that is absent."""
        root = self.submission.root
        places = [(Path(frame.filename), frame.lineno or 0)
                  for frame in traceback.extract_tb(error.__traceback__)
                  if frame.filename.startswith(str(root))]
        if failure and not places:
            places = [(failure.path, failure.line)]
        lines = [describe_line(path, line, root) for path, line in places[-MOST_FRAMES:]]
        cause = error.msg if isinstance(error, SyntaxError) else str(error)
        text = "\n".join([f"{type(error).__name__}: {cause[:500]}".rstrip(": "), *lines])

        if isinstance(error, (NameError, ImportError)) and failure is None and "'" in cause:
            earlier = (self.submission.failure_to_define(cause.split("'")[1])
                       or self.submission.failure_to_define("*"))
            if earlier:
                reason, *module = self.explain(earlier.error, earlier)
                return [Text(f"{text}\nIt is undefined because of this:\n{reason}"), *module]
        if isinstance(error, ModuleNotFoundError) and error.name:
            return [Text(text), Text(error.name)]
        return [Text(text)]
