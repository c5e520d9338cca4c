"""Runs a Python submission for the grader: `main.py FOLDER [--self-test]`."""

import sys
from pathlib import Path

from optcheck_harness.server import Server

if __name__ == "__main__":
    del sys.path[0]
    server = Server(Path(sys.argv[1]))
    if "--self-test" not in sys.argv:
        del sys.argv[1:]
        server.serve()
