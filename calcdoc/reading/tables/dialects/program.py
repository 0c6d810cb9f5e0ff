"""What sets one structural program's tables apart. Headers and titles are given without case and spaces."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class Program:
    """One program's habits: each column's `headers`, the best first, and the `signs` that only it writes.

    `reactions` and `coordinates` are the titles of its tables, the best first. The rows from one that starts with
    any of `endings` on are sums.
    """

    name: str
    headers: Mapping[str, tuple[str, ...]]
    signs: tuple[frozenset[str], ...] = ()
    reactions: tuple[str, ...] = ()
    coordinates: tuple[str, ...] = ()
    other_tables: tuple[str, ...] = ()
    unneeded: tuple[str, ...] = ()
    endings: tuple[str, ...] = ()
    up: str = "z"
