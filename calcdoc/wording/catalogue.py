"""Messages by key. The key `a.b.c` is entry `b.c` of `a.toml` in the folder of the current language."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

from calcdoc.cache import Shelf, digest
from calcdoc.quantities.notation import Notation

Setting = TypeVar("Setting")
Key = TypeVar("Key", bound=Hashable)
Result = TypeVar("Result")
LANGUAGES = ("vi", "en")
_FOLDER = Path(__file__).parent
_SHELF = Shelf("words", lambda: Path(__file__).read_text(encoding="utf-8"))
_DECIMAL_MARKS = {"vi": ",", "en": "."}
_language: ContextVar[str] = ContextVar("language", default=LANGUAGES[0])
_demanded: ContextVar[str] = ContextVar("demanded", default="")


@contextmanager
def set_for_a_block(variable: ContextVar[Setting], value: Setting) -> Iterator[None]:
    token = variable.set(value)
    try:
        yield
    finally:
        variable.reset(token)


@contextmanager
def force_language(language: str) -> Iterator[None]:
    """Use the user's choice of language, whatever any project that is opened says."""
    with set_for_a_block(_demanded, language), use_language(language or _language.get()):
        yield


def forced_language() -> str:
    return _demanded.get()


def current_language() -> str:
    return _language.get()


def use_language(language: str) -> AbstractContextManager[None]:
    return set_for_a_block(_language, language)


def cached_by_language(function: Callable[[Key], Result]) -> Callable[[Key], Result]:
    """Keep the results of a function that depends on its argument and the language alone, and so calls no `say`."""
    kept = lru_cache(maxsize=4096)(lambda key, _: function(key))
    return lambda key: kept(key, _language.get())


def notation(digits: int = 5, units: str = "kN-m") -> Notation:
    return Notation(digits, units, _DECIMAL_MARKS[_language.get()])


@cache
def messages(language: str, topic: str) -> dict[str, str]:
    # A template may ask for any key, and must not reach other files by it.
    if not topic.isidentifier() or not (path := _FOLDER / f"{language}/{topic}.toml").is_file():
        return {}
    kept, stamp = _SHELF.find(f"{language}.{topic}"), digest(content := path.read_bytes())
    if kept is None or kept[0] != stamp:
        import tomllib

        _SHELF.put(f"{language}.{topic}", kept := [stamp, dict(_flat(topic, tomllib.loads(content.decode())))])
    found: dict[str, str] = kept[1]
    return found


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
