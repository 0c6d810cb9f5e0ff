"""The few WordprocessingML elements that everything else is made of, as text. Lengths are in points."""

from html import escape
from typing import Any

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from calcdoc.wording.text import CONTROL

MM = 72 / 25.4
TYPEFACE = "Times New Roman"
BOLD, ITALIC = "<w:b/>", "<w:i/>"
TAB, NEW_LINE = "<w:r><w:tab/></w:r>", "<w:r><w:br/></w:r>"
KEEP, NEW_PAGE = "<w:keepNext/>", "<w:pageBreakBefore/>"


def twips(points: float) -> int:
    return round(points * 20)


def printable(text: str) -> str:
    return CONTROL.sub("\ufffd", text)


def escaped(text: str) -> str:
    return escape(printable(" ".join(text.replace("\t", " ").split("\n"))))


def as_body(xml: str) -> str:
    return f"<w:body {nsdecls('w', 'r', 'm', 'wp', 'a', 'pic')}>{xml}</w:body>"


def parsed(xml: str) -> list[Any]:
    return list(parse_xml(as_body(xml)))


def fonts(name: str) -> str:
    return f'<w:rFonts w:ascii="{name}" w:hAnsi="{name}" w:eastAsia="{name}" w:cs="{name}"/>'


def size(points: float) -> str:
    return f'<w:sz w:val="{round(points * 2)}"/><w:szCs w:val="{round(points * 2)}"/>'


def aligned(side: str) -> str:
    return f'<w:jc w:val="{side}"/>'


def right_tab(position: float, leader: str = "none") -> str:
    return f'<w:tabs><w:tab w:val="right" w:leader="{leader}" w:pos="{twips(position)}"/></w:tabs>'


def shaded(fill: str) -> str:
    return f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>'


def borders(sides: str, weight: float, space: int = 0, line: str = "single", colour: str = "000000") -> str:
    rule = f'w:val="{line}" w:sz="{round(weight * 8)}" w:space="{space}" w:color="{colour}"'
    return "".join(f"<w:{side} {rule}/>" for side in sides.split())


def run(text: str, look: str = "") -> str:
    properties = f"<w:rPr>{look}</w:rPr>" if look else ""
    return f'<w:r>{properties}<w:t xml:space="preserve">{escaped(text)}</w:t></w:r>' if text else ""


def field_mark(kind: str) -> str:
    return f'<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>'


def field_start(instruction: str) -> str:
    code = f'<w:r><w:instrText xml:space="preserve"> {escape(instruction, False)} </w:instrText></w:r>'
    return field_mark("begin") + code + field_mark("separate")


def field(instruction: str, shown: str, look: str = "") -> str:
    whole = field_start(instruction) + run(shown) + field_mark("end")
    return whole.replace("<w:r>", f"<w:r><w:rPr>{look}</w:rPr>") if look else whole


def bookmark_name(anchor: str) -> str:
    """Return an anchor's bookmark, with the leading underscore that makes Word hide it."""
    return f"_calcdoc_{anchor}"


def link(anchor: str, content: str) -> str:
    return f'<w:hyperlink w:anchor="{bookmark_name(anchor)}" w:history="1">{content}</w:hyperlink>'
