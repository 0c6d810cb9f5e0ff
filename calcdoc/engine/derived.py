"""The formula that SymPy makes of a step's function, from the cache if the step is one of calcdoc's own."""

from collections.abc import Callable
from types import CodeType
from typing import Any

from calcdoc.cache import Shelf, digest, library_stamp, source_stamp
from calcdoc.formula.text import unparse

_PLAIN = (str, int, float, bool, type(None))
_SHELF = Shelf(
    "formulas",
    lambda: library_stamp("sympy") + source_stamp(("quantities", "formula", "engine", "mechanics", "methods")),
)


def formula_of(function: Callable[..., Any], parameters: list[str]) -> str:
    def derive() -> str:
        from calcdoc.formula.from_sympy import written_by

        return unparse(written_by(function, parameters))

    key = _key(function)
    return _SHELF.get(key, derive) if key else derive()


def is_own(function: Callable[..., Any]) -> bool:
    return getattr(function, "__module__", "").startswith(("calcdoc.methods.", "calcdoc.mechanics.", "calcdoc.engine."))


def _key(function: Any) -> str | None:
    """Return None for another package's function, whose source is not watched, or one that closes over code."""
    if not is_own(function):
        return None
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    if function.__defaults__ or not all(isinstance(each, _PLAIN) for each in enclosed):
        return None
    return digest(function.__module__, function.__qualname__, repr(enclosed), _code(function.__code__))


def _code(code: CodeType) -> str:
    """Describe the code that was loaded, which may not be that on the disk by now."""
    constants = [_code(each) if isinstance(each, CodeType) else repr(each) for each in code.co_consts]
    return repr((code.co_code, constants, code.co_names, code.co_varnames))
