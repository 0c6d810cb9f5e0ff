"""The inputs that head a calculation."""

from calcdoc.formula.text import parse
from calcdoc.formula.tree import Variable
from calcdoc.trace.record import Calculation, Choice, Value
from calcdoc.wording import Text, joined, plain, say

from .blocks import Prose, TableCell
from .outline import Outline, lowered


def add_inputs(outline: Outline, part: Calculation, model: Calculation | None = None) -> None:
    """Add a table of what was given. Short of full detail, the defaults follow it in one sentence.

    If it has the same inputs as its `model`, those that also have the same values are left out.
    """
    inputs = _inputs(outline, part)
    if model and model.inputs == part.inputs:
        inputs = [own for own, other in zip(inputs, _inputs(outline, model), strict=True) if not _same(own, other)]
        outline.blocks.append(Prose(say("note.inputs_like", id=model.label)))
    is_full = outline.trace.display.detail_of(part) == "full"
    defaults = [each for each in inputs if each.origin == "default" and not is_full]
    rows = [_row(outline, part, each) for each in inputs if each.origin != "default" or is_full]
    titles = [say(f"note.heading.{key}") for key in ("quantity", "symbol", "value", "unit", "remark")]
    outline.add_table(say("note.inputs"), titles, rows)
    if defaults:
        news = [each for each in defaults if not isinstance(each, Choice) or each not in outline.chosen]
        outline.chosen.update(each for each in news if isinstance(each, Choice))
        said = [_default(outline, each) for each in news]
        said += [say("note.as_before")] if len(news) < len(defaults) else []
        text = say("note.defaults", values=joined(said, "; "))
        outline.add_prose(text, part, [each.ref for each in defaults if isinstance(each, Value)])
    for value in (each for each in inputs if isinstance(each, Value)):
        if value.working and not isinstance(parse(value.working.formula), Variable):
            outline.blocks.append(outline.step(value))


def _inputs(outline: Outline, part: Calculation) -> list[Choice | Value]:
    choices = {choice.name: choice for choice in part.choices}
    return [choices.get(name) or outline.values[f"{part.id}.{name}"] for name in part.inputs]


def _same(own: Choice | Value, other: Choice | Value) -> bool:
    return own.si == other.si if isinstance(own, Value) and isinstance(other, Value) else own == other


def _default(outline: Outline, each: Choice | Value) -> Text:
    if isinstance(each, Choice):
        return (*lowered(each.title), ": ", *each.text)
    return (*lowered(each.title), ": ", *each.equation) if outline.explain(each) else each.equation


def _row(outline: Outline, part: Calculation, each: Choice | Value) -> list[TableCell]:
    title, blank = TableCell(each.title), TableCell(())
    default = say("note.default") if each.origin == "default" else ()
    if isinstance(each, Choice):
        return [title, blank, TableCell(each.text, len(plain(each.text)) < 20), blank, TableCell(default)]
    outline.explain(each)
    shown = outline.notation.unit(each.unit)
    number = outline.notation.number(each.si / shown.factor, outline.typesetter.digits(each))
    return [
        title,
        TableCell((each.symbol,)),
        outline.place(TableCell((number,), True, each.ref), part),
        TableCell((shown.label,) if shown.label else ()),
        TableCell(default or outline.borrowed(each)),
    ]
