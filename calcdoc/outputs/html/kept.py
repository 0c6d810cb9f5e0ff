"""Keep the HTML of a note's blocks from one rendering to the next, and set again only those that would differ."""

from dataclasses import replace
from types import SimpleNamespace
from typing import Any, ClassVar

import jinja2
from markupsafe import Markup
from msgspec import Struct

from calcdoc.document.blocks import Block, Heading, StepBlock
from calcdoc.document.compose import Document
from calcdoc.document.noted import NotedMapping, Visit
from calcdoc.wording.boxes import manner_of_speech

from .markup import Filters


class _Entry(Struct, frozen=True):
    """A block's HTML, with the places that use its line, and the values and the places that it looked up."""

    kind: ClassVar = "ready"
    block: Block
    uses: object
    values: Visit
    locations: Visit
    html: Markup

    @property
    def side(self) -> str:
        """Two figures abreast are one piece of a live page."""
        return getattr(self.block, "side", "")


class KeptBlocks:
    """The blocks of one project's latest note."""

    def __init__(self) -> None:
        self._setting: object = None
        self._entries: dict[tuple[str, str], list[_Entry]] = {}

    def made_ready(self, environment: jinja2.Environment, note: Document, data: dict[str, Any]) -> Document:
        """Return the note with its blocks set as HTML, but for the headings, from which the page makes its contents."""
        setting = environment, note.notation, data["paper"], manner_of_speech()
        before = self._entries if setting == self._setting else {}
        setter, entries = _Setter(environment, note, data), dict[tuple[str, str], list[_Entry]]()

        def ready(block: Block) -> Any:
            label = block.kind, getattr(block, "anchor", "")  # only to shorten the search
            entry = next((each for each in before.get(label, ()) if _serves(each, block, note)), None)
            entries.setdefault(label, []).append(entry := entry or setter.set(block))
            return entry

        blocks = [block if isinstance(block, Heading) else ready(block) for block in note.blocks]
        self._setting, self._entries = setting, entries
        return replace(note, blocks=blocks)


def _uses(block: Block, note: Document) -> object:
    return note.uses.get(block.ref) if isinstance(block, StepBlock) else None


def _serves(entry: _Entry, block: Block, note: Document) -> bool:
    is_same = (entry.block, entry.uses) == (block, _uses(block, note))
    return is_same and entry.values.holds_in(note.values) and entry.locations.holds_in(note.locations)


class _Setter:
    """Sets blocks by the macros of `blocks.html`, which see of the note only what an entry is kept by."""

    def __init__(self, environment: jinja2.Environment, note: Document, data: dict[str, Any]) -> None:
        self._note, self._values, self._locations = note, NotedMapping(note.values), NotedMapping(note.locations)
        self._filters = Filters(note.notation, False, self._values, self._locations)
        self._seen = SimpleNamespace(uses={})
        own = {"_filters": self._filters, "note": self._seen, **{key: data[key] for key in ("paged", "paper", "say")}}
        self._macros = environment.get_template("blocks.html").make_module(own)

    def set(self, block: Block) -> _Entry:
        self._values.visit, self._locations.visit = Visit(), Visit()
        self._filters.forget()
        uses = _uses(block, self._note)
        self._seen.uses = {block.ref: uses} if isinstance(block, StepBlock) else {}
        html = getattr(self._macros, block.kind)(block)
        return _Entry(block, uses, self._values.visit, self._locations.visit, html)
