"""What every route and template of the app shares."""

import io
import json

from flask import Flask, Response, current_app, request, send_file
from jinja2 import StrictUndefined

from calcdoc.outputs.html.markup import Filters
from calcdoc.outputs.html.page import CompiledTemplates
from calcdoc.reading.files import Folder
from calcdoc.trace.record import Trace
from calcdoc.wording import current_language, has_message, notation, say_plain
from calcdoc.wording.catalogue import messages
from calcdoc.wording.text import with_hints

from .draft import Draft
from .media_types import media_type
from .workspace import Workspace

_COMPILED = CompiledTemplates("screens")


def install(app: Flask) -> None:
    environment = app.jinja_env
    environment.undefined, environment.trim_blocks, environment.lstrip_blocks = StrictUndefined, True, True
    environment.bytecode_cache = _COMPILED
    environment.globals |= {"say": say_plain, "language": current_language, "script_words": _script_words}
    environment.filters["text"] = lambda text, written=None: Filters(written or notation(), paged=False).text(text)
    environment.filters["hinted"] = with_hints
    environment.filters["json"] = lambda data: json.dumps(data, ensure_ascii=False, separators=(",", ":"))


def _script_words() -> dict[str, str]:
    prefix, said = "app.script.", messages(current_language(), "app")
    return {key.removeprefix(prefix): text for key, text in said.items() if key.startswith(prefix)}


def workspace() -> Workspace:
    found: Workspace = current_app.config["WORKSPACE"]
    return found


def current_draft() -> Draft:
    return workspace().draft(request.args["file"])


def folder_of(draft: Draft) -> Folder:
    return Folder(draft.path.parent, (draft.root,))


def filters_of(trace: Trace) -> Filters:
    return Filters(trace.notation, False, trace.values())


def in_words(ending: str) -> str:
    """Return the ending of a file's name with its kind in the form's language: keys must not pass for the form."""
    kind, dot, rest = ending.partition(".")
    return (say_plain(key) if has_message(key := f"app.ending.{kind}") else kind) + dot + rest


def download(name: str, data: bytes) -> Response:
    return send_file(io.BytesIO(data), media_type(name), as_attachment=True, download_name=name)


def uploaded() -> tuple[str, bytes]:
    file = request.files["upload"]
    return file.filename or "", file.read()
