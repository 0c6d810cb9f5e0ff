"""A table input in the form: a grid of its cells, or the account of how its file was read."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from calcdoc.engine.fields import ChoiceField, TableField
from calcdoc.mechanics.ground.fields import LOG
from calcdoc.project.boreholes import id_of
from calcdoc.project.inspection import Inspection, boreholes_in, meanings
from calcdoc.project.row_choice import matching_names
from calcdoc.reading.files import Folder
from calcdoc.reading.tables.naming import UNUSED
from calcdoc.reading.tables.source import LAYOUT_KEYS
from calcdoc.reading.yaml_edit import Data, KeyPath, at
from calcdoc.wording import CalcdocError, Text, for_terminal, has_message, plain, say, say_plain
from calcdoc.wording.lists import ranges
from calcdoc.wording.text import capitalised

from .box_titles import title_of
from .controls import Control, bare, control, texts_of, typed, unit_of
from .readings import inspected
from .text_grids import MOST_CELLS, text_grid

_MOST_TICKS = 600


@dataclass(frozen=True)
class Ticks:
    """Names to choose among. If there are too many for boxes, `names` is empty.

    Those with `labels` are the parts of a method, and with all of them ticked the file says nothing.
    """

    title: Text
    path: KeyPath
    names: dict[str, bool]
    labels: dict[str, Text] = field(default_factory=dict)


@dataclass(frozen=True)
class FileAccount:
    """How a file was read. Each of `columns` is a heading, its unit or why it is not used, and its meaning."""

    name: str
    summary: list[str] = field(default_factory=list)
    layout: list[Control] = field(default_factory=list)
    columns: list[tuple[str, str, Control]] = field(default_factory=list)
    ticks: list[Ticks] = field(default_factory=list)
    is_sound: bool = False
    remarks: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Grid:
    """A table input. A text whose header is the user's own has no `headings`. A file has an `account` and no `rows`.

    One that has no columns of its own may offer a `starter` to type in.
    """

    title: Text
    path: KeyPath
    headings: list[Control] = field(default_factory=list)
    rows: list[list[Control]] = field(default_factory=list)
    account: FileAccount | None = None
    is_optional: bool = False
    is_given: bool = True
    takes_rows: bool = True
    inner: list["Grid"] = field(default_factory=list)
    declared: TableField | None = None
    starter: str = ""


def grid(declared: TableField, name: str, path: KeyPath, data: Data, folder: Folder) -> Grid:
    made = Grid(declared.title() or (declared.name,), path, is_optional=declared.optional, is_given=bool(data))
    made = replace(made, declared=declared)
    if data and not isinstance(data, list):
        key = next((key for key in ("file", "table") if "\n" in typed(at(data, [key]))), "")
        if key or "\n" in typed(data):
            shown = text_grid(declared, name, (*path, key) if key else path, data, folder)
            made = replace(made, headings=shown.headings, rows=shown.rows)
            if shown.is_plain and not key:
                return made
        kind = declared.name if declared.subject else "own"
        account = _file_account(kind, path, data, folder, declared)[0]
        if len(names := boreholes_in(folder, data, kind)) > 1 or at(data, ["borehole"]):
            account.layout.append(_layout(path, data, "borehole", [(each, each) for each in names]))
        if declared.spread:
            account.layout.extend(_spread(declared, name, path, data))
        return replace(made, account=account, takes_rows=False)
    if not declared.columns and not any(data or ()):
        return replace(made, is_given=False)
    only = declared.columns[0].name if declared.columns else "x"
    rows = [each if isinstance(each, dict) else {only: each} for each in data or [{}]]
    known = {column.name: column for column in declared.columns}
    nested = [each.name for each in declared.nested]
    used = list(dict.fromkeys(key for row in rows for key in row if key not in nested))
    order = [*(key for key in known if key in used), *(key for key in used if key not in known)]
    headings, spare = [], [key for key in known if key not in used]
    for key in (*order, *(spare if len(rows) * (len(order) + len(spare)) <= MOST_CELLS else ())):
        column = known.get(key) or ChoiceField(name=key, title=tuple)
        first = next((typed(row[key]) for row in rows if key in row), "")
        label = unit_of(first, getattr(column, "unit", None))
        headings.append((column, replace(control(column, key, (), None), unit=label)))
    made = replace(made, headings=[head for _, head in headings])
    if not 0 < len(rows) * len(headings) <= MOST_CELLS:
        return made
    for index, row in enumerate(rows):
        made.rows.append([])
        for column, head in headings:
            label, where = f"{name}[{index + 1}].{head.name}", (*path, index, head.name)
            cell = control(column, label, where, bare(row.get(head.name), head.unit))
            made.rows[-1].append(replace(cell, unit=head.unit))
    for each in declared.nested:
        for index, row in enumerate(rows):
            inner = grid(
                each, f"{name}[{index + 1}].{each.name}", (*path, index, each.name), row.get(each.name), folder
            )
            made.inner.append(replace(inner, title=(*each.title(), f" – {typed(row.get('name')) or index + 1}")))
    return made


def joint_table(title: Text, kind: str, path: KeyPath, holder: Data, folder: Folder, has_loads: bool = False) -> Grid:
    """A table of reactions or coordinates, whose layout keys stand beside it in `holder`."""
    data = at(holder, path[-1:])
    made = Grid(title, path, is_given=bool(data), takes_rows=False)
    if not data:
        return made
    layout = {key: holder[key] for key in LAYOUT_KEYS if key in holder}
    source = {**layout, **data} if isinstance(data, dict) else {"table": data, **layout}
    account, found = _file_account(kind, path if isinstance(data, dict) else path[:-1], source, folder, None, has_loads)
    ticks = _ticks(found, holder, path[:-1]) if found and kind == "reactions" else []
    return replace(made, account=replace(account, ticks=ticks))


def site_table(site: Mapping[str, Data], folder: Folder) -> tuple[Grid, list[str]]:
    """Return the table that holds all the boreholes, with their ids. Its layout keys may stand beside it."""
    key = next((key for key in ("table", "file") if key in site and not at(site[key], ["layers"])), "")
    path: KeyPath = ("boreholes", key or "table")
    made = Grid(say("app.all_boreholes"), path, is_optional=True, is_given=bool(key), takes_rows=False)
    if not key:
        return made, []
    own = site[key]
    source = own if isinstance(own, dict) else {key: own, **{each: site[each] for each in LAYOUT_KEYS if each in site}}
    account = _file_account("layers", path if isinstance(own, dict) else path[:1], source, folder, LOG)[0]
    return replace(made, account=account), list(map(id_of, boreholes_in(folder, source, "layers")))


def _spread(declared: TableField, name: str, path: KeyPath, source: Data) -> Iterator[Control]:
    """Yield the boxes for columns of one quantity whose headings do not say their pressures, as τ1, τ2, τ3."""
    fields = {each.name: each for each in declared.columns}
    pressure, quantity = (fields[each] for each in declared.spread or ())
    own = at(source, ["columns", quantity.name])
    own = own if isinstance(own, dict) else {"column": own}
    for key, field_ in (("column", quantity), ("at", pressure)):
        yield Control(
            f"{name}.{quantity.name}.{key}",
            (*path, "columns", quantity.name, key),
            say(f"app.spread.{key}", title=field_.title()),
            "; ".join(filter(None, texts_of(own.get(key)))),
            placeholder=say_plain(f"app.spread.{key}_example"),
            action="spread",
        )


def _layout(path: KeyPath, source: Data, key: str, options: Sequence[tuple[str, str]] = ()) -> Control:
    automatic = say_plain("app.automatic")
    listed = [("", automatic), *options] if options else []
    value, title = typed(at(source, [key])), say(f"app.layout.{key}")
    return Control("", (*path, key), title, value, placeholder=automatic, options=listed, action="layout")


def _file_account(
    kind: str, path: KeyPath, source: Data, folder: Folder, declared: TableField | None, has_loads: bool = False
) -> tuple[FileAccount, Inspection | None]:
    file = typed(source) or typed(at(source, ["file"]) or at(source, ["table"]))
    name, layout = say_plain("app.pasted") if "\n" in file or not file else file, partial(_layout, path, source)
    marks = [(each, say_plain(f"app.layout.{each}")) for each in ("comma", "point")]
    sheets, found = inspected(folder, source, kind, has_loads)
    controls = [layout("sheet", [(each, each) for each in sheets])] if len(sheets) > 1 else []
    controls += [layout("header_row"), layout("decimal", marks)]
    if isinstance(found, CalcdocError):
        return FileAccount(name, [], controls), None
    columns = _columns(found, path, meanings(kind) if declared is None else [], declared)
    return FileAccount(name, _summary(found), controls, columns, is_sound=not (found.problems or found.warnings)), found


def _summary(found: Inspection) -> list[str]:
    account, said = found.account, []
    if account.kind != "own":  # any other table is known by its own heading
        kind = plain(capitalised(say(f"table.kind.{account.kind}")))
        said.append(f"{kind} ({account.program})" if account.program else kind)
    if account.header:
        said.append(say_plain("table.inspect.header", lines=ranges(range(account.header[0], account.header[1] + 1))))
    return [*said, *account.of_its_rows()]


def _columns(
    found: Inspection, path: KeyPath, names: Sequence[str], declared: TableField | None
) -> list[tuple[str, str, Control]]:
    def meaning(name: str) -> str:
        keys = (f"reactions.field.{name}", f"reactions.heading.{name}", f"app.meaning.{name}")
        return next((plain(say(key)) for key in keys if has_message(key)), "") or title_of(name, "table") or name

    options = {name: meaning(name) for name in names}
    options |= {each.name: for_terminal(each.title()) or each.name for each in (declared.columns if declared else ())}
    columns = []
    for column in (each for each in found.account.columns if each.name or each.heading.text):
        head, listed = column.heading, {"": say_plain("app.unused"), **options}
        listed.setdefault(column.name, meaning(column.name))
        if declared and declared.columns and column.reason == "unknown" and not column.name:
            listed[UNUSED] = say_plain("app.no_bearing")
        where = (*path, "columns", head.letter, column.name)
        chooser = Control("", where, (head.text,), column.name, options=list(listed.items()), action="column")
        remark = column.unit if column.name else say_plain(f"table.reason.{column.reason}")
        columns.append((f"{head.letter}. {head.text}", remark, chooser))
    return columns


def _ticks(found: Inspection, holder: Data, path: KeyPath) -> list[Ticks]:
    def chosen(key: str, names: Sequence[str]) -> set[str] | None:
        if (patterns := at(holder, [key])) is None:
            return None
        listed = (
            [each for each in patterns if isinstance(each, str)] if isinstance(patterns, list) else [typed(patterns)]
        )
        spellings = {name: (name, name.rpartition("/")[2]) for name in names}
        return {name for each in listed for name in matching_names(each, spellings)}

    joints, cases = found.contents.get("joints", []), found.contents.get("cases", [])
    service, design, taken = chosen("service_cases", cases) or set(), chosen("cases", cases), chosen("joints", joints)
    groups = {
        "joints": {name: taken is None or name in taken for name in joints},
        "cases": {name: name not in service if design is None else name in design for name in cases},
        "service_cases": {name: name in service for name in cases},
    }
    return [
        Ticks(say(f"app.ticks.{key}"), (*path, key), names if len(names) <= _MOST_TICKS else {})
        for key, names in groups.items()
        if names
    ]
