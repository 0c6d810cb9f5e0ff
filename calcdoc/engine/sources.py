"""Where a formula comes from."""

from dataclasses import dataclass

from calcdoc.trace.record import Source
from calcdoc.wording import has_message, say_plain


@dataclass(frozen=True)
class Citation:
    """A place in a document. `document` is a key under `sources.` in the catalogue, or the user's own words."""

    document: str
    locators: tuple[tuple[str, str], ...] = ()

    def clause(self, number: str) -> "Citation":
        return self._at("clause", number)

    def equation(self, number: int | str) -> "Citation":
        return self._at("equation", str(number))

    def table(self, number: int | str) -> "Citation":
        return self._at("table", str(number))

    def annex(self, letter: str) -> "Citation":
        return self._at("annex", letter)

    def _at(self, kind: str, number: str) -> "Citation":
        return Citation(self.document, (*self.locators, (kind, number)))

    @property
    def source(self) -> Source:
        locator = ", ".join(say_plain(f"sources.locator.{kind}", number=number) for kind, number in self.locators)
        return Source(self._wording("short") or self.document, locator)

    @property
    def reference(self) -> str:
        """The line in the list of references; geometry and plain statics have none."""
        return self._wording("full")

    def _wording(self, form: str) -> str:
        key = f"sources.{self.document}.{form}"
        return say_plain(key) if has_message(key) else ""


GEOMETRY = Citation("geometry")
STATICS = Citation("statics")
PRACTICE = Citation("practice")
DEFINITION = Citation("definition")
INTERPOLATION = Citation("interpolation")
