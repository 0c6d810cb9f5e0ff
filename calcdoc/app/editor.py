"""The editor's routes: edits go in, and the form, the verdicts and the note come out."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

import msgspec
from flask import Blueprint, Response, abort, jsonify, render_template, request

from calcdoc.custom.library import Library
from calcdoc.document.blocks import FigureBlock
from calcdoc.document.compose import Document
from calcdoc.document.figures import as_svg
from calcdoc.document.open_items import by_state
from calcdoc.document.sheets import has_drawings
from calcdoc.document.summary import overall_verdict
from calcdoc.document.typeset.equations import Typesetter
from calcdoc.outputs.html.markup import Filters
from calcdoc.quantities.units import unit
from calcdoc.reading.files import Opened
from calcdoc.reading.yaml_edit import Data, at, data_of, with_value
from calcdoc.review.claims import printed_values
from calcdoc.review.explain import origin
from calcdoc.trace.figures import Drawing
from calcdoc.trace.graph import Graph
from calcdoc.trace.record import Trace, verdict_of
from calcdoc.wording import CalcdocError, Place, Problem, plain

from .carrying import carry_along, concerns_calculations
from .controls import unit_of
from .draft import ConflictError, Draft
from .edits import Edit, applied
from .edits.giving_way import settled, without_sample_loads
from .edits.shared_files import said_of_change
from .findings import overview
from .form import library_of, sections, with_anchors
from .live_note import for_sending, note_of
from .outcome import Places, SupersededError, current_seal, last_good, notices, outcome_of, seal_of
from .sheets import symbols_of, typeset
from .views import current_draft, filters_of, folder_of, uploaded, workspace
from .workspace import loose_templates

routes = Blueprint("editor", __name__)
_MOST_PROBLEMS = 60
Sent = TypeVar("Sent")


def editor_page(titles: Callable[[Library], Mapping[str, str]]) -> str:
    draft = current_draft()
    with draft.lock:
        draft.follow_disk()
        library = library_of(data_in(draft), folder_of(draft))
        templates = loose_templates(draft.path.parent, library)
        choices = {**titles(library), **{each.name: each.title or each.name for each in templates}}
        return render_template(
            "editor.html", file=request.args["file"], methods=choices, state=_state(draft), form=_form(draft)
        )


def data_in(draft: Draft) -> Data:
    """Return the draft as data, or None if it is not a YAML mapping."""
    with suppress(CalcdocError):
        return data if isinstance(data := data_of(draft.text), dict) else None
    return None


def _form(draft: Draft) -> str:
    data = data_in(draft)
    parts = trace.calculations if (trace := last_good(draft)) else ()
    states = {name: state.title for part in parts for state in part.limit_states for name in state.names}
    cards = with_anchors(list(sections(data, folder_of(draft), states)), draft.text) if data else None
    return render_template("form.html", sections=cards, has_loads=bool(data) and "loads" in data, drawn=_drawn)


def _drawn(instead: Callable[[str], str], caller: Callable[[], str]) -> str:
    """Draw one card or, whatever goes wrong, another in its place."""
    try:
        return caller()
    except Exception as error:
        return instead(repr(error))


def _state(draft: Draft, with_form: bool = False) -> dict[str, Any]:
    state = {"revision": draft.revision, "text": draft.text, "unsaved": draft.is_unsaved, "samples": [*draft.samples]}
    state |= {"undo": bool(draft.undone), "redo": bool(draft.redone)}
    return state | ({"form": _form(draft)} if with_form else {})


@routes.get("/form")
def form() -> Response:
    with (draft := current_draft()).lock:
        return jsonify(_state(draft, with_form=True))


@routes.get("/status")
def status() -> Response:
    with (draft := current_draft()).lock:
        draft.follow_disk()
        return jsonify(revision=draft.revision, progress=draft.progress, seal=current_seal(draft))


def _is_behind(draft: Draft) -> bool:
    """A form from before another tab's edit, or another program's, may point at the wrong place."""
    return request.args.get("revision", type=int) != draft.revision


def _sent(kind: type[Sent]) -> Sent:
    try:
        return msgspec.json.decode(request.get_data(), type=kind)
    except msgspec.DecodeError:
        abort(400)


def _edited(draft: Draft, asked: Edit, library: Library, text: str) -> str:
    text = without_sample_loads(text, asked, draft.samples) if asked.action == "type-loads" else text
    return settled(applied(asked, text, library), asked, draft.samples)


@routes.post("/edit")
def edit() -> Response:
    asked = _sent(Edit)
    with (draft := current_draft()).lock:
        if _is_behind(draft):
            return jsonify(_state(draft, with_form=True) | {"behind": True})
        if asked.action in ("undo", "redo"):
            draft.undo(again=asked.action == "redo")
        else:
            before, revision = data_in(draft) if concerns_calculations(asked) else None, draft.revision
            library = library_of(before, folder_of(draft))
            draft.change(partial(_edited, draft, asked, library), asked.gesture)
            if before and draft.revision != revision:
                carry_along(draft, asked, before, data_in(draft), folder_of(draft))
        typed_in = {"path": asked.path, "unit": unit_of(asked.text, asked.unit)} if asked.unit else None
        return jsonify(_state(draft, with_form=not asked.gesture) | {"typed": typed_in})


class _Typed(msgspec.Struct):
    path: list[str | int]
    text: str


@routes.post("/typeset")
def typeset_formula() -> str:
    """The path is that of a formula's control within a calculation's steps."""
    asked = _sent(_Typed)
    with (draft := current_draft()).lock:
        data, path = data_in(draft), asked.path
    key = next((each for each in reversed(path) if isinstance(each, str)), "")
    name = at(data, [*path[:-1], "name"]) if key == "formula" and "functions" not in path else ""
    return typeset(asked.text, key, name if isinstance(name, str) else "", symbols_of(at(data, path[:2])))


@routes.post("/accept-samples")
def accept_samples() -> Response:
    with (draft := current_draft()).lock:
        draft.samples = set()
        draft.keep()
        return jsonify(_state(draft, with_form=_is_behind(draft)))


@routes.post("/upload")
def upload() -> Response:
    path = msgspec.json.decode(request.form["path"], type=list[str | int])
    with (draft := current_draft()).lock:
        if _is_behind(draft):
            return jsonify(_state(draft, with_form=True) | {"behind": True})
        name = workspace().add_upload(draft.path, *uploaded())
        before = data_in(draft)
        draft.change(partial(applied, Edit("table", path, name)))
        return jsonify(_state(draft, with_form=True) | {"said": said_of_change(before, data_in(draft), path)})


@routes.post("/save")
def save() -> Response:
    """`choice` settles a conflict: `mine`, `theirs`, or `both`, which saves mine under another name."""
    choice = request.get_json().get("choice")
    with (draft := current_draft()).lock:
        copy = workspace().add(draft.path.parent, draft.path.name, draft.encoded()) if choice == "both" else None
        try:
            draft.take_disk() if choice in ("theirs", "both") else draft.save(overwrite=choice == "mine")
        except ConflictError:
            return jsonify(_state(draft) | {"conflict": True})
        draft.keep()
        return jsonify(_state(draft, with_form=_is_behind(draft)) | {"copy": copy and workspace().name_of(copy)})


@routes.get("/result")
def result() -> Response:
    draft = current_draft()
    with draft.lock:
        revision, places = draft.revision, Places.of(draft)
    opened: Opened = {}
    try:
        outcome = outcome_of(draft, opened)
    except SupersededError:
        return jsonify(superseded=True)
    except CalcdocError as error:
        problems = [places.located(each) for each in error.problems[:_MOST_PROBLEMS]]
        return jsonify(problems=problems, seal=seal_of(draft, opened))
    if draft.revision != revision:
        return jsonify(superseded=True)
    trace, (note, pieces) = outcome.bundle.trace, note_of(draft, outcome.bundle)
    in_note = Filters(note.notation, False, note.values)
    # What several calculations share, such as an answer or a layer, is warned of by each.
    said = (places.located(Problem(each.place or Place(), each.text), "warning") for _, each in trace.all_warnings())
    warnings = list({(each["path"], each["text"]): each for each in said}.values())
    verdict = plain(overall_verdict(trace), trace.display.notation)
    verdicts = render_template(
        "verdicts.html",
        trace=trace,
        verdict=verdict,
        verdict_of=verdict_of,
        checks=note.checks,
        show=in_note,
        open_items=by_state(trace.calculations, "not_checked"),
    )
    return jsonify(
        problems=[*notices(outcome, places), *warnings[:_MOST_PROBLEMS]],
        note=for_sending(draft, pieces, request.args.get("held", "")),
        verdicts=verdicts,
        anchors={place.anchor: ref for ref, place in reversed([*note.locations.items()])},
        figures=_drawings(note, trace),
        overview=render_template("overview.html", groups=overview(outcome.project, trace, note), show=in_note),
        has_drawings=has_drawings(trace),
        seal=seal_of(draft, opened),
    )


def _drawings(note: Document, trace: Trace) -> dict[str, str]:
    """For each calculation, the first two of the note's drawings that name one of its inputs."""
    found: dict[str, list[str]] = {part.id: [] for part in trace.calculations}
    inputs = {f"{part.id}.{name}": part.id for part in trace.calculations for name in part.inputs}
    for block in note.blocks:
        if isinstance(block, FigureBlock) and isinstance(block.content, Drawing):
            svg = as_svg(block.content, note.notation, block.is_small)
            if owner := next((inputs[ref] for ref in re.findall('data-ref="(.*?)"', svg) if ref in inputs), None):
                found[owner].append(svg)
    return {id_: "".join(pictures[:2]) for id_, pictures in found.items()}


@routes.get("/origin")
def origin_of() -> str:
    """Return the panel that shows a value's line, its operands and the inputs behind them."""
    draft = current_draft()
    trace, places = outcome_of(draft).bundle.trace, Places.of(draft)
    graph = Graph(trace)
    value = graph.values.get(request.args["ref"]) or abort(404)
    behind = [graph.values[ref] for ref in graph.upstream([value.ref])]
    parts = {part.id: index for index, part in enumerate(trace.calculations) if part.method}
    is_adoptable = value.origin == "step" and value.owner in parts and not value.load and value.computed is None
    return render_template(
        "origin.html",
        value=value,
        equation=Typesetter(graph.values, trace.notation).equation(value),
        remark=origin(value),
        sources=[graph.values[ref] for ref in value.sources()][:40],
        inputs=[each for each in behind if each.origin in ("given", "default") and each is not value][:60],
        path_of=lambda each: places.path(each.place),
        is_adoptable=is_adoptable and value.name not in trace.calculations[parts[value.owner]].inputs,
        show=filters_of(trace),
    )


@routes.get("/results")
def results() -> str:
    """The results to pick from: a calculation's `own` to adopt, or else the others' that suit the `unit`."""
    trace, id_ = last_good(current_draft()), request.args["id"]
    values, is_own = trace.values() if trace else {}, "unit" not in request.args
    refs: list[str] = []
    for part in trace.calculations if trace else ():
        if (part.id == id_) == is_own:
            refs += [] if is_own else [f"{part.id}.{name}" for name in part.inputs]
            refs += printed_values(part)
    found = [values[ref] for ref in refs if ref in values and not values[ref].load]
    if not is_own:
        found = [value for value in found if unit(value.unit).dimension == unit(request.args["unit"]).dimension]
    found.sort(key=lambda value: value.of is None or value.of.kind != "allowed")
    return render_template("results.html", values=found[:400], show=trace and filters_of(trace))


@routes.post("/adopt")
def adopt() -> Response:
    """Start an adoption with the computed value, for the user to change."""
    draft = current_draft()
    trace = outcome_of(draft).bundle.trace
    value = trace.values().get(request.get_json()["ref"]) or abort(404)
    with draft.lock:
        data = data_in(draft)
        index = next((at for at, each in enumerate(data["calculations"]) if each.get("id") == value.owner), None)
        if index is None:
            abort(404)
        number = f"{value.si / unit(value.unit).factor:.4f}".rstrip("0").rstrip(".")
        if re.fullmatch(r"-?\d+\.\d{3}", number):  # 1.234 has two readings
            number += "0"
        typed = f"{number.replace('.', '.' if data.get('decimal') == 'point' else ',')} {value.unit}".strip()
        draft.change(lambda text: with_value(text, ["calculations", index, "adopt", value.name], typed))
        return jsonify(_state(draft, with_form=True) | {"focus": f"{value.owner}.adopt.{value.name}"})


@routes.get("/open-states")
def open_states() -> str:
    """The limit states that the designer may still answer for: of one calculation or, with no id, of all."""
    trace, id_ = last_good(current_draft()), request.args["id"]
    parts = [part for part in trace.calculations if id_ in ("", part.id)] if trace else []
    items = [item for item in by_state(parts, "not_checked") if not item.state.is_outside]
    return render_template("open_states.html", items=items, id=id_, has_run=trace is not None)


@routes.post("/cover")
def cover() -> Response:
    """Open a box for the designer's answer: for one calculation or, with no id, for the whole project."""
    name, id_ = (str(request.get_json()[key]) for key in ("name", "id"))
    with (draft := current_draft()).lock:
        data = data_in(draft) or abort(404)
        places = {each.get("id"): ["calculations", index] for index, each in enumerate(data["calculations"])}
        path: list[Any] = [*places.get(id_, []), "covered", name]
        if at(data, path) is None:
            draft.change(lambda text: with_value(text, path, ""))
        owner = f"{id_}." if id_ in places else ""
        return jsonify(_state(draft, with_form=True) | {"focus": f"{owner}covered.{name}"})
