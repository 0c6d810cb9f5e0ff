"""The ways in which a design can fail, and what a run made of each."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from calcdoc.records import Record
from calcdoc.trace.record import AnyEntry, Check, Loads, NotChecked, StateOutcome
from calcdoc.wording import Text, joined, say


class LimitState(Record, frozen=True):
    """One way to fail. `unchecked` says what would check it, for a run that says nothing of it."""

    name: str
    title: Callable[[], Text]
    unchecked: Callable[[], Text] = tuple


class Role(Record, frozen=True):
    """The limit state that a check belongs to, and the rows of reactions that it is made in.

    A check of something that each row chooses, as bars are, is governed by the row with the most of the result that
    it is `chosen_for`. One that is not `rated` has a utilisation that says nothing of the loads.
    `since` counts the releases that added checks before this one came, so that it cannot renumber the governing rows.
    """

    state: LimitState | None
    loads: Loads = "design"
    chosen_for: str = ""
    rated: bool = True
    since: int = 0


def outcomes(
    states: Iterable[LimitState], entries: Sequence[AnyEntry], excused: Mapping[str, StateOutcome]
) -> tuple[StateOutcome, ...]:
    """Give each state a status. One that the run passed over in silence is not checked, so no branch can lose it."""
    of_states: dict[str, list[AnyEntry]] = {}
    for entry in entries:
        if isinstance(entry, (Check, NotChecked)):
            of_states.setdefault(entry.state, []).append(entry)
    return tuple(
        _by_entries(state.name, state.title(), of_states.get(state.name, ()))
        or excused.get(state.name)
        or StateOutcome(state.name, state.title(), "not_checked", state.unchecked() or say("engine.not_reached"))
        for state in states
    )


def merged(of_rows: Sequence[StateOutcome], entries: Sequence[AnyEntry]) -> StateOutcome:
    """Return a state's status under many rows of loads, whose checks and omissions are `entries`."""
    first = of_rows[0]
    found = _by_entries(first.name, first.title, entries)
    if found and found.status == "not_checked":
        return found
    others = sorted(
        (each for each in of_rows if each.status != "checked"), key=lambda each: each.status != "not_checked"
    )
    if others and (not found or others[0].status == "not_checked"):
        return others[0]
    return found or StateOutcome(first.name, first.title, "not_applicable", say("engine.in_other_rows"))


def _by_entries(name: str, title: Text, entries: Sequence[AnyEntry]) -> StateOutcome | None:
    own = [entry for entry in entries if isinstance(entry, (Check, NotChecked)) and entry.state == name]
    omitted = [entry for entry in own if isinstance(entry, NotChecked)]
    reasons = [
        each.reason if each.subject == title or each.is_outside else (*each.subject, ": ", *each.reason)
        for each in omitted
    ]
    if reasons:
        is_outside = any(each.is_outside for each in omitted)
        return StateOutcome(name, title, "not_checked", joined(dict.fromkeys(reasons), " "), is_outside=is_outside)
    return StateOutcome(name, title, "checked") if own else None
