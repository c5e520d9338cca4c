"""What the answers may depend on. This only shares out time: every statement is tried."""

from __future__ import annotations

import ast
from typing import Iterable

from .statements import Statement, names_in, nested


def base_name(node: ast.AST) -> str:
    while isinstance(node, (ast.Subscript, ast.Attribute)):
        node = node.value
    return node.id if isinstance(node, ast.Name) else ""


def altered_by(statement: Statement) -> set[str]:
    """TABLE[0] = 1, TABLE.append(1) and fill(TABLE) define TABLE as much as TABLE = [] does."""
    names = set()
    for part in ast.walk(statement.node):
        if isinstance(part, (ast.Subscript, ast.Attribute)) and isinstance(part.ctx, ast.Store):
            names.add(base_name(part))
        elif isinstance(part, ast.Expr) and isinstance(part.value, ast.Call):
            names.update(map(base_name, [part.value.func, *part.value.args]))
    return names & statement.uses


def needed_for(names: Iterable[str], statements: list[Statement]) -> set[Statement]:
    constant = {"print"}.union(*(one.binds for one in statements if one.is_import or (
        one.is_definition and not isinstance(one.node, ast.ClassDef))))
    definitions = {name: one for one in statements if one.is_definition for name in one.binds}
    effects = {one: (altered_by(one) - constant).union(
        *(names_in(code, {"STORE_GLOBAL"}) for code in nested(one.code))) for one in statements}

    defining: dict[str, list[Statement]] = {}
    for statement in statements:
        reached = [] if statement.is_definition else [statement]
        for caller in reached:
            reached += {definitions[name] for name in caller.uses & definitions.keys()
                        }.difference(reached)
        for name in statement.binds.union(*(effects[one] for one in reached)):
            defining.setdefault(name, []).append(statement)
    needed: set[Statement] = set()
    wanted = ["*", *names]
    while wanted:
        for statement in defining.pop(wanted.pop(), []):
            needed.add(statement)
            wanted.extend(statement.uses)
    return needed


def is_only_called(name: str, statements: list[Statement]) -> bool:
    """Some function calls the global `name`, and none has another use for it."""
    parts = [part for one in statements if name in one.uses for function in ast.walk(one.node)
             if isinstance(function, (ast.FunctionDef, ast.Lambda)) for part in ast.walk(function)]
    called = {part.func for part in parts if isinstance(part, ast.Call)}
    mentions = [part for part in parts if isinstance(part, ast.Name) and part.id == name]
    return bool(mentions) and called.issuperset(mentions)
