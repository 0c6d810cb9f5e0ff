"""Lay a project's tie beams on their foundations, from the inputs alone."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from calcdoc.engine import Context, Footprint, Sheet, enter
from calcdoc.engine.fields import Given, Reading
from calcdoc.engine.foundation import LOADS, moved, turned
from calcdoc.engine.setting import Beam, BeamEnd
from calcdoc.mechanics.polygons import centroid
from calcdoc.methods.tie_beam import section
from calcdoc.project.model import End, Job, Link, Project
from calcdoc.project.reactions import LEVER, ROTATION
from calcdoc.reading.references import in_order, mentioned_by
from calcdoc.reading.yaml_tree import fault
from calcdoc.trace.figures import Point
from calcdoc.trace.record import Calculation, Value
from calcdoc.wording import Amount, Place, locate_errors

from .task import Design

_OFF_CENTRE, _MOST_SKEW = 0.001 + 1e-9, math.radians(2) + 1e-9


@dataclass(frozen=True)
class Member:
    """A beam or a foundation with its `inputs`. A foundation's `footprint` is about its column, in its own axes."""

    job: Job
    inputs: Sheet
    footprint: Footprint | None
    l_fix: float = 0

    @property
    def top(self) -> float | None:
        """The depth of a foundation's top, if it is known."""
        foundation = self.job.method.foundation
        assert foundation and foundation.depth and foundation.height
        depth, height = (self.inputs.get(each.name) for each in (foundation.depth, foundation.height))
        return depth.si - height.si if depth and height else None

    @property
    def lever(self) -> float:
        """The height through which a footing lowers its horizontal loads. A cap's loads are at its base already."""
        foundation = self.job.method.foundation
        assert foundation and foundation.height
        height = None if foundation.piles else self.inputs.get(foundation.height.name)
        return height.si if height else 0.0


def _framing_inputs(job: Job) -> dict[str, Given]:
    """Return the inputs that may bear on the beams. The others may wait for calculations that rest on those."""
    foundation = job.method.foundation
    assert foundation
    wanted = {*LOADS, *(each.name for each in (foundation.seat.inputs if foundation.seat else job.method.fields))}
    given = {
        name: each for name, each in job.given.items() if name in wanted or not mentioned_by([each]).keys() - {job.id}
    }
    extra = job.reactions.given if job.reactions else {}
    return given | {each.name: extra[each.name] for each in (LEVER, ROTATION) if each.name in extra}


def needs_of(job: Job) -> dict[str, Place]:
    named = {name: place for name, place in mentioned_by(_framing_inputs(job).values()).items() if name != job.id}
    return named | ({job.ground: job.place} if job.ground else {})


def member(job: Job, context: Context, design: Design) -> Member:
    foundation = job.method.foundation
    assert foundation

    def entered(**trial: Given) -> Sheet:
        sheet = job.method.open(context)
        enter(sheet, (LEVER, ROTATION, *job.method.fields), {**trial, **_framing_inputs(job), **design})
        return sheet

    with locate_errors(job.place):
        sheet = entered()
        if not (foundation.footprint and foundation.seat):
            section.measure(sheet)
            return Member(job, sheet, None)
        footprint, fixing = foundation.footprint(sheet), foundation.seat.fixing
        l_fix = fixing(entered(**{LOADS[0]: Reading(1, "", job.place)})) if fixing else 0
    x, y = footprint.origin
    return Member(job, sheet, footprint.mapped(lambda points: moved(points, -x, -y)), l_fix)


def frame(project: Project, members: Mapping[str, Member]) -> dict[Link, Beam]:
    """Return each link's beam, or refuse a frame that the method does not hold for."""
    beams, ways = {}, Counter[tuple[End, str, float]]()
    for link in project.links:
        span, directions = _span(project, link, members)
        ends = []
        for end, (axis, sign) in zip(link.ends, directions, strict=True):
            ends.append(own := _end(link, end, members[end.foundation], axis, sign))
            ways[end, axis, sign] += 1
            if ways[end, axis, sign] > (1 if sign or own.e else 2):
                raise fault(link.place, f"ties.text.{'two_straps' if own.e else 'same_way'}", name=end.name, axis=axis)
        names, inputs = (link.ends[0].name, link.ends[1].name), members[link.beam].inputs
        if not link.ends[0].joint and ends[0].reach + ends[1].reach > span + _OFF_CENTRE:
            raise fault(link.place, "ties.text.no_room", one=names[0], other=names[1])
        tops = [top for end in link.ends if (top := members[end.foundation].top) is not None]
        if tops and (step := max(tops) - min(tops)) >= inputs["h"].si - 1e-9:
            raise fault(link.place, "ties.text.levels", one=names[0], other=names[1], step=Amount(step, "m"))
        beams[link] = section.beam(inputs, names, (ends[0], ends[1]), span)
    return beams


def _span(project: Project, link: Link, members: Mapping[str, Member]) -> tuple[float, list[tuple[str, float]]]:
    """Return the span and, at each end, the foundation's axis with the sign that leads into the span, or else 0."""
    inputs = members[link.beam].inputs
    if not link.ends[0].joint:
        if section.SPAN.name not in inputs:
            raise fault(link.place, "ties.text.needs_span")
        return inputs[section.SPAN.name].si, [(inputs.choice(section.AXIS.name), 0)] * 2
    for name in members[link.beam].job.given.keys() & {section.SPAN.name, section.AXIS.name}:
        raise fault(members[link.beam].job.given[name].place, "ties.text.span_given", name=name)
    assert project.building
    (x, y), (u, v) = (project.building.coordinates[end.joint] for end in link.ends)
    if (span := round(math.hypot(u - x, v - y), 9)) < _OFF_CENTRE:
        raise fault(link.place, "ties.text.no_room", one=link.ends[0].name, other=link.ends[1].name)
    ways = ((u - x, v - y), (x - u, y - v))
    return span, [_direction(link, end, members[end.foundation], way) for end, way in zip(link.ends, ways, strict=True)]


def _direction(link: Link, end: End, own: Member, way: Point) -> tuple[str, float]:
    assert own.job.reactions
    rotation, signs = own.inputs.get(ROTATION.name), own.job.reactions.mirrors.get(end.joint, (1, 1))
    ((x, y),) = turned([way], -rotation.si if rotation else 0)
    if (skew := math.atan2(*sorted((abs(x), abs(y))))) > _MOST_SKEW:
        raise fault(link.place, "ties.text.skew", name=end.name, angle=Amount(skew, "°"))
    return ("x", math.copysign(1, x * signs[0])) if abs(x) > abs(y) else ("y", math.copysign(1, y * signs[1]))


def _end(link: Link, end: End, own: Member, axis: str, sign: float) -> BeamEnd:
    """Return a beam's end. Under typed loads nothing has a direction, so the centre is taken to lie in the span."""
    foundation, index = own.job.method.foundation, "xy".index(axis)
    assert own.footprint and foundation and foundation.seat
    piles = [pile[index] for pile in own.footprint.piles]
    centre = sum(piles) / len(piles) if piles else centroid(own.footprint.outline)[index]
    sign = sign or math.copysign(1, centre)
    if (e := round(sign * centre, 9)) < -_OFF_CENTRE:
        raise fault(link.place, "ties.text.away", name=end.name, key=f"mirror_{axis}", id=end.foundation)
    is_strap, is_one_row = e > _OFF_CENTRE, bool(piles) and max(piles) - min(piles) <= _OFF_CENTRE
    reach = round(max(sign * corner[index] for corner in own.footprint.outline), 9)
    column = own.inputs.get(foundation.seat.column[index].name)
    is_held = is_strap or is_one_row
    side, l_fix = column.si if column else None, own.l_fix if is_held else 0
    return BeamEnd(axis, e if is_strap else 0, is_held, bool(piles), reach, side, l_fix)


def sized_frame(
    project: Project, ids: list[str], borrowed: Mapping[str, Value], done: Mapping[str, Calculation]
) -> tuple[dict[str, Member], dict[Link, Beam]]:
    """Return the members and the beams. Refuse sizing that would change what one passes on to another."""
    jobs = [project.jobs[id_] for id_ in in_order({id_: needs_of(project.jobs[id_]) for id_ in ids})]
    firsts = {job.id: {name: own[0] for name, own in job.sizing.options.items()} if job.sizing else {} for job in jobs}

    def members_of(designs: Mapping[str, Design]) -> dict[str, Member]:
        """Each may take the inputs of those before it."""
        found, known = {}, dict(borrowed)
        for job in jobs:
            context = Context(job.id, job.place, known, done.get(job.ground), job.adoptions, beams=())
            found[job.id] = member(job, context, designs[job.id])
            known |= {value.ref: value for value in found[job.id].inputs.values.values()}
        return found

    members = members_of(firsts)
    beams = frame(project, members)
    for job, sizing in ((job, job.sizing) for job in jobs if job.sizing):
        for name, option in ((name, each) for name, options in sizing.options.items() for each in options[1:]):
            tried = members_of(firsts | {job.id: firsts[job.id] | {name: option}})
            if _passed_on(tried, frame(project, tried)) != _passed_on(members, beams):
                raise fault(sizing.place, "ties.text.sized", name=name)
    return members, beams


def _passed_on(members: Mapping[str, Member], beams: Mapping[Link, Beam]) -> list[object]:
    """Return all that e, D and g follow from."""
    found: list[object] = []
    for link, beam in beams.items():
        found += [beam.span, beam.b_w, beam.g, beam.relief, beam.misplaced, beam.imposed]
        for end, own in zip(link.ends, beam.ends, strict=True):
            at, foundation = members[end.foundation], members[end.foundation].job.method.foundation
            assert foundation and foundation.height
            lowers = own.is_held and (not own.is_on_piles or (end.joint and LEVER.name not in at.inputs))
            height = at.inputs.get(foundation.height.name) if lowers else None
            loads = [each.si for each in map(at.inputs.get, LOADS) if each]
            found += [own.e, own.is_held, own.l_fix, own.e and own.column, height and height.si, loads]
    return found
