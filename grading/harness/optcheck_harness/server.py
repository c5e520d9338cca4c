"""Answers the grader's two requests: to load the function of a task, and to call it."""

from __future__ import annotations

import contextlib
import gc
import json
import random
import sys
from pathlib import Path
from typing import Any

import numpy as np

from . import stand_ins
from .callers import BrokenAssignment, StandIn, Student, callers_for
from .channel import Channel, Text
from .errors import omission_of
from .loading import Submission

MOST_OMISSIONS = 3
STATUS_OF_BROKEN_ASSIGNMENT = 3


def seed_generators() -> None:
    """A randomised answer, too, has one mark, wherever its task stands."""
    random.seed(0)
    np.random.seed(0)


class Server:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.plan = json.loads((folder / "plan.json").read_text(encoding="utf-8"))
        try:
            self.callers = callers_for(self.plan["tasks"], folder / "adapter.py")
        except BrokenAssignment as error:
            print(error, file=sys.stderr)
            sys.exit(STATUS_OF_BROKEN_ASSIGNMENT)
        stand_ins.install()
        self.caller = self.callers[0]
        self.student = Student({}, [])

    def serve(self) -> None:
        channel = Channel()
        submission = Submission(self.folder, self.plan, channel)
        seed_generators()
        channel.send("hello")
        while True:
            verb, values = channel.receive()
            try:
                reply = (self.select(submission, values[0]) if verb == "task"
                         else ("return", *self.caller.call(self.student, values)))
                with contextlib.suppress(AttributeError, ValueError):  # It may have been closed.
                    sys.stdout.flush()
                channel.send(*reply)
            except BaseException as error:  # exit() and KeyboardInterrupt too
                fault = self.caller.own_fault(error, self.student) if verb == "call" else None
                if fault:
                    channel.send("broken", Text(fault))
                else:
                    channel.send("error", *map(Text, submission.explain(error)))

    def select(self, submission: Submission, position: int) -> tuple[Any, ...]:
        """With the name come the statements that were left out, and that may have mattered."""
        self.caller = self.callers[position]
        submission.sources.update(self.caller.sources)
        self.student = Student({}, [])
        found = []
        for use in self.plan["tasks"][position]["uses"]:
            name = self.find(submission, use["file"], use["names"])
            if name is None:
                for omission in (omission_of(one, submission.omissions) for one in use["names"]):
                    if omission:
                        return ("error", *map(Text, omission.in_full()))
                return "missing", Text(use["names"][0])
            found.append(name)
        seed_generators()
        omitted = [one.summary() for one in submission.omissions if one.may_matter]
        return "ready", Text(found[0]), Text("\n".join(omitted[:MOST_OMISSIONS]))

    def find(self, submission: Submission, file: str, names: list[str]) -> str | None:
        """Gives the student whatever has one of the names, and returns that name."""
        if not file:
            self.student.objects[names[0]] = StandIn()
            return names[0]
        main = submission.root / file
        submission.answers_in(main)
        gc.set_threshold(700)  # Python's own.
        for path in [main, *submission.written]:
            answers = submission.answers_in(path)
            for name in (name for name in names if name in answers):
                self.student.objects[names[0]] = answers[name]
                self.student.scopes.append(submission.scopes[path])
                return name
        return None
