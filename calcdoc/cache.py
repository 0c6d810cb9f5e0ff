"""What is slow to derive, kept between runs as plain data in the user's cache folder.

A run never depends on it: a file that is missing, damaged, stale or cannot be written only makes the run slower.
The Windows packages come with the files filled, in `SHIPPED`, which is read when the user has none.
"""

import atexit
import contextlib
import hashlib
import io
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from .version import __version__

Data = TypeVar("Data")
_PACKAGE = Path(__file__).parent
SHIPPED = _PACKAGE / "bundled" / "cache"
_TICK = 2 * 10**9  # nanoseconds, on FAT


def digest(*parts: str | bytes | memoryview) -> str:
    whole = hashlib.sha256()
    for index, part in enumerate(parts):
        whole.update(b"\0" if index else b"")
        whole.update(part.encode(errors="replace") if isinstance(part, str) else part)
    return whole.hexdigest()


def folder() -> Path:
    if chosen := os.environ.get("CALCDOC_CACHE"):
        return Path(chosen)
    from platformdirs import user_cache_path

    return user_cache_path("calcdoc", appauthor=False)


def library_stamp(name: str) -> str:
    """Return what changes when a library is replaced, without importing it."""
    spec = find_spec(name)
    origin = Path(spec.origin if spec and spec.origin else "")
    beside = (each.name for each in os.scandir(origin.parent.parent))
    versions = sorted(each for each in beside if each.endswith("-info") and each.lower().startswith(f"{name}-"))
    if versions:  # neither its place nor its time, so that a shipped cache holds wherever it is installed
        return digest(*versions, origin.read_bytes())
    return f"{origin} {origin.stat().st_mtime_ns}"


def source_stamp(packages: Sequence[str]) -> str:
    """Return a digest of the code and tables of some of calcdoc's packages.

    The files are read again only once the size or a time of one has changed, which is how Python and Git tell too.
    """
    states = dict(sorted(each for package in packages for each in _file_states(str(_PACKAGE / package))))
    key, listing = " ".join(packages), digest(repr(states))
    if (kept := _SOURCES.find(key)) and kept[0] == listing:
        return str(kept[1])
    # A file that was written just now could be written again within one tick of the disk's clock.
    is_settled = all(max(times) < time.time_ns() - _TICK for _, *times in states.values())
    stamp = digest(*map(_content, states))
    if is_settled:
        _SOURCES.put(key, [listing, stamp])
    return stamp


def _file_states(folder: str) -> Iterator[tuple[str, tuple[int, int, int]]]:
    """Yield the path of each source, with its size and times."""
    for entry in os.scandir(folder):
        if entry.name.endswith((".py", ".csv")):
            status = entry.stat()
            yield entry.path, (status.st_size, status.st_mtime_ns, status.st_ctime_ns)
        elif entry.name != "__pycache__" and entry.is_dir():
            yield from _file_states(entry.path)


def _content(path: str) -> bytes:
    with io.FileIO(path) as file:  # with pathlib, a stamp takes three times as long at every start
        return file.readall()


class Shelf:
    """Entries that hold for as long as `stamp` returns the same. They are read when first needed, and saved at exit."""

    def __init__(self, name: str, stamp: Callable[[], str]) -> None:
        # Each installation has its own files, so that two of them do not undo each other's work.
        self._file = f"{name}-{digest(str(_PACKAGE), sys.prefix)[:12]}.msgpack"
        self._name, self._stamp = name, stamp
        self._is_changed = False

    @cached_property
    def _seal(self) -> str:
        with contextlib.suppress(OSError, ValueError):
            return digest(sys.version, self._stamp())
        return ""

    @cached_property
    def _entries(self) -> dict[str, msgspec.Raw]:
        return self._saved() or self._read(SHIPPED / f"{self._name}.msgpack")

    def get(self, key: str, derive: Callable[[], Data]) -> Data:
        """Return the entry, deriving it if there is none. It must be plain: numbers, text, bytes, lists and dicts."""
        if (found := self.find(key)) is None:
            self.put(key, found := derive())
        return found  # type: ignore[no-any-return]

    def find(self, key: str) -> Any:
        packed = self._entries.get(key)  # a run unpacks only the entries that it asks for
        return None if packed is None else msgspec.msgpack.decode(packed)

    def put(self, key: str, entry: Any) -> None:
        self._entries[key] = msgspec.Raw(msgspec.msgpack.encode(entry))
        if not self._is_changed:
            self._is_changed = True
            atexit.register(self.save)

    def _saved(self) -> dict[str, msgspec.Raw]:
        with contextlib.suppress(OSError, RuntimeError, ValueError):
            return self._read(folder() / self._file)
        return {}

    def _read(self, path: Path) -> dict[str, msgspec.Raw]:
        """Return a file's entries. A digest of them and of the stamp heads the file, and shows a stale or torn one."""
        with contextlib.suppress(OSError, RuntimeError, ValueError):
            data = memoryview(path.read_bytes() if self._seal and path.is_file() else b"")
            if data[:64] == digest(self._seal, data[64:]).encode():
                return msgspec.msgpack.decode(data[64:], type=dict[str, msgspec.Raw])
        return {}

    def save(self) -> None:
        if not (self._entries and self._seal):
            return
        with contextlib.suppress(OSError, RuntimeError, ValueError):
            data, path = msgspec.msgpack.encode(self._saved() | self._entries), folder() / self._file
            path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            draft = path.with_suffix(f".{os.getpid()}")
            try:
                draft.write_bytes(digest(self._seal, data).encode() + data)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)


_SOURCES = Shelf("sources", lambda: __version__)
