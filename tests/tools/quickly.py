"""The tools, run in the tests' own process, which has loaded most of what they need."""

import runpy
import sys
import warnings
from functools import partial
from unittest.mock import patch

from tools.book import Book
from tools.kernels import AsyncForking
from tools.runs import execute


def forked_kernels():
    """Within this, chapters start at once, but with our relcore and not the small book's copy."""
    return patch("tools.runs.execute", partial(execute, kernels=AsyncForking))


def command(root, script, *arguments):
    """The exit status of a Python script, whose book is in this folder."""
    with (
        patch.object(Book.__init__, "__defaults__", (root,)),
        patch.multiple(sys, argv=[str(script), *arguments], path=[*sys.path]),
        warnings.catch_warnings(action="ignore", category=DeprecationWarning),
    ):
        warnings.simplefilter("ignore", PendingDeprecationWarning)  # as outside pytest
        try:
            runpy.run_path(str(root / script), run_name="__main__")
        except SystemExit as end:
            return end.code
    return 0
