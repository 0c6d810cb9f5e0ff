"""A path to a trace, whether it holds a project to run or a trace that was saved."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from calcdoc.engine.storage import load_trace
from calcdoc.engine.trace import Trace
from calcdoc.reading import limits
from calcdoc.reading.files import read_bytes
from calcdoc.wording import Place, demanded, refusal, worded

from .loading import load_project
from .model import Project
from .presentation import Look
from .reactions.batch import Batch
from .running import run_with_batches

TRACE_SUFFIX = ".trace.json"


@dataclass(frozen=True)
class Opened:
    """A trace, with what a project has besides: a firm's look, and the results of every row of its reactions."""

    trace: Trace
    look: Look = field(default_factory=Look)
    batches: list[Batch] = field(default_factory=list)


def stem_of(path: Path) -> str:
    return path.name.removesuffix(TRACE_SUFFIX) if path.name.endswith(TRACE_SUFFIX) else path.stem


def open_trace(path: Path, allowed: Iterable[Path] = ()) -> Trace:
    return open_file(path, allowed).trace


def open_file(path: Path, allowed: Iterable[Path] = (), opened: list[Path] | None = None) -> Opened:
    if path.suffix.lower() == ".json":
        with worded(Place(path.name)):
            data = read_bytes(path, limits.TRACE_BYTES)
            if path.name.endswith(TRACE_SUFFIX) or b'"calcdoc_trace"' in data:
                trace = load_trace(data, path.name)
                if demanded() not in ("", trace.language):
                    raise refusal("submittal.other_language", language=trace.language)
                return Opened(trace)
    return opened_project(load_project(path, allowed, opened))


def opened_project(project: Project) -> Opened:
    trace, batches = run_with_batches(project)
    return Opened(trace, project.look, batches)
