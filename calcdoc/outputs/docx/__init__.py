"""A note as a Word document."""

from calcdoc.document.compose import Document
from calcdoc.outputs.bitmaps import Bitmaps

from .body import Body
from .front import cover, front_pages, title_block
from .package import blank, opened, saved
from .pages import Pages
from .styles import complete_styles
from .writer import Writer


def word_document(note: Document, template: bytes | None = None, bitmaps: Bitmaps | None = None) -> bytes:
    """Return the .docx. Of a firm's `template`, styles, page set-up, header and footer are kept."""
    document = blank(13 if note.front else 11) if template is None else opened(template)
    writer = Writer(document, note, complete_styles(document.styles.element, note.language), bitmaps or Bitmaps(note))
    pages, styles = Pages(writer), writer.styles
    sections, width = Body(writer, pages).sections(), pages.width()
    if note.front:
        sections.insert(0, ("cover", cover(writer, note.front, width)))
        sections.insert(1, ("upright", front_pages(writer, note.front, width)))
    else:
        first = sections.pop(0)[1] if sections and sections[0][0] == "upright" else ""
        sections.insert(0, ("upright", title_block(writer, width) + first))
    *earlier, (kind, last) = sections
    body = "".join(content + styles.paragraph("Calc Spacer", layout=pages.section(kind)) for kind, content in earlier)
    return saved(document, note, body + last + styles.paragraph("Calc Spacer") + pages.section(kind))
