"""Loads a student's functions, and the files that they import, without running experiments."""

from __future__ import annotations

import __future__
import ast
import builtins
import contextlib
import importlib.machinery
import signal
import sys
from pathlib import Path
from types import ModuleType
from typing import Any, Iterable, NamedTuple

from .parsing import Broken, statements_in
from .statements import Statement, needed_for, simple_statements

SECONDS_FOR_A_STATEMENT = 5

# Three levels, each holding every file, so that `from . import` and `from .. import` both work.
PACKAGES = ["handed_in", "handed_in.outer", "handed_in.outer.inner"]


class Failure(NamedTuple):
    """A top-level statement that did not define its names."""

    names: set[str]
    path: Path
    line: int
    error: BaseException


class TookTooLong(BaseException):
    """Not an Exception, so that a student's `except Exception` does not swallow it."""


def interrupt(*_: Any) -> None:
    raise TookTooLong(f"a top-level statement took more than {SECONDS_FOR_A_STATEMENT} s")


class Submission:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.parsed: dict[Path, list[Statement]] = {}
        self.failures: list[Failure] = []
        self.slow: set[Statement] = set()
        self.mentioned: set[str] = set()
        sys.path_hooks.insert(0, self.finder_for)

    def load(self, file: str, names: list[str]) -> dict[str, Any]:
        """The globals of a fresh run of what `names` need."""
        path = self.root / file
        folders = [str(folder) for folder in [path.parent, self.root, *sorted(self.root.rglob("*"))]
                   if folder.is_dir()]
        sys.path[:] = dict.fromkeys([folders[0], *sys.path, *folders])
        for name in PACKAGES:
            sys.modules.setdefault(name, ModuleType(name)).__path__ = folders
        module = ModuleType(PACKAGES[-1] + ".__solution__")
        module.__package__, module.__file__ = PACKAGES[-1], str(path)
        sys.modules[module.__name__] = module
        self.run(path, names, vars(module))
        return vars(module)

    def failure_to_define(self, name: str) -> Failure | None:
        return next((failure for failure in self.failures[::-1] if name in failure.names), None)

    def finder_for(self, folder: str) -> importlib.machinery.FileFinder:
        if not folder.startswith(str(self.root)):
            raise ImportError(folder)
        submission = self

        class Loader(importlib.machinery.SourceFileLoader):
            def exec_module(self, module: ModuleType) -> None:
                module.__package__ = module.__package__ or PACKAGES[-1]
                submission.run_imported(Path(self.path), vars(module))

        return importlib.machinery.FileFinder(folder, (Loader, [".py"]))

    def run_imported(self, path: Path, scope: dict[str, Any]) -> None:
        """Whoever imports it later may want any of its functions and plain constants."""
        offered = {name for statement in self.statements_of(path)
                   if not statement.is_import and not statement.may_be_slow
                   and (statement.is_definition or not statement.uses) for name in statement.binds}
        self.run(path, offered | self.mentioned, scope)

    def run(self, path: Path, names: Iterable[str], scope: dict[str, Any]) -> None:
        needed = needed_for(names, self.statements_of(path))
        self.mentioned.update(names, *(statement.mentions() for statement in needed))
        for statement in needed:
            if statement in self.slow:
                continue
            known = {name: scope.get(name, vars(builtins).get(name)) for name in statement.binds}
            try:
                self.execute(statement, scope)
            except BaseException as error:
                self.failures.append(Failure(statement.binds, path, statement.node.lineno, error))
                if isinstance(error, TookTooLong):
                    self.slow.add(statement)
            # An experiment such as `kl = kl(p, q)` or `sum = 0` does not take the function away.
            scope.update({name: old for name, old in known.items()
                          if callable(old) and not callable(scope.get(name))})
            # A slow import inside a function is paid for now, and not by the first call.
            for name, parts in statement.inner_imports():
                with contextlib.suppress(BaseException):
                    __import__(name, fromlist=parts)

    @staticmethod
    def execute(statement: Statement, scope: dict[str, Any]) -> None:
        if not statement.may_be_slow:
            return exec(statement.code, scope)
        signal.signal(signal.SIGALRM, interrupt)
        signal.setitimer(signal.ITIMER_REAL, SECONDS_FOR_A_STATEMENT, 0.1)
        try:
            exec(statement.code, scope)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)

    def statements_of(self, path: Path) -> list[Statement]:
        if path in self.parsed:
            return self.parsed[path]
        statements = self.parsed[path] = []
        for piece in statements_in(path.read_text(encoding="utf-8")):
            if isinstance(piece, Broken):
                self.failures.append(Failure(piece.names, path, piece.line, piece.error))
                continue
            for node in simple_statements(piece, path.suffix == ".ipynb"):
                try:
                    # Annotations are left unevaluated, since they may name what is not installed.
                    statements.append(Statement(node, path, __future__.annotations.compiler_flag))
                except (SyntaxError, RecursionError) as error:
                    name = node.name if isinstance(node, ast.FunctionDef) else ""
                    line = getattr(error, "lineno", node.lineno)
                    self.failures.append(Failure({name}, path, line, error))
        return statements
