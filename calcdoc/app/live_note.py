"""A draft's note for the page, which is sent only the pieces that it does not hold."""

import secrets
from weakref import WeakKeyDictionary

from calcdoc.document.compose import Document, compose
from calcdoc.outputs.html.page import font_faces, render_note
from calcdoc.outputs.kept import KeptNote
from calcdoc.trace.bundle import Bundle
from calcdoc.wording import use_language

from .draft import Draft

_KEPT: WeakKeyDictionary[Draft, KeptNote] = WeakKeyDictionary()
_SENT: WeakKeyDictionary[Draft, tuple[str, list[str]]] = WeakKeyDictionary()


def note_of(draft: Draft, bundle: Bundle) -> tuple[Document, list[str]]:
    """Return the note, and its HTML in pieces: what opens it, each block, and what closes it."""
    with use_language(bundle.trace.language), _KEPT.setdefault(draft, KeptNote()).in_use():
        note = compose(bundle.trace)
        html = render_note(note, templates=bundle.look.templates, live=True).html
    return note, html.replace(font_faces(False)[0], "", 1).split("<!--block-->")


def for_sending(draft: Draft, pieces: list[str], held: str) -> dict[str, object]:
    """Return the pieces as a new version. If the page has `held` the last one sent, its pieces go as their indices."""
    version, sent = _SENT.get(draft, ("", []))
    indices = {piece: index for index, piece in enumerate(sent)} if held == version else {}
    _SENT[draft] = (version := secrets.token_hex(8)), pieces
    return {"version": version, "pieces": [indices.get(piece, piece) for piece in pieces]}
