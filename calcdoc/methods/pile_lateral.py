"""One pile under a horizontal force and a moment at its head."""

from dataclasses import replace

from calcdoc.engine import Method, Sheet, SinglePile
from calcdoc.engine.fields import Field
from calcdoc.mechanics import loads, states
from calcdoc.mechanics.concrete import sections
from calcdoc.mechanics.ground.profile import Profile
from calcdoc.mechanics.piles import block, each_pile
from calcdoc.mechanics.piles import lateral as steps
from calcdoc.mechanics.piles.lateral import fields
from calcdoc.mechanics.piles.lateral.fields import lateral
from calcdoc.mechanics.piles.single_pile import CAP_INSTALL

FIELDS: tuple[Field, ...] = (
    each_pile.SHAPE,
    each_pile.SIZE,
    fields.WALL,
    loads.D_F,
    each_pile.LENGTH,
    replace(CAP_INSTALL, optional=False, example="hammer"),
    sections.CLASS,
    block.E_PILE,
    fields.HEAD,
    lateral.number("H", "H", "kN", example="15 kN"),
    lateral.number("M", "M", "kNm", default=0),
    *(field for field in loads.LOADS if field.name == "n"),
    *fields.FIELDS,
)


def calculate(sheet: Sheet) -> None:
    if sheet.choice("head") == "fixed":
        sheet.require("abs(M) <= 0", lateral.say("fixed_with_moment"), sheet["M"])
    steps.check(sheet, Profile(sheet), sheet.choice("install"))


METHOD = Method(
    "pile-lateral",
    lambda: lateral.say("title"),
    FIELDS,
    calculate,
    uses_ground=True,
    limit_states=(fields.SOIL, fields.DISPLACEMENT, fields.ROTATION, states.PILE_SECTION),
    pile=SinglePile(),
)
