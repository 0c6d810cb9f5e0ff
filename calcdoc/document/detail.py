"""How much of a calculation's working the note shows. Every level keeps each check, warning and adopted value."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import accumulate, chain, groupby, takewhile

from msgspec.structs import replace

from calcdoc.formula.text import parse
from calcdoc.formula.tree import Negation, Variable
from calcdoc.trace import record
from calcdoc.trace.graph import reachable
from calcdoc.trace.record import AnyEntry, Calculation, Check, Condition, Lookup, Section, Table, Trace, Value, Worked
from calcdoc.wording import Amount, say

from .figures.pairing import is_for_site
from .other_rows import told, with_other_rows_shortened
from .samples import with_governing_samples
from .shared import Shared
from .shown import Item, Known, Line, Passed, Repeat, Repeats, Shown, Stated, Tabulated, cells_of, taken_by
from .zero_terms import without_zero_terms

_LITTLE_USED, _NOTABLE = 0.5, 0.3
_ALWAYS = Check | Passed | record.Definition | record.Figure | record.Caution | record.NotChecked


def _in_full(entries: Iterable[AnyEntry], values: Mapping[str, Value]) -> Iterator[Item | Line | Tabulated]:
    cells = None
    for entry in entries:
        if isinstance(entry, Table | record.Figure) and entry.is_off_note:
            continue
        if isinstance(entry, Lookup):
            cells = entry
        elif isinstance(entry, Worked):
            yield Line(values[entry.ref], cells)
            cells = None
        elif isinstance(entry, Table):
            yield Tabulated(entry)
        elif not isinstance(entry, Condition) or entry.outcome:
            yield entry


def _without_asides(items: Sequence[Item | Line | Tabulated]) -> Iterator[Item | Line | Tabulated | Passed]:
    """An aside keeps its heading and its results, unless one of its checks fails or is much used."""
    start = 0
    while start < len(items):
        yield (head := items[start])
        start += 1
        if isinstance(head, Section) and head.is_aside:
            own = list(takewhile(partial(_is_under, head), items[start:]))
            checks = [each for each in own if isinstance(each, Check)]
            if all(each.passed and not (each.rated and (each.utilisation or 0) > _LITTLE_USED) for each in checks):
                yield from (each for each in own if _is_outcome(each))
                yield from [Passed(checks)] if checks else []
                start += len(own)


def _is_under(head: Section, item: Shown) -> bool:
    return not isinstance(item, Section) or item.level > head.level


def _is_outcome(item: Shown) -> bool:
    if isinstance(item, Line):
        return item.value.computed is not None
    return isinstance(item, record.Caution | record.NotChecked) or getattr(item, "is_result", False)


def _is_copy(value: Value) -> bool:
    if value.working is None:
        return True
    node = parse(value.working.formula)
    bare = node.operand if isinstance(node, Negation) else node
    return value.working.empirical is None and isinstance(bare, Variable)


def model_of(trace: Trace, part: Calculation) -> Calculation | None:
    """Return the calculation before an abridged one in which its steps can be followed."""
    if (trace.display.detail, part.detail) != ("standard", "brief"):
        return None
    return earlier_of_its_kind(trace, part)


def earlier_of_its_kind(trace: Trace, part: Calculation) -> Calculation | None:
    if part.method == "custom":
        return None
    before = takewhile(lambda each: each is not part, trace.calculations)
    return next((each for each in before if each.method == part.method and each.detail != "brief"), None)


def look_ahead(trace: Trace, shared: Shared) -> None:
    """Enter what the chapters must know of all the calculations, as far as their levels of detail need it."""
    parts, values = trace.calculations, shared.values
    if any(trace.display.detail_of(part) == "brief" for part in parts):
        shared.takers.update(Counter(chain.from_iterable(part.sources() for part in (*trace.grounds, *parts))))
    if any(trace.display.detail_of(part) == "standard" and part.cases for part in parts):
        checks = (check for part in parts for check in part.checks if _share_of(check) > _LITTLE_USED)
        taken = (ref for check in checks for ref in check.working.refs())
        for ref in reachable(taken, lambda ref: values[ref].sources() if ref in values else ()):
            shared.much_used.add(ref)


class Selection:
    """Chooses what the note shows of a calculation, and enters in `shared` what later chapters need not repeat."""

    def __init__(self, trace: Trace, shared: Shared) -> None:
        self.trace, self.shared, self.values = trace, shared, shared.values
        self._models: dict[object, str] = {}

    def of(self, part: Calculation) -> list[Shown]:
        items, detail = (
            list(_in_full(with_governing_samples(part, self.values), self.values)),
            self.trace.display.detail_of(part),
        )
        if detail == "full" or part in self.trace.grounds:
            return list(items)
        kept = list(self._without_known_workings(part, _without_asides(items)))
        if detail == "standard" and part.cases and earlier_of_its_kind(self.trace, part):
            kept = list(_without_minor_figures(kept))
        if model_of(self.trace, part):
            kept = [each for each in kept if not self._is_in_the_model(each)]
        select = self._brief if detail == "brief" else self._standard
        return _without_empty_headings(list(select(part, kept)))

    def _is_in_the_model(self, item: Shown) -> bool:
        if isinstance(item, record.Figure):
            return not is_for_site(item.content)
        return isinstance(item, record.Paragraph) and item in self.shared.said and _is_general(item)

    def _brief(self, part: Calculation, items: Sequence[Shown]) -> Iterator[Shown]:
        results, is_working, tabled = self._results(part, items), True, set[str]()
        if self.trace.display.detail == "standard" and not model_of(self.trace, part):
            # Its formulas are nowhere else in the note, so the lines that the checks take are worked.
            results |= {ref for check in part.checks if check.rated for ref in check.working.refs()}
            results |= {check.working.refs()[0] for check in part.checks if check.chosen_for}
        in_full = False
        kept: list[Shown] = []
        for item in items:
            if isinstance(item, Section):
                in_full = item.in_full if item.level == 0 else in_full
                is_after_a_part = not is_working and item.level > 0 and bool(part.checks)
                is_working = item.level > 0
                if in_full or not is_working:
                    kept.append(item)
                elif is_after_a_part:
                    kept.append(Section(say("note.all_checks"), 0))
            elif isinstance(item, Tabulated):
                cells = cells_of(item.table)
                if in_full or not is_working or all(self.values[ref].origin == "given" for ref in cells):
                    tabled.update(cells)
                    kept.append(item)
            elif isinstance(item, Line):
                if in_full or item.value.computed is not None or item.value.ref in results:
                    kept.append(item)
            elif in_full or isinstance(item, _ALWAYS) or (isinstance(item, record.Paragraph) and item.is_result):
                kept.append(item)
        for each in kept:
            if not (isinstance(each, Line) and each.value.ref in tabled and each.value.computed is None):
                yield each

    def _results(self, part: Calculation, items: Sequence[Shown]) -> set[str]:
        """Return the lines that other calculations take and, if no check rates its loads, its final values."""
        taken, lines = part.sources(), (each.value.ref for each in items if isinstance(each, Line))
        results = {ref for ref in lines if self.shared.takers.get(ref, 0) > (1 if ref in taken else 0)}
        if part.governing is None:
            used = taken | {ref for check in part.checks for ref in check.working.refs()}
            results |= {value.ref for value in part.values if value.origin == "step"} - used
        return results

    def _standard(self, part: Calculation, items: Sequence[Shown]) -> Iterator[Shown]:
        tables = _tables_of(items)
        failing = {ref for check in part.checks if not check.passed for ref in check.working.refs()}
        minor = self._minor(part, items)
        sections: list[list[Shown | Repeat]] = [[]]
        in_full, asked_for = False, set[int]()
        for item in items:
            if isinstance(item, Section):
                sections.append([])
                in_full = item.in_full if item.level == 0 else in_full
            section = sections[-1]
            if in_full:
                section.append(item)
                asked_for.add(len(sections) - 1)
            elif isinstance(item, Line):
                ref, table = item.value.ref, tables.get(item.value.ref)
                shown = Known(item.value) if ref in minor else self._shortened(item, ref in failing, table is not None)
                if isinstance(shown, Repeat) and table:
                    table.folded.append(shown)
                elif not (isinstance(shown, Known) and table):
                    section.append(shown)
            elif isinstance(item, Check | Condition):
                section.append(replace(item, working=without_zero_terms(item.working) or item.working))
            elif not (isinstance(item, record.Paragraph) and item in self.shared.said):
                section.append(item)
        given = self.shared.told if part.cases else ()
        for section in with_other_rows_shortened(sections, asked_for, given, self.values):
            yield from _with_repeats_gathered(section)
        if not part.is_users_own and part is not self.trace.calculations[-1]:
            self._remember(items, [each for section in sections for each in section])

    def _remember(self, items: Sequence[Shown], shown: Sequence[Shown | Repeat]) -> None:
        shared, lines = self.shared, (each.value.ref for each in shown if isinstance(each, Line | Repeat))
        for numbers, ref in {_numbers_of(self.values[ref]): ref for ref in lines}.items():
            shared.known.setdefault(numbers, ref)
        for each in shown:
            if (data := told(each)) is not None:
                shared.told.add(data)
            if isinstance(each, Line):
                shared.met.add(_kind_of(each.value))
        for each in items:
            if isinstance(each, record.Paragraph) and _is_general(each):
                shared.said.add(each)

    def _minor(self, part: Calculation, items: Sequence[Shown]) -> set[str]:
        """Return a foundation's values that need no line, as they decide little and their formulas have been shown.

        They are its tabled loads, do not follow from loads, or lead only to checks that are little used. The last
        lines of every check are still worked.
        """
        if part.is_users_own or not part.cases:
            return set()
        checked = {ref for check in part.checks if check.weight for ref in check.working.refs()}
        strained = {ref for check in part.checks if check.weight >= _NOTABLE for ref in check.working.refs()}
        checked |= {source for ref in strained for source in self.values[ref].sources()}
        opening = takewhile(lambda each: not (isinstance(each, Section) and each.level), items)
        loads = {ref for each in opening if isinstance(each, Tabulated) for ref in cells_of(each.table)}
        return {
            value.ref
            for value in (each.value for each in items if isinstance(each, Line))
            if value.computed is None and value.ref not in checked and _kind_of(value) in self.shared.met
            if value.ref in loads or not value.load or value.ref not in self.shared.much_used
            if _numbers_of(value) not in self.shared.known
        }

    def _without_known_workings(self, part: Calculation, items: Iterable[Shown]) -> Iterator[Shown]:
        in_full = False
        for item in items:
            in_full = item.in_full if isinstance(item, Section) and item.level == 0 else in_full
            if isinstance(item, Tabulated) and item.table.is_working and not in_full:
                if item.table.columns in self.shared.headed or item.table.caption in self.shared.headed:
                    if not part.cases:  # under reactions its lines name their rows, and may not be printed
                        yield record.Paragraph((*item.table.caption, ":"))
                    continue
                self.shared.headed.add(item.table.columns)
                self.shared.headed.add(item.table.caption)
            yield item

    def _shortened(self, line: Line, fails: bool, is_tabled: bool) -> Line | Stated | Known | Repeat:
        value = line.value
        if value.computed is not None:
            return line
        if value.working is None:
            model = self._models.setdefault((value.owner, value.title), value.ref)
            return Stated(value) if model == value.ref or value.source else Repeat(line, model)
        if (working := without_zero_terms(value.working)) is None:
            return Stated(value)
        short = replace(value, working=working)
        is_copy, name = _is_copy(short) and not line.cells, value.address.name
        if not (is_copy or fails or value.load) and (earlier := self.shared.known.get(_numbers_of(value))):
            return Known(value, earlier)
        # One step serves every table that is read, and users' formulas have none, so the name tells those apart.
        is_own = is_copy or line.cells or not working.step
        step = (working.step, value.source, (value.title if is_tabled and value.load else name) if is_own else ())
        known = self._models.get((step, working.formula)) or self._models.get((step, value.working.formula))
        if known and not fails:
            return Repeat(Line(short, line.cells), known)
        self._models[step, working.formula] = value.ref
        return Stated(short) if is_copy else Line(short, line.cells)


def _numbers_of(value: Value) -> object:
    """Return what two lines have in common if they are the same working of the same quantity."""
    working = value.working
    return working and (value.title, value.symbol, working.formula, *(each.si for each in working.taken()))


def _without_minor_figures(items: Sequence[Shown]) -> Iterator[Shown]:
    """Leave out the figures of a step whose checks are all little used."""
    for _, numbered in groupby(zip(_steps(items), items, strict=True), key=lambda each: each[0]):
        step = [item for _, item in numbered]
        is_minor = 0 < max((each.weight for each in step if isinstance(each, Check)), default=0) < _NOTABLE
        yield from (each for each in step if not (is_minor and isinstance(each, record.Figure)))


def _steps(items: Sequence[Shown]) -> Iterator[int]:
    return accumulate(isinstance(item, Section) and item.level < 2 for item in items)


def _share_of(check: Check) -> float:
    """Return how far a checker will want to follow a check. The steel for bending is followed in full."""
    return max(check.weight, 1) if check.is_of_steel and (check.utilisation or 0) >= _NOTABLE else check.weight


def _kind_of(value: Value) -> object:
    return value.working and (value.working.step or value.title, value.source)


def _tables_of(items: Sequence[Shown]) -> dict[str, Tabulated]:
    """Return the table that gives each line's result, within the line's own step."""
    numbered = list(zip(_steps(items), items, strict=True))
    tables = {
        (at, ref): item for at, item in numbered[::-1] if isinstance(item, Tabulated) for ref in cells_of(item.table)
    }
    lines = ((at, item.value.ref) for at, item in numbered if isinstance(item, Line))
    return {line[1]: tables[line] for line in lines if line in tables}


def _is_general(paragraph: record.Paragraph) -> bool:
    """Whether it explains the method, and says nothing of one calculation's numbers or layers."""
    return not any(
        isinstance(piece, Amount) or (isinstance(piece, str) and piece.isdigit()) for piece in paragraph.text
    )


def _with_repeats_gathered(section: Sequence[Shown | Repeat]) -> Iterator[Shown]:
    """Put a section's repeats together, before the first line that takes one of them, or else after the last."""
    waiting = {index: item for index, item in enumerate(section) if isinstance(item, Repeat)}
    if not waiting:
        yield from (item for item in section if not isinstance(item, Repeat))
        return
    to_come = {item.value.ref for item in section if isinstance(item, Line | Stated | Known)}
    last = max(waiting, default=-1)
    for index, item in enumerate(section):
        due = {each.value.ref for at, each in waiting.items() if at <= index}
        is_result = isinstance(item, record.Paragraph | Tabulated | record.Figure)
        if due and (index == last if isinstance(item, Repeat) else is_result or not due.isdisjoint(taken_by(item))):
            yield Repeats([waiting.pop(at) for at in _gathered(section, waiting, index, to_come)])
        if not isinstance(item, Repeat):
            to_come -= {item.value.ref} if isinstance(item, Line | Stated | Known) else set()
            yield item


def _gathered(
    section: Sequence[Shown | Repeat], waiting: Mapping[int, Repeat], index: int, to_come: set[str]
) -> list[int]:
    """Return the repeats up to `index`, and those after it that rest on nothing still to come."""
    found, blocked = [at for at in waiting if at <= index], set(to_come)
    symbols = {(waiting[at].value.symbol, waiting[at].value.load) for at in found}
    for at in range(index + 1, len(section)):
        if isinstance(section[at], Tabulated):
            break
        if repeat := waiting.get(at):
            value = repeat.value
            if (value.symbol, value.load) in symbols or not blocked.isdisjoint((repeat.model, *value.sources())):
                blocked.add(value.ref)
            else:
                found.append(at)
    return found


def _without_empty_headings(items: list[Shown]) -> list[Shown]:
    def is_empty(head: Section, following: Shown | None) -> bool:
        return following is None or (isinstance(following, Section) and following.level <= max(head.level, 1))

    pairs = zip(items, [*items[1:], None], strict=False)
    return [item for item, following in pairs if not (isinstance(item, Section) and is_empty(item, following))]
