"""Lengths, mean weights and effective stresses of the soil between two depths."""

from collections.abc import Sequence
from dataclasses import replace

from calcdoc.engine import GEOMETRY, CellLike, Citation, Sheet, Step
from calcdoc.engine.kinds import Expr, Length, UnitWeight
from calcdoc.formula.functions import total
from calcdoc.trace.record import Value
from calcdoc.wording import Text

from .fields import ground
from .profile import Profile, Slice, State

SOIL_MECHANICS = Citation("soil_mechanics")


@ground.step("l_#", "m", GEOMETRY, fixed=True)
def stretch(top: Length, bottom: Length) -> Expr:
    return bottom - top


@ground.step("sigma_zg", "kPa", SOIL_MECHANICS)
def overburden(gamma: UnitWeight, h: Length) -> Expr:
    return total(gamma * h)


@ground.step("sigma_zg", "kPa", SOIL_MECHANICS)
def overburden_at_surface(gamma: UnitWeight, depth: Length) -> Expr:
    return gamma * depth


def lengths(sheet: Sheet, slices: Sequence[Slice], name: str, spelling: str = "l_#") -> list[Value]:
    step = replace(stretch, name=name, spelling=spelling)
    return [sheet.row(i).run(step, top=part.top, bottom=part.bottom) for i, part in enumerate(slices, 1)]


def tabulate(sheet: Sheet, caption: Text, slices: Sequence[Slice], columns: Sequence[Sequence[CellLike]]) -> None:
    """Add a table with a row for each slice: its layer and depths, then the given columns."""
    headings = [ground.say(f"heading.{each}") for each in ("slice", "layer", "top", "bottom")]
    rows = [
        [i, part.layer.number, part.top, part.bottom, *cells]
        for i, (part, *cells) in enumerate(zip(slices, *columns, strict=True), 1)
    ]
    sheet.table(caption, [*headings, *[None] * len(columns)], rows)


def effective_stress(
    sheet: Sheet, profile: Profile, depth: Value, step: Step = overburden, state: State = "II"
) -> Value:
    """Work σ′ at a depth. `step` is `overburden` under the name and title of its use."""
    slices = profile.slices(profile.surface, depth)
    if not slices:
        weight = Slice(profile.layers[0], depth, depth, profile.is_submerged(depth)).weight(state)
        at_surface = replace(step, body=overburden_at_surface.body, id=overburden_at_surface.id)
        return sheet.run(at_surface, gamma=weight, depth=depth)
    thicknesses, weights = lengths(sheet, slices, f"h_{step.name}", "h_#"), [part.weight(state) for part in slices]
    if len(slices) > 1:
        tabulate(sheet, ground.say("above_caption", depth=depth), slices, [thicknesses, weights])
    return sheet.run(step, gamma=weights, h=thicknesses)
