"""An answer key as a table whose equations can be edited."""

from collections.abc import Sequence

from calcdoc.document.blocks import Block, KeyRow, Prose, StepBlock, TableBlock
from calcdoc.wording import say_plain

from .elements import BOLD, aligned, run, shaded
from .lines import broken
from .omml import displayed_equation, inline_equation
from .styles import CELL_PADDING, indented
from .tables import cell, grids, table, table_row
from .writer import Writer

_QUESTION, _PART, _MARKS = 32, 38, 44
_SHADE = shaded("F0F0F0")
_LONG = 3  # a row of more lines may run over a page


def key_table(writer: Writer, rows: Sequence[KeyRow], width: float) -> str:
    widths = [_QUESTION, _PART, width - _QUESTION - _PART - _MARKS, _MARKS]
    paragraph = writer.styles.paragraph

    def brief(words: str, column: int, align: str = "top") -> str:
        return cell(paragraph("Calc Table", run(words), aligned("center")), widths[column], align=align)

    def stressed(words: str, column: int) -> str:
        return cell(paragraph("Calc Table", run(words, BOLD), aligned("center")), widths[column], _SHADE)

    titles = [say_plain(f"teaching.heading.{key}") for key in ("question", "part", "content", "marks")]
    lines = [table_row([stressed(title, at) for at, title in enumerate(titles)], is_heading=True)]
    for row in rows:
        content = "".join(_item(writer, each, widths[2] - 2 * CELL_PADDING) for each in row.content)
        if row.is_total:
            spanned = cell(content, sum(widths[:3]), '<w:gridSpan w:val="3"/>' + _SHADE)
            lines.append(table_row([spanned, stressed(row.marks, 3)]))
        else:
            cells = [brief(row.question, 0), brief(row.part, 1), cell(content, widths[2], align="top")]
            is_long = len(row.content) > _LONG or any(isinstance(each, TableBlock) for each in row.content)
            lines.append(table_row([*cells, brief(row.marks, 3, align="bottom")], may_split=is_long))
    return table(writer.styles.ids["Calc Grid"], widths, lines)


def _item(writer: Writer, block: Block, room: float) -> str:
    paragraph = writer.styles.paragraph
    if isinstance(block, TableBlock):
        return "".join(each + paragraph("Calc Spacer") for each in grids(writer, block, room))
    if not isinstance(block, StepBlock):
        return paragraph("Calc Table", writer.text(block.text, BOLD)) if isinstance(block, Prose) else ""
    said = [paragraph("Calc Table", writer.text((*block.title, ":")))] if block.title else []
    said += [
        paragraph("Calc Equation", displayed_equation(line), indented(8 + indent))
        for indent, line in broken(block.equation.display, room - 8)
    ]
    if block.adopted:
        said.append(paragraph("Calc Table", run(f"{say_plain('note.adopted')} ") + inline_equation(block.adopted)))
    if block.equation.remark:
        said.append(paragraph("Calc Table", writer.text((*block.equation.remark, "."))))
    return "".join(said)
