"""The clauses that the register leaves to the engineer: which apply to a calculation, and how its note lists them."""

import re
from collections.abc import Callable, Mapping, Sequence

from msgspec import structs

from calcdoc.engine import Method, Topic
from calcdoc.records import Record
from calcdoc.trace.record import Calculation, StateOutcome, Value

from . import states
from .ground.profile import Layer, Profile
from .piles.capacity_labels import REDUCED, behind
from .piles.each_pile import CAPACITY, COUNT
from .piles.earthquake import K_EQ
from .standards import TCVN_9362, TCVN_10304
from .standards.register import Clause, in_ranges, left_under

left = Topic("clauses")
_LARGE_GROUP = 25
# A borehole has no `soil` for these, so they are known by a layer's name.
_MUD = re.compile(r"bùn|hữu cơ|\b(mud|peat|organic)", re.IGNORECASE)
_FILL = re.compile(r"đắp|lấp|san nền|\b(fill|made ground)", re.IGNORECASE)
_SPECIAL = re.compile(
    r"lún (ướt|sụt)|hoàng thổ|trương nở|nhiễm (mặn|muối)|tàn tích|phong (hóa|hoá)|[eê]luvi|[ck]a(rst|s ?tơ|c-?tơ)"
    r"|đá vôi|\b(collapsible|loess|swelling|expansive|saline|residual|weathered|limestone)",
    re.IGNORECASE,
)


class Design(Record, frozen=True):
    """A finished calculation, with what its project knows. What the project does not say may be there."""

    part: Calculation
    method: Method
    ground: Profile | None
    values: Mapping[str, Value]
    may_quake: bool
    is_load_tested: bool = False

    @property
    def is_shallow(self) -> bool:
        return bool(self.method.foundation and not self.method.cap_piles)

    @property
    def has_rib(self) -> bool:
        return self.is_shallow and bool(
            self.method.support_table or (self.method.foundation and self.method.foundation.ends)
        )

    @property
    def install(self) -> str:
        """How the piles are made: as the calculation says, or as the capacity that it takes assumes."""
        own = (each.option for each in self.part.choices if each.name == "install")
        taken = behind(self.values.get(f"{self.part.id}.{CAPACITY.name}"), self.values.get)
        return next(filter(None, (*own, *(each.of.install for each in taken if each.of))), "")

    @property
    def takes_worked_k_eq(self) -> bool:
        """Whether its k_eq comes from a pile's capacity, which has then answered for the tip and the length too."""
        taken = behind(self.values.get(f"{self.part.id}.{K_EQ.name}"), self.values.get)
        return any(each.name == REDUCED.name for each in taken)

    def number(self, name: str) -> float:
        found = self.values.get(f"{self.part.id}.{name}")
        return found.si if found else 0

    def has_layer(self, test: Callable[[Layer], object]) -> bool:
        """Return whether a layer below the base may pass the test."""
        if self.ground is None:
            return True
        base = self.number("D_f")
        return any(test(layer) for layer in self.ground.layers if layer.bottom is None or layer.bottom.si > base)


def _is_soft(layer: Layer) -> bool:
    liquidity = layer.get("I_L")
    return bool(layer.is_peat or (liquidity and liquidity.si > 1) or _MUD.search(layer.word("name")))


# When the clauses of each matter apply. Its words are under `[text]` in clauses.toml.
MATTERS: Mapping[str, Callable[[Design], object]] = {
    "": lambda _: True,
    "slopes": lambda _: True,
    "surcharge": lambda _: True,
    "neighbours": lambda _: True,
    "water": lambda design: design.ground is None or design.ground.water,
    "soft_soil": lambda design: design.has_layer(_is_soft),
    "fill": lambda design: design.has_layer(lambda layer: _FILL.search(layer.word("name"))),
    "special_soil": lambda design: design.has_layer(lambda layer: _SPECIAL.search(layer.word("name"))),
    "earthquake": lambda design: design.may_quake,
    "seismic_capacity": lambda design: design.may_quake and not design.takes_worked_k_eq,
    "seismic_piles": lambda design: design.may_quake,
    "large_group": lambda design: design.number(COUNT.name) > _LARGE_GROUP,
    "load_tests": lambda design: not design.is_load_tested,
    "driven": lambda design: not design.install.startswith("bored"),
    "bored": lambda design: design.install.startswith("bored") or not design.install,
    "lifting": lambda design: design.method.pile and states.HANDLING in design.method.pile.settles,
    "bare_heads": lambda design: not design.number("head_in"),
    "pile_heads": lambda _: True,
    "pile_cage": lambda design: not design.is_shallow,
    "bar_ends": lambda _: True,
    "openings": lambda design: states.PUNCHING in design.method.limit_states,
    "links": lambda design: design.has_rib,
    "deep_rib": lambda design: design.has_rib and design.number("h") > 0.7 + 1e-9,
    "thick_slab": lambda design: not design.has_rib and design.number("h") >= 0.7 - 1e-9,
    "deep_pour": lambda design: design.number("h") > 1.5 + 1e-9,
}


def with_left_clauses(design: Design) -> Calculation:
    """Return the calculation, with the clauses that apply to it named under each limit state that is not checked."""
    outcomes = tuple(_with_clauses(design, each) for each in design.part.declared_states)
    return structs.replace(design.part, declared_states=outcomes)


def _with_clauses(design: Design, outcome: StateOutcome) -> StateOutcome:
    if outcome.status != "not_checked":
        return outcome
    foreign = TCVN_10304 if design.is_shallow else TCVN_9362
    by_matter: dict[str, list[Clause]] = {matter: [] for matter in MATTERS}
    for clause in left_under(outcome.name):
        if clause.standard != foreign:
            by_matter[clause.matter].append(clause)
    applying = ((matter, own) for matter, own in by_matter.items() if own and MATTERS[matter](design))
    matters = tuple((tuple(left.say(f"matter.{matter}")) if matter else (), _cited(own)) for matter, own in applying)
    return structs.replace(outcome, matters=matters)


def _cited(clauses: Sequence[Clause]) -> str:
    numbers = {each.standard: [own.number for own in clauses if own.standard == each.standard] for each in clauses}
    return "; ".join(str(standard.clause(in_ranges(standard, own)).source) for standard, own in numbers.items())
