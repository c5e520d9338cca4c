"""Splits a file or notebook into top-level statements, keeping all that does parse."""

from __future__ import annotations

import ast
import contextlib
import importlib.util
import re
import textwrap
from typing import Iterator, NamedTuple

# In a file that was pasted together from a notebook's cells.
MAGIC = re.compile(r"(\s*)(?:[%!?]|[\w, ]+=\s*[%!]|[\w.]+\?+\s*$|pip3? install)")
BLOCK_START = re.compile(r"(?![\s#)\]}]|(?:else|elif|except|finally)\b).")
DEFINITION = re.compile(r"\b(?:def|class|import|as)\s+(\w+)|^(\w+)\s*=", re.MULTILINE)

# How many lines that look like the start of a statement may lie inside one, as in a long string.
MOST_FALSE_STARTS = 200


class Cell(NamedTuple):
    number: int  # 0 for a whole file.
    typed: str
    python: str


class Broken(NamedTuple):
    """A block that does not parse, and the names that it was meant to define."""

    names: set[str]
    line: int
    message: str


class Source:
    """The lines of a file, or of a notebook's cells one after another."""

    def __init__(self, name: str, cells: list[Cell]) -> None:
        self.name = name
        self.lines: list[str] = []
        self.starts: list[tuple[int, Cell]] = []
        for cell in cells:
            self.starts.append((len(self.lines), cell))
            self.lines += cell.typed.split("\n")

    def pieces(self) -> Iterator[ast.stmt | Broken]:
        for offset, cell in self.starts:
            text = cell.python.replace("\0", "")
            lines = (textwrap.dedent(text) if text.lstrip("\n")[:1].isspace() else text).split("\n")
            try:
                yield from parse(lines, offset)
            except SyntaxError:
                yield from salvage(lines, offset)

    def describe(self, line: int) -> str:
        place = f"line {line}"
        for offset, cell in self.starts:
            if cell.number and offset < line:
                place = f"cell {cell.number}, line {line - offset}"
        quoted = self.lines[line - 1].strip()[:200] if 0 < line <= len(self.lines) else ""
        return f"{self.name}, {place}: {quoted}"


def decoded(code: bytes) -> str:
    """As Python reads it. A declared encoding that makes nonsense of the file is overruled."""
    declared = None
    with contextlib.suppress(SyntaxError, ValueError, LookupError, RecursionError, MemoryError):
        declared = importlib.util.decode_source(code)
        if not code.isascii():
            ast.parse(declared)
        return declared
    try:
        text = code.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = declared or code.decode("cp1251", "replace")
    return re.sub("\r\n?", "\n", text)


def parse(lines: list[str], offset: int) -> list[ast.stmt]:
    """A magic or shell line becomes `pass`, unless it is valid Python where it is."""
    lines = list(lines)
    while True:
        try:
            tree = ast.parse("\n".join(lines))
            return (ast.increment_lineno(tree, offset) if offset else tree).body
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
            yield Broken({one[1] or one[2] for one in named}, errors[0].lineno or 0, errors[0].msg)
            block += 1
