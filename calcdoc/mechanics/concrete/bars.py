"""A set of bars, chosen or as the user gives it: `18Ø20` by number, or `Ø14a150` by spacing."""

import re
from dataclasses import replace

from calcdoc.engine import Sheet, Step, Topic
from calcdoc.engine.fields import ChoiceField, Reading
from calcdoc.records import Record
from calcdoc.trace.record import Value
from calcdoc.wording import Place

from .sections import Marker

bars = Topic("bars")
_TYPED = re.compile(r"(\d{1,3})?(?:[øφϕ⌀∅фdf]|phi|fi)(\d{1,2})(?:mm)?(?:[as@/]=?(\d{2,3})(?:mm)?)?")


class Bars(Record, frozen=True):
    """The bars of a rectangle `width` by `h`, for a `moment` that needs the `area`.

    A mat that lies on another has an `inner` view, in which `h_0` is its real depth, and needs
    `inner_area` there.
    """

    mark: str
    marked: Marker
    moment: Value
    area: Value
    provided: Value
    bar: Value
    width: Value
    h: Value
    h_0: Value
    inner: Sheet | None = None
    inner_area: Value | None = None
    is_given: bool = False


def of_bars(rule: Step, area: Step) -> Step:
    """Return the rule as a check of the bars that are chosen for that area."""
    assert rule.role
    return replace(rule, role=replace(rule.role, chosen_for=area.name))


def fields(*marks: str) -> tuple[ChoiceField, ...]:
    return tuple(bars.choice(f"bars_{mark}", {}, optional=True) for mark in marks)


def typed(
    sheet: Sheet, mark: str, needs: str = "", subscript: str = ""
) -> tuple[Value, Value | None, Value | None] | None:
    """Enter a set of given bars. Return their diameter, number and spacing; of the last two, `needs` must be given."""
    if not (text := sheet.choice(f"bars_{mark}")):
        return None
    place = sheet.choices[f"bars_{mark}"].place or Place()
    found = _TYPED.fullmatch("".join(text.casefold().split()))
    count, size, spacing = (int(each or 0) for each in found.groups()) if found else (0, 0, 0)
    if not (found and 6 <= size <= 50 and (count >= 2 or not found[1]) and (spacing > size if found[3] else count)):
        raise sheet.error(bars.say("unreadable", found=text), place)
    if needs and (bool(count), bool(spacing)) != (needs == "count", needs == "spacing"):
        raise sheet.error(bars.say(f"needs_{needs}", found=text), place)
    if f"bar_{mark}" in sheet:
        raise sheet.error(bars.say("twice", mark=mark), place)

    def given(name: str, spelling: str, si: float, label: str) -> Value:
        title = bars.say(name)
        return sheet.given(f"{name}_{mark}", f"{spelling}{subscript or mark}", title, Reading(si, label, place))

    return (
        given("bar", "Ø_", size / 1000, "mm"),
        given("bar_count", "n_t,", count, "") if count else None,
        given("bar_spacing", "s_t,", spacing / 1000, "mm") if spacing else None,
    )
