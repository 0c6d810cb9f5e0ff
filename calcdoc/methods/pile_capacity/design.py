"""The capacities of one pile by several methods, side by side, and the least of them as its design capacity."""

from collections.abc import Sequence

from calcdoc.engine import DEFINITION, PRACTICE, CellLike, Method, Role, Sheet, Topic, enter
from calcdoc.engine.fields import POSITIVE, Range
from calcdoc.engine.kinds import Expr, Force
from calcdoc.engine.lookup import named, same_as
from calcdoc.formula.functions import least
from calcdoc.mechanics import states
from calcdoc.mechanics.piles.capacity import LIMITS, check_mismatches, not_allowed, sources_of
from calcdoc.trace.record import Value
from calcdoc.wording import Link, joined

design = Topic("pile_design")
CAPACITIES = design.table(
    "capacities",
    design.choice("label", {}),
    design.number("capacity", "Q_a,#", "kN", valid=POSITIVE, usual=Range(20, 50_000)),
    example="label; capacity\nTCVN 10304, 7.2.2; 620 kN\nSPT; 710 kN",
)


@design.step("Q_min", "kN", PRACTICE, fixed=True)
def Q_min(capacity: Force) -> Expr:
    return least(capacity)


@design.step("k_#", "", DEFINITION, fixed=True)
def excess(capacity: Force, Q_min: Force) -> Expr:
    return capacity / Q_min


@design.rule(PRACTICE, Role(states.CAPACITY))
def adopted(Q_a: Force, Q_min: Force) -> Expr:
    return Q_a <= Q_min


def calculate(sheet: Sheet) -> None:
    given = sheet.ledger.tables["capacities"]
    if not given.rows:
        raise sheet.error(design.say("empty"), given.place)
    rows = [sheet.row(number) for number in range(1, len(given.rows) + 1)]
    for row, typed in zip(rows, given.rows, strict=True):
        enter(row, CAPACITIES.columns, typed.cells)
    sources = [_borrowed(sheet, row["capacity"]) for row in rows]
    _require_one_pile(sheet, [value for each in sources for value in each])
    smallest = sheet.hidden().run(Q_min)
    cells: list[list[CellLike]] = [
        [row.key, _label(row), row["capacity"], row.run(excess), joined(Link(each.ref) for each in found) or None]
        for row, found in zip(rows, sources, strict=True)
    ]
    headings = [design.say(f"heading.{each}") for each in ("row", "label", "capacity", "excess", "source")]
    sheet.table(design.say("caption"), headings, cells)
    sheet.show(smallest)
    governing = [_label(row) for row in rows if row.branch("capacity <= Q_min")]
    sheet.text(design.say("governs", label=joined(governing, "; ")), is_result=True)
    if sheet.run(named(same_as, "Q_a", "Q_a", design.say("Q_a")), x=smallest).computed is not None:
        sheet.check(adopted)
    if faults := [fault for row in rows for fault in not_allowed(sheet, row["capacity"])]:
        check_mismatches(sheet, faults)
    limits = [(value.owner, of.limit) for row in rows for value, of in sources_of(sheet, row["capacity"])]
    for state, limit in LIMITS:
        if owners := list(dict.fromkeys(owner for owner, own in limits if own == limit)):
            sheet.excuse((), state, by=owners)
        elif not all(sources):
            sheet.excuse(design.say("typed"), state)


def _label(row: Sheet) -> str:
    return row.choice(f"label[{row.key}]")


def _borrowed(sheet: Sheet, capacity: Value) -> list[Value]:
    """The results of other calculations that a row takes."""
    return [sheet[ref] for ref in capacity.sources() if ref in sheet.ledger.borrowable]


def _require_one_pile(sheet: Sheet, sources: Sequence[Value]) -> None:
    owners = dict.fromkeys(value.owner for value in sources)
    for name in ("size", "A_p", "D_f", "L_c"):
        stated = [value for owner in owners if (value := sheet.get(f"{owner}.{name}"))]
        for other in stated[1:]:
            first = stated[0]
            complaint = design.say(
                "other_pile", one=first.owner, first=first.equation, two=other.owner, other=other.equation
            )
            sheet.require("first <= other <= first", complaint, first=first, other=other)


METHOD = Method(
    "pile-capacity-design",
    lambda: design.say("title"),
    (CAPACITIES,),
    calculate,
    limit_states=(states.CAPACITY, states.PILE_SOIL, states.PILE_MATERIAL),
    subject="pile",
)
