"""A path to a trace, whether it holds a project to run or a trace that was saved."""

from collections.abc import Iterable
from pathlib import Path

from calcdoc.engine.storage import load_trace
from calcdoc.engine.trace import Trace
from calcdoc.wording import Place, demanded, refusal, worded

from . import limits
from .files import read_bytes
from .loading import load_project
from .presentation import Look
from .running import run_project

TRACE_SUFFIX = ".trace.json"


def stem_of(path: Path) -> str:
    return path.name.removesuffix(TRACE_SUFFIX) if path.name.endswith(TRACE_SUFFIX) else path.stem


def open_trace(path: Path, allowed: Iterable[Path] = ()) -> Trace:
    return open_with_look(path, allowed)[0]


def open_with_look(path: Path, allowed: Iterable[Path] = (), opened: list[Path] | None = None) -> tuple[Trace, Look]:
    if path.suffix.lower() == ".json":
        with worded(Place(path.name)):
            data = read_bytes(path, limits.TRACE_BYTES)
            if path.name.endswith(TRACE_SUFFIX) or b'"calcdoc_trace"' in data:
                trace = load_trace(data, path.name)
                if demanded() not in ("", trace.language):
                    raise refusal("submittal.other_language", language=trace.language)
                return trace, Look()
    project = load_project(path, allowed, opened)
    return run_project(project), project.look
