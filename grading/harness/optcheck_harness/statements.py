"""Finds the top-level statements that some functions depend on. The rest are experiments."""

from __future__ import annotations

import ast
import dis
import functools
from pathlib import Path
from types import CodeType
from typing import Iterable, Iterator

DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)


class Statement:
    def __init__(self, node: ast.stmt, path: Path, future_flags: int) -> None:
        self.node = node
        self.code = compile(ast.Module([node], []), str(path), "exec", future_flags, True)
        self.binds = names_in(self.code, {"STORE_NAME", "STORE_GLOBAL"})
        self.is_definition = isinstance(node, DEFINITIONS)
        self.is_import = isinstance(node, IMPORTS)
        inner = [] if self.is_definition else list(ast.walk(node))
        if any(isinstance(part, ast.alias) and part.name == "*" for part in inner):
            self.binds.add("*")
        self.may_be_slow = any(isinstance(part, (ast.Call, ast.For, ast.While)) for part in inner)

        # TABLE[0] = 1 and TABLE.append(1) define TABLE as much as TABLE = [] does.
        self.stores_into = {base_name(part) for part in inner
                            if isinstance(part, (ast.Subscript, ast.Attribute))
                            and isinstance(part.ctx, ast.Store)}
        self.calls_method_of = {base_name(part.value.func) for part in inner
                                if isinstance(part, ast.Expr) and isinstance(part.value, ast.Call)
                                and isinstance(part.value.func, ast.Attribute)}

    @functools.cached_property
    def uses(self) -> set[str]:
        return {name for code in nested(self.code)
                for name in names_in(code, {"LOAD_NAME", "LOAD_GLOBAL"})}

    def inner_imports(self) -> Iterator[tuple[str, list[str]]]:
        """Each package that a function imports when it is called, and what it takes from it."""
        for node in ast.walk(self.node) if self.is_definition else []:
            if isinstance(node, ast.Import):
                for alias in node.names:
                    yield alias.name, []
            elif isinstance(node, ast.ImportFrom) and node.module and node.level == 0:
                yield node.module, [alias.name for alias in node.names]

    def mentions(self) -> set[str]:
        """With attributes and imported names: all that it could want of another file."""
        return {name for code in nested(self.code) for name in code.co_names}


def nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from nested(constant)


def names_in(code: CodeType, operations: set[str]) -> set[str]:
    return {step.argval for step in dis.get_instructions(code) if step.opname in operations}


def base_name(node: ast.AST) -> str:
    while isinstance(node, (ast.Subscript, ast.Attribute)):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def simple_statements(node: ast.stmt, in_notebook: bool) -> Iterator[ast.stmt]:
    """One import for each name. Only a notebook runs as __main__."""
    if isinstance(node, ast.Import):
        yield from (ast.copy_location(ast.Import([name]), node) for name in node.names)
    elif isinstance(node, ast.ImportFrom):
        for name in node.names:
            yield ast.copy_location(ast.ImportFrom(node.module, [name], node.level), node)
    elif isinstance(node, ast.If) and is_main_guard(node.test):
        for inner in node.body if in_notebook else node.orelse:
            yield from simple_statements(inner, in_notebook)
    else:
        yield node


def is_main_guard(test: ast.expr) -> bool:
    return (isinstance(test, ast.Compare) and base_name(test.left) == "__name__"
            and isinstance(test.ops[0], ast.Eq))


def needed_for(names: Iterable[str], statements: list[Statement]) -> list[Statement]:
    modules = {name for statement in statements if statement.is_import for name in statement.binds}
    defining: dict[str, list[Statement]] = {}
    for statement in statements:
        for name in statement.binds | statement.stores_into | (statement.calls_method_of - modules):
            defining.setdefault(name, []).append(statement)
    needed: set[Statement] = set()
    wanted = ["*", *names]
    while wanted:
        for statement in defining.pop(wanted.pop(), []):
            needed.add(statement)
            wanted.extend(statement.uses)
    return [statement for statement in statements if statement in needed]
