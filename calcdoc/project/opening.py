"""A path to a trace, whether it holds a project to run or a trace that was saved."""

from collections.abc import Iterable
from pathlib import Path

from calcdoc.engine.storage import load_trace
from calcdoc.engine.trace import Trace
from calcdoc.wording import Place, worded

from . import limits
from .files import read_bytes
from .loading import load_project
from .running import run_project

TRACE_SUFFIX = ".trace.json"


def stem_of(path: Path) -> str:
    return path.name.removesuffix(TRACE_SUFFIX) if path.name.endswith(TRACE_SUFFIX) else path.stem


def open_trace(path: Path, allowed: Iterable[Path] = (), opened: list[Path] | None = None) -> Trace:
    if path.suffix.lower() == ".json":
        with worded(Place(path.name)):
            data = read_bytes(path, limits.TRACE_BYTES)
        if path.name.endswith(TRACE_SUFFIX) or b'"calcdoc_trace"' in data:
            return load_trace(data, path.name)
    return run_project(load_project(path, allowed, opened))
