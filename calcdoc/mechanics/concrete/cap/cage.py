"""The top of a cap: the moments that stretch it, and the mat that takes them. Side hoops complete the cage."""

from collections.abc import Sequence
from functools import partial

from calcdoc.engine import DEFINITION, GEOMETRY, PRACTICE, STATICS, Sheet, Topic, variant
from calcdoc.engine.kinds import Expr, Force, Length, Moment, Pressure
from calcdoc.formula.functions import Abs, largest, least, quantity, total
from calcdoc.mechanics import loads, states
from calcdoc.mechanics.concrete import anchorage, built, sections, slab
from calcdoc.mechanics.concrete.bars import Bars
from calcdoc.mechanics.construction.cage import HOOPS
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.piles import fixed_heads
from calcdoc.mechanics.plan import Spot
from calcdoc.trace.record import Value

from . import two_sets
from .bending import M_face
from .faces import Face
from .fields import IS_DESIGNED, MARKS

cage = Topic("cage")
_BAR, _SPACING = 12, 200  # mm


@cage.step("q_đ", "kPa", PRACTICE)
def q_exposed(h: Length) -> Expr:
    return quantity(25, "kN/m3") * h


@cage.step("B_max", "m", GEOMETRY)
def greatest_width(corner: Length) -> Expr:
    return largest(corner) - least(corner)


@cage.step("c_#", "m", GEOMETRY, name="cantilever")
def cantilever_ahead(corner: Length, face: Length) -> Expr:
    return largest(corner) - face


@cage.step("c_#", "m", GEOMETRY, name="cantilever")
def cantilever_behind(corner: Length, face: Length) -> Expr:
    return face - least(corner)


@cage.step("M_g,#", "kNm", STATICS)
def M_weight(q_0: Pressure, width: Length, cantilever: Length) -> Expr:
    return 1.1 * q_0 * width * cantilever**2 / 2


@cage.step("M_k,#", "kNm", STATICS)
def M_pull(N_pile: Force, x: Length, column: Length) -> Expr:
    return total((Abs(N_pile) - N_pile) / 2 * (Abs(x) - column / 2))


@cage.step("M_sup,#", "kNm", STATICS)
def M_hogging(M_pull: Moment, M_weight: Moment) -> Expr:
    return M_pull + M_weight


@cage.step("M", "kNm", DEFINITION)
def M(ahead: Moment, behind: Moment) -> Expr:
    return largest(ahead, behind)


def leave_top(sheet: Sheet, faces: Sequence[Face]) -> None:
    """Leave the top of a cap without a cage unchecked, where pulled piles or fixed heads stretch it."""
    if sheet.branch("N_min < 0", source=STATICS):
        sheet.leave(cage.say("pulled"), states.TOP_STEEL)
    elif fixed_heads.are_worked(sheet) and any(map(_is_turned_over, faces)):
        sheet.leave(cage.say("turned"), states.TOP_STEEL)


def _is_turned_over(face: Face) -> bool:
    if not face.piles or face.is_under_strap:
        return False
    sagging = face.row[variant(M_face, mark=fixed_heads.FIXED).name]
    return face.row.branch("M_fixing > sagging", source=STATICS, sagging=sagging)


def design(sheet: Sheet, corners: Sequence[Spot], faces: Sequence[Face]) -> list[Bars]:
    """Check both top mats. Return those that are designed, which are then checked as the bottom ones are."""
    sheet.section(cage.say("section"), is_aside=True)
    sheet.text(cage.say("intro"))
    weight, sets = _weight(sheet), []
    if is_pulled := sheet.branch("N_min < 0", cage.say("is_pulled"), source=PRACTICE):
        sheet.not_checked(cage.say("pull_out"), cage.say("pull_out_reason"), "pull_out")
    for axis, mark in MARKS.items():
        sheet.section(cage.say("section_along", axis=axis), level=2)
        width = sheet.run(variant(greatest_width, mark=mark), corner=[each.across(axis) for each in corners])
        ahead, behind = (_at_face(face, corners, weight, width) for face in faces if face.axis == axis)
        moment = sheet.run(variant(M, mark=f"top_{mark}"), ahead=ahead, behind=behind)
        if bars := _reinforce(sheet, moment, mark, is_pulled):
            sets.append(bars)
    sheet.excuse(cage.say("in_bending"), states.TOP_STEEL)
    return sets


def _weight(sheet: Sheet) -> Value:
    if sheet.branch("h > D_f", source=GEOMETRY, D_f=loads.buried_depth(sheet)):
        return sheet.run(q_exposed)
    return loads.self_weight(sheet, Profile(sheet) if sheet.context.ground else None)


def _at_face(face: Face, corners: Sequence[Spot], weight: Value, width: Value) -> Value:
    row, step = face.row, cantilever_ahead if face.row.key.startswith("+") else cantilever_behind
    row.run(step, corner=[each.along(face.axis) for each in corners])
    row.run(M_weight, q_0=weight, width=width)
    if face.piles:
        two_sets.worse_moment(face, M_pull, x=[pile.along(face.axis) for pile in face.piles], column=face.column)
    else:
        row.constant(M_pull.name, M_pull.spelling, M_pull.title(), 0, "kNm")
    return row.run(M_hogging)


def _reinforce(sheet: Sheet, moment: Value, direction: str, is_pulled: bool) -> Bars | None:
    mark, width, flag = f"top_{direction}", sheet[f"B_bars_{direction}"], IS_DESIGNED[direction].name
    is_needed = is_pulled or _falls_short(sheet, moment, width, mark)
    sheet.constant(flag, "k_sup", cage.say("is_designed"), int(is_needed), "")
    told = sheet.context.setting.built.get(flag)
    if is_needed or (told and told.si):
        return slab.reinforce(sheet, moment, width, mark)
    area, provided = _plain_mat(sheet, moment, width, mark)
    bars = built.read(sheet, mark)
    assert bars.count and bars.spacing
    sheet.text(cage.say("plain", bars=sections.bars_text(bars.count, bars.bar), spacing=bars.spacing), is_result=True)
    sheet.check(variant(sections.steel, mark=mark), A_s=area, A_provided=provided)
    return None


def _falls_short(sheet: Sheet, moment: Value, width: Value, mark: str) -> bool:
    """Try the plain mat. It must also cover the raise of a light section, which makes up for lying innermost too."""
    area, provided = _plain_mat(sheet.row("plain"), moment, width, mark)
    trial = sheet.row("plain")[f"bar_count_{mark}"]
    if not sheet.branch("count >= 2", source=GEOMETRY, count=trial):
        return True
    return sheet.branch("1.15*A_s > A_mat", cage.say("falls_short"), source=PRACTICE, A_s=area, A_mat=provided)


def _plain_mat(view: Sheet, moment: Value, width: Value, mark: str) -> tuple[Value, Value]:
    """Return the area that the moment needs, and that of the plain mat."""
    marked = partial(variant, mark=mark)
    area, (bar, spacing) = view.run(marked(sections.A_s), M=moment), _plain_bars(view, mark)
    count = view.run(marked(slab.count_at_spacing), width=width, spacing=spacing)
    return area, view.run(marked(sections.A_provided), count=count, bar=bar)


def _plain_bars(view: Sheet, mark: str) -> tuple[Value, Value]:
    bar, spacing = (variant(step, mark=mark) for step in (sections.DIAMETER, slab.bar_spacing))
    return (
        view.constant(bar.name, bar.spelling, cage.say("bar"), _BAR, "mm"),
        view.constant(spacing.name, spacing.spelling, cage.say("spacing"), _SPACING, "mm"),
    )


def detail(sheet: Sheet) -> None:
    """Record the hoops, and the laps of the bars that no other check has given one."""
    _plain_bars(sheet, HOOPS)
    for mark in (*(f"top_{each}" for each in MARKS.values()), HOOPS):
        if built.exists(sheet, mark) and f"steel_used_{mark}" not in sheet:
            anchorage.full_lap(sheet, sheet.get(f"bar_{mark}") or sheet["bar"], mark)
