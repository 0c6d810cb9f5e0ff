"""A borehole as the project gives it, entered into the trace like a calculation."""

import re

from calcdoc.engine import GEOMETRY, CellLike, Sheet, enter, enter_number
from calcdoc.engine.fields import Derived, InputRow, Reading, Word
from calcdoc.engine.kinds import Expr, Length
from calcdoc.engine.ledger import Context
from calcdoc.engine.lookup import named, same_as
from calcdoc.records import Record
from calcdoc.trace.record import Calculation, Value
from calcdoc.trace.refs import Ref
from calcdoc.wording import CalcdocError, Link, Place, Problem, Symbol, Text, joined, nearest
from calcdoc.wording.symbols import indexed, keyed

from .compressibility import enter_compressibility
from .counts import average_counts
from .fields import DEPTH_TO, LAYERS, LEVEL, POSITION, PROPERTIES, WATER_DEPTH, ground, word_in
from .named_soil import names_soils, take_name

DEFAULT_ID = "ground"
_STATISTICS = re.compile(r"=?\s*(\w+)\s*(?:\[(.+)\]|\.(.+))?")
# Each is the bound that is unfavourable where the value is used; `heavy` serves the weight of a block.
_BORROWED = {
    **{
        f"{name}_{state}": (name, f"{state}_min")
        for state in ("II", "I")
        for name in ("gamma", "gamma_sub", "phi", "c")
    },
    "gamma_heavy": ("gamma", "II_max"),
    "gamma_sub_heavy": ("gamma_sub", "II_max"),
    "E_II": ("E", "tc"),
}


class Borehole(Record, frozen=True):
    id: str
    layers: tuple[InputRow, ...]
    water_depth: Reading | Derived | None
    place: Place
    basis: tuple[Text, ...] = ()
    source: str = ""
    level: Reading | Derived | None = None
    counts: tuple[InputRow, ...] = ()
    position: tuple[Reading | Derived, ...] = ()


def statistics_named(word: Word) -> tuple[str, str]:
    """Return the calculation and the layer in `from: TK[4a]`. One that names a single soil has no layer."""
    found = _STATISTICS.fullmatch(word.text)
    if found is None:
        raise CalcdocError(Problem(word.place, ground.say("bad_from", found=word.text)))
    return found[1], (found[2] or found[3] or "").strip()


@ground.step("z_L#", "m", GEOMETRY, fixed=True)
def bottom(top: Length, thickness: Length) -> Expr:
    return top + thickness


@ground.step("H_#", "m", GEOMETRY, fixed=True)
def thickness(depth_to: Length, top: Length) -> Expr:
    return depth_to - top


def survey(borehole: Borehole, context: Context) -> Calculation:
    sheet = Sheet.open(context)
    sheet.rest_on(*borehole.basis)
    top = sheet.constant("surface", "z_0", ground.say("surface"), 0, "m")
    water = enter_number(sheet, WATER_DEPTH, borehole.water_depth)
    if borehole.source:
        sheet.text(ground.say("source", source=borehole.source.rstrip(".")))
    if level := enter_number(sheet, LEVEL, borehole.level):
        sheet.text(ground.say("level", level=level.equation))
    entered = (enter_number(sheet, *each) for each in zip(POSITION, borehole.position, strict=False))
    if position := {each.name: each.equation for each in entered if each}:
        sheet.text(ground.say("position", **position))
    rows = [sheet.row(number) for number in range(1, len(borehole.layers) + 1)]
    for row, layer in zip(rows, borehole.layers, strict=True):
        # A layer with no name still needs a place for later errors to point at.
        enter(row, LAYERS.columns, {**layer.cells, "name": Word(word_in(layer, "name"), layer.place)})
        if isinstance(word := layer.cells.get("from"), Word) and names_soils(sheet, statistics_named(word)[0]):
            take_name(row.at(word.place), *statistics_named(word))
        if "thickness" not in row and isinstance(depth := layer.cells.get(DEPTH_TO.name), Reading):
            enter_number(row, DEPTH_TO, depth)
            row.run(thickness, top=top)
        if "thickness" in row:
            top = row.run(bottom, top=top)
        if "gamma" in row and "gamma_sub" in row:
            row.require("gamma_sub < gamma", ground.say("buoyant_too_heavy", gamma=row["gamma"]), row["gamma_sub"])
    tests = average_counts(sheet, rows, borehole.layers, borehole.counts)
    _tabulate(sheet, rows, tests)
    for row, layer in zip(rows, borehole.layers, strict=True):
        enter_compressibility(sheet, row, layer)
    _borrow(sheet, rows, borehole)
    sheet.text(ground.say("water", depth=water.equation) if water else ground.say("no_water"))
    title = ground.say("title") if borehole.id == DEFAULT_ID else ground.say("borehole", name=borehole.id)
    return sheet.close("ground", title)


def _tabulate(sheet: Sheet, rows: list[Sheet], tests: list[list[CellLike]]) -> None:
    def words(name: str, row: Sheet) -> Text | None:
        choice = row.choices.get(row.local(name))
        return choice.text if choice and choice.option else None

    kinds = ("name", "soil", "density", "drainage")
    cells: list[list[CellLike]] = [
        [row.key, *(words(kind, row) for kind in kinds), row.get("thickness") or "∞", *map(row.get, PROPERTIES)]
        for row in rows
    ]
    headings = [*(ground.say(f"heading.{each}") for each in ("layer", *kinds, "thickness")), *[None] * len(PROPERTIES)]
    sheet.table(ground.say("caption"), headings, cells)
    if tests:
        headings = [ground.say("heading.test"), (Symbol("z"),), (Symbol("N"),), ground.say("heading.layer")]
        sheet.table(ground.say("tests_caption"), headings, tests)
    for row in rows:
        for value in filter(None, map(row.get, ("thickness", *PROPERTIES))):
            if value.working:
                sheet.show(value)


def _borrow(sheet: Sheet, rows: list[Sheet], borehole: Borehole) -> None:
    table: list[list[CellLike]] = []
    for row, layer in zip(rows, borehole.layers, strict=True):
        word = layer.cells.get("from")
        if isinstance(word, Word) and not names_soils(sheet, statistics_named(word)[0]):
            table += [[row.key, (value.symbol,), value, value.title, (Link(ref),)] for value, ref in _take(row, word)]
    if table:
        sheet.text(ground.say("borrowed"))
        headings = [ground.say(f"heading.{each}") for each in ("layer", "symbol", "value", "bound", "source")]
        sheet.table(ground.say("borrowed_caption"), headings, table)


def _take(row: Sheet, word: Word) -> list[tuple[Value, str]]:
    owner, label = statistics_named(word)
    if not label:
        raise row.error(ground.say("bad_from", found=word.text), word.place)
    known = row.context.borrowed
    labels = [ref.row for ref in map(Ref.parse, known) if ref.owner == owner and ref.name.endswith("_tc") and ref.row]
    if label not in labels:
        raise row.error(ground.say("no_such_layer", name=label, owner=owner, hint=nearest(label, labels)), word.place)
    taken, unbounded = [], []
    for name, (kind, bound) in _BORROWED.items():
        standard = known.get(f"{owner}.{kind}_tc[{label}]")
        if kind in row or name in row or standard is None:
            continue
        source = known.get(f"{owner}.{kind}_{bound}[{label}]")
        if source is None:
            unbounded.append(kind)
            if bound != "II_min":
                continue
        title = ground.say(f"bound.{bound if source else 'tc'}", name=PROPERTIES[kind].title())
        step = named(same_as, name, indexed((source or standard).spelling), title)
        taken.append((row.at(word.place).run(step, x=source or standard), (source or standard).ref))
    if unbounded:
        symbols = [(Symbol(keyed(PROPERTIES[kind].spelling, row.key)),) for kind in dict.fromkeys(unbounded)]
        row.warn(ground.say("only_standard", layer=row.key, names=joined(symbols, ", ")), word.place)
    return taken
