"""What a view of a calculation means by a name."""

from functools import lru_cache

from calcdoc.trace.refs import Ref

_MOST_NAMES = 2000


class Names(dict[str, tuple[str, ...]]):
    """Where a view looks for each name: in its own row, in each row above that, and last in the whole calculation."""

    def __init__(self, key: str, prefix: str, shared: frozenset[str], scope: str) -> None:
        self._prefix, self._shared, self._scope = prefix, shared, scope
        self._rows: list[str] = []
        while key:
            self._rows.append(f"[{key}]")
            key = key.rpartition("/")[0]

    def full(self, name: str) -> str:
        if self._prefix and name not in self._shared and not Ref.parse(name).owner:
            return self._prefix + name
        return name

    def __missing__(self, name: str) -> tuple[str, ...]:
        if len(self) >= _MOST_NAMES:
            self.clear()
        whole = self._scope + self.full(name)
        found = self[name] = (*[whole + row for row in self._rows], whole)
        return found


# Every run of a method has the same views, so they share what has been spelt out.
names_in = lru_cache(maxsize=2048)(Names)
