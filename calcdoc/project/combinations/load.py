"""Read the `loads:` of a project."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from calcdoc import limits
from calcdoc.engine.fields import Reading, Word
from calcdoc.reading.tables.inputs import read_table
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import Node, fault
from calcdoc.wording import Place, Text

from .cases import Case, read_cases, typed_factor
from .families import Combination, all_combinations
from .fields import CASES, CONSEQUENCE, DEFAULT_CONSEQUENCE, FIELDS, GAMMA_N, IMPORTANCE, SETTLEMENT_LOADS


@dataclass(frozen=True)
class ProjectLoads:
    """The cases and all their combinations, by name. `consequence` is empty if `gamma_n` was given."""

    cases: Sequence[Case]
    combinations: Mapping[str, Combination]
    consequence: str
    gamma_n: Reading
    settles_long_term: bool
    place: Place
    basis: tuple[Text, ...]


def read_project_loads(reader: Reader, node: Node) -> ProjectLoads | None:
    """Return None if the section has a fault, which the reader then holds."""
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
            gamma_n = typed_factor(reader, GAMMA_N, reader.input(GAMMA_N, entries["gamma_n"]))
    if "cases" not in entries:
        return None
    before = len(reader.problems)
    listed = read_table(reader, entries["cases"], CASES)
    cases = read_cases(reader, listed.rows, listed.place) if len(reader.problems) == before else []
    if len(reader.problems) > faults:
        return None
    consequence = "" if gamma_n else words.get("consequence", DEFAULT_CONSEQUENCE)
    gamma_n = gamma_n or Reading(float(IMPORTANCE[consequence]["gamma_n"]), "", node.place)
    made = {each.name: each for each in islice(all_combinations(cases, gamma_n.si), limits.ROWS_OF_A_JOINT + 1)}
    if len(made) > limits.ROWS_OF_A_JOINT:
        raise fault(listed.place, "combinations.text.too_many", limit=limits.ROWS_OF_A_JOINT)
    is_long_term = words.get("settlement_loads") == "long-term"
    return ProjectLoads(cases, made, consequence, gamma_n, is_long_term, node.place, listed.basis)
