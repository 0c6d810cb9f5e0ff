"""Read a project file into a `Project`."""

import re
from collections.abc import Collection, Iterable
from pathlib import Path

from calcdoc import limits
from calcdoc.engine.fields import Field, Given, Rows, TableField, Word, by_key
from calcdoc.engine.foundation import LOADS
from calcdoc.engine.method import Method
from calcdoc.formula.text import NAME
from calcdoc.mechanics.ground.borehole import DEFAULT_ID
from calcdoc.mechanics.parts import SETTLEMENT
from calcdoc.methods import BUILT_IN, CUSTOM, find_method, method_names
from calcdoc.reading.files import Folder, Opened, name_of, read_bytes
from calcdoc.reading.references import mentioned_by
from calcdoc.reading.tables.inputs import read_table
from calcdoc.reading.translations import as_words
from calcdoc.reading.values import Reader, as_items, as_scalar, as_text, convention_of, one_of, open_document
from calcdoc.reading.yaml_tree import Node, Scalar, fault, one_or_more
from calcdoc.trace.record import DETAILS
from calcdoc.wording import (
    LANGUAGES,
    Place,
    closest,
    current_language,
    forced_language,
    locate_errors,
    nearest,
    use_language,
)

from .boreholes import read_boreholes
from .empty_rows import without_empty_rows
from .importance import read_importance, with_importance
from .model import PARTICULARS, Job, Project
from .presentation import read_display, read_revisions
from .sizing import read_sizing, varied_names

TOP_KEYS = (
    "calcdoc",
    "decimal",
    "language",
    "project",
    "display",
    "importance",
    "ground",
    "boreholes",
    "loads",
    "pile_types",
    "library",
    "calculations",
    "building",
    "covered",
    "teaching",
)
CUSTOM_KEYS = ("steps", "template", "functions", "limit_states")
JOB_KEYS = (
    "id",
    "method",
    "title",
    "ground",
    "pile_type",
    "parts",
    "inputs",
    "adopt",
    "reactions",
    "sizing",
    "detail",
    "covered",
)


def load_project(path: Path, allowed: Iterable[Path] = (), opened: Opened | None = None) -> Project:
    """Read a project, which may use files in its own and the `allowed` folders. `opened` collects them."""
    with locate_errors(Place(name_of(path))):
        data = read_bytes(path, limits.PROJECT_BYTES)
    return parse_project(data, path, allowed, opened)


def parse_project(data: bytes, path: Path, allowed: Iterable[Path] = (), opened: Opened | None = None) -> Project:
    """Read a project as `load_project` does, from a content that need not be on the disk."""
    reader = Reader(Folder(path.parent, tuple(allowed), {} if opened is None else opened))
    # Found before the file is parsed, so that even a fault of its YAML is reported in its language.
    stated = re.search(rb"^language:\s*[\"']?(\w+)", data.replace(b"\0", b""), re.MULTILINE)
    with use_language(_language(stated[1].decode().lower() if stated else "")), locate_errors(Place(name_of(path))):
        root = open_document(reader, data, name_of(path))
    return read_project(root, reader)


def _language(stated: str) -> str:
    return forced_language() or (stated if stated in LANGUAGES else LANGUAGES[0])


def read_project(root: Node, reader: Reader) -> Project:
    root = without_empty_rows(root)
    stated = reader.keys(root).get("language")
    with use_language(_language(stated.text.lower() if isinstance(stated, Scalar) else "")):
        project = reader.whole_file(lambda own: _project(own, root), convention_of(root))
    project.problems, project.warnings = reader.problems, list(dict.fromkeys(reader.warnings))
    return project


def _project(reader: Reader, root: Node) -> Project:
    project, top = Project(current_language()), reader.keys(root, TOP_KEYS, required=("calculations",))
    with reader.gathering():
        if "language" in top:
            one_of(top["language"], LANGUAGES)
    with reader.gathering():
        entries = reader.keys(top.get("project"), (*PARTICULARS, "logo", "revisions"))
        project.particulars = {name: text for name in PARTICULARS if (text := as_text(entries.get(name)))}
        with reader.gathering():
            if as_text(entries.get("logo")):
                from calcdoc.reading.pictures import read_picture

                project.logo = read_picture(reader, entries["logo"])
        project.revisions = read_revisions(reader, entries["revisions"]) if "revisions" in entries else ()
    with reader.gathering():
        if "display" in top:
            project.display, project.look = read_display(reader, top["display"])
    read_boreholes(reader, top, project)
    grounds = sorted(project.unread)
    with reader.gathering():
        if "importance" in top:
            project.importance = read_importance(reader, top["importance"])
    with reader.gathering():
        if "loads" in top:
            from .combinations.load import read_project_loads

            project.loads = read_project_loads(reader, top["loads"], project.importance)
    with reader.gathering():
        if "pile_types" in top:
            from .pile_types import read_pile_types

            project.pile_types = read_pile_types(reader, top["pile_types"])
    with reader.gathering():
        project.library = _library(reader, top["library"]) if "library" in top else ()
    with reader.gathering():
        for node in as_items(top["calculations"]) if "calculations" in top else ():
            with reader.gathering():
                _add_job(reader, node, project, grounds, "loads" in top)
    selections = [job.reactions for job in project.jobs.values() if job.reactions]
    if selections or "building" in top:
        from calcdoc.methods.building.model import ID

        from . import building

        with reader.gathering():
            if "building" in top:
                project.building = building.read_building(reader, top["building"], selections)
        building.warn_of_coverage(reader, selections)
        if selections and ID in project.unread:
            reader.complain(root.place, "input.id_twice", name=ID)
    if any(job.method.foundation and job.method.foundation.ends for job in project.jobs.values()):
        from .links import read_links

        read_links(reader, project)
    has_neighbours = project.building and project.building.has_neighbours
    for job in project.jobs.values():
        if has_neighbours and job.reactions and job.method.chosen and SETTLEMENT not in job.method.chosen:
            reader.complain(job.place, "input.neighbour_unsettled", name=job.id)
    if project.building and not selections and not reader.problems:
        reader.complain(project.building.place, "building.no_reactions")
    if project.loads and not selections and not reader.problems:
        reader.complain(project.loads.place, "combinations.text.no_reactions")
    project.covered = _answers(reader, top.get("covered"))
    project.source, project.teaching, project.folder = root, top.get("teaching"), reader.folder
    project.convention = reader.declared or (next(iter(reader.evidence)) if len(reader.evidence) == 1 else None)
    project.unread -= {*project.boreholes, *project.jobs}
    if reader.doubtful and not (reader.declared or reader.inferred):
        project.unread, project.jobs, project.boreholes = {*project.unread, *project.jobs, *project.boreholes}, {}, {}
    return project


def _answers(reader: Reader, node: Node | None) -> dict[str, Word]:
    """Read `covered:`, the designer's words for each limit state that is answered elsewhere."""
    answers = {}
    with reader.gathering():
        for name, words in reader.keys(node).items():
            with reader.gathering():
                answers[name] = Word(as_text(words), words.place)
    return answers


def _library(reader: Reader, node: Node) -> tuple[str, ...]:
    folders = [as_scalar(each) for each in one_or_more(node)]
    for each in folders:
        with locate_errors(each.place):
            if not reader.folder.resolve(each.text).is_dir():
                raise fault(each.place, "custom.no_library", path=each.text)
    return tuple(each.text for each in folders)


def _add_job(reader: Reader, node: Node, project: Project, grounds: list[str], has_loads: bool) -> None:
    faults = len(reader.problems)
    named = as_text(reader.keys(node).get("method"))
    is_own = named not in ("", *BUILT_IN) and (named == CUSTOM or named not in method_names())
    may_be_custom = named not in BUILT_IN and closest(named, [CUSTOM])
    entries = reader.keys(node, (*JOB_KEYS, *CUSTOM_KEYS) if may_be_custom else JOB_KEYS, required=("id", "method"))
    id_ = as_scalar(entries["id"]).text if "id" in entries else ""
    if id_ and not NAME.fullmatch(id_):
        reader.complain(entries["id"].place, "input.bad_name", found=id_)
    elif id_ and id_ in project.unread:
        reader.complain(entries["id"].place, "input.id_twice", name=id_)
    project.unread.add(id_)
    if "method" not in entries:
        return
    varied = varied_names(reader, entries["sizing"]) if "sizing" in entries else []
    # What only some projects have is imported only for them, as imports are most of a short run.
    if is_own:
        from calcdoc.custom.library import Library
        from calcdoc.custom.load import read_custom

        method, given, needs = read_custom(reader, entries, node.place, Library(reader.folder, project.library), varied)
        if "pile_type" in entries:
            reader.complain(entries["pile_type"].place, "input.pile_type.no_pile", method=named)
        if "parts" in entries:
            reader.complain(entries["parts"].place, "input.no_parts", method=named)
    else:
        with locate_errors(entries["method"].place):
            method = find_method(as_scalar(entries["method"]).text)
        method = _with_parts(method, entries["parts"]) if "parts" in entries else method
        inputs = entries.get("inputs")
        if "pile_type" in entries:
            from .pile_types import with_type

            inputs = with_type(reader, method, inputs, entries["pile_type"], project.pile_types)
        given = read_inputs(reader, method, inputs, node.place, [*varied, *LOADS] if "reactions" in entries else varied)
        given = with_importance(method, given, project.importance)
        needs = mentioned_by(given.values())
    ground, adoptions, reactions, sizing = "", {}, None, None
    # A fault in `loads` is reported already, and without them a table of load cases would only raise more.
    lacks_loads = "reactions" in entries and has_loads and not project.loads
    table = method.support_table
    if table and isinstance(columns := given.get(table.name), Rows):
        joint = next((row.cells["joint"] for row in columns.rows if "joint" in row.cells), None)
        if joint and "reactions" not in entries:
            reader.complain(joint.place, "reactions.strip.no_reactions")
    if table and table.required and table.name not in given and "reactions" in entries:
        lacks_loads = True
        if len(reader.problems) == faults:
            reader.complain(node.place, "input.missing_input", name=table.name, title=table.title())
    with reader.gathering():
        if "reactions" in entries and not lacks_loads:
            from .reactions import read_reactions

            reactions = read_reactions(reader, entries["reactions"], method, given, varied, project.loads)
            needs |= mentioned_by(reactions.given.values())
    with reader.gathering():
        sizing = read_sizing(reader, entries["sizing"], method, given) if "sizing" in entries else None
    with reader.gathering():
        is_placed = not method.chosen or "D_f" in (*given, *varied) or len(grounds) == 1
        if is_placed or "ground" in entries:
            ground = _ground_of(method, entries.get("ground"), grounds, node.place)
    for name, entry in reader.keys(entries.get("adopt")).items():
        with reader.gathering():
            adoptions[name] = reader.quantity(as_scalar(entry))
    title, detail = as_words(entries.get("title")), "standard"
    with reader.gathering():
        detail = one_of(entries["detail"], DETAILS) if "detail" in entries else detail
    covered = _answers(reader, entries.get("covered"))
    if len(reader.problems) == faults and not lacks_loads:
        place, pile_type = Place(node.place.file, node.place.line, id_), as_text(entries.get("pile_type"))
        project.jobs[id_] = Job(
            id_, method, title, given, adoptions, ground, needs, place, reactions, sizing, detail, covered, pile_type
        )


def _with_parts(method: Method, node: Node) -> Method:
    """Read `parts:`, by which a calculation runs only some parts of its method."""
    known = [part.name for part in method.parts]
    if not known:
        raise fault(node.place, "input.no_parts", method=method.name)
    names = [one_of(each, known) for each in one_or_more(node)]
    if not names:
        raise fault(node.place, "input.empty_parts", names=", ".join(known))
    return method.only(names)


def read_inputs(
    reader: Reader, method: Method, node: Node | None, place: Place, supplied: list[str]
) -> dict[str, Given]:
    """Read a calculation's inputs. Those in `supplied` come from elsewhere, and are not missed."""
    keyed = by_key(method.fields)
    if (table := method.support_table) and set(LOADS) <= set(supplied):
        from .column_row import with_loads_optional

        keyed[table.name] = [with_loads_optional(table)]
    entries = reader.keys(node, keyed)
    alone = [fields[0] for fields in keyed.values() if not fields[0].group]
    given = _read_fields(reader, alone, node, keyed, place, supplied)
    for key, fields in keyed.items():
        if fields[0].group and (key in entries or any(field.name in supplied for field in fields)):
            with reader.gathering():
                known = [field.path[-1] for field in fields]
                reader.keys(entries.get(key), known)
                given |= _read_fields(reader, fields, entries.get(key), known, node.place if node else place, supplied)
    return given


def _read_fields(
    reader: Reader, fields: list[Field], node: Node | None, known: Collection[str], place: Place, supplied: list[str]
) -> dict[str, Given]:
    """Read the fields of one mapping. One that a misspelt key seems to mean is not missed as well."""
    entries, given = reader.keys(node), dict[str, Given]()
    absent = [key for key in known if key not in entries]
    suggested = [closest(typed, absent) for typed in entries if typed not in known]
    for field in fields:
        name, key = field.name, field.path[-1]
        with reader.gathering():
            if key not in entries:
                is_spared = any(other in entries or other in suggested for other in field.spared_by)
                if field.required and not is_spared and key not in suggested and name not in supplied:
                    raise fault(node.place if node else place, "input.missing_input", name=name, title=field.title())
            elif isinstance(field, TableField):
                given[name] = read_table(reader, entries[key], field)
            else:
                given[name] = reader.input(field, entries[key])
    return given


def _ground_of(method: Method, node: Node | None, grounds: list[str], place: Place) -> str:
    if node:
        name = as_scalar(node).text
        if name not in grounds:
            raise fault(node.place, "input.unknown_borehole", name=name, hint=nearest(name, grounds))
        return name
    if not method.uses_ground or not grounds:
        return ""
    if len(grounds) > 1 and DEFAULT_ID not in grounds:
        raise fault(place, "input.which_borehole", names=", ".join(grounds))
    return DEFAULT_ID if DEFAULT_ID in grounds else grounds[0]
