"""What a sand's void ratio says of its density (TCVN 9362, Table 5)."""

from typing import Literal

from calcdoc.engine import Sheet
from calcdoc.mechanics.standards import TCVN_9362, table
from calcdoc.trace.record import Value

from .fields import DENSITY_GROUPS
from .profile import Layer


def voids_beyond(sheet: Sheet, layer: Layer, density: Literal["dense", "medium"]) -> Value | None:
    """Return a sand's void ratio, if that is too high for the density."""
    if not (layer.is_sand and (e := layer.get("e"))):
        return None
    wanted = (DENSITY_GROUPS.get(layer.word("soil"), "e_coarse"), density)
    most = next(row["up_to"] for row in table("soil_classes").values() if (row["group"], row["key"]) == wanted)
    return (
        e if sheet.branch(f"e {'>=' if density == 'dense' else '>'} {most}", source=TCVN_9362.table(5), e=e) else None
    )


def is_loose(sheet: Sheet, layer: Layer) -> bool:
    """Return whether the layer is loose sand, by its word or by its void ratio."""
    return layer.is_sand and (layer.word("density") == "loose" or bool(voids_beyond(sheet, layer, "medium")))
