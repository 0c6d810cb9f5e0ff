"""Messages by key. The key `a.b.c` is entry `b.c` of `a.toml` in the folder of the current language."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

from calcdoc.cache import Shelf, digest
from calcdoc.quantities.notation import Notation

LANGUAGES = ("vi", "en")
_SHELF = Shelf("words", lambda: Path(__file__).read_text(encoding="utf-8"))
_DECIMAL_MARKS = {"vi": ",", "en": "."}
_language: ContextVar[str] = ContextVar("language", default=LANGUAGES[0])
_demanded: ContextVar[str] = ContextVar("demanded", default="")


@contextmanager
def force_language(language: str) -> Iterator[None]:
    """Use the user's choice of language, whatever any project that is opened says."""
    token = _demanded.set(language)
    try:
        with use_language(language or _language.get()):
            yield
    finally:
        _demanded.reset(token)


def forced_language() -> str:
    return _demanded.get()


def current_language() -> str:
    return _language.get()


@contextmanager
def use_language(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def notation(digits: int = 5, units: str = "kN-m") -> Notation:
    return Notation(digits, units, _DECIMAL_MARKS[_language.get()])


@cache
def messages(language: str, topic: str) -> dict[str, str]:
    if not topic.isidentifier():  # a template may ask for any key, and must not reach other files by it
        return {}
    path = Path(__file__).parent / language / f"{topic}.toml"
    if not path.is_file():
        return {}
    text = path.read_text(encoding="utf-8")
    kept = _SHELF.find(f"{language}.{topic}")
    if kept is None or kept[0] != digest(text):
        import tomllib

        _SHELF.put(f"{language}.{topic}", kept := [digest(text), dict(_flat(topic, tomllib.loads(text)))])
    return dict(kept[1])


def _flat(prefix: str, table: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for key, entry in table.items():
        if isinstance(entry, str):
            yield f"{prefix}.{key}", entry
        else:
            yield from _flat(f"{prefix}.{key}", entry)


def has_message(key: str) -> bool:
    return key in messages(_language.get(), key.partition(".")[0])


def raw(key: str) -> str:
    return messages(_language.get(), key.partition(".")[0])[key]
