"""What a student may see: texts, tables and figures with everything computed taken out."""

from collections.abc import Iterator, Mapping

from msgspec import structs

from calcdoc.document.outline import lowered
from calcdoc.trace import figures
from calcdoc.trace.figures import AnyMark, Drawing, Picture
from calcdoc.trace.record import Calculation, Cell, Column, Figure, Paragraph, Section, Table, Value, series_symbol
from calcdoc.wording import Amount, Place, Symbol, Text, say

Values = Mapping[str, Value]
BLANK = "………"


def is_given(value: Value) -> bool:
    return value.origin in ("given", "default") and value.working is None


def _shows_a_result(piece: object, values: Values) -> bool:
    return isinstance(piece, Amount) and not (piece.ref in values and is_given(values[piece.ref]))


def tells_nothing(text: Text, values: Values) -> bool:
    return not any(_shows_a_result(piece, values) for piece in text)


def masked(text: Text, values: Values) -> Text:
    return tuple(BLANK if _shows_a_result(piece, values) else piece for piece in text)


def _given_mark(mark: AnyMark, values: Values) -> AnyMark | None:
    match mark:
        case figures.Shape() | figures.Disc():
            return mark if mark.pen in figures.GIVEN_PENS else None
        case figures.Callout(_, lines):
            return structs.replace(mark, lines=tuple(line for line in lines if tells_nothing(line, values)))
        case figures.Label(_, text, side):
            is_axis = text in ((Symbol("x"),), (Symbol("y"),))
            return mark if (side == "centre" or is_axis) and tells_nothing(text, values) else None
        case figures.Stratum():
            return mark
    return mark if tells_nothing(mark.text, values) else None


def given_figures(part: Calculation, values: Values) -> Iterator[tuple[Text, Drawing | Picture]]:
    """Yield the user's pictures, and the drawings that still show a structure once their results are gone.

    A drawing's own caption speaks of those results; where each stands in a section, that tells them apart.
    """
    sketch, section = say("teaching.sketch", title=lowered(part.title)), Text()
    kinds = [type(entry) for entry in part.entries if isinstance(entry, Figure | Section)]
    by_section = kinds.count(Figure) > 1 and kinds[0] is Section
    for entry in part.entries:
        if isinstance(entry, Section):
            section = masked(entry.title, values)
        elif isinstance(entry, Figure) and isinstance(entry.content, Picture):
            yield sketch, entry.content
        elif isinstance(entry, Figure) and isinstance(entry.content, Drawing):
            marks = tuple(kept for mark in entry.content.marks if (kept := _given_mark(mark, values)))
            if any(getattr(mark, "pen", "") in ("concrete", "outline") for mark in marks):
                caption = say("teaching.sketch_of", sketch=sketch, section=lowered(section)) if by_section else sketch
                yield caption, Drawing(_drawn_in(marks), entry.content.size)


def _drawn_in(marks: tuple[AnyMark, ...]) -> tuple[AnyMark, ...]:
    """With the notes beside the ground, where diagrams stood between them."""
    edge = next((mark.opposite[0] for mark in marks if isinstance(mark, figures.Stratum)), 0)
    return tuple(
        structs.replace(mark, at=(edge, mark.at[1]))
        if isinstance(mark, figures.Callout)
        else structs.replace(mark, end=(edge, mark.end[1]))
        if isinstance(mark, figures.Water)
        else mark
        for mark in marks
    )


def conventions(part: Calculation, values: Values) -> Iterator[Text]:
    """Return what a built-in method says of axes and signs. A user's own text may hold the solution."""
    for entry in part.entries if part.method != "custom" else ():
        if isinstance(entry, Section):
            return
        if isinstance(entry, Paragraph) and tells_nothing(entry.text, values):
            yield entry.text


def given_ground(ground: Calculation, values: Values) -> tuple[Table, list[Text]]:
    table = next(entry for entry in ground.entries if isinstance(entry, Table))
    rows = tuple(tuple((BLANK,) if _shows_a_result(cell, values) else cell for cell in row) for row in table.rows)
    texts = [masked(entry.text, values) for entry in ground.entries if isinstance(entry, Paragraph)]
    return structs.replace(table, rows=rows), texts


def given_tables(part: Calculation) -> Iterator[tuple[list[Column], list[list[Cell]]]]:
    """Rebuild the table inputs from their cells; columns that were typed on one line belong together."""
    rows: dict[tuple[str, str, int], dict[str, Value]] = {}
    for value in part.values:
        if is_given(value) and "[" in value.name:
            name, _, key = value.name[:-1].partition("[")
            place = value.place or Place()
            rows.setdefault((key, place.file, place.line), {})[name] = value
    tables: list[dict[str, dict[str, Value]]] = []
    for (key, *_), cells in rows.items():
        table = next(
            (
                each
                for each in tables
                if key in each and not cells.keys() & each[key].keys() and _is_near(each[key], cells)
            ),
            None,
        )
        table = table or next(
            (each for each in tables if any(cells.keys() & row.keys() for row in each.values())), None
        )
        if table is None:
            tables.append(table := {})
        table.setdefault(key, {}).update(cells)
    for table in tables:
        names = list(dict.fromkeys(name for row in table.values() for name in row))
        members = [[row[name] for row in table.values() if name in row] for name in names]
        columns = [
            Column(say("teaching.heading.row")),
            *(Column((series_symbol(each),), each[0].unit) for each in members),
        ]
        yield (
            columns,
            [[(key,), *(row[name].amount if name in row else () for name in names)] for key, row in table.items()],
        )


def _is_near(one: Mapping[str, Value], other: Mapping[str, Value]) -> bool:
    """In a list of mappings, the cells of a row stand on lines next to each other."""
    places = [[value.place or Place() for value in cells.values()] for cells in (one, other)]
    return any(a.file == b.file and abs(a.line - b.line) == 1 for a in places[0] for b in places[1])
