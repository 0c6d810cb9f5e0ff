"""A table of coordinates, and finding in it the joints of a table of reactions."""

from collections.abc import Mapping
from dataclasses import dataclass

from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import fault

from .account import TableAccount
from .dialects.joints import POSITION, CoordinateDialect, program_of, title_of
from .loads import Y_UP, JointName, LoadTable, joint_names, read_joint_rows, require_joint_and, with_stated_units
from .numbers import Numbers
from .source import TableSource
from .table import FoundTable, find_table

_SAME_PLACE = 1e-4  # m

Located = tuple[JointName, Numbers, int]  # with its line


@dataclass(frozen=True)
class Coordinates:
    """The rows `by_name`, under `("label", …)` and under `("unique_name", …)`."""

    by_name: Mapping[tuple[str, str], list[Located]]
    account: TableAccount

    def key_for(self, loads: LoadTable) -> str:
        """Return what the two tables are joined on. A Label is never joined to a Unique Name."""
        own = {column.name: column.title for column in self.account.columns}
        theirs = {column.name for column in loads.account.columns}
        if "unique_name" in own and "unique_name" in theirs:
            return "unique_name"
        is_neutral = "joint" in own and not self.account.program and "label" not in own["joint"].lower()
        if is_neutral or ("joint" in own and "joint" in theirs):
            return "label"
        raise fault(self.account.page.place(), "building.no_key", file=loads.file)

    def plan(self, loads: LoadTable) -> dict[str, tuple[float, float]]:
        """Return x and y of those joints of the reactions that are listed."""
        key, points = self.key_for(loads), dict[str, tuple[float, float]]()
        is_turned = loads.names == Y_UP and any(column.name == "z" for column in self.account.columns)
        for id_, joint in loads.joints.items():
            rows = self._rows(key, id_, joint)
            places = [(numbers[0], -numbers[2] if is_turned else numbers[1]) for _, numbers, _ in rows]
            for (other, _, line), (x, y) in zip(rows, places, strict=True):
                if max(abs(x - places[0][0]), abs(y - places[0][1])) > _SAME_PLACE:
                    raise fault(self.account.page.place(line), "building.two_places", joint=id_)
                if key == "unique_name" and joint.label and other.label not in ("", joint.label):
                    names = {"name": joint.unique_name, "one": joint.label, "other": other.label}
                    raise fault(self.account.page.place(line), "building.other_model", **names)
            if places:
                points[id_] = places[0]
        return points

    def _rows(self, key: str, id_: str, joint: JointName) -> list[Located]:
        if key == "unique_name":
            return self.by_name.get((key, joint.unique_name), []) if joint.unique_name else []
        rows = self.by_name.get((key, id_)) or self.by_name.get((key, joint.label or id_), [])
        return [each for each in rows if each[0].story.casefold() == joint.story.casefold()] or rows


def find_coordinates(source: TableSource) -> FoundTable:
    return find_table(source, CoordinateDialect(source))


def read_coordinates(reader: Reader, table: FoundTable, units: Mapping[str, str]) -> Coordinates:
    require_joint_and(table, ["y"])
    program = program_of(table.columns, title_of(table.page, table.header.titles))
    table = with_stated_units(table, POSITION, units)
    # Z matters only where Y is up, so a column of it with no unit does not stop the others.
    if table.numbers[0].unit:
        table = table.without(lambda column: column.name == "z" and not column.unit)
    lines, numbers, texts = read_joint_rows(reader, table, program, POSITION, ("joint", "unique_name", "story"), ("z",))
    by_name: dict[tuple[str, str], list[Located]] = {}
    for row in zip(joint_names(table, lines, texts), numbers, lines, strict=True):
        for key in (("label", row[0].label), ("unique_name", row[0].unique_name)):
            by_name.setdefault(key, []).append(row)
    return Coordinates(by_name, table.account)
