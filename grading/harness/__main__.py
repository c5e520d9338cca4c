"""Runs a Python submission for the grader: `python harness.zip FOLDER [--self-test]`."""

import gc
import sys
from pathlib import Path

if __name__ == "__main__":
    gc.set_threshold(20_000)  # Imports make many objects and little garbage.
    from optcheck_harness.server import Server
    del sys.path[0]
    server = Server(Path(sys.argv[1]))
    if "--self-test" in sys.argv:
        # OpenBLAS tries for ever to get its first buffer, so a limit that is too low shows here.
        import signal
        import numpy as np
        signal.setitimer(signal.ITIMER_PROF, 2)
        np.linalg.solve(np.eye(2), np.ones(2))
    else:
        del sys.argv[1:]
        server.serve()
