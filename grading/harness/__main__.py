"""Runs a Python submission for the grader: `python harness.zip FOLDER [--self-test]`."""

import gc
import sys
from pathlib import Path

if __name__ == "__main__":
    gc.set_threshold(20_000)  # Imports make many objects and little garbage.
    from optcheck_harness.server import Server
    del sys.path[0]
    server = Server(Path(sys.argv[1]))
    if "--self-test" not in sys.argv:
        del sys.argv[1:]
        server.serve()
