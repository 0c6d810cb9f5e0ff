"""A note as one HTML file, by the Jinja templates: calcdoc's own, under any that a firm lays over them."""

from collections.abc import Callable, Mapping
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jinja2.runtime import Context
from markupsafe import Markup
from msgspec import Struct

from calcdoc.cache import Shelf, library_stamp, source_stamp
from calcdoc.document.blocks import TableBlock
from calcdoc.document.compose import Document
from calcdoc.outputs.paper import paper
from calcdoc.quantities.notation import Notation
from calcdoc.resources import bundled
from calcdoc.wording import CalcdocError, Place, Problem, say, say_plain

from .markup import Filters
from .sandbox import EndlessTemplateError, Sandbox, steps_left
from .trusted import Trusted

FACES = {"Regular": (400, "normal"), "Italic": (400, "italic"), "Bold": (700, "normal"), "BoldItalic": (700, "italic")}
FILTERS = ("text", "plain", "formula", "figure", "origin")
_STEPS, _STEPS_OF_A_PART = 500_000, 200  # many times what the default templates take
_OWN = "template:"
# Out of the templates' reach, so that no template can make a note run a script or fetch anything.
_PROLOGUE = (
    '<!DOCTYPE html>\n<meta charset="utf-8">\n<meta http-equiv="Content-Security-Policy" '
    "content=\"default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:\">\n"
)
# Where the blocks' HTML is kept between notes, what sets them, given the templates' data.
recall: ContextVar[Callable[[jinja2.Environment, Document, dict[str, Any]], Document] | None] = ContextVar(
    "recall", default=None
)


class Rendered(Struct, frozen=True):
    """A page's HTML. If it is for a PDF, `parts` holds what it refers to, by address, with the media type."""

    html: str
    parts: dict[str, tuple[str, bytes]]


class CompiledTemplates(jinja2.BytecodeCache):
    """Jinja itself discards the code of a template whose text has changed."""

    def __init__(self, name: str) -> None:
        self.shelf = Shelf(name, lambda: library_stamp("jinja2") + source_stamp(["outputs/html"]))

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        return name  # without the path, which differs where a shipped cache is installed

    def load_bytecode(self, bucket: Bucket) -> None:
        bucket.bytecode_from_string(self.shelf.find(bucket.key) or b"")

    def dump_bytecode(self, bucket: Bucket) -> None:
        self.shelf.put(bucket.key, bucket.bytecode_to_string())


_COMPILED = CompiledTemplates("templates")


def _filter(name: str) -> Any:
    @jinja2.pass_context
    def apply(context: Context, *arguments: Any) -> Any:
        return getattr(context.parent["_filters"], name)(*arguments)

    return apply


@lru_cache(maxsize=4)
def _environment(overrides: tuple[tuple[str, str], ...]) -> jinja2.Environment:
    """Once a firm has any template, all run in the sandbox. calcdoc's own are spared its checks, which are slow."""
    own, defaults = dict(overrides), jinja2.FileSystemLoader(bundled("report_templates"))
    firm = jinja2.FunctionLoader(lambda name: (own[name], f"{_OWN}{name}", lambda: True) if name in own else None)
    loader = jinja2.ChoiceLoader([firm, jinja2.PrefixLoader({"default": defaults}), defaults])
    environment = (Sandbox if overrides else Trusted)(
        loader=loader,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
        bytecode_cache=None if overrides else _COMPILED,
    )
    environment.filters |= {name: _filter(name) for name in FILTERS}
    return environment


@cache
def font_faces(paged: bool) -> tuple[Markup, Mapping[str, tuple[str, bytes]]]:
    """Return the CSS, and the parts that it refers to."""
    filters = Filters(Notation(), paged)
    suffix, folder = "ttf" if paged else "woff2", bundled("report_templates") / "fonts"
    css = ""
    for face, (weight, style) in FACES.items():
        address = filters.address(f"font/{suffix}", (folder / f"CalcdocSerif-{face}.{suffix}").read_bytes())
        css += f'@font-face{{font-family:"Calcdoc Serif";font-weight:{weight};font-style:{style};src:url({address})}}\n'
    return Markup(css), filters.parts


def render_note(
    note: Document, paged: bool = False, templates: Mapping[str, str] | None = None, live: bool = False
) -> Rendered:
    """Render a document as HTML; `paged` gives the variant from which the PDF is made, and `live` marks its blocks."""
    faces, fonts = font_faces(paged)
    filters = Filters(note.notation, paged, note.values, note.locations, dict(fonts))
    data = {"_filters": filters, "paged": paged, "font_faces": faces, "say": say_plain, "note": note, "live": live}
    data["paper"] = paper(note.front is not None)
    cells = sum(len(block.rows) * len(block.headings) for block in note.blocks if isinstance(block, TableBlock))
    steps_left.set(_STEPS + _STEPS_OF_A_PART * (len(note.blocks) + len(note.unprinted) + cells))
    try:
        environment = _environment(tuple(sorted((templates or {}).items())))
        # A firm's own page may set a block by anything in the note, and paper gathers its parts as it goes.
        if (made_ready := recall.get()) and not paged and all(name.endswith(".css") for name in templates or ()):
            data["note"] = made_ready(environment, note, data)
        return Rendered(_PROLOGUE + environment.get_template("note.html").render(data), filters.parts)
    except EndlessTemplateError as error:
        raise CalcdocError(Problem(_place_of(error), say("submittal.endless_template"))) from None
    except Exception as error:  # a firm's template can raise anything
        if not templates:
            raise
        detail = f"{type(error).__name__}: {getattr(error, 'message', None) or error}"
        raise CalcdocError(Problem(_place_of(error), say("submittal.broken_template", detail=detail))) from None


def _place_of(error: Exception) -> Place:
    if isinstance(error, jinja2.TemplateSyntaxError):
        return Place(error.name or "", error.lineno)
    import traceback

    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.startswith(_OWN)]
    return Place(frames[-1].filename.removeprefix(_OWN), frames[-1].lineno or 0) if frames else Place()
