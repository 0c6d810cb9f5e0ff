"""The command line: arguments, terminal output and exit codes."""

import gc
import io
import os
import sys
from collections.abc import Sequence

from calcdoc import limits


def invoke(arguments: Sequence[str]) -> int:
    """Run a command, and return its exit code."""
    from .program import run  # once `main` has set how often the collector runs, as imports make many objects

    return run(arguments)


def main() -> None:
    # On Windows a redirected stream would otherwise be in a code page that lacks Vietnamese.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    gc.set_threshold(*limits.COLLECTIONS)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # nothing here uses them, and they slow numpy's import
    code = invoke(sys.argv[1:])
    gc.freeze()
    sys.exit(code)
