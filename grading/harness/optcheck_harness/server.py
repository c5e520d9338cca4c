"""Answers the grader's two requests: to load the function of a task, and to call it."""

from __future__ import annotations

import contextlib
import functools
import gc
import json
import random
import runpy
import sys
from pathlib import Path
from typing import Any, Callable

import numpy as np

from . import stand_ins
from .channel import Channel, Text
from .errors import omission_of
from .loading import Submission

MOST_OMISSIONS = 3


class Server:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.plan = json.loads((folder / "plan.json").read_text(encoding="utf-8"))
        adapter = folder / "adapter.py"
        self.adapters = runpy.run_path(str(adapter)) if adapter.exists() else {}
        for task in self.plan["tasks"]:
            if task["adapter"] and not callable(self.adapters.get(task["adapter"])):
                sys.exit(f"the adapter has no function {task['adapter']}")
        stand_ins.install()
        self.function: Callable[..., Any] = print

    def serve(self) -> None:
        channel = Channel()
        submission = Submission(self.folder, self.plan, channel)
        random.seed(0)  # A randomised answer, too, has one mark.
        np.random.seed(0)
        channel.send("hello")
        while True:
            verb, values = channel.receive()
            try:
                reply = self.select(submission, values[0]) if verb == "task" else self.call(values)
                with contextlib.suppress(AttributeError, ValueError):  # It may have been closed.
                    sys.stdout.flush()
                channel.send(*reply)
            except BaseException as error:  # exit() and KeyboardInterrupt too
                channel.send("error", *map(Text, submission.explain(error)))

    def select(self, submission: Submission, position: int) -> tuple[Any, ...]:
        """With the name come the statements that were left out, and that may have mattered."""
        task = self.plan["tasks"][position]
        main = submission.root / task["file"]
        submission.answers_in(main)
        gc.set_threshold(700)  # Python's own.
        for path in [main, *submission.written]:
            answers = submission.answers_in(path)
            for name in (name for name in task["names"] if name in answers):
                self.function = answers[name]
                if task["adapter"]:
                    self.function = functools.partial(self.adapters[task["adapter"]], answers[name])
                omitted = [one.summary() for one in submission.omissions if one.may_matter]
                return "ready", Text(name), Text("\n".join(omitted[:MOST_OMISSIONS]))
        for name in task["names"]:
            omission = omission_of(name, submission.omissions)
            if omission:
                return ("error", *map(Text, omission.in_full()))
        return ("missing",)

    def call(self, arguments: list[Any]) -> tuple[Any, ...]:
        result = self.function(*arguments)
        is_pair = isinstance(result, tuple) and len(result) == 2 and isinstance(result[1], bool)
        return ("return", *result) if is_pair else ("return", result)
