"""What a layer takes from a soil that `soil-name` has classified."""

from calcdoc.engine import Sheet
from calcdoc.engine.fields import Word
from calcdoc.engine.inputs import enter_choice
from calcdoc.engine.lookup import named, same_as
from calcdoc.trace.refs import Ref

from .fields import COHESIVE, DENSITIES, DENSITY, PROPERTIES, SANDS, SOIL, ground

# Only numbers pass between calculations, so a class goes as `soil_code` or `density_code`: its place here, from 1.
CODES = {"soil": ("boulders", "cobbles", "gravel", *SANDS, *COHESIVE, "mud"), "density": tuple(DENSITIES)}


def _samples(sheet: Sheet, owner: str) -> list[str]:
    """Return how each of its soils is written after `from`."""
    listed = (value.address for value in sheet.context.borrowed.values() if value.origin == "table")
    return [Ref("", owner, ref.row).local for ref in listed if (ref.owner, ref.name) == (owner, "soil_code")]


def names_soils(sheet: Sheet, owner: str) -> bool:
    return bool(_samples(sheet, owner))


def take_name(row: Sheet, owner: str, label: str) -> None:
    """Give a layer the `soil`, `density`, `I_L`, `e` and `gamma_sub` that it lacks."""
    known, key, place = row.context.borrowed, f"[{label}]" if label else "", row.place or row.context.place
    if not (code := known.get(f"{owner}.soil_code{key}")):
        samples = ", ".join(_samples(row, owner))
        raise row.error(ground.say("no_such_soil", owner=owner, name=owner + key, names=samples))
    kind, own = CODES["soil"][round(code.si) - 1], row.choices.get(f"soil[{row.key}]")
    if own is None:
        if kind not in SOIL.options:
            raise row.error(ground.say("no_such_kind", name=code.title))
        enter_choice(row, SOIL, Word(kind, place))
    elif own.option != kind:
        row.warn(ground.say("other_kind", layer=row.key, given=own.text, name=code.title), place)
    density = known.get(f"{owner}.density_code{key}")
    if density and f"density[{row.key}]" not in row.choices:
        enter_choice(row, DENSITY, Word(CODES["density"][round(density.si) - 1], place))
    for name in ("I_L", "e", "gamma_sub"):
        if name not in row and (source := known.get(f"{owner}.{name}{key}")):
            row.run(named(same_as, name, PROPERTIES[name].spelling, PROPERTIES[name].title()), x=source)
    row.whole().text(ground.say("named", layer=row.key, name=code.title, source=owner + key))
