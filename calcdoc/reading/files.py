"""Reading files as people save them, and only those that a project may read."""

import codecs
import os
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path

from charset_normalizer import CharsetMatch, from_bytes

from calcdoc.held_files import patiently
from calcdoc.wording import refusal

_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1258"]
Opened = dict[Path, tuple[int, int] | None]  # each file's time and size, from just before it was read
END_OF_FILE = "\x1a"  # DOS programs end a file with it
_INVISIBLE = str.maketrans("\u00a0\u202f\u2009\u2007", "    ", "\ufeff\u200b\u200e\u200f\u00ad")


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub("\r\n?|[\u2028\u2029]", "\n", text).translate(_INVISIBLE))


def decode(data: bytes) -> str:
    """Return a file's text, tidied."""
    return tidy(decoded(data))


def decoded(data: bytes) -> str:
    """Return a file's text as it was typed."""
    return str(best_decoding(data)).removesuffix(END_OF_FILE)


def best_decoding(data: bytes) -> CharsetMatch:
    """Return a file's encoding with its text. Numbers and symbols are no prose, so both thresholds are at their top."""
    # Windows-1258 and UTF-16 can read almost any bytes, and the library would take a damaged or short file for them.
    is_utf8 = _is_mostly_utf8(data)
    ruled_out = ["cp1258"] if is_utf8 else []
    if 0 not in data:
        ruled_out += ["utf_16_le", "utf_16_be"]
    best = from_bytes(data, cp_isolation=_ENCODINGS, cp_exclusion=ruled_out, threshold=1, language_threshold=1).best()
    if best is not None:
        return best
    if is_utf8:
        sound = data.decode("utf-8", "replace").partition("\ufffd")[0]
        raise refusal("input.stray_byte", line=sound.count("\n") + 1)
    raise refusal("input.undecodable")


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether the file has UTF-8's mark, or at least as many of its accented letters as bytes that break it."""
    text = data.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    accented = len(text) - len(text.encode("ascii", "ignore")) - broken
    return data.startswith(codecs.BOM_UTF8) or accented >= broken


def name_of(path: Path) -> str:
    """Return a file's name as text, also where the locale cannot spell it."""
    return tidy(os.fsencode(path.name).decode("utf-8", "replace"))


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if not path.is_file():
            raise refusal("input.no_file", path=str(path))
        with patiently(lambda: path.open("rb")) as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        detail = getattr(error, "strerror", "") or str(error)
        raise refusal("input.cannot_read", path=str(path), detail=detail) from None
    if len(data) > limit:
        raise refusal("input.file_too_large", path=path.name, limit=limit // 1_000_000)
    return data


def stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def have_changed(opened: Opened) -> bool:
    """Return whether any of the files was saved since it was read, even while that work was going on."""
    return any(stamp(path) != was for path, was in list(opened.items()))  # a copy, as another thread may be reading


@dataclass(frozen=True)
class Folder:
    """The project's folder, and any others that the user has allowed. `read` gathers what was opened."""

    root: Path
    allowed: tuple[Path, ...] = ()
    read: Opened = field(default_factory=dict)

    def load(self, typed: str, limit: int, beside: str = "") -> tuple[str, bytes]:
        """Return a file's name from the project's folder, and its content. `typed` is relative to `beside`."""
        path = self.resolve(typed, beside)
        self.read.setdefault(path, stamp(path))
        return self._named(typed, beside).as_posix(), read_bytes(path, limit)

    def resolve(self, typed: str, beside: str = "") -> Path:
        name = self._named(typed, beside)
        # A network path is refused before it is touched: on Windows merely resolving it logs on to that host.
        if re.match(r"[\\/]{2}", typed) and not any(name.is_relative_to(folder) for folder in self.allowed):
            raise refusal("input.outside_folder", path=typed)
        path = self.root / name
        decomposed = Path(unicodedata.normalize("NFD", str(path)))  # as the disk has it in a copy from a Mac
        try:
            path = (decomposed if not path.exists() and decomposed.exists() else path).resolve()
        except (OSError, ValueError, RuntimeError):
            raise refusal("input.no_file", path=typed) from None
        if not any(path.is_relative_to(folder.resolve()) for folder in (self.root, *self.allowed)):
            raise refusal("input.outside_folder", path=typed)
        return path

    @staticmethod
    def _named(typed: str, beside: str) -> Path:
        return Path(beside).parent / typed.replace("\\", "/")
