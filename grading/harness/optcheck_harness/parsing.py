"""Splits a file or notebook into top-level statements, keeping all that does parse."""

from __future__ import annotations

import ast
import linecache
import re
import textwrap
from pathlib import Path
from typing import Iterator, NamedTuple

# The grader puts this line before each cell of a notebook.
CELL = re.compile(r"# optcheck: cell (\d+)$")
MAGIC = re.compile(r"(\s*)(?:[%!?]|[\w, ]+=\s*[%!]|[\w.]+\?+\s*$|pip3? install)")
BLOCK_START = re.compile(r"(?![\s#)\]}]|(?:else|elif|except|finally)\b).")
DEFINITION = re.compile(r"\b(?:def|class|import|as)\s+(\w+)|^(\w+)\s*=", re.MULTILINE)

# How many lines that look like the start of a statement may lie inside one, as in a long string.
MOST_FALSE_STARTS = 200


class Broken(NamedTuple):
    """A block that does not parse, and the names that it was meant to define."""

    names: set[str]
    line: int
    error: SyntaxError


def statements_in(text: str) -> Iterator[ast.stmt | Broken]:
    lines = text.replace("\0", "").split("\n")
    starts = sorted({0, *(i for i, line in enumerate(lines) if CELL.match(line))})
    for start, end in zip(starts, [*starts[1:], len(lines)]):
        is_cell = bool(CELL.match(lines[start]))
        cell = textwrap.dedent("\n".join(lines[start + is_cell:end])).split("\n")
        try:
            yield from parse(cell, start + is_cell)
        except SyntaxError:
            yield from salvage(cell, start + is_cell)


def parse(lines: list[str], offset: int) -> list[ast.stmt]:
    """A notebook's magic or shell line becomes `pass`, unless it is valid Python where it is."""
    lines = list(lines)
    while True:
        try:
            return ast.increment_lineno(ast.parse("\n".join(lines)), offset).body
        except (RecursionError, MemoryError, ValueError) as error:
            raise SyntaxError(str(error), ("", offset + 1, 0, "")) from None
        except SyntaxError as error:
            at = min(error.lineno or 1, len(lines)) - 1
            magic = MAGIC.match(lines[at])
            if not magic:
                raise SyntaxError(error.msg, ("", offset + at + 1, 0, "")) from None
            lines[at] = magic[1] + "pass"


def salvage(lines: list[str], offset: int) -> Iterator[ast.stmt | Broken]:
    starts = [i for i, line in enumerate(lines)
              if i == 0 or (BLOCK_START.match(line) and not lines[i - 1].startswith("@"))]
    starts.append(len(lines))
    block = 0
    while block + 1 < len(starts):
        first, errors = starts[block], []
        for end in range(block + 1, min(block + MOST_FALSE_STARTS, len(starts))):
            try:
                yield from parse(lines[first:starts[end]], offset + first)
                block = end
                break
            except SyntaxError as error:
                errors.append(error)
        else:
            named = DEFINITION.finditer("\n".join(lines[first:starts[block + 1]]))
            yield Broken({one[1] or one[2] for one in named}, errors[0].lineno or 0, errors[0])
            block += 1


def describe_line(path: Path, line: int, root: Path) -> str:
    lines = linecache.getlines(str(path))
    place = f"line {line}"
    for number, text in enumerate(lines[:line], 1):
        cell = CELL.match(text)
        if cell:
            place = f"cell {cell[1]}, line {line - number}"
    quoted = lines[line - 1].strip()[:200] if 0 < line <= len(lines) else ""
    return f"{path.relative_to(root)}, {place}: {quoted}"
