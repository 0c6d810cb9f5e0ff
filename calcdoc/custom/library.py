"""Templates, and the folders in which they are found by name."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from calcdoc import limits
from calcdoc.methods import CUSTOM, method_names
from calcdoc.reading.files import Folder, decode, name_of
from calcdoc.reading.values import Reader, convention_of, open_document, required
from calcdoc.reading.yaml_tree import Node
from calcdoc.resources import bundled
from calcdoc.wording import CalcdocError, nearest, refusal

from .inputs import Inputs, declare

TEMPLATE_KEYS = ("calcdoc", "decimal", "title", "inputs", "functions", "steps", "limit_states", "minimise")
SUFFIXES = (".yaml", ".yml")
OWN_FOLDER, VARIABLE = "templates", "CALCDOC_LIBRARY"
Result = TypeVar("Result")


@dataclass(frozen=True)
class Template:
    """A template's file. What it names is relative to it, and must lie in its `folder`."""

    folder: Folder
    file: str
    root: Node
    top: dict[str, Node]

    @property
    def path(self) -> Path:
        return self.folder.resolve(self.file)

    def read(self, reader: Reader, part: Callable[[Reader], Result]) -> Result:
        """Read a part of it with its own decimal mark: the project's says nothing of how its author wrote."""
        own = Reader(self.folder, problems=reader.problems, warnings=reader.warnings)
        return own.whole_file(part, convention_of(self.root))

    def inputs(self, reader: Reader) -> Inputs:
        declarations = reader.keys(self.top.get("inputs"))
        return self.read(reader, lambda own: declare(own, declarations))


@dataclass(frozen=True)
class Library:
    """The templates that a project in `folder` can name. `named` are the folders of its `library:`."""

    folder: Folder
    named: Sequence[str] = ()

    def _shelves(self) -> Iterator[tuple[Folder, str]]:
        """Yield the folders in order of precedence. The user chose those of the environment, so they may be read."""
        yield from ((self.folder, name) for name in (*self.named, OWN_FOLDER))
        chosen = [Path(each) for each in os.environ.get(VARIABLE, "").split(os.pathsep) if each]
        for path in (*(each / OWN_FOLDER for each in self.folder.allowed), *chosen, bundled("projects") / OWN_FOLDER):
            yield Folder(path, (), self.folder.read), "."

    @cached_property
    def _files(self) -> dict[str, tuple[Folder, str]]:
        found: dict[str, tuple[Folder, str]] = {}
        for folder, shelf in self._shelves():
            with suppress(OSError, CalcdocError):
                for name in sorted(map(name_of, folder.resolve(shelf).iterdir())):
                    if name.endswith(SUFFIXES) and not name.startswith("."):
                        found.setdefault(Path(name).stem, (folder, f"{shelf}/{name}"))
        taken = (*method_names(), CUSTOM)
        return {name: each for name, each in found.items() if name not in taken}

    def __contains__(self, name: str) -> bool:
        return name in self._files

    def names(self) -> list[str]:
        """Return the names of the templates, and not of a project that lies among them."""
        found = []
        for name, (folder, file) in self._files.items():
            with suppress(CalcdocError):
                text = decode(folder.load(file, limits.PROJECT_BYTES)[1])
                if re.search("^steps:", text, re.MULTILINE):
                    found.append(name)
        return found

    def path(self, name: str) -> Path:
        folder, file = self._files[name]
        return folder.resolve(file)

    def open(self, reader: Reader, name: str, folder: Folder, beside: str = "") -> Template:
        """Open a template by its name in the library, or by its path from the file `beside`."""
        if name in self:
            (folder, name), beside = self._files[name], ""
        elif not re.search(r"[./\\]", name):
            known = [*method_names(), CUSTOM, *self._files]
            raise refusal("input.unknown_method", name=name, hint=nearest(name, known))
        file, data = folder.load(name, limits.PROJECT_BYTES, beside)
        root = open_document(reader, data, file)
        top = reader.keys(root, TEMPLATE_KEYS)
        required(top, "steps", root.place)
        return Template(folder, file, root, top)
