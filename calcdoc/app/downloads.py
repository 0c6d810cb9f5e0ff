"""What a designer and a checker take away: the note's files, and an audit."""

from dataclasses import replace

import msgspec
from flask import Blueprint, Response, jsonify, render_template, request

from calcdoc.outputs.formats import file_name, printed, rendered
from calcdoc.outputs.pdf import template_warnings
from calcdoc.quantities.reading import Convention
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import Scalar
from calcdoc.recheck.printed import Claim
from calcdoc.review import audit_report, intake_report
from calcdoc.review.audit import Audit, audit
from calcdoc.review.claims import claimable, read_claim
from calcdoc.review.intake import Options, intake_of, nothing_taken
from calcdoc.review.names import title_of
from calcdoc.review.rerun import rerun
from calcdoc.review.statements import Intake
from calcdoc.trace.graph import Graph
from calcdoc.trace.record import Calculation, Value
from calcdoc.wording import CalcdocError, Place, Text, joined, plain, refusal, use_language

from .draft import Draft
from .outcome import outcome_of, watched
from .views import current_draft, download, filters_of, folder_of, in_words, uploaded

routes = Blueprint("downloads", __name__)
_MARKS = {"comma": ",", "point": "."}


@routes.get("/download/<kind>")
def note(kind: str) -> Response:
    draft = current_draft()
    bundle = outcome_of(draft).bundle
    with watched(draft):
        response = download(file_name(draft.path.stem, kind), rendered(bundle.trace, kind, bundle.look))
    if kind == "pdf" and template_warnings(bundle.trace.display.pdf_engine, bundle.look.templates):
        response.headers["X-Notice"] = "default_look"
    return response


def _convention(draft: Draft) -> Convention:
    outcome = outcome_of(draft)
    is_comma = outcome.bundle.trace.notation.decimal_mark == ","
    return outcome.project.convention or ("comma" if is_comma else "point")


def _judged(draft: Draft) -> tuple[Audit, dict[str, str]]:
    """The audit of the claims that can be read, and the faults of the others."""
    outcome = outcome_of(draft)
    graph, claims, faults = Graph(outcome.bundle.trace), dict[str, Claim](), dict[str, str]()
    notation, convention = graph.trace.notation, _convention(draft)
    again: Graph | None = graph
    # Each round reads the claims on values that the author's rerun has gained, as one more sublayer.
    while again and (refs := [ref for ref in draft.claims if ref in again.values and ref not in {*claims, *faults}]):
        for value in map(again.values.__getitem__, refs):
            try:
                reader, typed_in = Reader(folder_of(draft), convention), Scalar(draft.claims[value.ref], Place())
                claims[value.ref] = read_claim(reader, typed_in, value, notation.unit(value.unit).label)
            except CalcdocError as error:
                faults[value.ref] = str(error)
        again = rerun(outcome.project, graph, claims) if draft.claims.keys() - {*claims, *faults} else None
    return audit(graph, claims, project=outcome.project), faults


def _account(draft: Draft, found: Audit | None = None) -> Intake | None:
    """Return the account of the uploaded file, without what has since been typed over or answered."""
    if (intake := draft.intake) is None:
        return None
    mark, values = _MARKS[_convention(draft)], found.judgements if found else draft.claims
    offered = [*intake.taken.items(), *((v.ref, each.statement) for each in intake.questions for v in each.candidates)]
    taken = {ref: each for ref, each in offered if ref in values and draft.claims[ref] == each.typed(mark)}
    return replace(intake, taken=taken, questions=[q for q in intake.questions if q.statement not in taken.values()])


def _with_boxes(part: Calculation, draft: Draft) -> list[Value]:
    """Return the results, after any other value that an uploaded file has claimed, as an input."""
    results = [] if part.method == "ground" else claimable(part)
    refs = {value.ref for value in results}
    return [value for value in part.values if value.ref in draft.claims and value.ref not in refs] + results


@routes.get("/audit")
def audit_page() -> str:
    draft = current_draft()
    trace, again = outcome_of(draft).bundle.trace, _judged(draft)[0].rerun
    values, theirs = trace.values(), {part.id: claimable(part) for part in again.trace.calculations} if again else {}
    parts = [
        (part, _with_boxes(part, draft), [value for value in theirs.get(part.id, ()) if value.ref not in values])
        for part in (*trace.grounds, *trace.calculations)
    ]
    return render_template(
        "audit.html", parts=parts, claims=draft.claims, show=filters_of(trace), notation=trace.notation,
        title_of=title_of, intake=_account(draft), account=intake_report, mark=_MARKS[_convention(draft)],
    )  # fmt: skip


def _remarks(found: Audit) -> dict[str, Text]:
    turned, said = audit_report.branches(found), dict[str, Text]()
    for ref in found.judgements:
        own = audit_report.findings(found, ref) if audit_report.has_findings(found, ref) else []
        said[ref] = joined(
            [*own, *(text for owner, text in turned.items() if ref in found.behind_turns(owner)[:1])], " "
        )
    return said


@routes.post("/claims")
def claims() -> Response:
    sent = msgspec.json.decode(request.get_data(), type=dict[str, str])
    with (draft := current_draft()).lock:
        draft.claims = {ref: " ".join(text.split()) for ref, text in (draft.claims | sent).items() if text.strip()}
        draft.keep()
    found, faults = _judged(draft)
    show = filters_of(trace := found.graph.trace)
    marks = {ref: {"status": "unread", "word": "?", "remark": show.text(text)} for ref, text in faults.items()}
    with use_language(trace.language):  # these quote the note's titles and numbers
        remarks = _remarks(found)
        flipped = list(map(show.text, audit_report.verdicts(found))) if found.flipped() else []
    for ref, each in found.judgements.items():
        word = audit_report.status_word(found, ref)
        marks[ref] = {"status": each.status, "word": word, "remark": show.text(remarks[ref])}
    return jsonify(marks=marks, flipped=flipped, tally=plain(audit_report.tally(found)) if found.judgements else "")


@routes.post("/audit")
def audit_upload() -> Response:
    """Fill the boxes from a note, a table or a claims file, in place of what they held."""
    outcome, (file, data) = outcome_of(draft := current_draft()), uploaded()
    graph, mark = Graph(outcome.bundle.trace), _MARKS[_convention(draft)]
    with watched(draft):
        intake = intake_of(file, data, graph, outcome.project, Options())
    if not (intake.claims or intake.questions):
        raise nothing_taken(file, intake, graph)
    with draft.lock:
        draft.claims = {ref: statement.typed(mark) for ref, statement in intake.taken.items()}
        draft.intake = intake
        draft.keep()
    return jsonify(taken=len(intake.claims))


@routes.get("/download/audit")
def audit_file() -> Response:
    found, faults = _judged(draft := current_draft())
    if faults or not found.judgements:
        raise refusal("app.audit.nothing")
    with use_language(found.graph.trace.language), watched(draft):
        data = printed(audit_report.report(found, _account(draft, found)), "pdf")
    return download(f"{draft.path.stem}.{in_words('audit.pdf')}", data)
