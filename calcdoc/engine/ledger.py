"""The state of one calculation while it runs, and its closing into a record of the trace."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field

from calcdoc.trace.record import AnyEntry, Calculation, Check, Choice, Condition, StateOutcome, Value
from calcdoc.wording import CalcdocError, Place, Problem, Text, nearest, say

from .fields import Reading, Rows
from .limit_states import LimitState, outcomes
from .setting import LoadedArea, Setting


@dataclass
class Ledger:
    """All that a running calculation has recorded. `borrowable` holds earlier calculations' values.

    `piles` names those of them that give a pile's capacity, whether or not this one refers to them. A foundation
    says what area it has `loaded`, for its neighbours' sake. An audit may `revise` each value as it is defined.
    Under many rows of loads, `rejected` holds the rows of each catalogue that are known to fail in one of them, and
    `rejecting` gathers those that fail in this run.
    """

    id: str
    place: Place = field(default_factory=Place)
    borrowable: Mapping[str, Value] = field(default_factory=dict)
    ground: Calculation | None = None
    adoptions: dict[str, Reading] = field(default_factory=dict)
    piles: Sequence[str] = ()
    setting: Setting = field(default_factory=Setting)
    loaded: LoadedArea | None = None
    revise: Callable[[Value], Value] | None = None
    rejected: Mapping[str, set[str]] = field(default_factory=dict)
    rejecting: dict[str, set[str]] = field(default_factory=dict)
    values: dict[str, Value] = field(default_factory=dict)
    choices: dict[str, Choice] = field(default_factory=dict)
    tables: dict[str, Rows] = field(default_factory=dict)
    inputs: list[str] = field(default_factory=list)
    entries: list[AnyEntry] = field(default_factory=list)
    references: dict[str, str] = field(default_factory=dict)
    basis: list[Text] = field(default_factory=list)
    states: Collection[LimitState] = ()
    parts: frozenset[str] = frozenset()
    excused: dict[str, StateOutcome] = field(default_factory=dict)
    checked: set[str] = field(default_factory=set)
    choices_read: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)

    def close(self, method: str, title: Text) -> Calculation:
        if problems := self.problems or self._unused_adoptions():
            raise CalcdocError(*problems)
        idle = self._idle_defaults()
        return Calculation(
            self.id,
            method,
            title,
            tuple(value for name, value in self.values.items() if name not in idle),
            tuple(self.entries),
            tuple(name for name in self.inputs if name not in idle),
            tuple(choice for name, choice in self.choices.items() if name not in idle),
            self.references,
            basis=tuple(self.basis),
            declared_states=outcomes(self.states, self.entries, self.excused),
        )

    def _unused_adoptions(self) -> list[Problem]:
        steps = [name for name, value in self.values.items() if value.origin == "step"]
        return [
            Problem(
                adoption.place,
                say("engine.adopts_input", name=name)
                if name in self.values
                else say("engine.adopts_unknown", name=name, hint=nearest(name, steps)),
            )
            for name, adoption in self.adoptions.items()
            if name not in steps
        ]

    def _idle_defaults(self) -> set[str]:
        """A default that no line uses would read as an assumption that was never made."""
        workings = [value.working for value in self.values.values() if value.working]
        workings += [entry.working for entry in self.entries if isinstance(entry, Check | Condition)]
        used = {ref for working in workings for ref in working.refs()}
        idle = {name for name, value in self.values.items() if value.origin == "default" and value.ref not in used}
        return idle | {name for name, choice in self.choices.items() if choice.origin == "default"} - self.choices_read
