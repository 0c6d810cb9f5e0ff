"""The rows of a laboratory's sheet: which are samples, and to which layer each belongs."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from calcdoc.quantities.reading import typed_number
from calcdoc.quantities.units import UnreadableError
from calcdoc.reading.words import folded
from calcdoc.reading.yaml_tree import fault

from .boreholes import announced
from .labels import filled_down, whole_numbers_plainly
from .page import BLANKS, TableLine, is_numeric
from .table import FoundTable

_LAYER_HEADING = re.compile(
    r"(?:l[ớo]p|layer)(?:\s+đất)?(?:\s+(?:số|thứ|no\.?))?(?:\s*:\s*|\s+|(?=[0-9]))"
    r"(?:([0-9]\w*(?:[.-][0-9]\w*)*|(?-i:[A-Z]{1,3}[0-9]*[a-z]?))(?!\w).*|(.+))",
    re.IGNORECASE | re.DOTALL,
)
# Without accents and spaces.
_PLAINLY_A_SUMMARY = re.compile(
    "(?:giatri|triso|tri)(?:trungbinh|tb|tieuchuan|tinhtoan|lonnhat|nhonhat|max|min|cucdai|cuctieu|dactrung).*"
    "|(?:gttb|gttc|gttt|gtln|gtnn|dolech|hesobien|tongcong|tongso|soluong|somau|standard|stdev|coefficientof).*"
    "|(?:max|min)(?:imum)?(?:value)?|average.*|mean(?:value)?"
)
_A_SUMMARY = re.compile(
    "(?:trungbinh|binhquan|tieuchuan|tinhtoan|lonnhat|nhonhat|cucdai|cuctieu|ttgh|tblop|(?:sub|grand)?total|design|numberof).*"
    "|tong|cong|tb|avg|sum|count|std|sd|cov|median|a(?:tc|tb|tt|max|min)|[σν]|α[0-9]*"
)
_STARTS_AS_A_SUMMARY = re.compile(r"(?:tb|max|min|mean|avg)(?![a-z])", re.IGNORECASE)
_NAMING_TOPICS = ("layer", "layer_name", "sample", "serial", "borehole", "depth", "laboratory_number")

Labels = dict[str, str]


def samples_of(table: FoundTable) -> list[tuple[TableLine, Labels]]:
    """Return each sample's line, with its layer and borehole wherever the sheet states them."""
    sheet = _LaboratorySheet(table)
    found = list(sheet.samples())
    if not found:
        raise fault(table.place, "table.empty")
    lines = [line for line, _ in found]
    for name in ("layer", "borehole"):
        sheet.fill(name, lines, [labels for _, labels in found])
    sheet.refuse_unnamed_summaries(found)
    if "layer" not in table.source.columns and not any(labels.get("layer") for _, labels in found):
        sheet.refuse_lost_layers(lines)
    return [(line, {name: labels[name] for name in ("layer", "borehole")}) for line, labels in found]


class _LaboratorySheet:
    def __init__(self, table: FoundTable) -> None:
        self.table = table
        self.layer, self.sample = table.column("layer"), table.column("sample")

    def samples(self) -> Iterator[tuple[TableLine, Labels]]:
        """Yield the lines that are samples, with the labels of the headings above them."""
        table, labels, remark = self.table, Labels(), None
        if not self.layer:
            for cell in (text for line in table.header.above for text in line.filled().values()):
                labels |= _heading(cell)
        for line in list(table.lines()):
            texts, has_numbers = list(line.filled().values()), any(map(is_numeric, self._results(line)))
            has_layer = bool(self.layer and line.text(self.layer.index) not in BLANKS)
            if self._is_summary(line):
                table.account.set_aside(line.number, "summary")
            elif not has_numbers and (heading := _heading(" ".join(texts))) and not (has_layer and self._id(line)):
                own = {"layer": texts[0]} if has_layer and heading.get("layer") == texts[0].split()[-1] else {}
                labels, remark = labels | heading | own | {"since": str(line.number)}, None
                table.account.set_aside(line.number, "heading")
            elif not has_numbers and not self._is_untested_sample(line, has_layer):
                remark = line
                table.account.set_aside(line.number, "remark")
            elif remark and not has_layer:
                found = " ".join(remark.filled().values())
                raise fault(table.page.place(remark.number), "table.unknown_heading", found=found)
            elif not has_layer and "layer" in _heading(self._id(line)):
                raise fault(table.page.place(line.number), "table.total_row", found=self._id(line))
            else:
                remark = None
                yield line, dict(labels)

    def _results(self, line: TableLine) -> list[str | float]:
        """Return the line's cells of every test, not only of the ones that are wanted."""
        headed = (each for each in self.table.columns if each.heading.text or each.name)
        tests = (each for each in headed if each.is_number or (each.topic not in _NAMING_TOPICS and not each.name))
        return [line.cell(column.index) for column in tests]

    def _id(self, line: TableLine) -> str:
        return line.filled().get(self.sample.index, "") if self.sample else ""

    def _is_untested_sample(self, line: TableLine, has_layer: bool) -> bool:
        """Whether a line without numbers is a sample. Its words are then refused, and its layer serves below."""
        id_ = self._id(line)
        return has_layer or (bool(id_) and (len(line.filled()) > 1 or re.fullmatch(r"\S*[0-9]\S*", id_) is not None))

    def _is_summary(self, line: TableLine) -> bool:
        filled = line.filled()
        naming = {min(filled), *(each.index for each in self.table.columns if each.topic in _NAMING_TOPICS)}
        for index, text in filled.items():
            may_name = index in naming or not (self._id(line) or not self.sample)
            is_plain = text == "∑" or _PLAINLY_A_SUMMARY.fullmatch(folded(text))
            if is_plain or (may_name and _A_SUMMARY.fullmatch(folded(text))):
                return may_name or self.table.columns[min(index, len(self.table.columns) - 1)].topic != "remark"
        return False

    def fill(self, name: str, lines: Sequence[TableLine], labels: Sequence[Labels]) -> None:
        """Label each sample from its own cell, or else from the cell or heading above it."""
        column = self.table.column(name)
        typed = [self.table.scalar(line, column).text if column else "" for line in lines]
        typed = whole_numbers_plainly(["" if text in BLANKS else text for text in typed])
        merged = {row for row, line in enumerate(lines) if column and column.index in line.merged}
        previous = ""
        for index, (own, known) in enumerate(zip(typed, labels, strict=True)):
            is_first = known.get("since", "") != previous or index == 0
            heading, previous = known.get(name, ""), known.get("since", "")
            if is_first and own and heading and name == "layer" and not _same_layer(own, heading):
                raise fault(self.table.page.place(lines[index].number), "table.two_layers", one=heading, other=own)
            if is_first and not own:
                typed[index] = heading
        for line, known, text in zip(lines, labels, filled_down(typed, merged), strict=True):
            known[name] = text or known.get(name, "")
            if name == "layer" and not known[name] and any(typed):
                raise fault(self.table.page.place(line.number), "table.missing_cell", name=name)

    def refuse_unnamed_summaries(self, found: Sequence[tuple[TableLine, Labels]]) -> None:
        """Refuse a row that looks like a summary: its id is unlike the others', or it is their mean or an extreme."""
        ids = [self._id(line) for line, _ in found]
        numbered = 2 * sum(bool(re.search("[0-9]", each)) for each in ids) > len(ids)
        above: dict[str, list[TableLine]] = {}
        for (line, labels), id_ in zip(found, ids, strict=True):
            earlier = above.setdefault(labels["layer"], [])
            is_named_so = _STARTS_AS_A_SUMMARY.match(id_) and not _STARTS_AS_A_SUMMARY.match(ids[0])
            is_odd = (is_named_so or (numbered and not re.search("[0-9]", id_))) and len(earlier) > 1
            if is_odd and self.table.has_numbers(line) and (id_ or self._repeats(line, earlier)):
                shown = id_ or "; ".join(line.filled().values())
                raise fault(self.table.page.place(line.number), "table.total_row", found=shown)
            earlier.append(line)

    def _repeats(self, line: TableLine, earlier: Sequence[TableLine]) -> bool:
        if self.table.column("sigma"):
            return False
        for measure in (max, min, lambda numbers: sum(numbers) / len(numbers)):
            agrees = []
            for column in self.table.numbers:
                numbers = [each[0] for other in earlier if (each := _figure(other.text(column.index)))]
                if numbers and (own := _figure(line.text(column.index))):
                    agrees.append(abs(own[0] - measure(numbers)) <= 0.51 * own[1] + 1e-9 * abs(own[0]))
            if agrees and all(agrees):
                return True
        return False

    def refuse_lost_layers(self, lines: Sequence[TableLine]) -> None:
        """Refuse samples with no layers if an unknown column seems to sort them into layers."""
        for column in self.table.columns:
            texts = [line.text(column.index) for line in lines]
            labels = [text for text in texts if text not in BLANKS]
            is_label = column.topic in ("name", "description") or (
                not column.is_known and not any(re.search("[.,][0-9]", each) for each in labels)
            )
            is_sorted = len(set(labels)) < len(texts)
            if is_label and len(set(labels)) > 1 and is_sorted:
                raise fault(self.table.place, "table.lost_layers", found=column.title, letter=column.heading.letter)


def _heading(text: str) -> Labels:
    if re.match("hố|lỗ|borehole|hình trụ", text, re.IGNORECASE) and (name := announced(text)):
        return {"borehole": name}
    found = _LAYER_HEADING.fullmatch(text)
    return {"layer": " ".join((found[1] or found[2]).split())} if found else {}


def _same_layer(typed: str, heading: str) -> bool:
    return folded(_heading(typed).get("layer", typed)) == folded(_heading(heading).get("layer", heading))


def _figure(text: str) -> tuple[float, float] | None:
    """Return a cell's number and one unit of its last place."""
    with suppress(UnreadableError):
        number = typed_number(text)
        smaller = number.convention()
        return number.readings[smaller], number.last_place[smaller]
    return None
