"""The headers of SAFE's reaction tables."""

from .program import Program

SAFE = Program(
    "SAFE",
    headers={"joint": ("point", "node")},
    reactions=("nodalreactions",),
    coordinates=("objgeompointcoordinates", "objectgeometrypointcoordinates"),
    other_tables=("sumofreactions",),
    unneeded=("specialpt",),
)
