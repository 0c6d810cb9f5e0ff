"""What a set of questions needs of a trace: the values behind its answers, and the decisions on the way to them."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from itertools import pairwise

from calcdoc.engine.fields import ChoiceField, Word
from calcdoc.project.editing import altered
from calcdoc.project.model import Project
from calcdoc.runner.run_project import run_project
from calcdoc.trace.graph import Graph
from calcdoc.trace.record import AnyEntry, Calculation, Condition, Section, Table, Value, Worked
from calcdoc.wording import Amount, CalcdocError, Place

from .asked import checks_by_ref


def sections(part: Calculation) -> list[list[AnyEntry]]:
    """Return what stands before the first section, and then each section with its parts."""
    found: list[list[AnyEntry]] = [[]]
    for entry in part.entries:
        if isinstance(entry, Section) and entry.level < 2:
            found.append([])
        found[-1].append(entry)
    return found


class Needs:
    """`refs` holds the values that the answers are worked from, and those that decide which way they are worked."""

    def __init__(self, graph: Graph, asked: Iterable[str]) -> None:
        self.graph, self.asked, checks = graph, list(asked), checks_by_ref(graph.trace)
        self._checks = {id(checks[ref]) for ref in self.asked if ref in checks}
        self.answers = {each for ref in self.asked for each in (checks[ref].working.refs() if ref in checks else [ref])}
        starts = self.answers.union(*(graph.sources(ref) for ref in self.asked if ref not in checks))
        self.refs, count = graph.upstream(starts), -1
        while count != (count := len(self.refs)):
            owners = self.owners()
            parts = (part for part in graph.trace.calculations if part.id in owners)
            conditions = [each for part in parts for each in self._decisions(part)]
            self.refs |= graph.upstream({ref for each in conditions for ref in each.working.refs()} - self.refs)

    def owners(self) -> set[str]:
        return {ref.partition(".")[0] for ref in (*self.refs, *self.asked)}

    def _is_wanted(self, entry: AnyEntry) -> bool:
        if isinstance(entry, Table):
            cells = (cell.ref for row in entry.rows for cell in row if isinstance(cell, Amount))
            return any(ref in self.refs and self.graph.values[ref].origin == "step" for ref in cells)
        return entry.ref in self.refs if isinstance(entry, Worked) else id(entry) in self._checks

    def way_through(self, section: list[AnyEntry]) -> list[AnyEntry]:
        """Return a section up to its last line that is needed."""
        return section[: next((at + 1 for at in reversed(range(len(section))) if self._is_wanted(section[at])), 0)]

    def way(self, part: Calculation) -> Iterator[AnyEntry]:
        return (entry for section in sections(part) for entry in self.way_through(section))

    def _decisions(self, part: Calculation) -> Iterator[Condition]:
        """Yield the decisions that are needed, and those that slice the ground just before a needed section."""
        yield from (entry for entry in self.way(part) if isinstance(entry, Condition))
        grounds = {ground.id for ground in self.graph.trace.grounds}
        for before, section in pairwise(sections(part)):
            for entry in reversed(before) if self.way_through(section) else ():
                if not isinstance(entry, Condition):
                    break
                if any(self.graph.values[ref].owner in grounds for ref in entry.working.refs()):
                    yield entry

    def takes(self, value: Value) -> bool:
        """Whether a student must be told an input. One that no formula takes can only steer, so it is told."""
        is_loose = value.origin == "given" and not self.graph.users[value.ref] and value.ref not in self._checked
        return value.ref in self.refs or is_loose

    @cached_property
    def _checked(self) -> set[str]:
        return {ref for _, check in self.graph.checks() for ref in check.working.refs()}


def idle_choices(project: Project, needs: Needs) -> frozenset[str]:
    """Return the choices on which nothing needed depends. No formula names a choice, so its other options are run."""
    if project.building or any(job.reactions or job.sizing for job in project.jobs.values()):
        return frozenset()
    idle, owners = set(), needs.owners()
    for part in (each for each in needs.graph.trace.calculations if each.id in owners and each.id in project.jobs):
        made = {choice.name: choice for choice in part.choices}
        for field in project.jobs[part.id].method.fields:
            if isinstance(field, ChoiceField) and field.name in made:
                ref, choice = f"{part.id}.{field.name}", made[field.name]
                effects = _effects(project, needs, ref, [each for each in field.options if each != choice.option])
                first = next(effects, None)
                # A default whose other options ask for more inputs only leaves something out.
                if choice.origin == "default" if first is None else not (first or any(effects)):
                    idle.add(ref)
    return frozenset(idle)


def _effects(project: Project, needs: Needs, ref: str, options: list[str]) -> Iterator[bool]:
    """Yield whether each option that runs changes a needed value. Of a long list, as of grades, the ends and middle."""
    before = needs.graph.values
    for option in options if len(options) < 6 else (options[0], options[len(options) // 2], options[-1]):
        with suppress(CalcdocError):
            after = run_project(altered(project, {ref: Word(option, Place())})).values()
            yield any(each not in after or after[each].si != before[each].si for each in needs.refs)
