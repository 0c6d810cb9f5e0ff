"""The results of every row of a project's reactions, as one table."""

import math
from collections.abc import Sequence

import numpy as np

from calcdoc import wording
from calcdoc.formula.arrays import Array
from calcdoc.mechanics.result_names import WATCHED
from calcdoc.quantities.notation import Notation
from calcdoc.trace.bundle import Datum
from calcdoc.wording import say_plain

from .batch import Batch


def every_row(batches: Sequence[Batch], notation: Notation) -> list[list[Datum]]:
    """Return a heading and every row: its loads, its results and each check's utilisation."""
    known = {value.name: value.unit for batch in batches for course, _ in batch.courses for value in course.values}
    names = [*WATCHED, *(name for batch in batches for name in batch.settlement_names)]
    units = {name: notation.unit(known[name]) for name in names if name in known}
    checks = list(
        dict.fromkeys(name for batch in batches for name in batch.governing if not batch.checks[name].chosen_for)
    )
    words = [say_plain(f"reactions.heading.{key}") for key in ("foundation", "joint", "case", "verdict")]
    headings = [f"{name} ({shown.label})" for name, shown in units.items()]
    rows: list[list[Datum]] = [[*words, *headings, *(say_plain("reactions.heading.of_check", name=n) for n in checks)]]
    rows[0] += [say_plain("combinations.text.made_of")] * any(batch.reactions.combined for batch in batches)
    verdicts = {True: say_plain("note.pass"), False: say_plain("note.fail")}
    for batch in batches:
        nothing = np.full(len(batch.rows.all), np.nan)
        columns = [
            np.where(batch.rows.giving(name), batch.watched.get(name, nothing) / shown.factor, np.nan)
            for name, shown in units.items()
        ]
        columns += [np.maximum(batch.results[name].rating, 0) if name in batch.results else nothing for name in checks]
        failed = np.any([own.failed for own in batch.results.values()], axis=0).tolist()
        made_of = _made_of(batch)
        for row, fails, *numbers in zip(batch.rows.all, failed, *map(_rounded, columns), strict=True):
            rows.append([batch.id, row.joint, row.full_case, verdicts[not fails], *numbers, *made_of.get(row.case, ())])
    return rows


def _made_of(batch: Batch) -> dict[str, tuple[str]]:
    """Return a cell for each combination that calcdoc made, such as 1.1 × TT − 2.1 × GX."""
    cells = {}
    for each in batch.reactions.combined.combinations if batch.reactions.combined else ():
        terms = (
            f"{'−' if factor.number < 0 else '+'} {wording.notation().number(abs(factor.number), 9)} × {name}"
            for name, factor in each.factors.items()
        )
        cells[each.name] = (" ".join(terms).removeprefix("+ "),)
    return cells


def _rounded(column: Array) -> list[float | None]:
    return [None if math.isnan(number) else round(number, 4) + 0.0 for number in column.tolist()]
