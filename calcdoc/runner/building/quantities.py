"""The quantities of all of a building's foundations."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from calcdoc.engine import GEOMETRY, CellLike, Sheet, Step
from calcdoc.engine.kinds import Expr, Length, Ratio
from calcdoc.engine.lookup import named
from calcdoc.formula.functions import total
from calcdoc.mechanics.construction import schedule
from calcdoc.mechanics.construction.fields import building
from calcdoc.trace.record import Calculation, Section, Value

_SUMMED = (schedule.V_concrete, schedule.V_lean, schedule.A_formwork, schedule.steel_total)
_GROUPS = {"steel_to_10": range(11), "steel_to_18": range(11, 19), "steel_over_18": range(19, 100)}


@building.step("Σ", None, GEOMETRY, fixed=True)
def of_all(count: Ratio, each: Expr) -> Expr:
    return total(count * each)


@building.step("L_cọc", "m", GEOMETRY, fixed=True)
def pile_length(count: Ratio, n_p: Ratio, L_c: Length) -> Expr:
    return total(count * n_p * L_c)


def add_quantities(sheet: Sheet, parts: Sequence[Calculation]) -> None:
    """Sum those of the foundations `parts` that have a schedule, each `count` times."""
    by_name = [(part, {value.name: value for value in part.values}) for part in parts]
    listed = {part.id: own for part, own in by_name if "steel_total" in own and "V_concrete" in own and "count" in own}
    if not listed:
        return
    titles = (entry for part in parts for entry in part.entries if isinstance(entry, Section))
    is_aside = all(each.is_aside for each in titles if each.title == building.say("title"))
    sheet.section(building.say("all.title"), level=0, is_aside=is_aside)
    own, hidden = list(listed.values()), sheet.hidden()
    sums = [
        _summed(
            hidden,
            own,
            like.name,
            replace(of_all, name=like.name, spelling=like.spelling, title=like.title, unit=like.unit),
        )
        for like in _SUMMED
    ]
    rows: list[list[CellLike]] = [
        [id_, each["count"], *(each[like.name] for like in _SUMMED)] for id_, each in listed.items()
    ]
    headings = [building.say(f"heading.{key}") for key in ("foundation", "count", *(like.name for like in _SUMMED))]
    sheet.table(building.say("all.caption"), headings, rows, [building.say("all.whole"), None, *sums])
    _by_diameter(sheet, own)
    if caps := [each for each in own if "n_p" in each and "L_c" in each]:
        hidden.run(pile_length, **{name: [each[name] for each in caps] for name in ("count", "n_p", "L_c")})
        sheet.text(building.say("all.piles", length=sheet["pile_length"]))
    if missing := [part.id for part in parts if part.id not in listed]:
        sheet.text(building.say("all.missing", names=", ".join(missing)), is_result=True)
    sheet.text(building.say("all.result", concrete=sums[0], steel=sums[-1]), is_result=True)


def _summed(sheet: Sheet, foundations: Sequence[Mapping[str, Value]], name: str, step: Step) -> Value:
    having = [each for each in foundations if name in each]
    return sheet.run(step, count=[each["count"] for each in having], each=[each[name] for each in having])


def _by_diameter(sheet: Sheet, foundations: Sequence[Mapping[str, Value]]) -> None:
    prefix, like = "steel_mass[", schedule.steel_mass
    sizes = sorted({int(name[len(prefix) : -1]) for each in foundations for name in each if name.startswith(prefix)})
    step = replace(of_all, name=like.name, spelling=like.spelling, title=like.title, unit=like.unit)
    masses = {size: _summed(sheet.row(size), foundations, f"{prefix}{size}]", step) for size in sizes}
    rows: list[list[CellLike]] = []
    for name, group in _GROUPS.items():
        if own := {size: mass for size, mass in masses.items() if size in group}:
            whole = sheet.hidden().run(
                named(schedule.steel_total, name, "m", building.say(f"all.{name}")), masses=list(own.values())
            )
            for size, mass in own.items():
                is_first = size == min(own)
                rows.append([whole.title if is_first else None, f"Ø{size}", mass, whole if is_first else None])
    headings = [building.say(f"heading.{key}") for key in ("group", "diameter", "bar_mass", "of_group")]
    sheet.table(building.say("all.steel"), headings, rows)
