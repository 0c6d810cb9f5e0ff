"""What a project says of how its note looks: `project:` and `display:`."""

from pathlib import Path

from calcdoc import limits
from calcdoc.engine.topic import YES_NO
from calcdoc.quantities.notation import UNIT_SYSTEMS
from calcdoc.reading.files import Folder, Opened, decode, stamp
from calcdoc.reading.values import Reader, as_items, as_scalar, as_text, one_of, whole_number
from calcdoc.reading.words import folded
from calcdoc.reading.yaml_tree import Node
from calcdoc.resources import bundled
from calcdoc.trace.bundle import Look
from calcdoc.trace.record import DETAILS, PAPERS, PDF_ENGINES, STYLES, Display, Revision
from calcdoc.wording import locate_errors, refusal, say_plain

DIGITS = (3, 10)
DISPLAY_KEYS = (
    "units", "digits", "style", "draft", "detail", "symbols", "pdf_engine", "sheet_size", "templates", "word_template",
)  # fmt: skip
REVISION_KEYS = ("revision", "date", "description")


def read_display(reader: Reader, node: Node) -> tuple[Display, Look]:
    entries, default, look = reader.keys(node, DISPLAY_KEYS), Display(), Look()
    if "templates" in entries:
        with reader.gathering(entries["templates"].place):
            look.templates = read_templates(reader.folder, as_scalar(entries["templates"]).text)
    if "word_template" in entries:
        with reader.gathering(entries["word_template"].place):
            look.word = reader.folder.load(as_scalar(entries["word_template"]).text, limits.PICTURE_BYTES)[1]
    display = Display(
        one_of(entries["units"], UNIT_SYSTEMS) if "units" in entries else default.units,
        whole_number(entries["digits"], *DIGITS) if "digits" in entries else default.digits,
        one_of(entries["style"], STYLES) if "style" in entries else "",
        _watermark(as_text(entries.get("draft"))),
        one_of(entries["detail"], DETAILS) if "detail" in entries else default.detail,
        one_of(entries["pdf_engine"], PDF_ENGINES) if "pdf_engine" in entries else default.pdf_engine,
        "symbols" in entries and _is_yes(entries["symbols"]),
        sheet_size=one_of(entries["sheet_size"], PAPERS) if "sheet_size" in entries else "",
    )
    return display, look


def _answer(typed: str) -> str | None:
    return next((key for key, others in YES_NO.items() if folded(typed) in map(folded, (key, *others))), None)


def _is_yes(node: Node) -> bool:
    return (_answer(as_text(node)) or one_of(node, tuple(YES_NO))) == "yes"


def _watermark(typed: str) -> str:
    """Return the watermark for `draft:`, which is yes, no, or the words to print."""
    return {"yes": say_plain("submittal.draft"), "no": "", None: typed}[_answer(typed)]


def read_revisions(reader: Reader, node: Node) -> tuple[Revision, ...]:
    rows = [reader.keys(item, REVISION_KEYS) for item in as_items(node)]
    return tuple(Revision(*(as_text(row.get(key)) for key in REVISION_KEYS)) for row in rows if row)


def read_templates(folder: Folder, typed: str) -> dict[str, str]:
    path = folder.resolve(typed)
    names = sorted(each.name for each in path.glob("*") if each.suffix in (".html", ".css")) if path.is_dir() else []
    for default in (each for each in bundled("report_templates").iterdir() if each.suffix in (".html", ".css")):
        folder.read.setdefault(path / default.name, stamp(path / default.name))  # so that one added later is noticed
    if not names:
        raise refusal("submittal.no_templates", path=typed)
    return {name: decode(folder.load(f"{typed}/{name}", limits.PROJECT_BYTES)[1]) for name in names}


def own_look(look: Look, templates: Path | None, word: Path | None, opened: Opened) -> Look:
    """Return the look with the command line's templates, from any folder, over the project's."""
    with locate_errors():
        return Look(
            read_templates(Folder(templates, read=opened), ".") if templates else look.templates,
            Folder(word.parent, read=opened).load(word.name, limits.PICTURE_BYTES)[1] if word else look.word,
        )
