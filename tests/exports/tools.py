"""Coq and TeX are needed only to check what optcheck writes, so a user may well lack them."""

import os
import shutil
import unittest
from concurrent.futures import ThreadPoolExecutor


def needs(*programs):
    """With OPTCHECK_SKIP_NOTHING, as in CI, a missing one is a failure."""
    missing = [program for program in programs if not shutil.which(program)]
    return unittest.skipIf(
        missing and "OPTCHECK_SKIP_NOTHING" not in os.environ, f"there is no {missing}"
    )


def each(function, items):
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return dict(zip(items, pool.map(function, items)))
