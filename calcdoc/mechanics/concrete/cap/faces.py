"""The four faces of the column, each with the piles beyond it and the cap's width along it."""

from collections.abc import Sequence
from dataclasses import replace

from msgspec import Struct

from calcdoc.engine import GEOMETRY, Sheet, Topic
from calcdoc.engine.kinds import Expr, Length
from calcdoc.mechanics.plan import Spot, chord
from calcdoc.trace.record import Value

cap = Topic("cap")
COLUMN_SIDE = {"x": "l_c", "y": "b_c"}


class Face(Struct, frozen=True):
    """One face of the column. `row` has the key +x, -x, +y or -y; `piles` run from the nearest outward."""

    row: Sheet
    axis: str
    width: Value
    piles: list[Spot]

    @property
    def column(self) -> Value:
        return self.row[COLUMN_SIDE[self.axis]]


@cap.step("x_#", "m", GEOMETRY, name="face", fixed=True)
def face_ahead(column: Length) -> Expr:
    return column / 2


@cap.step("x_#", "m", GEOMETRY, name="face", fixed=True)
def face_behind(column: Length) -> Expr:
    return -column / 2


@cap.step("B_#", "m", GEOMETRY)
def width(high: Length, low: Length) -> Expr:
    return high - low


def faces_of(sheet: Sheet, piles: Sequence[Spot], corners: Sequence[Spot]) -> list[Face]:
    faces = []
    for axis in "xy":
        column, other = sheet[COLUMN_SIDE[axis]], sheet[COLUMN_SIDE["y" if axis == "x" else "x"]]
        for sign, step in (("+", face_ahead), ("-", face_behind)):
            row = sheet.row(f"{sign}{axis}", shown=True, label=f"{sign.replace('-', '−')}{axis}")
            at = row.hidden().run(replace(step, spelling=f"{axis}_#"), column=column)
            ends = chord(row, corners, axis, at, "face")
            within = "low <= -other/2 < other/2 <= high"
            if ends is None or not row.branch(within, source=GEOMETRY, low=ends[0], high=ends[1], other=other):
                raise sheet.error(cap.say("column_off"), column.place)
            condition = "pile > at" if sign == "+" else "pile < at"
            beyond = [pile for pile in piles if row.branch(condition, source=GEOMETRY, pile=pile.along(axis), at=at)]
            beyond.sort(key=lambda pile: abs(pile.along(axis).si))
            faces.append(Face(row, axis, row.hidden().run(width, low=ends[0], high=ends[1]), beyond))
    return faces
