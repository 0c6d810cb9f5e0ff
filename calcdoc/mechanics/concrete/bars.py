"""A set of bars, chosen or as the user gives it: `18Ø20` by number, or `Ø14a150` by spacing."""

import re
from dataclasses import dataclass

from calcdoc.engine import Sheet, Topic
from calcdoc.engine.fields import Reading
from calcdoc.trace.record import Value
from calcdoc.wording import Place

from .sections import Marker

bars = Topic("bars")
FIELDS = tuple(bars.choice(f"bars_{mark}", {}, optional=True) for mark in ("I", "II"))
_TYPED = re.compile(r"(\d{1,3})?(?:[øφϕ⌀∅фdf]|phi|fi)(\d{1,2})(?:mm)?(?:[as@/]=?(\d{2,3})(?:mm)?)?")


@dataclass(frozen=True)
class Bars:
    """The bars of a rectangle `width` by `h`, for a `moment` that needs the `area`."""

    marked: Marker
    moment: Value
    area: Value
    provided: Value
    bar: Value
    width: Value
    h: Value
    h_0: Value


def typed(sheet: Sheet, mark: str) -> tuple[Value, Value | None, Value | None] | None:
    """Enter the given bars of a direction. Return their diameter, and their number or their spacing or both."""
    if not (text := sheet.choice(f"bars_{mark}")):
        return None
    place = sheet.ledger.choices[f"bars_{mark}"].place or Place()
    found = _TYPED.fullmatch("".join(text.casefold().split()))
    count, size, spacing = (int(each or 0) for each in found.groups()) if found else (0, 0, 0)
    if not (found and 6 <= size <= 50 and (count >= 2 or not found[1]) and (spacing > size if found[3] else count)):
        raise sheet.error(bars.say("unreadable", found=text), place)

    def given(name: str, spelling: str, si: float, label: str) -> Value:
        title = bars.say(name, mark=mark)
        return sheet.given(f"{name}_{mark}", f"{spelling}{mark}", title, Reading(si, label, place))

    return (
        given("bar", "Ø_", size / 1000, "mm"),
        given("bar_count", "n_t,", count, "") if count else None,
        given("bar_spacing", "s_t,", spacing / 1000, "mm") if spacing else None,
    )
