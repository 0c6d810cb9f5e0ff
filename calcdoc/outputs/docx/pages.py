"""Page set-up, with the running header, the footer and the watermark."""

from itertools import product
from textwrap import shorten
from typing import Any

from docx.oxml.ns import qn

from calcdoc.document.typeset.boxes import measure
from calcdoc.wording import say_plain

from .elements import MM, TAB, TYPEFACE, borders, escaped, field, parsed, right_tab, run, twips
from .writer import Writer

_SIDES = ("top", "right", "bottom", "left")
_MARGINS = {"submittal": (25, 15, 20, 30), "article": (20, 18, 20, 25)}
_A4 = (210 * MM, 297 * MM)
_VML = 'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office"'


class Pages:
    """Makes the page sections. A firm's own paper size, margins, header and footer are kept."""

    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        sections = writer.document.element.xpath("//w:sectPr")
        last = sections[-1] if sections else parsed("<w:sectPr/>")[0]
        self.paper = (last.page_width.pt, last.page_height.pt) if last.page_width and last.page_height else _A4
        own = _MARGINS["submittal" if writer.note.front else "article"]
        given = [getattr(last, f"{side}_margin") for side in _SIDES]
        self.margins = [mm * MM if theirs is None else abs(theirs.pt) for mm, theirs in zip(own, given, strict=True)]
        self._edges = [12 * MM if each is None else each.pt for each in (last.header, last.footer)]
        self._gutter = last.gutter.pt if last.gutter else 0
        self._has_title_page = any(section.titlePg_val for section in sections[:1])
        self._theirs = self._running_parts(sections)
        self._made: dict[tuple[str, str], str] = {}
        self._is_first = True

    def _running_parts(self, sections: list[Any]) -> dict[tuple[str, str], str]:
        """A section that names no header has that of the section before."""
        part, found, named = self.writer.document.part, {}, set()
        for section, kind in product(sections, ("header", "footer")):
            for reference in section.findall(qn(f"w:{kind}Reference")):
                named.add(id_ := reference.get(qn("r:id")))
                theirs = part.related_parts.get(id_)
                if theirs and theirs.element.xpath(".//w:t | .//w:drawing | .//w:pict"):
                    found[kind, reference.get(qn("w:type"))] = id_
        for id_ in named - set(found.values()):
            part.rels.pop(id_, None)
        for id_ in {id_ for (kind, _), id_ in found.items() if kind == "header" and self.writer.note.watermark}:
            next(part.related_parts[id_].element.iter(qn("w:p"))).extend(parsed(self._watermark()))
        return found

    def _sheet(self, turned: bool) -> tuple[float, float, list[float]]:
        """A turned sheet keeps its binding edge, now at the top."""
        top, right, bottom, left = self.margins
        if turned:
            return max(self.paper), min(self.paper), [left, bottom, max(right, bottom), bottom]
        return self.paper[0], self.paper[1], [top, right, bottom, left]

    def width(self, turned: bool = False) -> float:
        width, _, margins = self._sheet(turned)
        return width - margins[1] - margins[3] - self._gutter

    def height(self) -> float:
        return self.paper[1] - self.margins[0] - self.margins[2]

    def section(self, kind: str) -> str:
        """Return the properties that end a `cover`, an `upright` or a `turned` section."""
        width, height, margins = self._sheet(kind == "turned")
        lengths = zip((*_SIDES, "header", "footer", "gutter"), (*margins, *self._edges, self._gutter), strict=True)
        edges = " ".join(f'w:{name}="{twips(length)}"' for name, length in lengths)
        orientation = ' w:orient="landscape"' if width > height else ""
        rules = borders("top left bottom right", 1.5, 4)
        frame = f'<w:pgBorders w:offsetFrom="text">{rules}</w:pgBorders>' if kind == "cover" else ""
        has_first = self._is_first and self._has_title_page and any(pages == "first" for _, pages in self._theirs)
        self._is_first, first = False, "<w:titlePg/>" if has_first else ""
        return (
            f'<w:sectPr>{self._references(kind)}<w:pgSz w:w="{twips(width)}" w:h="{twips(height)}"{orientation}/>'
            f"<w:pgMar {edges}/>{frame}{first}</w:sectPr>"
        )

    def _references(self, section: str) -> str:
        chosen = {key: id_ for key, id_ in self._theirs.items() if section != "cover" or key[1] == "first"}
        differs = self.writer.document.settings.odd_and_even_pages_header_footer
        for kind, pages in product(("header", "footer"), ("default", "even") if differs else ("default",)):
            if (kind, pages) not in chosen:
                own = chosen.get((kind, "default")) or self._made.get((kind, section))
                chosen[kind, pages] = own or self._make(kind, section)
        return "".join(f'<w:{kind}Reference w:type="{pages}" r:id="{id_}"/>' for (kind, pages), id_ in chosen.items())

    def _make(self, kind: str, section: str) -> str:
        note, paragraph = self.writer.note, self.writer.styles.paragraph
        part, id_ = getattr(self.writer.document.part, f"add_{kind}_part")()
        mark = self._watermark() if kind == "header" and note.watermark else ""
        if section == "cover" or (kind == "header" and not note.front):
            content = paragraph("Calc Spacer", mark)
        elif kind == "header":
            content = paragraph("header", self._header(part) + mark)
        else:
            page = run(f"{say_plain('note.page')} ") + field("PAGE", "1") + run("/") + field("NUMPAGES", "1")
            content = paragraph("footer", run(note.imprint) + TAB + page, self._only_tab(section == "turned"))
        part.element[:] = parsed(content)
        self._made[kind, section] = id_
        return str(id_)

    def _only_tab(self, turned: bool) -> str:
        """Word's own footer style has stops at the middle and the right of some other page."""
        style = self.writer.document.styles.element.get_by_id(self.writer.styles.ids["footer"])
        stops, width = map(int, style.xpath("w:pPr/w:tabs/w:tab/@w:pos")), self.width(turned)
        cleared = "".join(f'<w:tab w:val="clear" w:pos="{stop}"/>' for stop in stops if stop != twips(width))
        return right_tab(width).replace("<w:tabs>", f"<w:tabs>{cleared}")

    def _header(self, part: Any) -> str:
        note = self.writer.note
        firm, logo = (note.front.firm, note.front.logo) if note.front else ("", None)
        mark = self.writer.picture(logo, 30 * MM, 7 * MM, firm, part) + run("  ") if logo else ""
        title = note.title if len(note.title) <= 75 else shorten(note.title, 70, placeholder="…")
        return mark + run(firm, "<w:caps/>") + run(f" · {title}" if firm else title)

    def _watermark(self) -> str:
        """The shape that Word's own Watermark command makes, so that the same command removes it."""
        words = self.writer.note.watermark
        length = max(measure(words)[0], 1)
        height = min(80, 440 / length)
        return (
            f'<w:r><w:pict {_VML}><v:shapetype id="_x0000_t136" coordsize="21600,21600" o:spt="136" adj="10800" '
            'path="m@7,l@8,m@5,21600l@6,21600e"><v:formulas><v:f eqn="sum #0 0 10800"/><v:f eqn="prod #0 2 1"/>'
            '<v:f eqn="sum 21600 0 @1"/><v:f eqn="sum 0 0 @2"/><v:f eqn="sum 21600 0 @3"/><v:f eqn="if @0 @3 0"/>'
            '<v:f eqn="if @0 21600 @1"/><v:f eqn="if @0 0 @2"/><v:f eqn="if @0 @4 21600"/></v:formulas>'
            '<v:path textpathok="t"/><v:textpath on="t" fitshape="t"/></v:shapetype>'
            f'<v:shape id="PowerPlusWaterMarkObject{next(self.writer.ids)}" type="#_x0000_t136" '
            f'style="position:absolute;margin-left:0;margin-top:0;width:{height * length:.0f}pt;height:{height:.0f}pt;'
            "rotation:315;z-index:-251658752;mso-position-horizontal:center;mso-position-horizontal-relative:margin;"
            'mso-position-vertical:center;mso-position-vertical-relative:margin" o:allowincell="f" '
            'fillcolor="silver" stroked="f"><v:fill opacity=".5"/>'
            f'<v:textpath style="font-family:&quot;{TYPEFACE}&quot;;font-size:1pt" string="{escaped(words)}"/>'
            "</v:shape></w:pict></w:r>"
        )
