"""A second thread for Typst, which lets go of Python's lock and so has another core to itself."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import copy_context
from typing import Protocol, TypeVar

Result = TypeVar("Result")
_TURN_SECONDS = 0.0005  # Typst waits that long for the lock after each call, and makes hundreds


class Start(Protocol):
    def __call__(self, work: Callable[[], Result], /) -> Callable[[], Result]:
        """Begin some work, and return what waits for its result or raises its error."""


@contextmanager
def background() -> Iterator[Start]:
    """Do work in turn, each piece in the language of its start. What has not begun by the end is dropped."""
    from concurrent.futures import ThreadPoolExecutor

    thread = ThreadPoolExecutor(1)

    def start(work: Callable[[], Result], /) -> Callable[[], Result]:
        return thread.submit(copy_context().run, work).result

    usual = sys.getswitchinterval()
    sys.setswitchinterval(_TURN_SECONDS)
    try:
        yield start
    finally:
        thread.shutdown(cancel_futures=True)
        sys.setswitchinterval(usual)
