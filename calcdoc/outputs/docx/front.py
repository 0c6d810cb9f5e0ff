"""What comes before the calculations: a title block, or a cover, signatures, revisions and contents."""

from msgspec.structs import replace

from calcdoc.document.blocks import Heading, TableBlock, TableCell
from calcdoc.document.submittal import Front
from calcdoc.document.typeset.boxes import measure
from calcdoc.wording import say, say_plain

from .elements import (
    ITALIC,
    MM,
    NEW_PAGE,
    TAB,
    aligned,
    bookmark_name,
    field,
    field_mark,
    field_start,
    link,
    right_tab,
    run,
)
from .styles import placed
from .tables import Fit, cell, grid, table, table_row
from .writer import Writer

_NAMESPACES = (
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml"'
)


def title_block(writer: Writer, width: float) -> str:
    note, paragraph = writer.note, writer.styles.paragraph
    titles = paragraph("Subtitle", run(note.kind)) + paragraph("Title", run(note.title))
    return titles + _particulars(writer, width) + (_verdict(writer) if note.passed is not None else "")


def cover(writer: Writer, front: Front, width: float) -> str:
    note, paragraph = writer.note, writer.styles.paragraph
    logo = writer.picture(front.logo, 80 * MM, 32 * MM, front.firm) if front.logo else ""
    return (
        paragraph("Calc Firm", run(front.firm))
        + paragraph("Calc Figure", logo, "" if logo else placed(32 * MM, 0))
        + paragraph("Calc Cover", run(note.kind))
        + paragraph("Title", run(note.title), placed(6, 20 * MM))
        + _particulars(writer, width - 20 * MM)
        + (_verdict(writer) if note.passed is False else "")
    )


def _verdict(writer: Writer) -> str:
    style = "Calc Verdict" if writer.note.passed else "Calc Failure"
    return writer.styles.paragraph(style, writer.text(writer.note.verdict))


def _particulars(writer: Writer, room: float) -> str:
    pairs, styles = writer.note.particulars, writer.styles
    if not pairs:
        return ""
    labels, texts = (
        max(measure(pair[i])[0] for pair in pairs) * styles.size * styles.stretch * 1.1 + 14 for i in (0, 1)
    )
    widths = [labels, min(texts, room - labels)]
    rows = []
    for label, text in pairs:
        left = cell(styles.paragraph("Calc Particular", run(label, ITALIC), aligned("right")), widths[0], align="top")
        rows.append(table_row([left, cell(styles.paragraph("Calc Particular", run(text)), widths[1], align="top")]))
    return table(styles.ids["Calc Layout"], widths, rows)


def front_pages(writer: Writer, front: Front, width: float) -> str:
    def title(key: str, layout: str = "") -> str:
        return writer.styles.paragraph("TOC Heading", run(say_plain(f"submittal.{key}")), layout)

    def spread(block: TableBlock, shares: list[float], height: float) -> str:
        return grid(writer, block, Fit(writer.styles.table_size, [share * width for share in shares]), height=height)

    headings = [(say(f"submittal.heading.{key}"), "") for key in ("role", "name", "signature")]
    rows = [[TableCell((role,)), TableCell((name,)), TableCell(())] for role, name in front.signatures]
    pages = title("signatures") + spread(TableBlock("", (), headings, rows), [0.3, 0.37, 0.33], 17 * MM)
    if front.revisions:
        rows = [[replace(each, centred=i < 2) for i, each in enumerate(row)] for row in front.revisions.rows]
        pages += title("revisions") + spread(replace(front.revisions, rows=rows), [0.15, 0.22, 0.63], 7 * MM)
    return pages + title("contents", NEW_PAGE) + _contents(writer, front.contents, width)


def _for_word(runs: str) -> str:
    """LibreOffice freezes the page numbers inside a contents field. Not shown the field, it works them out."""
    return (
        f'<mc:AlternateContent {_NAMESPACES}><mc:Choice Requires="w15">{runs}</mc:Choice>'
        "<mc:Fallback/></mc:AlternateContent>"
    )


def _contents(writer: Writer, headings: list[Heading], width: float) -> str:
    entries = [
        link(each.anchor, writer.text(each.numbered) + TAB + field(f"PAGEREF {bookmark_name(each.anchor)} \\h", ""))
        for each in headings
    ]
    if entries:
        entries[0] = _for_word(field_start('TOC \\o "1-2" \\h \\z')) + entries[0]
        entries[-1] += _for_word(field_mark("end"))
    return "".join(
        writer.styles.paragraph(f"toc {heading.level}", entry, right_tab(width, "dot"))
        for heading, entry in zip(headings, entries, strict=True)
    )
