"""Messages in a form, where a key of the project file is called by the title of its box.

In the catalogue a key stands between backticks: `wall`, `head: fixed`, or `{names}` for keys that are filled in. The
terminal prints it as it is. `a@cap.field.a` prints as a, and says which title is meant. A message that must be said in
other words has them under `said` in `in_form.toml`.
"""

import re
from collections.abc import Callable
from contextlib import AbstractContextManager
from contextvars import ContextVar
from functools import lru_cache
from typing import Any

from .catalogue import current_language, forced_language, has_message, raw, set_for_a_block

# Takes a key, perhaps with its value, the topic of its message, and its title if the message has that.
Namer = Callable[[str, str, tuple[Any, ...]], tuple[Any, ...]]
KEY = re.compile(r"“?`([^`]+)`”?")
namer: ContextVar[Namer | None] = ContextVar("namer", default=None)
fields_in_hand: ContextVar[tuple[Any, ...]] = ContextVar("fields_in_hand", default=())


def in_form(naming: Namer | None) -> AbstractContextManager[None]:
    return set_for_a_block(namer, naming)


def is_in_form() -> bool:
    return namer.get() is not None


def manner_of_speech() -> object:
    """Return what the words of `say` depend on."""
    return current_language(), forced_language(), namer.get()


def about(fields: tuple[Any, ...]) -> AbstractContextManager[None]:
    """Let these fields name the keys, as several methods may each have their own title for one."""
    return set_for_a_block(fields_in_hand, fields)


def template_of(key: str) -> str:
    if is_in_form():
        return raw(own if has_message(own := f"in_form.said.{key}") else key)
    template = raw(key)
    return _with_bare_keys(template) if "`" in template else template


@lru_cache(maxsize=1024)
def _with_bare_keys(template: str) -> str:
    return re.sub(r"`([^`@]+)[^`]*`", r"\1", template)
