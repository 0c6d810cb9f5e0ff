"""Adding what is built to a foundation's calculation, once every row of its loads has had its say."""

from collections.abc import Mapping
from dataclasses import replace

from msgspec import structs

from calcdoc.engine.inputs import enter_number
from calcdoc.engine.ledger import Context
from calcdoc.engine.method import Method
from calcdoc.engine.sheet import Sheet
from calcdoc.mechanics.construction.fields import COUNT, FIELDS, building
from calcdoc.trace.record import Calculation, Value
from calcdoc.wording import locate_errors


def with_construction(
    part: Calculation, method: Method, context: Context, built: Mapping[str, Value] | None, joints: int
) -> Calculation:
    """Under reactions, `built` has each value of the row that it is built for; `joints` counts foundations."""
    if not method.construct:
        return part
    known = {value.name: value for value in part.values} if built is None else dict(built)
    sheet = Sheet.open(replace(context, adoptions={}), known, part.choices)
    is_asked = any(field.name in known for field in FIELDS)
    # The note of many rows is long already, so there one of these keys must ask for the drawings.
    sheet.section(building.say("title"), level=0, is_aside=built is not None and not is_asked)
    for field in (each for each in FIELDS if each.name not in known):
        enter_number(sheet, field, None)
    if COUNT.name not in known:
        sheet.constant(COUNT.name, COUNT.spelling, COUNT.title(), joints, "")
    with locate_errors(context.place):
        method.construct(sheet)
    if "steel_total" not in sheet:
        return part
    had = {value.ref for value in part.values}
    added = tuple(value for value in sheet.values.values() if value.ref not in had)
    return structs.replace(
        part,
        values=(*part.values, *added),
        entries=(*part.entries, *sheet.entries),
        references=part.references | sheet.close(part.method, ()).references,
    )
