"""The note as one HTML file, by the Jinja templates."""

from functools import cache
from typing import Any

from jinja2 import FileSystemLoader, StrictUndefined, pass_context
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from calcdoc.engine.trace import Trace
from calcdoc.resources import bundled
from calcdoc.wording import say_plain, speaking

from .markup import Filters, data_url
from .note import compose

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
    environment.filters |= {name: _filter(name) for name in ("text", "plain", "formula", "figure")}
    return environment


@cache
def _font_faces(paged: bool) -> Markup:
    suffix, folder = "ttf" if paged else "woff2", bundled("report_templates") / "fonts"
    return Markup(
        "".join(
            f'@font-face{{font-family:"Calcdoc Serif";font-weight:{weight};font-style:{style};'
            f"src:url({data_url(f'font/{suffix}', (folder / f'CalcdocSerif-{face}.{suffix}').read_bytes())})}}\n"
            for face, (weight, style) in FACES.items()
        )
    )


def render(template: str, filters: Filters, **data: Any) -> str:
    common = {"_filters": filters, "paged": filters.paged, "font_faces": _font_faces(filters.paged), "say": say_plain}
    return _environment().get_template(template).render(**common, **data)


def note_html(trace: Trace, paged: bool = False) -> str:
    """`paged` gives the variant from which the PDF is made."""
    with speaking(trace.language):
        note = compose(trace)
        return render("note.html", Filters(note.notation, paged, note.values, note.locations), note=note)
