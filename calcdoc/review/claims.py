"""A claims file: values as somebody printed them."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path

from calcdoc import limits
from calcdoc.project.versions import FORMAT_VERSION, convention_of, open_document
from calcdoc.quantities.reading import unit_for
from calcdoc.quantities.units import unit
from calcdoc.reading.files import Folder, read_bytes
from calcdoc.reading.values import Reader, as_scalar
from calcdoc.reading.yaml_tree import Keys, Node, Scalar, fault
from calcdoc.trace.record import Calculation, Caution, Table, Trace, Value, Worked
from calcdoc.wording import Amount, CalcdocError, Place, Problem, closest, locate_errors, nearest, plain, say, say_plain


@dataclass(frozen=True)
class Claim:
    """One printed value. `resolution` is one unit of its last decimal, in SI units."""

    si: float
    resolution: float
    text: str


def read_claim(reader: Reader, scalar: Scalar, value: Value, column_unit: str = "") -> Claim:
    number, last_place, rest = reader.number(scalar)
    with locate_errors(scalar.place):
        typed = unit_for(rest or column_unit, value.unit, scalar.text)
    text = scalar.text if rest or not typed.label else f"{scalar.text} {typed.label}"
    return Claim(number * typed.factor, last_place * typed.factor, text)


def load_claims(path: Path, trace: Trace) -> tuple[dict[str, Claim], list[Caution]]:
    reader = Reader(Folder(path.parent))
    with locate_errors(Place(path.name)):
        root = open_document(reader, read_bytes(path, limits.PROJECT_BYTES), path.name, versioned=False)
    claims = reader.whole_file(lambda own: _claims(own, root, trace.values()), convention_of(root))
    if reader.problems:
        raise CalcdocError(*reader.problems)
    if not claims:
        raise fault(root.place, "review.no_claims")
    return claims, reader.warnings


def _claims(reader: Reader, root: Node, values: Mapping[str, Value]) -> dict[str, Claim]:
    top, claims = reader.keys(root, ("calcdoc", "decimal", "claims"), required=("claims",)), dict[str, Claim]()
    for key, node in (reader.keys(top["claims"]) if "claims" in top else {}).items():
        entries = (
            {f"{key}.{name}": each for name, each in node.entries.items()} if isinstance(node, Keys) else {key: node}
        )
        for ref, entry in entries.items():
            with reader.gathering():
                scalar = as_scalar(entry, may_be_blank=True)
                if scalar.text and ref not in values:
                    raise CalcdocError(
                        Problem(entry.place, say("formula.unknown_name", name=ref, hint=nearest(ref, values)))
                    )
                if scalar.text and ref in claims:
                    raise fault(entry.place, "engine.name_twice", name=ref)
                if scalar.text:
                    claims[ref] = _of_its_dimension(reader, scalar, values[ref], values)
    return claims


def _of_its_dimension(reader: Reader, scalar: Scalar, value: Value, values: Mapping[str, Value]) -> Claim:
    """A claim of the wrong dimension may be under the wrong name: suggest the nearest that it would fit."""
    with locate_errors(scalar.place):
        typed = unit(reader.number(scalar)[2])
    try:
        return read_claim(reader, scalar, value)
    except CalcdocError as error:
        alike = [
            each
            for each in values.values()
            if each.owner == value.owner and unit(each.unit).dimension == typed.dimension
        ]
        if not (typed.label and alike):
            raise
        names = [each.name for each in alike]
        name = closest(value.name, names) or max(
            names, key=lambda each: SequenceMatcher(None, each, value.name).ratio()
        )
        hint = say("review.nearest_alike", name=f"{value.owner}.{name}")
        raise CalcdocError(Problem(scalar.place, (*error.problems[0].text, *hint))) from None


def printed_values(part: Calculation) -> list[str]:
    """Return the computed values that the note shows, as lines or in tables, in its order."""
    steps = {value.ref for value in part.values if value.origin == "step"}
    refs = []
    for entry in part.entries:
        if isinstance(entry, Worked):
            refs.append(entry.ref)
        elif isinstance(entry, Table):
            refs += [cell.ref for row in (*entry.rows, entry.footer) for cell in row if isinstance(cell, Amount)]
    return [ref for ref in dict.fromkeys(refs) if ref in steps]


def blank_claims(trace: Trace) -> Iterator[str]:
    notation, values = trace.display.notation, trace.values()
    yield say_plain("review.blank_head")
    yield f"calcdoc: {FORMAT_VERSION}\ndecimal: {'comma' if notation.decimal_mark == ',' else 'point'}\nclaims:"
    for part in trace.calculations:
        yield f"  {part.id}:"
        for value in map(values.__getitem__, printed_values(part)):
            key = json.dumps(value.name, ensure_ascii=False) if set(value.name) & set(":#") else value.name
            label = notation.unit(value.unit).label
            yield f"    {key + ':':<28} # {plain(value.title, notation)}" + (f" ({label})" if label else "")
