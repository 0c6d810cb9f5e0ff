"""What a calculation is told, and the record that it keeps while it runs. Only a sheet touches the record."""

from collections.abc import Callable, Mapping, Sequence
from itertools import chain

from msgspec import field

from calcdoc.records import MutableRecord, Record
from calcdoc.trace.record import AnyEntry, Calculation, Check, Choice, Condition, Source, StateOutcome, Value, Working
from calcdoc.wording import CalcdocError, Place, Problem, Text, nearest, say

from .fields import Reading, Rows
from .limit_states import LimitState, outcomes
from .pile_limit import PileLimit
from .setting import Beam, Setting
from .sources import Citation
from .validity import Finding


class Context(Record, frozen=True):
    """What a calculation is told before it runs. `borrowed` holds earlier calculations' values.

    Whether or not this one refers to them, `piles` names those that give a pile's capacity, and `limits` those that
    limit its load. `parts` are those that were asked for, if not all. An audit may `revise` each value as it is
    defined. In a project with tie beams, `beams` has those at each of a foundation's joints, each with its own end
    first, or else a tie beam's own. A project `is_seismic` if anything in it is designed for an earthquake.
    """

    id: str
    place: Place = field(default_factory=Place)
    borrowed: Mapping[str, Value] = field(default_factory=dict)
    ground: Calculation | None = None
    adoptions: Mapping[str, Reading] = field(default_factory=dict)
    piles: Sequence[str] = ()
    setting: Setting = field(default_factory=Setting)
    parts: frozenset[str] = frozenset()
    revise: Callable[[Value], Value] | None = None
    limits: Mapping[str, PileLimit] = field(default_factory=dict)
    tests: Sequence[str] = ()  # the static load tests, whether or not this one refers to them
    beams: Sequence[Sequence[Beam]] | None = None
    is_seismic: bool = False


class Ledger(MutableRecord):
    """All that a running calculation has recorded. It only grows: no entry is removed, and no number changes."""

    context: Context
    values: dict[str, Value] = field(default_factory=dict)
    choices: dict[str, Choice] = field(default_factory=dict)
    tables: dict[str, Rows] = field(default_factory=dict)
    inputs: list[str] = field(default_factory=list)
    entries: list[AnyEntry] = field(default_factory=list)
    references: dict[str, str] = field(default_factory=dict)
    cited: dict[Citation, Source] = field(default_factory=dict)
    basis: list[Text] = field(default_factory=list)
    states: dict[LimitState, None] = field(default_factory=dict)
    excused: dict[str, StateOutcome] = field(default_factory=dict)
    checked: set[str] = field(default_factory=set)
    choices_read: set[str] = field(default_factory=set)
    problems: list[Problem] = field(default_factory=list)
    findings: dict[str, Finding] = field(default_factory=dict)
    announced: set[str] = field(default_factory=set)
    outside: dict[str, Text] = field(default_factory=dict)  # the values that rest on a broken condition, with why

    def copy(self) -> "Ledger":
        return Ledger(self.context, **{name: getattr(self, name).copy() for name in self.__struct_fields__[1:]})

    def close(self, method: str, title: Text) -> Calculation:
        if problems := self.problems or self._unused_adoptions():
            raise CalcdocError(*problems)
        idle = set() if self.context.setting.for_numbers else self._idle_defaults()
        return Calculation(
            self.context.id,
            method,
            title,
            tuple([value for name, value in self.values.items() if name not in idle] if idle else self.values.values()),
            tuple(self.entries),
            tuple(name for name in self.inputs if name not in idle),
            tuple(choice for name, choice in self.choices.items() if name not in idle),
            self.references,
            basis=tuple(self.basis),
            declared_states=outcomes(self.states, self.entries, self.excused),
        )

    def _unused_adoptions(self) -> list[Problem]:
        if not self.context.adoptions:
            return []
        steps = [name for name, value in self.values.items() if value.origin == "step"]
        return [
            Problem(
                adoption.place,
                say("engine.adopts_input", name=name)
                if name in self.values
                else say("engine.adopts_unknown", name=name, hint=nearest(name, steps)),
            )
            for name, adoption in self.context.adoptions.items()
            if name not in steps
        ]

    def _idle_defaults(self) -> set[str]:
        """Return the defaults that no line uses. Each would read as an assumption that was never made."""
        idle = {value.ref: name for name, value in self.values.items() if value.origin == "default"}
        workings = [value.working for value in self.values.values() if value.working]
        workings += [entry.working for entry in self.entries if isinstance(entry, (Check, Condition))]
        for ref in idle.keys() & chain.from_iterable(map(Working.refs, workings)):
            del idle[ref]
        unread = {name for name, choice in self.choices.items() if choice.origin == "default"} - self.choices_read
        unread -= self.values.keys()  # a word may say how the value of the same name is worked
        return {*idle.values(), *unread}
