"""Long work says how far it has come. Nothing is shown unless the caller has set a meter."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from typing import TypeVar

from .catalogue import set_for_a_block
from .text import say_plain

Item = TypeVar("Item")
Advance = Callable[[int], None]
# From a label, and the number of steps if that is known.
Meter = Callable[[str, int | None], AbstractContextManager[Advance]]
_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


def metered(meter: Meter | None) -> AbstractContextManager[None]:
    return set_for_a_block(_meter, meter)


def is_metered() -> bool:
    return _meter.get() is not None


@contextmanager
def progress(work: str, total: int | None = None) -> Iterator[Advance]:
    """Report the progress of some work. Work nested within it is not shown apart."""
    if meter := _meter.get():
        with meter(say_plain(f"output.progress.{work}"), total) as advance, metered(None):
            yield advance
    else:
        yield lambda _: None


def counted(items: Iterable[Item], advance: Advance) -> Iterator[Item]:
    for item in items:
        yield item
        advance(1)
