"""Turns each N.ipynb of a folder into N.json: its code cells, with their magics as Python.

It runs none of their code, and may be run by another Python than the student's.
"""

from __future__ import annotations

import ast
import json
import logging
import re
import sys
from pathlib import Path
from typing import Any

import nbformat

# These run the rest of their cell in the notebook's own namespace.
TRANSPARENT = re.compile(r"%%(time|capture|prun|memit|snakeviz)(\s|$)")
CAPTURED = re.compile(r"%%capture(?:[ \t]+--[\w-]+)*[ \t]+([^\W\d]\w*)")
PREAMBLE = re.compile(r"(?:[ \t]*(?:#.*)?\n)*[ \t]*")


def code_cells(text: str) -> list[tuple[int, str]]:
    """By their numbers among all cells. Editors omit fields that Jupyter can do without."""
    stored = json.loads(text)
    version = 3 if "worksheets" in stored else 4
    stored.update(nbformat=version, nbformat_minor=0, metadata={})
    for sheet in stored.get("worksheets", [stored]):
        for cell in sheet["cells"]:
            cell.update(metadata={}, outputs=[])
    notebook = nbformat.convert(nbformat.reader.reads(json.dumps(stored)), 4)
    return [(number, re.sub("\r\n?", "\n", cell.get("source") or ""))
            for number, cell in enumerate(notebook.cells, 1) if cell.cell_type == "code"]


def as_python(cell: str) -> str:
    """Each line stays at its number."""
    try:
        ast.parse(cell)
        return cell
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        from IPython.core.inputtransformer2 import TransformerManager  # It is slow to import.
    preamble: str = PREAMBLE.findall(cell)[0]
    margin, rest = "\n" * preamble.count("\n"), cell[preamble.rfind("\n") + 1:]
    if TRANSPARENT.match(rest.lstrip()):
        output = CAPTURED.match(rest.lstrip())
        binding = f"{output[1]} = get_ipython().captured" if output else ""
        return margin + binding + "\n" + as_python(rest.partition("\n")[2])
    try:
        return margin + str(TransformerManager().transform_cell(rest))
    except Exception:  # The harness will say what does not parse.
        return cell


def translation_of(notebook: Path) -> dict[str, Any]:
    try:
        cells = code_cells(notebook.read_text(encoding="utf-8"))
        return {"cells": [(number, typed, as_python(typed)) for number, typed in cells]}
    except ImportError:
        raise  # A fault of the set-up, and not the student's.
    except Exception as error:
        return {"error": f"the notebook cannot be read: {error!r}"}


if __name__ == "__main__":
    logging.disable()
    for path in Path(sys.argv[1]).glob("*.ipynb"):
        path.with_suffix(".json").write_text(json.dumps(translation_of(path)), encoding="utf-8")
