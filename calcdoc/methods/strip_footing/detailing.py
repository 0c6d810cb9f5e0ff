"""The strip's anchorage and laps, the concrete under its columns, and its cracks."""

from collections.abc import Sequence

from calcdoc.engine import GEOMETRY, Sheet
from calcdoc.engine.kinds import Expr, Length
from calcdoc.formula.functions import least
from calcdoc.mechanics import states
from calcdoc.mechanics.concrete import anchorage, cracks, flange, local_compression, sections
from calcdoc.mechanics.concrete.bars import Bars
from calcdoc.mechanics.concrete.local_compression import local

from .columns import Column


@local.step("l_#", "m", GEOMETRY)
def own_length(x: Length, l: Length, span: Length) -> Expr:
    return least(2 * x, 2 * (l - x), least(span))


def check(sheet: Sheet, shape: flange.Flange, columns: Sequence[Column], rib: Sequence[Bars], own: Bars | None) -> None:
    """`own` are the flange's bars."""
    if not sections.has_classes(sheet):
        return
    sheet.section(anchorage.anchoring.say("section"))
    for bars in rib:
        anchorage.lengths(sheet, bars, shows_lap=True)
    if own:
        flange.anchor(sheet, shape, own)
    anchorage.check_starters(sheet, sheet["h_0"])
    sheet.section(local.say("section"), is_aside=True)
    for index, column in enumerate(columns):
        row = sheet.row(column.row.key, shown=True, label=column.row.label)
        if not row.branch("l_c > 0", source=GEOMETRY):
            sheet.leave(local.say("no_size"), states.ANCHORAGE, subject=local.say("section"))
            continue
        width = row.get("b_c") or sheet["b_w"]
        spans = [each.row["span"] for each in columns[max(index - 1, 0) : min(index + 1, len(columns) - 1)]]
        row.run(local_compression.A_b_max, l=row.run(own_length, span=spans), b=sheet["b_w"], b_c=width)
        local_compression.check(row, row["N"], [row["M_x"], row["M_y"]], b_c=width)
    sheet.section(cracks.cracking.say("section"))
    cracks.check(sheet, [*rib, *filter(None, [own])], rib[0])
