"""The quantities of all of a building's foundations."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from calcdoc.engine import GEOMETRY, CellLike, Sheet, Step
from calcdoc.engine.kinds import Expr, Length, Ratio
from calcdoc.engine.lookup import named, standing_for
from calcdoc.formula.functions import total
from calcdoc.mechanics.basement import basement
from calcdoc.mechanics.construction import pit, schedule
from calcdoc.mechanics.construction.fields import COUNT, building, steel_total
from calcdoc.mechanics.piles import each_pile
from calcdoc.mechanics.stakes import fields as stakes
from calcdoc.trace.record import Calculation, Section, Value

_SUMMED = (schedule.V_concrete, schedule.V_lean, schedule.A_formwork, steel_total)
_GROUPS = {"steel_to_10": range(11), "steel_to_18": range(11, 19), "steel_over_18": range(19, 100)}


@building.step("Σ", None, GEOMETRY, fixed=True)
def of_all(count: Ratio, each: Expr) -> Expr:
    return total(count * each)


@building.step("L_cọc", "m", GEOMETRY, fixed=True)
def pile_length(count: Ratio, n_p: Ratio, L_c: Length) -> Expr:
    return total(count * n_p * L_c)


def add_quantities(sheet: Sheet, parts: Sequence[Calculation]) -> None:
    """Sum those of the foundations `parts` that have a schedule, each `count` times."""
    by_name = [(part, part.by_name()) for part in parts]
    listed = {part.id: own for part, own in by_name if all(each.name in own for each in (*_SUMMED, COUNT))}
    if not listed:
        return
    headings = (entry for part in parts for entry in part.entries if isinstance(entry, Section))
    is_aside = all(each.is_aside for each in headings if each.id == building.key("title"))
    sheet.section(building.say("all.title"), level=0, is_aside=is_aside)
    own, hidden = list(listed.values()), sheet.hidden()
    sums = [_summed(hidden, own, like) for like in _SUMMED]
    rows: list[list[CellLike]] = [
        [id_, each[COUNT.name], *(each[like.name] for like in _SUMMED)] for id_, each in listed.items()
    ]
    titles = [building.say(f"heading.{key}") for key in ("foundation", "count", *(like.name for like in _SUMMED))]
    sheet.table(building.say("all.caption"), titles, rows, [building.say("all.whole"), None, *sums])
    _by_diameter(sheet, own)
    taken = {"count": COUNT.name, "n_p": each_pile.COUNT.name, "L_c": each_pile.LENGTH.name}
    if caps := [each for each in own if each.keys() >= set(taken.values())]:
        length = hidden.run(pile_length, **{key: [each[name] for each in caps] for key, name in taken.items()})
        sheet.text(building.say("all.piles", length=length))
    if any(pit.V_pit.name in each for each in own):
        sheet.text(basement.say("all_pits", volume=_summed(hidden, own, pit.V_pit)))
    _stakes(sheet, [part for part in parts if part.id in listed and stakes.stake_count.name in listed[part.id]])
    if missing := [part.id for part in parts if part.id not in listed]:
        sheet.text(building.say("all.missing", names=", ".join(missing)), is_result=True)
    sheet.text(building.say("all.result", concrete=sums[0], steel=sums[-1]), is_result=True)


def _stakes(sheet: Sheet, parts: Sequence[Calculation]) -> None:
    """Tabulate the stakes of the foundations that have them, and count them all."""
    if not parts:
        return
    own, names = [part.by_name() for part in parts], (stakes.DIAMETER.name, stakes.LENGTH.name, stakes.stake_count.name)
    kinds = (next(each.text for each in part.choices if each.name == stakes.KIND.name) for part in parts)
    rows: list[list[CellLike]] = [
        [part.id, each[COUNT.name], kind, *(each[name] for name in names)]
        for part, each, kind in zip(parts, own, kinds, strict=True)
    ]
    titles = [building.say("heading.foundation"), building.say("heading.count"), stakes.KIND.title(), None, None, None]
    whole = _summed(sheet.hidden(), own, stakes.stake_count)
    sheet.table(stakes.stakes.say("all"), titles, rows, [building.say("all.whole"), None, None, None, None, whole])


def _summed(row: Sheet, foundations: Sequence[Mapping[str, Value]], like: Step) -> Value:
    """Sum a quantity over the foundations that have it, under the name that it has in each."""
    name, step = row.local(like.name), replace(standing_for(of_all, like), unit=like.unit)
    having = [each for each in foundations if name in each]
    return row.run(step, count=[each[COUNT.name] for each in having], each=[each[name] for each in having])


def _by_diameter(sheet: Sheet, foundations: Sequence[Mapping[str, Value]]) -> None:
    addresses = (value.address for each in foundations for value in each.values())
    sizes = sorted({int(each.row) for each in addresses if each.name == schedule.steel_mass.name})
    masses = {size: _summed(sheet.row(size), foundations, schedule.steel_mass) for size in sizes}
    rows: list[list[CellLike]] = []
    for name, group in _GROUPS.items():
        if own := {size: mass for size, mass in masses.items() if size in group}:
            whole = sheet.hidden().run(
                named(
                    steel_total,
                    name,
                    f"m_~{name.partition('_')[2].replace('to_', '≤').replace('over_', '>')}",
                    building.say(f"all.{name}"),
                ),
                masses=list(own.values()),
            )
            for size, mass in own.items():
                is_first = size == min(own)
                rows.append([whole.title if is_first else None, f"Ø{size}", mass, whole if is_first else None])
    headings = [building.say(f"heading.{key}") for key in ("group", "diameter", "bar_mass", "of_group")]
    sheet.table(building.say("all.steel"), headings, rows)
