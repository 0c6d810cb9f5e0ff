"""The section of a solid reinforced pile, or of a spun one, under an axial force, a moment and a shear force."""

from calcdoc.engine import Method, Sheet, SinglePile
from calcdoc.mechanics import states
from calcdoc.mechanics.piles import each_pile, hollow, spun
from calcdoc.mechanics.piles.capacity_labels import behind, label_strength
from calcdoc.mechanics.piles.section import fields, figures, prestressed, solid
from calcdoc.mechanics.piles.section.fields import COVER, pile_section
from calcdoc.mechanics.piles.single_pile import BORED, DRIVEN, PREBORED, install_field
from calcdoc.trace.record import PileCapacity

FIELDS = (
    each_pile.SHAPE,
    each_pile.SIZE,
    install_field(DRIVEN | PREBORED | BORED),
    *spun.sparing(fields.FIELDS),
    pile_section.number("N", "N_~d", "kN", example="400 kN"),
    pile_section.number("M", "M", "kNm", default=0, example="20 kNm"),
    pile_section.number("Q", "Q", "kN", optional=True, example="15 kN"),
    hollow.WALL,
    *spun.FIELDS,
    spun.N_SPLICE,
)


def calculate(sheet: Sheet) -> None:
    is_spun = spun.enter_or_solid(sheet)
    if "L_0" not in sheet:
        _require_embedded(sheet)
    if is_spun:
        _of_spun_pile(sheet)
        return
    sheet.text(pile_section.say("intro"))
    solid.prepare(sheet, with_shear="Q" in sheet)
    solid.check(sheet, sheet["N"], sheet["M"], sheet.get("Q"))
    figures.draw(sheet, sheet["N"], sheet["M"])
    # So that no cap takes the strength of a section for the capacity of a pile.
    strength = PileCapacity("ultimate", "material", sheet.choice("pile"), sheet.choice("install"), "", 1)
    sheet.describe(sheet["N_u"], strength)


def _of_spun_pile(sheet: Sheet) -> None:
    sheet.declare(states.SPLICES, spun.CUT_HEAD, states.DRIVING)
    sheet.text(spun.spun.say("one_set"))
    prestressed.prepare(sheet, with_shear="Q" in sheet)
    prestressed.check(sheet, sheet["N"], sheet["M"], sheet.get("Q"))
    prestressed.draw(sheet, sheet["N"], sheet["M"])
    spun.excuse_made(sheet, states.STRENGTHS, states.PILE_STEEL, COVER, _DETAILING)
    label_strength(sheet, spun.R_long.name)


def _require_embedded(sheet: Sheet) -> None:
    """Refuse the moment of a pile that stands above the ground, where the soil cannot prevent buckling."""
    for owner in dict.fromkeys(each.owner for each in behind(sheet["M"], sheet.get)):
        if (standing := sheet.get(f"{owner}.l_0")) and (fixity := sheet.get(f"{owner}.l_1")):
            word = spun.spun.say if spun.is_spun(sheet) else pile_section.say
            complaint = word("stands_free", owner=owner, free=standing.equation, fixity=fixity.equation)
            sheet.require("l_0 <= 0", complaint, sheet["M"], l_0=standing)


_DETAILING = pile_section.limit_state("section_detailing")
_STATES = (states.STRENGTHS, *fields.STATES, states.CRACKS, _DETAILING)
METHOD = Method(
    "pile-section",
    lambda: pile_section.say("title"),
    FIELDS,
    calculate,
    limit_states=_STATES,
    pile=SinglePile(settles=[states.PILE_SECTION], is_solid=True),
)
