"""What the form has read from a project's files, kept until one of them is saved again."""

import json
from collections.abc import Callable
from dataclasses import replace
from typing import Generic, TypeVar

from calcdoc.project.inspection import Inspection, inspect_source
from calcdoc.reading.files import Folder, Opened, have_changed
from calcdoc.reading.yaml_edit import Data
from calcdoc.wording import current_language

Found = TypeVar("Found")
_MOST_KEPT = 16


class Readings(Generic[Found]):
    """What a function has `read`. Only a sound result is kept, as a file that is locked may open the next time."""

    def __init__(self, read: Callable[..., Found], is_sound: Callable[[Found], bool]) -> None:
        self._read, self._is_sound, self._kept = read, is_sound, dict[str, tuple[Opened, Found]]()

    def __call__(self, folder: Folder, *asked: Data) -> Found:
        folder = replace(folder, read={})
        key = json.dumps([asked, repr(folder), current_language()])
        if (kept := self._kept.get(key)) and not have_changed(kept[0]):
            return kept[1]
        if self._is_sound(found := self._read(folder, *asked)):
            if len(self._kept) >= _MOST_KEPT:
                self._kept.clear()
            self._kept[key] = folder.read, found
        return found


inspected = Readings(inspect_source, lambda found: isinstance(found[1], Inspection))
