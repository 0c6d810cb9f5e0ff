"""The file that a note is written into: an empty one, or the firm's own without its body."""

import io
import zipfile
from datetime import UTC, datetime
from typing import Any

import docx
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.parts.numbering import NumberingPart

from calcdoc import limits
from calcdoc.document.compose import Document
from calcdoc.wording import refusal

from .elements import as_body, parsed, printable
from .styles import clear_styles

_OF_THE_BODY = ("image", "hyperlink", "oleObject", "package", "chart", "comments", "diagram", "aFChunk")
_AFTER_UPDATE_FIELDS = (
    "hdrShapeDefaults", "footnotePr", "endnotePr", "compat", "docVars", "rsids", "mathPr", "attachedSchema",
    "themeFontLang", "clrSchemeMapping", "shapeDefaults", "decimalSymbol", "listSeparator",
)  # fmt: skip
_PLACEHOLDER = b"<calcdoc-body/>"
_WORD_2013 = '<w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/>'


def blank(text_size: float) -> Any:
    document: Any = docx.Document()
    clear_styles(document.styles.element, text_size)
    document.element.body[:] = []
    document.part.numbering_part.element[:] = []
    document.settings.element[:] = parsed(
        f'<w:compat>{_WORD_2013}</w:compat><m:mathPr><m:mathFont m:val="Cambria Math"/><m:dispDef/>'
        '<m:lMargin m:val="0"/><m:rMargin m:val="0"/><m:defJc m:val="left"/></m:mathPr>'
    )
    _drop(document.part, ("stylesWithEffects", "customXml"))
    return document


def opened(template: bytes) -> Any:
    try:
        with zipfile.ZipFile(io.BytesIO(template)) as archive:
            fits = limits.unpacks_within(archive, limits.UNPACKED_TEMPLATE_BYTES)
        document: Any = docx.Document(io.BytesIO(template)) if fits else None
    except Exception:  # a damaged file can raise anything
        document = None
    if document is None or getattr(document.element, "body", None) is None:
        raise refusal("word.not_a_template")
    _drop(document.part, _OF_THE_BODY)
    return document


def _drop(owner: Any, kinds: tuple[str, ...]) -> None:
    for id_, relation in list(owner.rels.items()):
        if relation.reltype.rpartition("/")[2].startswith(kinds):
            del owner.rels[id_]


def new_list(document: Any, numbered: bool) -> str:
    """Return the paragraph property of a list that counts from one."""
    try:
        numbering = document.part.part_related_by(RELATIONSHIP_TYPE.NUMBERING).element
    except KeyError:
        numbering = parse_xml(f"<w:numbering {nsdecls('w')}/>")
        part = NumberingPart(
            PackURI("/word/numbering.xml"), CONTENT_TYPE.WML_NUMBERING, numbering, document.part.package
        )
        document.part.relate_to(part, RELATIONSHIP_TYPE.NUMBERING)
    id_ = 1 + max(map(int, numbering.xpath("*/@w:abstractNumId | */@w:numId")), default=0)
    form, mark = ("decimal", "%1.") if numbered else ("bullet", "–")
    abstract, concrete = parsed(
        f'<w:abstractNum w:abstractNumId="{id_}"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="{form}"/>'
        f'<w:lvlText w:val="{mark}"/><w:lvlJc w:val="left"/><w:pPr><w:ind w:left="440" w:hanging="400"/></w:pPr>'
        f'</w:lvl></w:abstractNum><w:num w:numId="{id_}"><w:abstractNumId w:val="{id_}"/></w:num>'
    )
    numbering.insert_element_before(abstract, "w:num", "w:numIdMacAtCleanup")
    numbering.insert_element_before(concrete, "w:numIdMacAtCleanup")
    return f'<w:numPr><w:ilvl w:val="0"/><w:numId w:val="{id_}"/></w:numPr>'


def saved(document: Any, note: Document, body: str) -> bytes:
    about = document.core_properties
    about.title, about.subject = printable(note.title)[:255], note.kind
    about.author = about.last_modified_by = printable(note.front.firm if note.front else "")[:255]
    about.comments, about.language, about.revision = note.imprint, note.language, 1
    about.created = about.modified = datetime.now(UTC)
    _drop(document.part.package, ("thumbnail",))
    settings = document.settings.element
    if note.front and settings.find(qn("w:updateFields")) is None:
        # Only Word knows on which of its pages a heading falls.
        later = (i for i, each in enumerate(settings) if str(each.tag).rpartition("}")[2] in _AFTER_UPDATE_FIELDS)
        settings.insert(next(later, len(settings)), *parsed('<w:updateFields w:val="true"/>'))
    _put_body(document, body)
    document.part.package.save(file := io.BytesIO())
    return file.getvalue()


def _put_body(document: Any, body: str) -> None:
    """Replace the main part by one that holds the body as text. As a tree, a long note's would take 40 MB."""
    main, package = document.part, document.part.package
    document.element.replace(document.element.body, parse_xml(_PLACEHOLDER))
    xml = main.blob.replace(_PLACEHOLDER, as_body(body).encode())
    written = Part(main.partname, main.content_type, xml, package)
    written.rels.update(main.rels)
    (id_,) = (id_ for id_, each in package.rels.items() if each.reltype == RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    package.load_rel(RELATIONSHIP_TYPE.OFFICE_DOCUMENT, written, id_)
