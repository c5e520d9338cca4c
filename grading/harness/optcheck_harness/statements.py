"""A top-level statement: the unit that is run, or left out."""

from __future__ import annotations

import __future__
import ast
import dis
import functools
import traceback
from types import CodeType
from typing import Any, Iterator

from .parsing import Broken, Source

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
ONE_STEP = (ast.Expr, ast.Assign, ast.AnnAssign, ast.AugAssign, ast.Assert, ast.Raise, *DEFINITIONS)


class Statement:
    def __init__(self, node: ast.stmt, file: str, key: str, is_in_main_block: bool) -> None:
        self.node = node
        self.key = key  # The same in each process.
        self.is_in_main_block = is_in_main_block
        self.is_definition = isinstance(node, DEFINITIONS)
        self.is_import = isinstance(node, IMPORTS)
        # Annotations are left unevaluated, since they may name what is not installed.
        flags = __future__.annotations.compiler_flag | ast.PyCF_ALLOW_TOP_LEVEL_AWAIT
        self.code = compile(ast.Module([node], []), file, "exec", flags, True)

    def run(self, scope: dict[str, Any]) -> None:
        awaited = eval(self.code, scope)
        if awaited is not None:
            from .awaiting import LOOP  # asyncio is slow to import.
            LOOP.run_until_complete(awaited)

    @functools.cached_property
    def binds(self) -> set[str]:
        names = names_in(self.code, {"STORE_NAME", "STORE_GLOBAL"})
        is_starred = isinstance(self.node, ast.ImportFrom) and self.node.names[0].name == "*"
        return names | {"*"} if is_starred else names

    @functools.cached_property
    def uses(self) -> set[str]:
        return {name for code in nested(self.code)
                for name in names_in(code, {"LOAD_NAME", "LOAD_GLOBAL"})}

    @functools.cached_property
    def may_be_slow(self) -> bool:
        return not self.is_definition and any(isinstance(part, (ast.Call, ast.For, ast.While))
                                              for part in ast.walk(self.node))

    def inner_imports(self) -> Iterator[tuple[str, list[str]]]:
        """Each package that a function imports when it is called, and what it takes from it."""
        has_one = any(dis.opmap["IMPORT_NAME"] in code.co_code[::2] for code in nested(self.code))
        for node in ast.walk(self.node) if self.is_definition and has_one else []:
            if isinstance(node, ast.Import):
                for alias in node.names:
                    yield alias.name, []
            elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
                yield node.module, [alias.name for alias in node.names]

    def may_be_half_done(self, error: BaseException, root: str) -> bool:
        """False only if it failed before it had called or changed anything."""
        if self.is_import:
            return False
        own = error.__traceback__
        while own and own.tb_frame.f_code is not self.code:
            own = own.tb_next
        if not own or not isinstance(self.node, ONE_STEP):
            return True
        if any(frame.f_code.co_filename.startswith(root)
               for frame, _ in traceback.walk_tb(own.tb_next)):
            return True
        # A library that finds no file, package or input has done nothing.
        last = own.tb_lasti - isinstance(error, (FileNotFoundError, ImportError, EOFError))
        return any(step.opname.startswith(("CALL", "PRECALL", "STORE", "FOR_ITER"))
                   and (step.opname != "PRECALL" or step.offset == own.tb_lasti)
                   for step in dis.get_instructions(self.code) if step.offset <= last)


def nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)


def names_in(code: CodeType, operations: set[str]) -> set[str]:
    return {step.argval for step in dis.get_instructions(code) if step.opname in operations}


def simple_statements(node: ast.stmt) -> Iterator[ast.stmt]:
    """One import for each name, so that an absent package costs only its own."""
    if isinstance(node, ast.Import):
        yield from (ast.copy_location(ast.Import([name]), node) for name in node.names)
    elif isinstance(node, ast.ImportFrom):
        for name in node.names:
            yield ast.copy_location(ast.ImportFrom(node.module, [name], node.level), node)
    else:
        yield node


def is_main_guard(test: ast.expr) -> bool:
    if not isinstance(test, ast.Compare) or not isinstance(test.ops[0], ast.Eq):
        return False
    sides = {getattr(side, "id", None) or getattr(side, "value", None)
             for side in [test.left, *test.comparators]}
    return sides == {"__name__", "__main__"}


def statements_of(source: Source, file: str, is_main: bool) -> list[Statement | Broken]:
    """The main block is opened up, so that one of its statements can be left out alone."""
    statements: list[Statement | Broken] = []
    for piece in source.pieces():
        if isinstance(piece, Broken):
            statements.append(piece)
            continue
        block, is_guarded = [piece], False
        if isinstance(piece, ast.If) and is_main_guard(piece.test):
            block, is_guarded = piece.body if is_main else piece.orelse, is_main
        for node in (simple for whole in block for simple in simple_statements(whole)):
            try:
                key = f"{len(statements)} {is_main} {source.name}"
                statements.append(Statement(node, file, key, is_guarded))
            except (SyntaxError, RecursionError) as error:
                statements.append(Broken({getattr(node, "name", "")},
                                         getattr(error, "lineno", node.lineno),
                                         getattr(error, "msg", str(error))))
    return statements
