"""Keep a project's note while it is edited, so that it is composed and set again only where it has changed."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from calcdoc.document import chapters
from calcdoc.document.kept import KeptChapters
from calcdoc.wording.catalogue import set_for_a_block

from .html import page
from .html.kept import KeptBlocks


class KeptNote:
    def __init__(self) -> None:
        self._lock, self._chapters, self._blocks = threading.Lock(), KeptChapters(), KeptBlocks()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Serve `compose` and `render_note` in this block. Another thread's wait their turn."""
        with (
            self._lock,
            set_for_a_block(chapters.recall, self._chapters.add),
            set_for_a_block(page.recall, self._blocks.made_ready),
        ):
            yield
