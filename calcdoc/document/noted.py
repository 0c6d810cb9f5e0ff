"""Stand-ins for a mapping and a set, which note what a piece of work finds in them and what it adds.

The work need not be done again while all that it found still holds. Work that lists one whole is never kept.
"""

from collections.abc import Iterator, MutableMapping, MutableSet
from typing import Any

from msgspec import Struct

_ABSENT: Any = object()


class Visit(Struct):
    """What some work has `found` under each key before it changed it, and what it has `added`."""

    found: dict[Any, Any] = {}
    added: dict[Any, Any] = {}
    is_whole: bool = True  # whether those are all that it has done

    def holds_in(self, store: Any) -> bool:
        """Return whether the work would find the same in this mapping or set."""
        if isinstance(store, set):
            now = [key in store for key in self.found]
        else:
            now = [store.get(key, _ABSENT) for key in self.found]
        return self.is_whole and now == list(self.found.values())


class _Noted:
    def __init__(self, store: Any) -> None:
        self._store, self.visit = store, Visit()

    def __iter__(self) -> Iterator[Any]:
        self.visit.is_whole = False
        return iter(list(self._store))

    def __len__(self) -> int:
        self.visit.is_whole = False
        return len(self._store)


class NotedMapping(_Noted, MutableMapping[Any, Any]):
    def get(self, key: Any, default: Any = None) -> Any:
        found = self._store.get(key, _ABSENT)
        if key not in self.visit.added:
            self.visit.found[key] = found
        return default if found is _ABSENT else found

    def __contains__(self, key: Any) -> bool:
        return self.get(key, _ABSENT) is not _ABSENT

    def __getitem__(self, key: Any) -> Any:
        if (found := self.get(key, _ABSENT)) is _ABSENT:
            raise KeyError(key)
        return found

    def __setitem__(self, key: Any, value: Any) -> None:
        self._store[key] = self.visit.added[key] = value

    def __delitem__(self, key: Any) -> None:
        self.visit.is_whole = False
        del self._store[key]


class NotedSet(_Noted, MutableSet[Any]):
    def __contains__(self, key: Any) -> bool:
        found = key in self._store
        if key not in self.visit.added:
            self.visit.found[key] = found
        return found

    def add(self, key: Any) -> None:
        self._store.add(key)
        self.visit.added[key] = True

    def discard(self, key: Any) -> None:
        self.visit.is_whole = False
        self._store.discard(key)
