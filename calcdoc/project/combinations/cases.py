"""The load cases that a project lists, each with its factors."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from calcdoc.engine.fields import Derived, Given, InputRow, NumberField, Reading, Word
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import fault
from calcdoc.trace.record import Caution
from calcdoc.wording import Amount, Place
from calcdoc.wording.lists import short_list

from .fields import CATEGORIES, DEFAULT_CATEGORY, GAMMA_F, KINDS, combining


@dataclass(frozen=True)
class Case:
    """One load case. `factors` holds its gamma_f, eta and psi_2; a variant with no name is the load's default one."""

    name: str
    kind: str
    category: str
    load: str
    is_reversible: bool
    factors: dict[str, float]
    has_own_factor: bool = field(compare=False)
    variants: tuple[str, ...] = field(compare=False)
    place: Place = field(compare=False)

    @property
    def duration(self) -> str:
        return KINDS[self.kind]["duration"]


def read_cases(reader: Reader, rows: Sequence[InputRow], place: Place) -> list[Case]:
    """Return each case once, with all the variants that it is listed under. Faults go to the reader."""
    cases, faults = dict[str, Case](), len(reader.problems)
    for row in rows:
        with reader.gathering():
            case = _case(reader, row)
            earlier = cases.get(case.name.casefold())
            cases[case.name.casefold()] = _listed_again(earlier, case) if earlier else case
    if len(reader.problems) == faults and all(case.duration != "permanent" for case in cases.values()):
        kinds = ", ".join(kind for kind, row in KINDS.items() if row["duration"] == "permanent")
        reader.complain(place, "combinations.text.no_permanent", kinds=kinds)
    for own in by_load(list(cases.values())):
        _check_load(reader, own)
    return list(cases.values())


def by_load(cases: Sequence[Case]) -> list[list[Case]]:
    loads: dict[str, list[Case]] = {}
    for case in cases:
        loads.setdefault(case.load.casefold(), []).append(case)
    return list(loads.values())


def typed_factor(reader: Reader, declared: NumberField, given: Given | None) -> Reading | None:
    """Return a factor that the user gave. The rows are made before anything runs, so it cannot be a formula."""
    if isinstance(given, Derived):
        raise fault(given.place, "combinations.text.no_formula", name=declared.name)
    if not isinstance(given, Reading):
        return None
    if declared.usual and not declared.usual.contains(given.si, ""):
        found = (*declared.title(), " ", Amount(given.si))
        reader.warn(given.place, "engine.unusual", found=found, range=declared.usual.described(""))
    return given


def _case(reader: Reader, row: InputRow) -> Case:
    words = {key: cell.text for key, cell in row.cells.items() if isinstance(cell, Word)}
    name, kind = words["name"], words["kind"]
    listed = KINDS[kind]
    if "category" in words and kind != "live":
        raise fault(row.place, "combinations.text.category_of_other", name=name)
    is_reversible = words.get("reversible", "yes" if kind == "seismic" else "no") == "yes"
    if listed["duration"] == "permanent" and (is_reversible or "variant" in words):
        raise fault(row.place, "combinations.text.always_acts", name=name)
    category = words.get("category", DEFAULT_CATEGORY) if kind == "live" else ""
    factors = {key: float(listed[key] or CATEGORIES[category][key]) for key in ("gamma_f", "eta", "psi_2")}
    if own := typed_factor(reader, GAMMA_F, row.cells.get("gamma_f")):
        if own.si < factors["gamma_f"]:
            text = combining.say("low_factor", name=name, given=Amount(own.si), listed=Amount(factors["gamma_f"]))
            reader.warnings.append(Caution(text + combining.say("old_wind") if kind == "wind" else text, own.place))
        factors["gamma_f"] = own.si
    variant = words.get("variant", name if listed["exclusive"] == "1" else "")
    return Case(name, kind, category, words.get("load", kind), is_reversible, factors, bool(own), (variant,), row.place)


def _listed_again(earlier: Case, case: Case) -> Case:
    if case.variants[0].casefold() in map(str.casefold, earlier.variants):
        raise fault(case.place, "combinations.text.listed_twice", name=case.name)
    if replace(case, name=earlier.name) != earlier:
        raise fault(case.place, "combinations.text.listed_otherwise", name=case.name)
    return replace(earlier, variants=earlier.variants + case.variants)


def _check_load(reader: Reader, cases: Sequence[Case]) -> None:
    first = cases[0]
    if other := next((case for case in cases if case.duration != first.duration), None):
        reader.complain(
            other.place, "combinations.text.two_durations", load=first.load, one=first.name, other=other.name
        )
        return
    unnamed = [case for case in cases if "" in case.variants]
    if unnamed and any(variant for case in cases for variant in case.variants):
        text = combining.say("no_variant", names=short_list(case.name for case in unnamed), load=first.load)
        reader.warnings.append(Caution(text, unnamed[0].place))
