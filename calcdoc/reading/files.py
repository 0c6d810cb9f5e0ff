"""Reading files as people save them, and only those that a project may read."""

import codecs
import os
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path

from calcdoc.wording import refusal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = str.maketrans("\u00a0\u202f\u2009\u2007", "    ", "\ufeff\u200b\u200e\u200f\u00ad")


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", re.sub("\r\n?|[\u2028\u2029]", "\n", text).translate(_INVISIBLE))


def decode(data: bytes) -> str:
    return tidy(decoded(data))


def decoded(data: bytes) -> str:
    """Return the text in whichever encoding it was saved, not yet tidied."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 8:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    for attempt in (encoding,) if encoding else ("utf-8", "cp1258"):
        try:
            return data.decode(attempt).removesuffix("\x1a")
        except UnicodeDecodeError as error:
            if attempt.startswith("utf-8") and _is_mostly_utf8(data):
                raise refusal("input.stray_byte", line=data.count(b"\n", 0, error.start) + 1) from None
    raise refusal("input.undecodable")


def _is_mostly_utf8(data: bytes) -> bool:
    """Windows-1258 reads almost any bytes, and would garble every accent of a UTF-8 file with one bad byte."""
    text = data.decode("utf-8", "replace")
    bad = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - bad >= bad


def name_of(path: Path) -> str:
    """Return a file's name as text, also where the locale cannot spell it."""
    return tidy(os.fsencode(path.name).decode("utf-8", "replace"))


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        if not path.is_file():
            raise refusal("input.no_file", path=str(path))
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise refusal(
            "input.cannot_read", path=str(path), detail=getattr(error, "strerror", "") or str(error)
        ) from None
    if len(data) > limit:
        raise refusal("input.file_too_large", path=path.name, limit=limit // 1_000_000)
    return data


@dataclass(frozen=True)
class Folder:
    """The project's folder, and any others that the user has allowed. `read` gathers what was opened."""

    root: Path
    allowed: tuple[Path, ...] = ()
    read: list[Path] = field(default_factory=list)

    def load(self, typed: str, limit: int, beside: str = "") -> tuple[str, bytes]:
        """Return a file's name from the project's folder, and its content. `typed` is relative to `beside`."""
        path = self.resolve(typed, beside)
        self.read.append(path)
        return self._named(typed, beside).as_posix(), read_bytes(path, limit)

    def resolve(self, typed: str, beside: str = "") -> Path:
        name = self._named(typed, beside)
        # A network path is refused before it is touched: on Windows merely resolving it logs on to that host.
        if re.match(r"[\\/]{2}", typed) and not any(name.is_relative_to(folder) for folder in self.allowed):
            raise refusal("input.outside_folder", path=typed)
        try:
            path = self._as_on_disk(self.root / name).resolve()
        except (OSError, ValueError, RuntimeError):
            raise refusal("input.no_file", path=typed) from None
        if not any(path.is_relative_to(folder.resolve()) for folder in (self.root, *self.allowed)):
            raise refusal("input.outside_folder", path=typed)
        return path

    @staticmethod
    def _named(typed: str, beside: str) -> Path:
        return Path(beside).parent / typed.replace("\\", "/")

    @staticmethod
    def _as_on_disk(path: Path) -> Path:
        """A file copied from a Mac has its accents decomposed."""
        decomposed = Path(unicodedata.normalize("NFD", str(path)))
        return decomposed if not path.exists() and decomposed.exists() else path
