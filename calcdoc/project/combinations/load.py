"""Read the `loads:` of a project."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import islice

from calcdoc import limits
from calcdoc.engine.fields import Derived, Given, InputRow, NumberField, Reading, Word
from calcdoc.reading.tables.inputs import read_table
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import Node, fault
from calcdoc.records import Record
from calcdoc.trace.record import Caution
from calcdoc.wording import Amount, Place, Text
from calcdoc.wording.lists import short_list

from .families import Case, Combination, all_combinations, by_load
from .fields import (
    CASES,
    CATEGORIES,
    CONSEQUENCE,
    DEFAULT_CATEGORY,
    DEFAULT_CONSEQUENCE,
    FIELDS,
    GAMMA_F,
    GAMMA_N,
    IMPORTANCE,
    KINDS,
    SETTLEMENT_LOADS,
    combining,
)


class ProjectLoads(Record, frozen=True):
    """The cases and all their combinations, by name. `consequence` is empty if `gamma_n` was given."""

    cases: Sequence[Case]
    combinations: Mapping[str, Combination]
    consequence: str
    gamma_n: Reading
    settles_long_term: bool
    place: Place
    basis: tuple[Text, ...]


def read_project_loads(reader: Reader, node: Node, importance: Word | None = None) -> ProjectLoads | None:
    """Return None if the section has a fault, which the reader then holds. `importance` is the project's."""
    faults = len(reader.problems)
    entries = reader.keys(node, [field.name for field in FIELDS], required=("cases",))
    words, gamma_n = dict[str, str](), None
    for choice in (each for each in (CONSEQUENCE, SETTLEMENT_LOADS) if each.name in entries):
        with reader.gathering():
            word = reader.input(choice, entries[choice.name])
            assert isinstance(word, Word)
            words[choice.name] = word.text
    with reader.gathering():
        if "gamma_n" in entries and "consequence" in entries:
            raise fault(entries["gamma_n"].place, "combinations.text.importance_twice")
        if "gamma_n" in entries:
            gamma_n = _typed_factor(reader, GAMMA_N, reader.input(GAMMA_N, entries["gamma_n"]))
    if "cases" not in entries:
        return None
    before = len(reader.problems)
    listed = read_table(reader, entries["cases"], CASES)
    cases = _read_cases(reader, listed.rows, listed.place) if len(reader.problems) == before else []
    if len(reader.problems) > faults:
        return None
    consequence = "" if gamma_n else words.get("consequence", importance.text if importance else DEFAULT_CONSEQUENCE)
    gamma_n = gamma_n or Reading(float(IMPORTANCE[consequence]["gamma_n"]), "", node.place)
    made = {each.name: each for each in islice(all_combinations(cases, gamma_n.si), limits.ROWS_OF_A_JOINT + 1)}
    if len(made) > limits.ROWS_OF_A_JOINT:
        raise fault(listed.place, "combinations.text.too_many", limit=limits.ROWS_OF_A_JOINT)
    is_long_term = words.get("settlement_loads") == "long-term"
    return ProjectLoads(cases, made, consequence, gamma_n, is_long_term, node.place, listed.basis)


def _read_cases(reader: Reader, rows: Sequence[InputRow], place: Place) -> list[Case]:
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


def _typed_factor(reader: Reader, declared: NumberField, given: Given | None) -> Reading | None:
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
    if own := _typed_factor(reader, GAMMA_F, row.cells.get("gamma_f")):
        if own.si < factors["gamma_f"]:
            text = combining.say("low_factor", name=name, given=Amount(own.si), listed=Amount(factors["gamma_f"]))
            reader.warnings.append(Caution(text + combining.say("old_wind") if kind == "wind" else text, own.place))
        factors["gamma_f"] = own.si
    variant = words.get("variant", name if listed["exclusive"] == "1" else "")
    load, is_directed = words.get("load", kind), "reversible" in words
    return Case(name, kind, category, load, is_reversible, factors, bool(own), is_directed, (variant,), row.place)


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
