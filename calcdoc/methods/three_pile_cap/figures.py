"""The figures of the three-pile cap, to scale."""

import math

from calcdoc.engine import Sheet
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.sketches import axes, block_section, pile_in_plan
from calcdoc.trace.figures import AnyMark, Dimension, Disc, Drawing, Label, Point, Shape, Side, line, rectangle
from calcdoc.wording import Symbol

_ROOT_3 = math.sqrt(3)
_OUTWARD: tuple[Side, ...] = ("ne", "se", "nw")


def triangle(side: float) -> tuple[Point, Point, Point]:
    """Return the corners over piles 1, 2 and 3."""
    return (side / (2 * _ROOT_3), side / 2), (side / (2 * _ROOT_3), -side / 2), (-side / _ROOT_3, 0.0)


def plan(sheet: Sheet) -> Drawing:
    centres, corners = triangle(sheet["S"].si), triangle(sheet["S_prime"].si)
    marks: list[AnyMark] = [*axes(corners, 0.3), Shape(corners, "envelope"), Shape(centres, "thin")]
    for number, (centre, corner, name, side) in enumerate(zip(centres, corners, "ABC", _OUTWARD, strict=True), 1):
        marks += [pile_in_plan(sheet, centre), Label(centre, (str(number),)), Label(corner, (name,), side)]
        if sheet.choice("pile") == "square":
            marks.append(Disc(centre, sheet["d"].si / 2, "hidden"))
    marks += [
        Dimension(centres[2], centres[0], sheet["S"].equation, clear_of=corners[0]),
        Dimension(corners[1], corners[2], sheet["S_prime"].equation),
    ]
    return Drawing(tuple(marks))


def section(sheet: Sheet, profile: Profile) -> Drawing:
    centres, head, foot = (triangle(sheet[name].si) for name in ("S", "S_prime", "S_star"))
    return block_section(sheet, profile, [x for x, _ in centres], (head[2][0], head[0][0]), (foot[2][0], foot[0][0]))


def base(sheet: Sheet) -> Drawing:
    corners, half_b, half_l = triangle(sheet["S_star"].si), sheet["b_eq"].si / 2, sheet["l_eq"].si / 2
    low, past_axis = corners[1], (corners[0][0] + 0.22 * sheet["S_star"].si, 0.0)
    labelled = (corners[0], (1.05 * half_b, low[1]), corners[2])  # B′ clear of the dimension's extension line
    marks: list[AnyMark] = [
        Shape(corners, "diagram"),
        rectangle(-half_b, -half_l, half_b, half_l, "dashed"),
        *axes(corners, 0.13),
        *(
            Label(at, sheet[f"p_{name}"].equation, side)
            for at, name, side in zip(labelled, "ABC", _OUTWARD, strict=True)
        ),
        Dimension((half_b, half_l), (half_b, -half_l), sheet["l_eq"].equation, clear_of=past_axis),
        Dimension((half_b, -half_l), (-half_b, -half_l), sheet["b_eq"].equation, clear_of=low),
    ]
    return Drawing(tuple(marks))


def six_parts(sheet: Sheet) -> Drawing:
    side = sheet["S_star"].si
    corners = triangle(side)

    def grid(across: float, along: float) -> Point:
        """Return a point given in thirds of the half-triangle's legs, from the middle of A′B′."""
        return corners[0][0] - along * side * _ROOT_3 / 6, across * side / 6

    centroids = [(0.5, 0.5), (1.5, 0.5), (7 / 3, 1 / 3), (4 / 3, 4 / 3), (0.5, 1.5), (1 / 3, 7 / 3)]
    marks: list[AnyMark] = [Shape((grid(0, 0), grid(3, 0), grid(0, 3)), "diagram"), Shape(corners, "envelope")]
    for cut in (1, 2):
        marks += [line(grid(cut, 0), grid(cut, 3 - cut), "thin"), line(grid(0, cut), grid(3 - cut, cut), "thin")]
    for number, centroid in enumerate(centroids, 1):
        marks += [Disc(grid(*centroid), side / 160, "bar"), Label(grid(*centroid), (str(number),), "e")]
    marks += [Label(corner, (f"{name}′",), at) for corner, name, at in zip(corners, "ABC", _OUTWARD, strict=True)]
    marks += [
        Disc((0, 0), side / 160, "bar"),
        Label((0, 0), (Symbol("O_1"),), "s"),
        line((0, 0), grid(*centroids[1]), "hidden"),
        Dimension(corners[0], corners[1], sheet["S_star"].equation),
    ]
    return Drawing(tuple(marks))
