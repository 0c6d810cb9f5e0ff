"""Midas Gen and Civil. Totals follow the reactions, under a title and a header of their own."""

from .program import Program

MIDAS = Program(
    "Midas",
    headers={"joint": ("node",), "case": ("load",)},
    signs=(frozenset({"node", "load"}),),
    endings=("summationofreactionforces",),
)
