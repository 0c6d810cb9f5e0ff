"""The note as one HTML file, by the Jinja templates."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from jinja2 import FileSystemLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from calcdoc.resources import bundled
from calcdoc.wording import say_plain

from .markup import Filters
from .note import Note

FACES = {"Regular": (400, "normal"), "Italic": (400, "italic"), "Bold": (700, "normal"), "BoldItalic": (700, "italic")}


def _filter(name: str) -> Any:
    @pass_context
    def apply(context: Context, *arguments: Any) -> Any:
        return getattr(context["_filters"], name)(*arguments)

    return apply


@cache
def _environment() -> ImmutableSandboxedEnvironment:
    environment = ImmutableSandboxedEnvironment(
        loader=FileSystemLoader(bundled("report_templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {name: _filter(name) for name in ("text", "plain", "formula", "figure", "origin")}
    return environment


def _font_faces(filters: Filters) -> Markup:
    suffix, folder = "ttf" if filters.paged else "woff2", bundled("report_templates") / "fonts"
    return Markup(
        "".join(
            f'@font-face{{font-family:"Calcdoc Serif";font-weight:{weight};font-style:{style};'
            f"src:url({filters.address(f'font/{suffix}', (folder / f'CalcdocSerif-{face}.{suffix}').read_bytes())})}}\n"
            for face, (weight, style) in FACES.items()
        )
    )


@dataclass(frozen=True)
class Rendered:
    """`parts` holds what the HTML refers to, by address, with its media type. It is empty unless paged."""

    html: str
    parts: dict[str, tuple[str, bytes]]


def render(template: str, filters: Filters, **data: Any) -> Rendered:
    common = {"_filters": filters, "paged": filters.paged, "font_faces": _font_faces(filters), "say": say_plain}
    return Rendered(_environment().get_template(template).render(**common, **data), filters.parts)


def render_note(note: Note, paged: bool = False) -> Rendered:
    """`paged` gives the variant from which the PDF is made."""
    return render("note.html", Filters(note.notation, paged, note.values, note.locations), note=note)
