"""The results of every row of a project's reactions, as one table."""

from collections.abc import Sequence

from calcdoc.mechanics.result_names import WATCHED
from calcdoc.quantities.notation import Notation
from calcdoc.trace.bundle import Datum
from calcdoc.wording import say_plain

from .batch import Batch, suits


def every_row(batches: Sequence[Batch], notation: Notation) -> list[list[Datum]]:
    """Return a heading and every row: its loads, its results and each check's utilisation."""
    known = {value.name: value.unit for batch in batches for course in batch.courses for value in course.values}
    units = {name: notation.unit(known[name]) for name in WATCHED if name in known}
    checks = list(
        dict.fromkeys(name for batch in batches for name in batch.governing if not batch.checks[name].chosen_for)
    )
    words = [say_plain(f"reactions.heading.{key}") for key in ("foundation", "joint", "case", "verdict")]
    headings = [f"{name} ({shown.label})" for name, shown in units.items()]
    rows: list[list[Datum]] = [[*words, *headings, *(say_plain("reactions.heading.of_check", name=n) for n in checks)]]
    verdicts = {True: say_plain("note.pass"), False: say_plain("note.fail")}
    for batch in batches:
        for result in batch.results:
            numbers = [
                None
                if (number := result.watched(name)) is None or not suits(result.serves, WATCHED[name])
                else round(number / shown.factor, 4)
                for name, shown in units.items()
            ]
            used = {name: result.outcome.utilisations[index] for name, index in result.checks}
            ratios = [None if (ratio := used.get(name)) is None else round(ratio, 4) for name in checks]
            rows.append([batch.id, result.row.joint, result.row.full_case, verdicts[result.passed], *numbers, *ratios])
    return rows
