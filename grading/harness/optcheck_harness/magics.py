"""What IPython's magics do to a notebook's names and files. The others change no answer."""

from __future__ import annotations

import builtins
import importlib
import os
import re
import shlex
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .stand_ins.inert import Inert
from .stand_ins.old_names import BUILTINS_AGAIN

if TYPE_CHECKING:
    from .loading import Submission

PYLAB_MODULES = ("import numpy, numpy as np, matplotlib, pylab\n"
                 "from matplotlib import mlab, pyplot, pyplot as plt, figsize\n")
PYLAB_NAMES = "from pylab import *\nfrom numpy import *\n" + BUILTINS_AGAIN

# A first line that is not followed by Python.
TEXT_CELLS = {"html", "HTML", "javascript", "js", "latex", "markdown", "svg"}


class Shell(Inert):
    """What get_ipython() returns. IPython's transformer turns each magic into a call of it."""

    def __init__(self, submission: Submission, scope: dict[str, Any]) -> None:
        self.submission = submission
        self.user_ns = scope

    def install(self) -> None:
        vars(builtins).update(get_ipython=lambda: self, display=Inert())

    def run_line_magic(self, name: str, line: str) -> Any:
        caller = sys._getframe(1)
        if name in ("time", "prun", "memit"):
            return self.evaluate(line, caller.f_globals, caller.f_locals)
        if name == "run":
            self.run_file(shlex.split(line, comments=True))
        elif name == "pylab":
            exec(PYLAB_MODULES + ("" if "--no-import-all" in line else PYLAB_NAMES), self.user_ns)
        elif name == "cd":
            os.chdir(line.strip().strip("'\""))
            sys.path.insert(0, os.getcwd())
        elif name in ("env", "set_env") and (setting := re.fullmatch(r"(\w+)[= ]\s*(.*)", line)):
            os.environ[setting[1]] = setting[2]
        elif name == "reset" and "-f" in line.split():
            for known in [known for known in self.user_ns if not known.startswith("__")]:
                del self.user_ns[known]
        return Inert()

    def run_cell_magic(self, name: str, line: str, cell: str) -> None:
        if name in ("writefile", "file"):
            self.write_file(shlex.split(line, comments=True), cell)
        elif name not in TEXT_CELLS:
            self.not_run(f"A cell under %%{name} defines nothing in the notebook.")

    def system(self, command: str) -> list[str]:
        self.not_run("Shell commands are not run.")
        return []

    getoutput = system

    def not_run(self, reason: str) -> None:
        caller = sys._getframe(2)
        source = self.submission.sources.get(caller.f_code.co_filename)
        if source:
            self.submission.note(f"Left out {source.describe(caller.f_lineno)}\n  {reason}")

    @staticmethod
    def evaluate(line: str, scope: dict[str, Any], inner: Any) -> Any:
        code = re.sub(r"^(?:-[lsTD] \S+\s+|-[a-z]\s+)*", "", line.strip())
        try:
            compiled = compile(code, "<timed>", "eval")
        except SyntaxError:
            compiled = compile(code, "<timed>", "exec")
        return eval(compiled, scope, inner)

    def run_file(self, words: list[str]) -> None:
        """A notebook, or a file after -i, shares the names. Any other file hands over its own."""
        name = next(word for word in words if not word.startswith("-"))
        options = words[:words.index(name)]
        name = name.replace(".", "/") if "-m" in options else name
        path = Path(os.path.abspath(name if os.path.isfile(name) else name + ".py"))
        if path in self.submission.translations or "-i" in options:
            self.submission.run(path, self.user_ns)
            return
        scope = vars(self.submission.main_module(path))
        if "-n" in options:
            scope["__name__"] = path.stem
        self.submission.run(path, scope)
        self.user_ns.update({key: value for key, value in scope.items() if key[:2] != "__"})

    def write_file(self, words: list[str], text: str) -> None:
        path = Path(os.path.abspath(next(word for word in words if not word.startswith("-"))))
        if path.exists():
            if {"-a", "--append"} & set(words):
                text = path.read_text(encoding="utf-8") + text
            path.unlink()
        path.parent.mkdir(parents=True, exist_ok=True)  # The student did so with !mkdir.
        path.write_text(text, encoding="utf-8")
        importlib.invalidate_caches()
        if path.suffix == ".py":
            self.submission.written.insert(0, path)
