"""Running a draft, and finding the control that each fault or notice belongs to."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from weakref import WeakKeyDictionary

from calcdoc.cache import digest
from calcdoc.engine.fields import Derived
from calcdoc.project.load import JOB_KEYS, parse_project
from calcdoc.project.model import Project
from calcdoc.quantities.units import unit
from calcdoc.reading.files import Opened, have_changed, name_of, stamp, tidy
from calcdoc.reading.tables.page import index_of
from calcdoc.reading.yaml_edit import KeyPath
from calcdoc.reading.yaml_tree import Items, Keys, Node, Scalar, parse_yaml
from calcdoc.runner.kept import Kept
from calcdoc.runner.open_file import run_to_bundle
from calcdoc.trace.bundle import Bundle
from calcdoc.trace.record import Trace
from calcdoc.wording import CalcdocError, Place, Problem, Text, current_language, force_language, plain, say_plain
from calcdoc.wording.progress import Advance, metered
from calcdoc.wording.text import Hint, capitalised

from .controls import unit_of
from .draft import Draft
from .findings import chosen_sizes, idle_parts, overruled_links

_CELL = re.compile("([A-Z]{1,3})[0-9]+")
_TWO_READINGS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")


class SupersededError(Exception):
    """A newer edit has made this work needless."""


@dataclass(frozen=True)
class Outcome:
    project: Project
    bundle: Bundle

    @property
    def is_stale(self) -> bool:
        return have_changed(self.project.folder.read)


@dataclass(frozen=True)
class _Last:
    revision: int
    outcome: Outcome


_LAST: WeakKeyDictionary[Draft, _Last] = WeakKeyDictionary()
_SHOWN: WeakKeyDictionary[Draft, list[Path]] = WeakKeyDictionary()
_KEPT: WeakKeyDictionary[Draft, Kept] = WeakKeyDictionary()


@contextmanager
def watched(draft: Draft, revision: int | None = None) -> Iterator[None]:
    """Show long work in the draft's `progress`, and stop it once the draft has gone past `revision`."""

    @contextmanager
    def meter(label: str, total: int | None) -> Iterator[Advance]:
        done = 0

        def advance(count: int) -> None:
            nonlocal done
            if revision not in (None, draft.revision):
                raise SupersededError
            done += count
            draft.progress = f"{label}: {done}/{total}" if total else f"{label}: {done}"

        advance(0)
        yield advance

    try:
        with metered(meter):
            yield
    finally:
        draft.progress = ""


def outcome_of(draft: Draft, opened: Opened | None = None) -> Outcome:
    """Run the draft as it is now. Raises `CalcdocError` if it does not run. Either way, `opened` gets its files."""
    opened = {} if opened is None else opened
    with draft.lock:
        text, revision, kept = draft.text, draft.revision, _KEPT.setdefault(draft, Kept())
    if (last := _LAST.get(draft)) and last.revision == revision and not last.outcome.is_stale:
        opened |= last.outcome.project.folder.read
        return last.outcome
    with kept.in_use(), watched(draft, revision):
        if draft.revision != revision:  # while it waited for an earlier run
            raise SupersededError
        try:
            project = parse_project(text.encode(), draft.path, [draft.root], opened)
            outcome = Outcome(project, run_to_bundle(project))
        except CalcdocError as error:
            if error.language != current_language():  # the boxes are titled in the form's language, not the note's
                with force_language(current_language()):
                    run_to_bundle(parse_project(text.encode(), draft.path, [draft.root]))
            raise
    _LAST[draft] = _Last(revision, outcome)
    return outcome


def last_good(draft: Draft) -> Trace | None:
    return _LAST[draft].outcome.bundle.trace if draft in _LAST else None


def seal_of(draft: Draft, opened: Opened) -> str:
    """Return a seal of the files behind a result, as they were read. A page keeps it, as each may be behind."""
    stamps = list(opened.items())
    _SHOWN[draft] = [path for path, _ in stamps]
    return digest(repr(stamps))


def current_seal(draft: Draft) -> str:
    """Return the seal that the files behind the latest result have now."""
    return digest(repr([(path, stamp(path)) for path in _SHOWN.get(draft, ())]))


@dataclass
class Places:
    """The path of each line of a draft."""

    file: str
    nodes: list[tuple[KeyPath, Node]] = field(default_factory=list)

    @classmethod
    def of(cls, draft: Draft) -> "Places":
        places = cls(name_of(draft.path))
        with suppress(CalcdocError):
            places._add(parse_yaml(tidy(draft.text), places.file)[0], ())
        return places

    def _add(self, node: Node, path: KeyPath) -> None:
        self.nodes.append((path, node))
        if isinstance(node, Keys | Items):
            for key, child in node.entries.items() if isinstance(node, Keys) else enumerate(node.items):
                self._add(child, (*path, key))

    def path(self, place: Place | None, text: Text = ()) -> KeyPath:
        """Return the path nearest to a place. A missing key's fault stands at its mapping, and `text` names it."""
        if place is None:
            return ()
        if place.file != self.file:
            texts = ((path, node.text) for path, node in self.nodes if isinstance(node, Scalar))
            return next((path for path, name in texts if "." in name and name.partition("#")[0] in place.file), ())
        on_line = [(path, node) for path, node in self.nodes if node.place.line == place.line]
        for path, node in [each for each in on_line if each[1].place.key == place.key] or on_line:
            return path if isinstance(node, Scalar) else (*path, *_box_in(path, text))
        for path, node in self.nodes:
            if isinstance(node, Scalar) and 0 < (row := place.line - node.place.line) <= node.text.count("\n"):
                cell = _CELL.fullmatch(place.key)
                return (*path, row - 1, *((index_of(cell[1]),) if cell else _box_in((), text)))
        return ()

    def located(self, problem: Problem, kind: str = "error") -> dict[str, object]:
        is_own = problem.place.file == self.file
        text = str(Problem(Place(), capitalised(problem.text)) if is_own or not problem.place.file else problem)
        return {
            "path": self.path(problem.place, problem.text),
            "text": text,
            "line": problem.place.line if is_own else 0,
            "kind": kind,
        }


def _box_in(path: KeyPath, text: Text) -> KeyPath:
    """Return the way from a mapping to the first box that a message names."""
    keys = [piece.box for piece in text if isinstance(piece, Hint) and piece.box not in ("", "inputs")]
    if not keys:
        return ()
    is_input = len(path) == 2 and path[0] == "calculations" and keys[0] not in JOB_KEYS
    own = keys[0].removeprefix(f"{path[-1]}." if path else "").split(".")
    return ("inputs", *own) if is_input else tuple(own)


def notices(outcome: Outcome, places: Places) -> Iterator[dict[str, object]]:
    """Yield the value that sizing chose, that a formula gave, or that a number such as 1,200 was read as."""
    trace = outcome.bundle.trace
    values, notation = trace.values(), trace.display.notation
    typed = {path: node.text for path, node in places.nodes if isinstance(node, Scalar)}
    indices = {id_: path[1] for path, id_ in typed.items() if path[0] == "calculations" and path[2:] == ("id",)}
    yield from chosen_sizes(outcome.project, trace, indices)
    yield from (places.located(each, "warning") for each in overruled_links(outcome.project, trace))
    parts = {part.id: part for part in trace.calculations}
    for job in outcome.project.jobs.values():
        yield from idle_parts(job, parts[job.id], indices.get(job.id, 0))
        varied = job.sizing.options if job.sizing else {}
        for name in (each for each in job.given if each not in varied):
            path: tuple[str | int, ...] = ("calculations", indices.get(job.id, 0), "inputs", name)
            value = values.get(f"{job.id}.{name}")
            if (*path, "value") in typed:  # a sheet's input that has a title or a unit
                path = (*path, "value")
            if value and isinstance(job.given[name], Derived):
                yield {"path": path, "text": plain(value.equation, notation), "kind": "notice"}
            elif value and _TWO_READINGS.match(text := typed.get(path, "")):
                is_small = abs(value.si / unit(unit_of(text, value.unit)).factor) < 1000
                said = say_plain(f"app.notice.{'decimal' if is_small else 'thousands'}")
                yield {"path": path, "text": said, "kind": "warning"}
