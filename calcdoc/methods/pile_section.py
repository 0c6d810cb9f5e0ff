"""The section of a solid reinforced pile under an axial force, a moment and a shear force."""

from calcdoc.engine import Method, Sheet, SinglePile
from calcdoc.mechanics import states
from calcdoc.mechanics.piles import each_pile, section
from calcdoc.mechanics.piles.capacity import behind
from calcdoc.mechanics.piles.section.fields import pile_section
from calcdoc.mechanics.piles.single_pile import BORED, DRIVEN, PREBORED, install_field
from calcdoc.trace.record import PileCapacity

FIELDS = (
    each_pile.SHAPE,
    each_pile.SIZE,
    install_field(DRIVEN | PREBORED | BORED),
    *section.FIELDS,
    pile_section.number("N", "N", "kN", example="400 kN"),
    pile_section.number("M", "M", "kNm", default=0, example="20 kNm"),
    pile_section.number("Q", "Q", "kN", optional=True, example="15 kN"),
)


def calculate(sheet: Sheet) -> None:
    if "L_0" not in sheet:
        _require_embedded(sheet)
    sheet.text(pile_section.say("intro"))
    section.prepare(sheet, with_shear="Q" in sheet)
    section.check(sheet, sheet["N"], sheet["M"], sheet.get("Q"))
    section.draw(sheet, sheet["N"], sheet["M"])
    # So that no cap takes the strength of a section for the capacity of a pile.
    strength = PileCapacity("ultimate", "material", sheet.choice("pile"), sheet.choice("install"), "", 1)
    sheet.describe(sheet["N_u"], strength)


def _require_embedded(sheet: Sheet) -> None:
    """Refuse the moment of a pile that stands above the ground, where the soil cannot prevent buckling."""
    for owner in dict.fromkeys(each.owner for each in behind(sheet["M"], sheet.get)):
        if (standing := sheet.get(f"{owner}.l_0")) and (fixity := sheet.get(f"{owner}.l_1")):
            complaint = pile_section.say("stands_free", owner=owner, free=standing.equation, fixity=fixity.equation)
            sheet.require("l_0 <= 0", complaint, sheet["M"], l_0=standing)


_STATES = (states.STRENGTHS, *section.STATES, states.CRACKS, pile_section.limit_state("section_detailing"))
METHOD = Method(
    "pile-section",
    lambda: pile_section.say("title"),
    FIELDS,
    calculate,
    limit_states=_STATES,
    pile=SinglePile(settles=[states.PILE_SECTION], is_solid=True),
)
