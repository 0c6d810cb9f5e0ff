"""The joint of the piles and their cap: how far the heads enter it, and the anchorage of their bars."""

from dataclasses import replace

from calcdoc.engine import GEOMETRY, PRACTICE, STATICS, Role, Sheet
from calcdoc.engine.kinds import Expr, Length
from calcdoc.engine.lookup import named, same_as, standing_for
from calcdoc.formula.functions import floor, largest, quantity, within
from calcdoc.mechanics import parts, states
from calcdoc.mechanics.concrete import anchorage, built, sections
from calcdoc.mechanics.construction.fields import building
from calcdoc.mechanics.piles import fixed_heads, spun
from calcdoc.mechanics.piles.own_pile import pile_of
from calcdoc.mechanics.standards import TCVN_10304

from .faces import cap
from .fields import HEAD_IN

_MARK = "pile_head"
_DEPTH, _OF_DEPTH = TCVN_10304.clause("8.8"), Role(states.COVER, chosen_for="A_s_I", rated=False, since=1)


@building.step("h_n", "mm", PRACTICE, fixed=True)
def embedment(a: Length, bar: Length, cover: Length) -> Expr:
    return largest(floor((a - bar / 2 - cover) / quantity(50, "mm")), 0) * quantity(50, "mm")


@cap.rule(_DEPTH, _OF_DEPTH)
def head_depth(a: Length, bar: Length, cover: Length) -> Expr:
    return a - bar / 2 - cover >= quantity(50, "mm")


@cap.rule(_DEPTH, _OF_DEPTH, name="head_depth")
def head_depth_given(head_in: Length, a: Length, bar: Length) -> Expr:
    return within(quantity(50, "mm"), head_in, a - bar / 2)


@cap.step("L_t,c", "mm", GEOMETRY, fixed=True)
def head_room(h: Length, head_in: Length, cover: Length) -> Expr:
    return h - head_in - cover


@cap.rule(TCVN_10304.clause("8.9"), Role(states.FIXED_HEAD, rated=False, since=1))
def head_anchorage(L_an_head: Length, head_room: Length) -> Expr:
    return L_an_head <= head_room


def check_depth(sheet: Sheet) -> None:
    """Check the heads under the bottom bars. Unless their depth is given, they stop the cover short of those."""
    if not (built.exists(sheet, "I") or "bar" in sheet):
        return
    bar = built.read(sheet, "I").bar
    if depth := sheet.get(HEAD_IN.name):
        sheet.hidden().run(replace(standing_for(same_as, embedment), unit="mm", fixed=True), x=depth)
        sheet.check(head_depth_given, bar=bar)
    else:
        sheet.hidden().run(embedment, bar=bar)
        sheet.check(head_depth, bar=bar)


def check_anchorage(sheet: Sheet) -> None:
    if HEAD_IN.name not in sheet:
        return
    sheet.declare(states.FIXED_HEAD)
    sheet.section(cap.say("section.head"))
    sheet.text(cap.say("head"))
    pile = pile_of(sheet)
    strength = sections.strength(pile, "R_s")
    assert strength
    step = named(anchorage.L_an_tension, "L_an_head", "L_an,c", cap.say("L_an_head"))
    anchorage.in_full_tension(sheet, step, pile["bar"], strength, sections.is_plain(pile), _MARK)
    sheet.run(head_room)
    sheet.check(head_anchorage)
    if spun.is_spun(sheet):
        sheet.leave(spun.spun.say("plug"), states.FIXED_HEAD, subject=spun.spun.say("plug_subject"))
    if not fixed_heads.are_worked(sheet) and sheet.branch("abs(H_x) + abs(H_y) > 0", source=STATICS):
        why = "head_not_fixed" if sheet.has_part(parts.PILES) else "head_without_piles"
        sheet.leave(cap.say(why), states.FIXED_HEAD)
