"""Builds the note's typeface from Liberation Serif: python tools/make_fonts.py FOLDER_OF_LIBERATION_TTFS

The result is a subset with a few raised digits added. The Open Font Licence reserves the original's name for
unmodified copies, so this one is called Calcdoc Serif.
"""

import json
import sys
from pathlib import Path

from fontTools import subset
from fontTools.pens.transformPen import TransformPen
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

ROOT = Path(__file__).parent.parent
FAMILY = "Calcdoc Serif"
RANGES = [
    (0x20, 0x17F),
    (0x1A0, 0x1B0),
    (0x300, 0x323),
    (0x391, 0x3C9),
    (0x1EA0, 0x1EF9),
    (0x2010, 0x2044),
    (0x2070, 0x209C),
]
SIGNS = "←↑→↓∂∆∑−√∞∫≈≠≤≥■□●○€№"
RAISED = dict(zip("⁰⁴⁵⁶⁷⁸⁹⁻", "0456789−", strict=True))


def add_raised_digits(font: TTFont) -> None:
    names, glyphs = font.getBestCmap(), font["glyf"]
    full, raised = glyphs[names[ord("2")]], glyphs[names[ord("²")]]
    scale = (raised.yMax - raised.yMin) / (full.yMax - full.yMin)
    for character, model in RAISED.items():
        pen, name, source = TTGlyphPen(None), f"raised{ord(character):04X}", names[ord(model)]
        font.getGlyphSet()[source].draw(TransformPen(pen, (scale, 0, 0, scale, 0, raised.yMin)))
        glyphs[name] = pen.glyph()
        font["hmtx"][name] = tuple(round(scale * each) for each in font["hmtx"][source])
        font.setGlyphOrder(glyphs.glyphOrder)
        for table in font["cmap"].tables:
            if table.isUnicode():
                table.cmap[ord(character)] = name


def build(source: Path, face: str) -> TTFont:
    font = TTFont(source / f"LiberationSerif-{face}.ttf", recalcTimestamp=False)
    cutter = subset.Subsetter(
        subset.Options(hinting=False, name_IDs=[0, 1, 2, 4, 6, 13, 14], layout_features=["kern", "mark"])
    )
    cutter.populate(unicodes=[*(code for low, high in RANGES for code in range(low, high + 1)), *map(ord, SIGNS)])
    cutter.subset(font)
    add_raised_digits(font)
    for record in font["name"].names:
        renamed = {1: FAMILY, 4: f"{FAMILY} {face}", 6: f"{FAMILY.replace(' ', '')}-{face}"}
        record.string = renamed.get(record.nameID, record.toUnicode())
    return font


def metrics(font: TTFont) -> dict[str, list[int]]:
    """For each character, in thousandths of an em: its advance, and how far its ink sticks out left and right."""
    scale, measured = 1000 / font["head"].unitsPerEm, {}
    for code, name in sorted(font.getBestCmap().items()):
        advance, glyph = font["hmtx"][name][0], font["glyf"][name]
        left, right = -getattr(glyph, "xMin", 0), getattr(glyph, "xMax", 0) - advance
        measured[chr(code)] = [round(scale * each) for each in (advance, max(left, 0), max(right, 0))]
    return measured


def main(source: Path) -> None:
    measured = {}
    for face in ("Regular", "Italic", "Bold", "BoldItalic"):
        font, target = build(source, face), ROOT / "report_templates" / "fonts" / f"CalcdocSerif-{face}"
        font.save(target.with_suffix(".ttf"))
        font.flavor = "woff2"
        font.save(target.with_suffix(".woff2"))
        if "Bold" not in face:
            measured[face.lower()] = metrics(font)
    text = json.dumps(measured, ensure_ascii=False, separators=(",", ":"))
    (ROOT / "calcdoc" / "document" / "typeset" / "metrics.json").write_text(text + "\n", encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
