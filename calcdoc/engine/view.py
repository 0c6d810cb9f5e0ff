"""The reading half of a sheet: its rows, its names, and what it has been told and has recorded so far."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

from calcdoc.trace.record import AnyEntry, Check, Choice, Value
from calcdoc.trace.refs import Ref
from calcdoc.wording import CalcdocError, Place, Problem, Text, nearest, refusal

from .fields import Rows
from .ledger import Context, Ledger
from .limit_states import LimitState
from .names import Names, names_in
from .steps import Step

Words = Text | str


def as_text(words: Words) -> Text:
    return (words,) if isinstance(words, str) else words


@dataclass(frozen=True)
class View:
    """A view of a calculation: the whole of it, or one row, whose results are named `name[key]`.

    Under a `prefix`, every name but the `shared` ones is read and written with it. In a template that another uses,
    every name starts with a `scope`. With a list of `held` checks, those go there and not into the note.
    A view that works steps `again` has them `restyled`.
    """

    _ledger: Ledger
    key: str = ""
    label: str = ""
    shown: bool = True
    place: Place | None = None
    prefix: str = ""
    shared: frozenset[str] = frozenset()
    scope: str = ""
    held: list[Check] | None = None
    restyled: Callable[[Step], Step] | None = None
    _names: Names = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        vars(self)["_names"] = names_in(self.key, self.prefix, self.shared, self.scope)

    @classmethod
    def open(cls, context: Context, values: Mapping[str, Value] | None = None, choices: Iterable[Choice] = ()) -> Self:
        """Start a calculation, which may already know some values and choices."""
        return cls(Ledger(context, dict(values or {}), {each.name: each for each in choices}))

    def scratch(self, values: Mapping[str, Value]) -> Self:
        """Return this view on a record to throw away, which knows the choices and those values, and adopts nothing."""
        context = replace(self.context, adoptions={}, revise=None)
        return replace(self, _ledger=self.open(context, values, self.choices.values())._ledger)

    def copy(self) -> Self:
        """Return this view on a record of its own, which starts as this one stands."""
        return self._with(_ledger=self._ledger.copy())

    def row(self, key: int | str, shown: bool = False, label: str | None = None) -> Self:
        full = f"{self.key}/{key}" if self.key else str(key)
        names, label = names_in(full, self.prefix, self.shared, self.scope), str(key) if label is None else label
        return self._with(key=full, _names=names, label=label, shown=shown and self.shown)

    def _with(self, **changes: object) -> Self:
        """Do what `replace` does, ten times faster: rows are many."""
        other = object.__new__(type(self))
        object.__setattr__(other, "__dict__", self.__dict__ | changes)
        return other

    def again(self, key: str, restyled: Callable[[Step], Step]) -> Self:
        """Return a row for working steps once more, with the operands that it defines anew. It repeats no prose."""
        return self.row(key, shown=True, label="")._with(restyled=restyled)

    def whole(self) -> Self:
        """Return the view of the whole calculation."""
        return type(self)(self._ledger)

    def hidden(self) -> Self:
        return self._with(shown=False)

    def at(self, place: Place) -> Self:
        """Return the same view, with its errors pointing at that place in the file."""
        return self._with(place=place)

    def under(self, prefix: str, shared: Iterable[str] = ()) -> Self:
        """Return a view for another method's steps: its `M` is `pile_M`, and the calculation's own `M` is hidden."""
        return replace(self, prefix=prefix, shared=frozenset(shared))

    @property
    def context(self) -> Context:
        return self._ledger.context

    @property
    def values(self) -> Mapping[str, Value]:
        """The calculation's own values so far, by their full names."""
        return self._ledger.values

    @property
    def choices(self) -> Mapping[str, Choice]:
        return self._ledger.choices

    @property
    def tables(self) -> Mapping[str, Rows]:
        return self._ledger.tables

    @property
    def inputs(self) -> Sequence[str]:
        """The names of the numbers and choices that were given or took a default."""
        return self._ledger.inputs

    @property
    def entries(self) -> Sequence[AnyEntry]:
        return self._ledger.entries

    @property
    def limit_states(self) -> Collection[LimitState]:
        return self._ledger.states.keys()

    @property
    def has_complaints(self) -> bool:
        return bool(self._ledger.problems)

    @property
    def has_breaches(self) -> bool:
        """Whether any value so far rests on a broken condition of validity."""
        return bool(self._ledger.outside)

    def full_name(self, name: str) -> str:
        """Return the name that results, checks and inputs have in the calculation."""
        return self._names.full(name)

    def local(self, name: str) -> str:
        """Return the name that a result of this view has within the calculation."""
        return self._names[name][0]

    def ref(self, name: str) -> str:
        return f"{self._ledger.context.id}.{self._names[name][0]}"

    def get(self, name: str) -> Value | None:
        """Return the value of that name in this row, or else in the rows above it, or else in the project."""
        values = self._ledger.values
        for local in self._names[name]:
            if local in values:
                return values[local]
        context, name = self._ledger.context, self._names.full(name)
        if found := context.borrowed.get(name):
            return found
        return values.get(ref.local) if "." in name and (ref := Ref.parse(name)).owner == context.id else None

    def __contains__(self, name: str) -> bool:
        return self.get(name) is not None

    def __getitem__(self, name: str) -> Value:
        if found := self.get(name):
            return found
        if (ref := Ref.parse(name)).owner in self.context.tests and ref.local == "Q_a":
            raise refusal("pile_test.text.no_capacity_yet", owner=ref.owner)
        raise refusal("formula.unknown_name", name=self.full_name(name), hint=nearest(name, self._known(name)))

    def series(self, name: str) -> list[Value]:
        """Return the values `name[…]` of every row."""
        start, known = f"{self.full_name(name)}[", self._known(name)
        return [known[full] for full in known if start in full and full.startswith(start)]

    def _known(self, name: str) -> Mapping[str, Value]:
        return self.context.borrowed if Ref.parse(name).owner else self.values

    def choice(self, name: str) -> str:
        """Return the option chosen, or an empty text for an optional input that was left out."""
        name = self.full_name(name)
        self._ledger.choices_read.add(name)
        return self.choices[name].option if name in self.choices else ""

    def has_part(self, *names: str) -> bool:
        """Return whether any of these parts of the method is to run."""
        return not self.context.parts or not self.context.parts.isdisjoint(names)

    def error(self, complaint: Words, place: Place | None = None) -> CalcdocError:
        return CalcdocError(Problem(place or self.place or self.context.place, as_text(complaint)))
