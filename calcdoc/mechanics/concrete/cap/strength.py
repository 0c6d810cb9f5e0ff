"""The checks of a cap, in the order of the note."""

from collections.abc import Callable, Sequence

from calcdoc.engine import Sheet
from calcdoc.mechanics import states
from calcdoc.mechanics.concrete import anchorage, local_compression, sections, slab
from calcdoc.mechanics.plan import Spot

from . import bending, cage, head, punching, shear
from .faces import cap, column_size, faces_of, shorter_side
from .fields import has_cage


def check(sheet: Sheet, geometry: Callable[[], tuple[Sequence[Spot], Sequence[Spot]]]) -> None:
    sheet.section(cap.say("section.cap"))
    sheet.text(cap.say("intro"))
    piles, corners = geometry()
    sheet.run(sections.h_0)
    sheet.check(column_size, side=sheet.run(shorter_side))
    faces = faces_of(sheet, piles, corners)
    has_steel = slab.has_steel(sheet)
    has_concrete = slab.has_concrete(sheet, states.PUNCHING, states.CORNER_PUNCHING, states.SHEAR)
    sets = []
    for axis in "xy":
        sets += bending.bend(sheet, axis, [face for face in faces if face.axis == axis], has_steel)
    if has_cage(sheet):
        sets += cage.design(sheet, corners, faces)
    slab.check_cover(sheet, sets)
    head.check_depth(sheet)
    head.check_anchorage(sheet)

    def punch(view: Sheet) -> None:
        punching.by_column(view, piles, corners, faces)
        punching.by_corner_piles(view, piles)

    if has_concrete:
        punch(sheet)
        shear.check(sheet, corners, faces)
    along_y = [face for face in faces if face.axis == "y"]
    slab.check_as_built(sheet, sets, punch, lambda inner: shear.check(inner, corners, along_y))
    slab.detail(
        sheet,
        sets,
        lambda _: sheet.get("past_the_piles") or sheet.run(anchorage.past_the_piles),
        lambda: local_compression.area_within(sheet, corners),
    )
    if has_cage(sheet):
        cage.detail(sheet)
    else:
        cage.leave_top(sheet, faces)
