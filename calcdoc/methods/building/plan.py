"""The plan of a building's foundations, each at its joint: with utilisations for the note, and without for the site."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from calcdoc.engine import CellLike, Sheet
from calcdoc.engine.foundation import Footprint, moved, turned
from calcdoc.engine.setting import Beam
from calcdoc.mechanics.construction.schedule import millimetres
from calcdoc.mechanics.ground.borehole import DEFAULT_ID
from calcdoc.mechanics.polygons import box, centroid
from calcdoc.records import Record
from calcdoc.trace.figures import AnyMark, Borehole, Disc, Drawing, Label, Pen, Point, Shape, Size, rectangle
from calcdoc.wording import Text, notation, say
from calcdoc.wording.lists import short_joint_list, short_list

from . import grid
from .model import Building, GridLine, Scheduled, words

_IN_A_THIRD = 12  # joints; the plan of more is too crowded in a third of a page
_ON_A_SHEET = 48  # joints; with more, the labels do not name them
_NEAR = 30  # m; a borehole is drawn this far from the foundations, or as far as the building is long


class Standing(Record, frozen=True):
    """One foundation, with its footprint and supports in the model's coordinates."""

    of: Scheduled
    joint: str
    shape: Footprint
    supports: Sequence[Point]


class Site(Record, frozen=True, dict=True):
    """What every plan of the building is drawn on."""

    building: Building
    foundations: Sequence[Scheduled]

    @cached_property
    def standing(self) -> list[Standing]:
        plan = self.building.coordinates
        return [
            Standing(each, joint, _at(shape, plan[joint]), moved(each.placed.supports, *plan[joint]))
            for each in self.foundations
            if each.placed
            for joint, shape in each.placed.standing.items()
            if joint in plan
        ]

    @cached_property
    def joints(self) -> list[Point]:
        plan = self.building.coordinates
        return [
            plan[joint] for each in self.foundations if each.placed for joint in each.placed.joints if joint in plan
        ]

    @cached_property
    def lines(self) -> list[GridLine]:
        return grid.lines_of(self.building.grid, self.joints)

    def drawing(self, marks: Sequence[AnyMark], standing: Sequence[Standing], more: Sequence[Point] = ()) -> Drawing:
        """Return the marks of those foundations on the grid, which also takes in `more` points."""
        covered = [*more, *(corner for each in standing for corner in each.shape.outline)]
        axes = grid.drawn(self.lines, self.joints, self.building.boundary, covered)
        return Drawing((*axes, *marks), "page")

    @property
    def size_in_note(self) -> Size:
        wide, deep = (max(own) - min(own) for own in zip(*self.joints, strict=True))
        is_small = len(self.joints) <= _IN_A_THIRD and not (self.building.boundary and deep > 2 * wide)
        return "sheet" if is_small else "page"

    def is_near(self, point: Point) -> bool:
        size = max(max(own) - min(own) for own in zip(*self.joints, strict=True))
        return min(math.dist(point, joint) for joint in self.joints) <= max(_NEAR, size)

    def notes(self, standing: Sequence[Standing]) -> Iterator[Text]:
        """Yield where the coordinates and the levels are measured from."""
        x, y = (next(each for each in self.lines if each.axis == axis) for axis in "xy")
        yield words.say("sheets.origin", one=x.name, other=y.name, x=millimetres(x.at), y=millimetres(y.at))
        datums: dict[Text, list[str]] = {}
        for each in standing:
            datums.setdefault(each.of.datum.words, []).append(each.of.part.id)
        yield from (
            words.say("sheets.of_foundations", names=short_list(ids), datum=said) for said, ids in datums.items()
        )


def _at(shape: Footprint, joint: Point) -> Footprint:
    return shape.mapped(lambda points: moved(points, *joint))


def add_notes(sheet: Sheet, caption: Text, notes: Sequence[Text]) -> None:
    headings = [say("building.heading.number"), say("building.heading.note")]
    sheet.table(caption, headings, list(enumerate(notes, 1)), is_off_note=True)


def add_plans(sheet: Sheet, site: Site, beams: Sequence[Beam], boreholes: Mapping[str, Point]) -> None:
    shapes = [mark for each in site.standing for mark in _foundation(each)]
    names = list[AnyMark]()
    for beam in beams:
        shapes.append(Shape(tuple(outline := outline_of(beam, site.building.coordinates)), "beam"))
        names.append(Label(centroid(outline), (beam.id,), only_if_it_fits=True))
    near = {name: at for name, at in boreholes.items() if site.is_near(at)}
    for name in (name for name in boreholes if name not in near):
        sheet.warn(words.say("sheets.far", name=name), sheet.context.place)
    shapes += [
        Borehole(at, words.say("sheets.borehole") if name == DEFAULT_ID else (name,)) for name, at in near.items()
    ]
    rated, plain = (
        site.drawing([*shapes, *_labels(site, is_rated), *names], site.standing, list(near.values()))
        for is_rated in (True, False)
    )
    sheet.figure(words.say("plan"), Drawing(rated.marks, site.size_in_note), is_off_sheets=True)
    sheet.figure(words.say("sheets.plan"), plain, is_off_note=True)
    _schedule(sheet, site)
    sizes = Counter((beam.id, f"{millimetres(beam.b_w)}×{millimetres(beam.h)}") for beam in beams)
    of_beams = [words.say("sheets.beams", name=name, size=size, count=count) for (name, size), count in sizes.items()]
    of_beams += [words.say("sheets.beam_level")] if beams else []
    add_notes(sheet, words.say("sheets.plan_notes"), [*site.notes(site.standing), *of_beams])


def _labels(site: Site, is_rated: bool) -> list[Label]:
    """Name each foundation, and say if it fails. Where not every label has room, failures and the most used have it."""
    labels = list[tuple[float, Label]]()
    for each in site.standing:
        own, (xs, ys) = each.of, zip(*each.shape.outline, strict=True)
        fails, used = own.worst[each.joint] if own.has_one_support else next(iter(own.worst.values()))
        middle, rank = (min(xs) + max(xs)) / 2, math.inf if fails else used or 0
        has_joint = is_rated and own.has_one_support and len(site.building.coordinates) <= _ON_A_SHEET
        mark = f"{own.part.id} ({each.joint})" if has_joint else own.part.id
        labels.append((rank, Label((middle, max(ys)), (mark,), "n" if is_rated else "ne", is_rated and not fails)))
        said: Text = (notation().fixed(max(used, 1.01) if fails else used, 2),) if is_rated and used is not None else ()
        if said := said + words.say("fails") if fails else said:
            labels.append((rank, Label((middle, min(ys)), said, "s", not fails)))
    return [label for _, label in sorted(labels, key=lambda each: -each[0])]


def _schedule(sheet: Sheet, site: Site) -> None:
    rows = list[list[CellLike]]()
    for each in site.foundations:
        if own := [one for one in site.standing if one.of is each]:
            levels, joints = each.levels, short_joint_list(each.joints)
            base = each.datum.at(levels.top) if levels else None
            top = each.datum.at(levels.top - levels.height) if levels and levels.height else None
            rows.append([each.part.id, len(own), joints, base, top, len(own[0].shape.piles) or None])
    headings = [say(f"building.heading.{key}") for key in ("type", "count", "joints", "base", "top", "piles")]
    sheet.table(words.say("sheets.foundations"), headings, rows, is_off_note=True)


def pile_mark(shape: Footprint, at: Point, pen: Pen) -> AnyMark:
    (x, y), half = at, shape.pile_size / 2
    return Disc(at, half, pen) if shape.has_round_piles else rectangle(x - half, y - half, x + half, y + half, pen)


def _foundation(own: Standing) -> list[AnyMark]:
    piles = [pile_mark(own.shape, at, "cut_pile") for at in own.shape.piles]
    return [Shape(tuple(own.shape.outline), "body"), *piles, *(Disc(support, 0.1, "bar") for support in own.supports)]


def outline_of(beam: Beam, plan: Mapping[str, Point]) -> list[Point]:
    start, end = (plan[joint] for joint in beam.joints)
    middle, angle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), math.atan2(end[1] - start[1], end[0] - start[0])
    return moved(turned(box(beam.span, beam.b_w), angle), *middle)
