"""Bending of a beam `b_w` wide and `h` deep, with no compression steel (TCVN 5574, 8.1.2)."""

from dataclasses import replace
from functools import lru_cache

from calcdoc.engine import GEOMETRY, PRACTICE, Role, Sheet, Step, Topic, variant
from calcdoc.engine.kinds import Area, Expr, Force, Length, Moment, Pressure, Ratio
from calcdoc.engine.lookup import named
from calcdoc.formula.functions import ceiling, floor, largest, pi, quantity
from calcdoc.mechanics import states
from calcdoc.mechanics.standards import TCVN_5574
from calcdoc.records import Record
from calcdoc.trace.record import Value
from calcdoc.wording.symbols import subscripted

from . import light_steel, sections, slab
from .bars import Bars, of_bars, typed

beam = Topic("beam")
_BENDING, _GAPS = TCVN_5574.clause("8.1.2.3"), TCVN_5574.clause("10.3.2")


class Face(Record, frozen=True):
    """The face in tension. `gap` is the least between its bars, in mm. Opposite it may be a flange `b_eff` by `h_m`."""

    name: str
    subscript: str
    gap: int
    has_flange: bool = False

    @property
    def placed(self) -> "Face":
        """The same face, with its bars where two layers put them."""
        return replace(self, name=f"{self.name}_placed", subscript=f"{self.subscript},2")

    def marked(self, step: Step) -> Step:
        """Return the step under this face's name and symbol."""
        return _marked(step, self.name, self.subscript)


@lru_cache(maxsize=1024)
def _marked(step: Step, face: str, subscript: str) -> Step:
    return replace(
        variant(step, mark=face),
        spelling=subscripted(step.spelling, subscript) if step.spelling else "",
        title=beam.around(f"of.{face}", step.title),
    )


BOTTOM, TOP = Face("bottom", "inf", 25), Face("top", "sup", 30, has_flange=True)
_A_S = replace(sections.A_s_exact, name="A_s", spelling="A_s", title=sections.A_s.title)


@beam.step("M_c", "kNm", _BENDING)
def M_flange(R_b: Pressure, b_eff: Length, h_m: Length, h_0: Length) -> Expr:
    return R_b * b_eff * h_m * (h_0 - h_m / 2)


@beam.step("F_c", "kN", _BENDING)
def F_flange(R_b: Pressure, b_eff: Length, b_w: Length, h_m: Length) -> Expr:
    return R_b * (b_eff - b_w) * h_m


@beam.step("M_w", "kNm", _BENDING)
def M_web(M: Moment, F: Force, h_0: Length, h_m: Length) -> Expr:
    return M - F * (h_0 - h_m / 2)


@beam.step("A_s", "cm2", _BENDING, name="A_s")
def A_s_tee(A_web: Area, F: Force, R_s: Pressure) -> Expr:
    return A_web + F / R_s


@beam.step("b_s", "mm", GEOMETRY, fixed=True)
def room(b_w: Length, cover: Length, stirrup: Length) -> Expr:
    return b_w - 2 * (cover + stirrup)


@beam.step("n_t", "", PRACTICE, fixed=True)
def bar_count(A_required: Area, bar: Length, room: Length) -> Expr:
    return largest(ceiling(4 * A_required / (pi * bar**2)), ceiling(room / quantity(400, "mm")) + 1, 2)


@beam.step("n_1", "", _GAPS, fixed=True)
def bars_in_layer(room: Length, bar: Length, gap: Length) -> Expr:
    return largest(floor((room + largest(bar, gap)) / (bar + largest(bar, gap))), 0)


@beam.step("n_t", "", PRACTICE, name="bar_count", fixed=True)
def most_bars(bars_in_layer: Ratio) -> Expr:
    return 2 * bars_in_layer


@beam.rule(PRACTICE, sections.OF_BARS)
def two_bars(bars_in_layer: Ratio) -> Expr:
    return bars_in_layer >= 2


@beam.rule(PRACTICE, sections.OF_BARS)
def enough_bars(room: Length, count: Ratio) -> Expr:
    return room / (count - 1) <= quantity(400, "mm")


@beam.step("a_s", "mm", GEOMETRY, fixed=True)
def a_bars(cover: Length, stirrup: Length, bar: Length, count: Ratio, bars_in_layer: Ratio, gap: Length) -> Expr:
    return cover + stirrup + bar / 2 + (1 - bars_in_layer / count) * (bar + largest(bar, gap))


@beam.rule(TCVN_5574.table(19), Role(states.COVER, rated=False))
def cover(a: Length, bar: Length, stirrup: Length, cover: Length) -> Expr:
    return a - bar / 2 - stirrup >= cover


def reinforce(sheet: Sheet, face: Face, moment: Value, cracking: Value) -> Bars:
    """Choose and check one face's bars for a moment that is not negative."""
    h_0 = sheet["h_0"]
    sections.working_strength(sheet, "R_b")
    sections.limit_of_zone(sheet)
    area = _area(sheet, face, moment, h_0, face.marked(sections.depth))
    for_cracking = replace(face, name=f"{face.name}_crc", subscript=f"{face.subscript},crc")
    raised = light_steel.raised(
        sheet, area, moment, cracking, lambda: _area(sheet, for_cracking, cracking, h_0), face.marked
    )
    required = sheet.run(face.marked(sections.A_required), A_s=raised, width=sheet["b_w"])
    bar, count, in_layer = _bars(sheet, face, required)
    provided = sheet.run(face.marked(sections.A_provided), count=count, bar=bar)
    steel = sections.steel_rule(is_given=count.origin == "given")
    sheet.check(face.marked(steel), A_s=required, A_provided=provided)
    rule = replace(cover, citation=PRACTICE) if sheet["cover"].origin == "given" else cover
    sheet.check(of_bars(face.marked(rule), face.marked(_A_S)), bar=bar)
    slab.hold_cover_to_bar(sheet, of_bars(face.marked(slab.cover_of_bar), face.marked(_A_S)), sheet["a"], bar)
    if not sheet.branch(two_bars, bars_in_layer=in_layer):
        sheet.check(face.marked(two_bars), bars_in_layer=in_layer)
    elif sheet.branch("count > in_layer", source=GEOMETRY, count=count, in_layer=in_layer):
        gap = sheet[f"gap_{face.name}"]
        centroid = sheet.run(face.marked(a_bars), bar=bar, count=count, bars_in_layer=in_layer, gap=gap)
        if sheet.branch("a_s > a", source=GEOMETRY, a_s=centroid):
            area, h_0 = _recheck(sheet, face, moment, centroid, provided, steel)
    return Bars(face.name, face.marked, moment, area, provided, bar, sheet["b_w"], sheet["h"], h_0)


def _recheck(
    sheet: Sheet, face: Face, moment: Value, centroid: Value, provided: Value, rule: Step
) -> tuple[Value, Value]:
    """Return the area needed and the depth, where two layers have a shorter lever than `a` gave them."""
    said = beam.say("deeper", centroid=centroid.equation, a=sheet["a"].equation)
    sheet.require("a_s < h", said, sheet["h"], a_s=centroid)
    sheet.warn(said, sheet["a"].place)
    placed = face.placed
    h_0 = sheet.run(placed.marked(sections.h_0), a=centroid)
    depth, steel = (of_bars(placed.marked(each), face.marked(_A_S)) for each in (sections.depth, rule))
    area = _area(sheet, placed, moment, h_0, depth)
    sheet.check(steel, A_s=area, A_provided=provided)
    return area, h_0


def _area(sheet: Sheet, face: Face, moment: Value, h_0: Value, depth_check: Step | None = None) -> Value:
    if not face.has_flange:
        return _in_rectangle(sheet, face, _A_S, moment, sheet["b_w"], h_0, depth_check)
    R_b = sections.working_strength(sheet, "R_b")
    limit = sheet.run(face.marked(M_flange), R_b=R_b, h_0=h_0)
    if sheet.branch("M <= limit", beam.say("in_flange"), beam.say("in_web"), source=_BENDING, M=moment, limit=limit):
        return _in_rectangle(sheet, face, _A_S, moment, sheet["b_eff"], h_0, depth_check)
    force = sheet.run(face.marked(F_flange), R_b=R_b)
    rest = sheet.run(face.marked(M_web), M=moment, F=force, h_0=h_0)
    step = named(_A_S, "A_web", "A_s,w", beam.say("A_web"))
    web = _in_rectangle(sheet, face, step, rest, sheet["b_w"], h_0, depth_check)
    return sheet.run(face.marked(A_s_tee), A_web=web, F=force)


def _in_rectangle(
    sheet: Sheet, face: Face, step: Step, moment: Value, width: Value, h_0: Value, depth_check: Step | None
) -> Value:
    section = {"R_b": sections.working_strength(sheet, "R_b"), "width": width, "h_0": h_0}
    ratio = sheet.run(face.marked(sections.alpha_m), M=moment, **section)
    if depth_check:
        sheet.check(depth_check, alpha_m=ratio)
    if sheet.branch("alpha_m > 0.5", sections.concrete.say("overloaded"), source=_BENDING, alpha_m=ratio):
        overloaded = named(sections.A_s_overloaded, step.name, step.spelling, step.title())
        return sheet.run(face.marked(overloaded), M=moment, h_0=h_0)
    return sheet.run(face.marked(step), alpha_m=ratio, **section)


def _bars(sheet: Sheet, face: Face, required: Value) -> tuple[Value, Value, Value]:
    """Return the diameter, the number and the number in one layer. If none fit, they are the most that do."""
    if "room" not in sheet:
        sheet.run(room)
    gap = sheet.constant(f"gap_{face.name}", f"t_{face.subscript}", beam.say("gap"), face.gap, "mm", _GAPS)
    sheet.show(gap)
    bar, given, _ = typed(sheet, face.name, "count", face.subscript) or (sheet.get("bar"), None, None)
    bar = bar or _least_bar(sheet, face, required, gap)
    in_layer = sheet.run(face.marked(bars_in_layer), bar=bar, gap=gap)
    needed = sheet.row(face.name).run(bar_count, A_required=required, bar=bar)
    if given:
        count = given
        sheet.require(
            "count <= 2*in_layer", beam.say("do_not_fit", room=sheet["room"]), count, count=count, in_layer=in_layer
        )
        sheet.check(face.marked(enough_bars), count=count)
    elif sheet.branch(
        "needed <= 2*in_layer", (), beam.say("no_room"), source=PRACTICE, needed=needed, in_layer=in_layer
    ):
        count = sheet.run(face.marked(bar_count), A_required=required, bar=bar)
    else:
        count = sheet.run(face.marked(most_bars), bars_in_layer=in_layer)
    layers = 1 if sheet.branch("count <= in_layer", source=GEOMETRY, count=count, in_layer=in_layer) else 2
    sheet.constant(f"layers_{face.name}", f"n_l,{face.subscript}", beam.say("layers"), layers, "")
    bars = sections.bars_text(count, bar)
    sheet.text(beam.say(f"chosen.{face.name}", bars=bars, layers=beam.say(f"in_layers_{layers}")), is_result=True)
    return bar, count, in_layer


def _least_bar(sheet: Sheet, face: Face, required: Value, gap: Value) -> Value:
    def fits(size: int, layers: int) -> bool:
        trial = sheet.row(f"{face.name}{size}")
        if layers == 1:
            bar = trial.constant("bar_tried", "Ø", sections.concrete.say("bar"), size, "mm")
            trial.run(bar_count, A_required=required, bar=bar)
            trial.run(bars_in_layer, bar=bar, gap=gap)
        return trial.branch(f"bar_count <= {layers}*bars_in_layer", source=PRACTICE) and trial.branch(two_bars)

    fitting = (size for layers in (1, 2) for size in sections.DIAMETERS if fits(size, layers))
    size = next(fitting, sections.DIAMETERS[-1])
    chosen = sheet.constant(f"bar_{face.name}", f"Ø_{face.subscript}", sections.concrete.say("bar"), size, "mm")
    sheet.show(chosen)
    return chosen
