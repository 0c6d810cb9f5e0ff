"""The progress bar of a terminal."""

import itertools
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import click

from calcdoc.wording.progress import Advance

PATIENCE = 1.0  # seconds before a bar appears, so that quick work shows none
_REDRAW = 0.1


@contextmanager
def bar(label: str, total: int | None) -> Iterator[Advance]:
    steps = itertools.count() if total is None else range(total)
    drawn = click.progressbar(steps, label=label, show_pos=True, file=sys.stderr)
    due, waiting = time.monotonic() + PATIENCE, 0
    with ExitStack() as stack:

        def advance(count: int) -> None:
            nonlocal due, waiting
            waiting += count
            if time.monotonic() >= due:
                if not drawn.entered:
                    stack.enter_context(drawn)
                drawn.update(waiting)
                due, waiting = time.monotonic() + _REDRAW, 0

        yield advance
        if drawn.entered:
            drawn.update(waiting)
