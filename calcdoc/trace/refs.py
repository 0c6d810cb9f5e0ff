"""The address of a value or a check, taken apart. Nothing else cuts one at its marks."""

import re
from functools import lru_cache
from typing import NamedTuple

_LOCAL = re.compile(r"([^\[@]*)(?:\[(.*)\])?(?:@(\d+))?", re.DOTALL)


class Ref(NamedTuple):
    """`M1.sigma_zp[2]@3` has the owner M1, the name sigma_zp, the row 2, and is of the third case that is worked."""

    owner: str
    name: str
    row: str = ""
    case: int = 1

    @staticmethod
    @lru_cache(maxsize=65536)
    def parse(text: str) -> "Ref":
        """Read `ID.name…`. A text with no dot before its row has no owner."""
        if "." not in text.partition("[")[0]:
            return Ref.within("", text)
        owner, _, local = text.partition(".")
        return Ref.within(owner, local)

    @staticmethod
    def within(owner: str, local: str) -> "Ref":
        """Read a name as its own calculation has it, where a dot is part of the name: `cushion.thickness`."""
        found = _LOCAL.fullmatch(local)
        return Ref(owner, found[1], found[2] or "", int(found[3] or 1)) if found else Ref(owner, local)

    @property
    def local(self) -> str:
        """The address without its owner."""
        row = f"[{self.row}]" if self.row else ""
        return f"{self.name}{row}" if self.case == 1 else f"{self.name}{row}@{self.case}"

    def in_row(self, row: str) -> "Ref":
        return Ref(self.owner, self.name, row, self.case)

    def in_case(self, case: int) -> "Ref":
        return Ref(self.owner, self.name, self.row, case)

    def __str__(self) -> str:
        return f"{self.owner}.{self.local}" if self.owner else self.local


def in_case(plain: str, case: int) -> str:
    """Return the address that a value of the first case has in another."""
    return plain if case == 1 else f"{plain}@{case}"
