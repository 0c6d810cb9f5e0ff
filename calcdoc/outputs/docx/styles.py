"""The styles of a note. Those that a firm's file already has, by name, are left as they are."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from docx.oxml.ns import qn

from .elements import BOLD, ITALIC, KEEP, TYPEFACE, aligned, borders, fonts, parsed, shaded, size, twips
from .lines import EQUATION_SIZE

INDENT = 36
CELL_PADDING = 4
_WIDE_FACE = 1.28
_PROOFING = {"vi": "vi-VN", "en": "en-GB"}
_WHOLE, _CAPITALS, _CENTRED = "<w:keepLines/>", "<w:caps/>", aligned("center")
_GREY, _WHITE = '<w:color w:val="404040"/>', '<w:color w:val="FFFFFF"/>'
_BOX = "top left bottom right"


@dataclass(frozen=True)
class Styles:
    """A document's style `ids` by name, since a localised Word has other ids, and the `size` of its running text.

    `stretch` allows for a firm's typeface being wider than Times, the only one whose letters are measured.
    """

    ids: dict[str, str]
    size: float
    stretch: float

    def paragraph(self, style: str, content: str = "", layout: str = "") -> str:
        return f'<w:p><w:pPr><w:pStyle w:val="{self.ids[style]}"/>{layout}</w:pPr>{content}</w:p>'

    def character(self, style: str) -> str:
        return f'<w:rStyle w:val="{self.ids[style]}"/>'

    @property
    def table_size(self) -> float:
        return _table_size(self.size)


def _table_size(text: float) -> float:
    return min(11, text - 1)


def placed(before: float, after: float, left: float = 0, hanging: float = 0) -> str:
    spacing = f'<w:spacing w:before="{twips(before)}" w:after="{twips(after)}" w:line="240" w:lineRule="auto"/>'
    return spacing + indented(left, hanging)


def indented(left: float, hanging: float = 0) -> str:
    first = f'w:hanging="{twips(hanging)}"' if hanging else 'w:firstLine="0"'
    return f'<w:ind w:left="{twips(left)}" {first}/>'


def _paragraph_styles(text: float) -> dict[str, tuple[str, str]]:
    left, small = aligned("left"), size(text - 1.5)

    def heading(level: int, before: float) -> str:
        return KEEP + _WHOLE + placed(before, 4) + f'{left}<w:outlineLvl w:val="{level - 1}"/>'

    def framed(sides: str, weight: float, space: int, colour: str = "000000") -> str:
        return f"<w:pBdr>{borders(sides, weight, space, colour=colour)}</w:pBdr>"

    return {
        "Normal": ("<w:widowControl/>", ""),
        "Body Text": (placed(6, 4), ""),
        "heading 1": (heading(1, 16), BOLD + size(text + 1.5)),
        "heading 2": (heading(2, 12), BOLD),
        "heading 3": (heading(3, 9), BOLD + ITALIC),
        "caption": (_WHOLE + placed(8, 5) + _CENTRED, size(text - 1)),
        "Title": (placed(6, 10) + _CENTRED, BOLD + size(19)),
        "Subtitle": (placed(0, 4) + _CENTRED, _CAPITALS + size(10)),
        "header": (framed("bottom", 0.5, 3) + placed(0, 0) + left, size(9)),
        "footer": (placed(0, 0) + left, size(9)),
        "TOC Heading": (KEEP + placed(16, 8) + _CENTRED, BOLD + _CAPITALS),
        "toc 1": (placed(5, 1), BOLD),
        "toc 2": (placed(1, 0, 16), small),
        "List Bullet": (placed(2, 2, 22, 16), ""),
        "List Number": (placed(2, 2, 22, 20), ""),
        "Calc Step": (KEEP + _WHOLE + placed(7, 1, INDENT, INDENT) + left, ""),
        "Calc Source Line": (KEEP + placed(0, 0, INDENT) + aligned("right"), ""),
        "Calc Equation": (_WHOLE + placed(2, 2, INDENT) + left, size(min(text, EQUATION_SIZE))),
        "Calc Legend": (_WHOLE + placed(2, 2, INDENT), small),
        "Calc Notice": (_WHOLE + framed("left", 1.5, 6, "999999") + placed(7, 5, 8), ""),
        "Calc Warning": (_WHOLE + framed("left", 3, 6) + shaded("F3EFE2") + placed(7, 5, 9), ""),
        "Calc Verdict": (placed(4, 8) + _CENTRED, ""),
        "Calc Failure": (_WHOLE + framed(_BOX, 1.5, 3) + shaded("000000") + placed(14, 8) + _CENTRED, BOLD + _WHITE),
        "Calc Table": (placed(1.5, 1.5) + left, size(_table_size(text))),
        "Calc Figure": (KEEP + placed(10, 0) + _CENTRED, ""),
        "Calc Firm": (placed(30, 16) + _CENTRED, BOLD + _CAPITALS + size(14)),
        "Calc Cover": (placed(80, 12) + _CENTRED, BOLD + _CAPITALS + size(24)),
        "Calc Particular": (placed(2, 2) + left, ""),
        "Calc Spacer": ('<w:spacing w:before="0" w:after="0" w:line="20" w:lineRule="exact"/>', size(1)),
    }


def _definitions(text: float) -> Iterator[tuple[str, str, str]]:
    for name, (layout, look) in _paragraph_styles(text).items():
        yield "paragraph", name, f"<w:pPr>{layout}</w:pPr><w:rPr>{look}</w:rPr>"
    characters = {
        "Hyperlink": '<w:color w:val="1A4F86"/>',
        "Calc Number": _GREY,
        "Calc Source": _GREY + size(9.5),
        "Calc Failed": BOLD + _WHITE,
    }
    for name, look in characters.items():
        yield "character", name, f"<w:rPr>{look}</w:rPr>"
    sides = "".join(f'<w:{side} w:w="{twips(CELL_PADDING)}" w:type="dxa"/>' for side in ("left", "right"))
    rules = f"<w:tblBorders>{borders(f'{_BOX} insideH insideV', 0.5, colour='666666')}</w:tblBorders>"
    for name, lines in (("Calc Grid", rules), ("Calc Layout", "")):
        yield "table", name, f"<w:tblPr>{lines}<w:tblCellMar>{sides}</w:tblCellMar></w:tblPr>"


def clear_styles(sheet: Any, text: float) -> None:
    sheet[:] = parsed(
        f"<w:docDefaults><w:rPrDefault><w:rPr>{fonts(TYPEFACE)}{size(text)}</w:rPr></w:rPrDefault></w:docDefaults>"
    )


def complete_styles(sheet: Any, language: str) -> Styles:
    found = {style.name_val.lower(): style.styleId for style in sheet.style_lst if style.name_val}
    of_normal = sheet.xpath("w:style[w:name/@w:val='Normal']/w:rPr/w:sz/@w:val")
    sizes = of_normal or sheet.xpath("w:docDefaults//w:sz/@w:val") or sheet.xpath("w:docDefaults//w:sz/@w:val")
    text = int(sizes[0]) / 2 if sizes and sizes[0].isdigit() else 10
    ids: dict[str, str] = {}
    for kind, name, properties in _definitions(text):
        ids[name] = found.get(name.lower(), "")
        if not ids[name]:
            ids[name] = name.title().replace(" ", "")
            while ids[name] in found.values():
                ids[name] += "0"
            sheet.extend(parsed(_style(kind, name, ids, properties)))
    _set_language(sheet, ids["Normal"], _PROOFING[language])
    return Styles(ids, text, 1 if _typeface(sheet, ids) == TYPEFACE else _WIDE_FACE)


def _typeface(sheet: Any, ids: dict[str, str]) -> str:
    owners = [sheet.get_by_id(ids["Calc Table"]), sheet.get_by_id(ids["Normal"]), *sheet.findall(qn("w:docDefaults"))]
    settings = (each for owner in owners for each in owner.iter(qn("w:rFonts")))
    return next(filter(None, (each.get(qn("w:asciiTheme")) or each.get(qn("w:ascii")) for each in settings)), TYPEFACE)


def _style(kind: str, name: str, ids: dict[str, str], properties: str) -> str:
    role = ' w:default="1"' if name == "Normal" else ' w:customStyle="1"' if name.startswith("Calc ") else ""
    family = f'<w:basedOn w:val="{ids["Normal"]}"/>' if kind == "paragraph" and name != "Normal" else ""
    family += f'<w:next w:val="{ids["Body Text"]}"/>' if name.startswith(("heading", "caption")) else ""
    inner = f'<w:name w:val="{name}"/>{family}<w:qFormat/>{properties}'
    return f'<w:style w:type="{kind}"{role} w:styleId="{ids[name]}">{inner}</w:style>'


def _set_language(sheet: Any, normal: str, code: str) -> None:
    look = sheet.get_by_id(normal).get_or_add_rPr()
    if look.find(qn("w:lang")) is None:
        look.insert_element_before(*parsed("<w:lang/>"), "w:eastAsianLayout", "w:specVanish", "w:oMath")
    for setting in sheet.iter(qn("w:lang")):
        setting.set(qn("w:val"), code)
