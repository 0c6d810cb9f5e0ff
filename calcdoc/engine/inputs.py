"""Entering what a project gives into a calculation, against the fields that its method declares."""

from collections.abc import Container, Mapping, Sequence

from msgspec import structs

from calcdoc import limits
from calcdoc.quantities.registry import LENGTH
from calcdoc.quantities.units import unit
from calcdoc.trace.record import Choice, Value
from calcdoc.wording import Amount, Place, Text, say

from .fields import ChoiceField, Derived, Field, Given, NumberField, Reading, Rows, Word
from .sheet import Sheet
from .sources import DEFINITION
from .steps import Step


def invalid(field: NumberField, si: float) -> Text:
    """Return why the field cannot have that value; empty if it can."""
    if field.unit is None or field.valid is None:
        return ()
    found = Amount(si, field.unit)
    if not field.valid.contains(si, field.unit):
        return say("engine.invalid", found=found, range=field.valid.described(field.unit))
    if si and unit(field.unit).dimension == LENGTH and not limits.SHORTEST <= abs(si) <= limits.LONGEST:
        return say("engine.no_such_size", found=found)
    return ()


def enter(
    sheet: Sheet, fields: Sequence[Field], given: Mapping[str, Given], only: Container[str] | None = None
) -> None:
    """Put the inputs on a sheet, or `only` some. Formulas go last, so that they can use those typed as numbers."""
    groups = {field.group.name for field in fields if field.group and field.name in given}
    by_name = {field.name: field for field in fields if not field.group or field.group.name in groups}
    wanted = by_name if only is None else {name: field for name, field in by_name.items() if name in only}
    derived = [name for name, entry in given.items() if isinstance(entry, Derived) and name in wanted]
    for name in [*(name for name in wanted if name not in derived), *derived]:
        field, entry = by_name[name], given.get(name)
        if isinstance(entry, Rows):
            sheet.take_table(name, entry)
        elif entry is None and any(other in given for other in field.spared_by):
            continue
        elif isinstance(field, ChoiceField):
            enter_choice(sheet, field, entry if isinstance(entry, Word) else None)
        elif isinstance(field, NumberField) and field.words and (entry is None or isinstance(entry, Word)):
            enter_choice(sheet, field.words, entry)
        elif isinstance(field, NumberField) and not isinstance(entry, Word):
            enter_number(sheet, field, entry)
            if isinstance(entry, Reading) and entry.shape:
                _require_shape(sheet, field, entry, _words(by_name, given))
    if not sheet.key:
        sheet.take_inputs(
            name for name, each in wanted.items() if not (isinstance(each, ChoiceField) and each.is_switch)
        )


def _words(fields: Mapping[str, Field], given: Mapping[str, Given]) -> dict[str, str]:
    """Return the choices as they are given, or else by default."""
    defaults = {name: each.default for name, each in fields.items() if isinstance(each, ChoiceField) and each.default}
    return defaults | {name: each.text for name, each in given.items() if isinstance(each, Word)}


def _require_shape(sheet: Sheet, field: NumberField, size: Reading, words: Mapping[str, str]) -> None:
    """Refuse a size of another shape: Ø400 beside `pile: square` would gain a quarter of its area."""
    if len(field.shapes) > 1:
        for name, word in words.items():
            if word in field.shapes and word != size.shape:
                raise sheet.error(say("engine.other_shape", name=name, chosen=word, shape=size.shape), size.place)


def enter_choice(sheet: Sheet, field: ChoiceField, word: Word | None) -> None:
    option = word.text if word else field.default
    if option is not None:
        name = sheet.local(field.name)
        text = field.words_for(option)
        choice = Choice(name, field.title(), option, text, "given" if word else "default", word.place if word else None)
        sheet.choose(choice)


def enter_number(sheet: Sheet, field: NumberField, entry: Reading | Derived | None) -> Value | None:
    label = None if field.unit is None else unit(field.unit).label
    if entry is None:
        if field.default is None or label is None:
            return None
        default = Reading(field.default * unit(label).factor, label, Place())
        return sheet.given(field.name, field.spelling, field.title(), default, "default")
    if isinstance(entry, Derived):
        step = Step(field.name, entry.formula, field.title, field.spelling, label)
        value = sheet.at(entry.place).hidden().run_bound(step, {}, "given")
    else:
        shown = entry if label is None or field.keeps_unit else structs.replace(entry, unit=label)
        value = sheet.given(field.name, field.spelling, field.title(), shown)
    hold_to_ranges(sheet, field, value, entry.place)
    return value


def hold_to_ranges(sheet: Sheet, field: NumberField, value: Value, place: Place) -> None:
    if value.working:
        _record_ranges(sheet, field, value)
    if complaint := invalid(field, value.si):
        raise sheet.error(complaint, place)
    if field.unit is not None and field.usual and not field.usual.contains(value.si, label := unit(field.unit).label):
        sheet.warn(say("engine.unusual", found=value.equation, range=field.usual.described(label)), place)


def _record_ranges(sheet: Sheet, field: NumberField, value: Value) -> None:
    """Record the bounds as decisions, so that whatever recomputes a derived input notices when it crosses one."""
    label = f"[{value.unit}]" if value.unit else ""
    for bounds in filter(None, (field.valid, field.usual)):
        if bounds.low is not None:
            sheet.branch(f"x {'>' if bounds.low_excluded else '>='} {bounds.low!r}{label}", source=DEFINITION, x=value)
        if bounds.high is not None:
            sheet.branch(f"x <= {bounds.high!r}{label}", source=DEFINITION, x=value)
