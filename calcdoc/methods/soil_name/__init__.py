"""The name and state of a soil, or of each sample in a table, from its laboratory tests."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from calcdoc.engine import CellLike, Method, Sheet, enter
from calcdoc.engine.fields import InputRow
from calcdoc.mechanics.ground.fields import word_in
from calcdoc.mechanics.standards import table
from calcdoc.records import Record
from calcdoc.trace.figures import Axis, Chart, Curve
from calcdoc.wording import Symbol, Text, joined, nearest

from .classes import KINDS, class_of, classify
from .fields import GRADING, SAMPLES, TESTS, naming
from .grading import Grading, enter_grading
from .indices import work_phases

_SAFE_IN_A_KEY = str.maketrans("/[]", "-()")
_STYLES: tuple[Literal["solid", "dashed", "dotted"], ...] = ("solid", "dashed", "dotted")


class Soil(Record, frozen=True):
    row: Sheet
    grading: Grading | None
    layer: str = ""


def calculate(sheet: Sheet) -> None:
    samples, grading = (sheet.tables.get(each.name) for each in (SAMPLES, GRADING))
    sieves = grading.rows if grading else ()
    sheet.text(naming.say("intro"))
    if samples:
        if alone := next(filter(None, (sheet.values.get(each.name) for each in TESTS)), None):
            raise sheet.error(naming.say("both_forms", name=alone.name), alone.place)
        soils = _each_sample(sheet, samples.rows, sieves)
        _summarise(sheet, soils)
    else:
        if len({_word(each, "sample") for each in sieves}) > 1:
            raise sheet.error(naming.say("many_gradings"), sieves[0].place)
        sheet.section(naming.say("section.one"))
        soils = [_name(sheet, sieves, naming.say("the_soil"))]
        found = [choice.text for kind in KINDS if (choice := class_of(sheet, kind))]
        sheet.text(naming.say("result", name=joined(found)), is_result=True)
    if any(each.grading is None for each in soils):
        sheet.text(naming.say("ungraded"))
    _draw(sheet, soils)


def _name(row: Sheet, sieves: Sequence[InputRow], who: Text) -> Soil:
    grading = enter_grading(row, sieves, who) if sieves else None
    work_phases(row, who)
    classify(row, grading)
    return Soil(row, grading)


def _word(typed: InputRow, column: str) -> str:
    return word_in(typed, column).translate(_SAFE_IN_A_KEY)


def _keys(sheet: Sheet, samples: Sequence[InputRow]) -> list[str]:
    """Label each sample by the fewest of its words that tell them all apart, or else by its number."""
    for columns in (("sample",), ("borehole", "sample"), ("layer", "sample"), ("layer", "borehole", "sample")):
        keys = ["-".join(filter(None, (_word(each, column) for column in columns))) for each in samples]
        if all(keys) and len(set(keys)) == len(keys):
            return keys
    sheet.text(naming.say("numbered"))
    return [str(number) for number in range(1, len(samples) + 1)]


def _each_sample(sheet: Sheet, samples: Sequence[InputRow], sieves: Sequence[InputRow]) -> list[Soil]:
    """Name each sample. Only the first with each set of tests is worked in view."""
    keys, soils, seen = _keys(sheet, samples), [], set[tuple[bool, ...]]()
    for each in sieves:
        if (key := _word(each, "sample")) not in keys:
            raise sheet.error(naming.say("whose_grading", name=key, hint=nearest(key, keys)), each.place)
    for key, typed in zip(keys, samples, strict=True):
        own, nested = [each for each in sieves if _word(each, "sample") == key], typed.tables.get(GRADING.name)
        if own and nested:
            raise sheet.error(naming.say("two_gradings", name=key), nested.place)
        tests = (bool(own or nested), *(each.name in typed.cells for each in TESTS))
        row, who = sheet.row(key, shown=tests not in seen).at(typed.place), naming.say("sample", name=key)
        seen.add(tests)
        row.section(naming.say("section.sample", name=key))
        enter(row, TESTS, typed.cells)
        soils.append(replace(_name(row, nested.rows if nested else own, who), layer=_word(typed, "layer")))
    return soils


def _summarise(sheet: Sheet, soils: Sequence[Soil]) -> None:
    sheet.section(naming.say("section.summary"), level=0)
    sample, layer = naming.say("heading.sample"), naming.say("heading.layer")
    tests: list[list[CellLike]] = [
        [soil.row.key, soil.layer or None, *(soil.row.get(each.name) for each in TESTS)] for soil in soils
    ]
    sheet.table(naming.say("tests_caption"), [sample, layer, *((Symbol(each.spelling),) for each in TESTS)], tests)
    indices = {"e": "e", "S_r": "S_r", "gamma_sub": "gamma_đn", "I_P": "I_P", "I_L": "I_L"}
    rows: list[list[CellLike]] = []
    for row in (soil.row for soil in soils):
        name, *state = (choice.text for kind in KINDS if (choice := class_of(row, kind)))
        rows.append([row.key, *map(row.get, indices), name, joined(state) or None])
    symbols = [(Symbol(each),) for each in indices.values()]
    headings = [sample, *symbols, naming.say("heading.soil"), naming.say("heading.state")]
    sheet.table(naming.say("summary_caption"), headings, rows)


def _draw(sheet: Sheet, soils: Sequence[Soil]) -> None:
    graded = [soil.grading for soil in soils if soil.grading and len(soil.grading.points) > 1]
    axes = Axis(naming.say("heading.sieve"), "mm", False, True), Axis(naming.say("heading.coarser"), "%")
    for first in range(0, len(graded), len(_STYLES)):
        curves = tuple(
            Curve(
                (each.row.key,) if each.row.key else naming.say("the_soil"),
                tuple((size.si, share.si) for size, share in each.points),
                style,
            )
            for each, style in zip(graded[first:], _STYLES, strict=False)
        )
        sheet.figure(naming.say("grading_figure"), Chart(*axes, curves))
    points = tuple((row["I_L"].si, row["I_P"].si) for row in (soil.row for soil in soils) if "I_L" in row)
    if len(points) > 1:
        left, right = min(0, *(x for x, _ in points)), max(1, *(x for x, _ in points))
        tops = {each["key"]: float(each["up_to"]) for each in table("soil_classes").values() if each["group"] == "I_P"}
        bounds = (
            Curve(naming.say(f"bound.{key}"), ((left, tops[key]), (right, tops[key])), style)
            for key, style in zip(("sandy-loam", "loam"), _STYLES[1:], strict=True)
        )
        curves = (Curve(naming.say("heading.sample"), points, "dots"), *bounds)
        chart = Chart(Axis((Symbol("I_L"),), ""), Axis((Symbol("I_P"),), "%"), curves)
        sheet.figure(naming.say("plasticity_figure"), chart)


METHOD = Method("soil-name", lambda: naming.say("title"), (*TESTS, GRADING, SAMPLES), calculate)
