"""The tables of a borehole, whose rows stand at depths: its layers, its SPT counts, and a cone sounding."""

import re
from collections.abc import Sequence
from dataclasses import replace

from calcdoc import limits
from calcdoc.reading.tables.columns import (
    ColumnHead,
    InputColumn,
    as_unit,
    measures,
    name_and_unit,
    with_unit,
)
from calcdoc.reading.tables.page import Page, is_numeric, text_of
from calcdoc.wording import say

from .soil import Soil

# The headings of AGS4, and the quantities of GEF. Their other columns are known, and not needed.
_CODE = re.compile("(?:LOCA|GEOL|ISPT|SCP[GT]|FILE|TEST|GEF)_[A-Z0-9]+")
_CODES = {
    "LOCA_ID": "borehole", "GEOL_TOP": "depth_from", "GEOL_BASE": "depth_to", "GEOL_DESC": "name", "GEOL_STAT": "layer",
    "GEOL_GEOL": "layer", "ISPT_TOP": "depth", "ISPT_NVAL": "N_spt", "SCPT_DPTH": "depth", "SCPT_RES": "q_c",
    "SCPT_FRES": "f_s", "GEF_1": "depth", "GEF_11": "depth", "GEF_2": "q_c", "GEF_3": "f_s",
    "ISPT_MAIN": "blows", "ISPT_REP": "reported",
}  # fmt: skip
_KEPT_TOPICS = ("blows", "increment", "reported", "test_depth")  # not inputs, but compared with them
_GIVES_WAY = {"GEF_1": "GEF_11", "GEOL_GEOL": "GEOL_STAT"}  # the rod's length to the true depth

# Words of a header, in lower case. Đáy and dày differ only in their accents.
_DEPTH = re.compile(r"\b(?:(?:độ|do|chiều|chieu) s[aâ]u|depth|z)\b")
_LEVEL = re.compile(r"\b(?:cao (?:độ|do|trình|trinh)|elevation|elev|level|rl)\b")
_TOP = re.compile(r"\b(?:từ|tu|from|top|đỉnh|dinh|mặt|mat|mái|nóc|bắt đầu|start|upper)\b")
_BOTTOM = re.compile(r"\b(?:đến|den|tới|to|bottom|base|đáy|kết thúc|end|lower)\b")
WATER = re.compile(
    r"\b(?:(?:mực |muc )?(?:nước|nuoc) (?:ngầm|ngam)|mực nước|mnn|gwl|gwt|groundwater|water (?:table|level|depth))\b"
)
_MOUTH = re.compile(r"\b(?:miệng|hố khoan|lỗ khoan|mặt đất|ground|collar|surface)\b")
_OF_A_TEST = re.compile(r"\b(?:mẫu|mau|sample|spt|thí nghiệm|test)\b")
_FILLERS = re.compile(r"\b(?:lớp|lop|đất|của|of|the|layer|stratum)\b")
_WHOLE_HOLE = re.compile(r"\b(?:hố|lỗ|khoan|borehole|hole|total|final)\b")
_CORRECTED = re.compile(r"(?:corrected|true) depth|(?:độ|chiều) sâu (?:hiệu chỉnh|thực)")
_AN_INCREMENT = re.compile(r"(?:.* )?(?:n ?[0-6]|15 ?cm)")
_DATUM = re.compile(r"(?<=m)\s*(?:bgl|a?od|a?m?sl|rl|nap)$", re.IGNORECASE)
_A_RANGE = re.compile(r"[-−+]?[0-9][0-9.,]*\s*m?\s*(?:[-–—÷~]|đến|to)\s*[-−+]?[0-9].*")
_A_LIST = re.compile(r"[,;&÷]|\b(?:và|and|đến|tất cả|all)\b|[0-9][\s/–-]+(?:HK|LK|BH)", re.IGNORECASE)

_SOUNDING_WORDS = {
    "depth": "độ sâu xuyên, chiều sâu xuyên, penetration depth, penetration length",
    "q_c": "sức kháng mũi, sức kháng mũi xuyên, sức kháng xuyên, sức kháng đầu mũi, sức kháng mũi côn, "
    "sức kháng mũi đơn vị, kháng mũi, cone resistance, tip resistance, cone tip resistance",
    "f_s": "ma sát thành, ma sát thành đơn vị, ma sát bên, ma sát bên đơn vị, ma sát đơn vị, ma sát áo, "
    "sức kháng ma sát, sức kháng bên, sức kháng thành, sleeve friction, sleeve resistance, local friction",
}


class _ByDepth(Soil):
    """Of several sheets, one is preferred that has the columns which the table `needs`."""

    needs: tuple[str, ...] = ()

    def most_rows_with(self, columns: Sequence[InputColumn]) -> int:
        return limits.SITE_ROWS if any(each.name == "borehole" for each in columns) else self.most_rows

    def rank(self, columns: Sequence[InputColumn], page: Page, titles: Sequence[str]) -> int | None:
        rank, names = super().rank(columns, page, titles), {each.name for each in columns}
        return rank + 3 if rank and self.needs and names.issuperset(self.needs) else rank

    def columns(self, headings: Sequence[ColumnHead], titles: Sequence[str]) -> list[InputColumn]:
        filled = {_code(each) for each in headings if each.samples()}
        return [
            each.set_aside("unneeded") if self._gives_way(each, filled) else each
            for each in super().columns(headings, titles)
        ]

    @staticmethod
    def _gives_way(column: InputColumn, filled: set[str]) -> bool:
        code = _code(column.heading)
        return _GIVES_WAY.get(code) in filled or (code in _GIVES_WAY.values() and code not in filled)

    def _column(self, heading: ColumnHead, titles: Sequence[str] = ()) -> InputColumn:
        if code := _code(heading):
            name = _CODES.get(code, "")
        elif not (name := self._by_words(heading, _words(heading))):
            return super()._column(heading, titles)
        if name not in self.fields:
            return InputColumn(heading, topic=name if name in _KEPT_TOPICS else "other", reason="unneeded")
        if name in self.labels.values():
            return InputColumn(heading, topic=name, reason="unneeded")
        column = InputColumn(heading, name, is_number=True, topic=name)
        parts = (*heading.own, *reversed(heading.groups))
        labels = [_DATUM.sub("", as_unit(part) or name_and_unit(part)[1]) for part in parts]
        return with_unit(column, [each for each in labels if each and measures(each, self.units.get(name, ""))][:1])

    def _by_words(self, heading: ColumnHead, words: str) -> str:
        """Return the column that these words of depth mean; a name that is no column sets it aside."""
        return "level" if _LEVEL.search(words) else ""


class Log(_ByDepth):
    """A borehole's layers, by thickness, by depth or by both."""

    def columns(self, headings: Sequence[ColumnHead], titles: Sequence[str]) -> list[InputColumn]:
        """Set aside what a summary of a site's layers says of all its boreholes: lists of them, and ranges."""
        columns = super().columns(headings, titles)
        layers = next((each.heading.samples() for each in columns if each.name == "layer"), [])

        def is_of_several(column: InputColumn) -> bool:
            cells = map(text_of, column.heading.samples())
            if column.name == "borehole":
                return len(set(layers)) == len(layers) and any(map(_A_LIST.search, cells))
            return column.name.startswith(("level", "depth_", "water_", "hole_")) and any(map(_A_RANGE.match, cells))

        return [InputColumn(each.heading) if is_of_several(each) else each for each in columns]

    def _by_words(self, heading: ColumnHead, words: str) -> str:
        if WATER.search(words):
            return "water_level" if _LEVEL.search(re.sub("water level", "", words)) else "water_depth"
        if _FILLERS.sub("", words).strip() == "dày":
            return "thickness"
        kind = "level" if _LEVEL.search(words) else "depth" if _DEPTH.search(words) else ""
        if kind and _OF_A_TEST.search(words):
            return "test_depth"
        if kind == "depth" and _WHOLE_HOLE.search(words) and not re.search("lớp|layer|từ|đến|from|top|base", words):
            return "hole_depth"
        if kind == "level" and _MOUTH.search(words):
            return "level"
        is_top, is_bottom = bool(_TOP.search(words)), bool(_BOTTOM.search(words) or (kind and " day" in words))
        if not kind:
            is_alone = not _FILLERS.sub("", _TOP.sub("", _BOTTOM.sub("", words))).strip()
            has_numbers = any(is_numeric(cell) and not str(cell).startswith("=") for cell in heading.samples())
            if not (is_alone and has_numbers and (is_top or is_bottom)):
                return ""
            kind = "depth"
        elif _DEPTH.sub("", _LEVEL.sub("", _FILLERS.sub("", words))).strip() and not (is_top or is_bottom):
            return ""
        return kind if is_top == is_bottom else f"{kind}_from" if is_top else f"{kind}_to"


class Counts(_ByDepth):
    """SPT counts, each at its depth."""

    needs = ("depth", "N_spt")

    def columns(self, headings: Sequence[ColumnHead], titles: Sequence[str]) -> list[InputColumn]:
        """Mark the last two of three increments as `blows`. Where there is no N, the last stands for it."""
        columns = super().columns(headings, titles)
        for index in range(1, len(columns)):
            if (left := columns[index - 1]).topic == "increment" and not headings[index].text:
                columns[index] = replace(left, heading=replace(left.heading, index=index))
        increments = [each for each in columns if each.topic == "increment"]
        if len(increments) == 3 or [_words(each.heading)[-2:] for each in increments] == ["n2", "n3"]:
            for each in increments[-2:]:
                columns[each.index] = last = replace(each, topic="blows")
            if not any(each.name == "N_spt" for each in columns):
                doubt = say("table.blows_added", first=increments[-2].heading.letter, second=last.heading.letter)
                columns[last.index] = replace(last, name="N_spt", is_number=True, doubt=doubt)
        return columns

    def _by_words(self, heading: ColumnHead, words: str) -> str:
        if _LEVEL.search(words):
            return "other"
        if _AN_INCREMENT.fullmatch(words):
            return "increment"
        if _DEPTH.search(words) or _TOP.fullmatch(words) or _BOTTOM.fullmatch(words):
            return "depth_to" if _BOTTOM.search(words) and not _TOP.search(words) else "depth"
        return "N_spt" if re.fullmatch("(?:spt )?n(?: spt)?(?: búa)?(?: ?30 ?(?:cm)?)?", words) else ""


class Sounding(_ByDepth):
    """A static cone sounding, headed as site reports and the rigs' programs write it."""

    needs = ("depth", "q_c")
    most_rows = limits.SOUNDING_ROWS
    more_names = tuple((word, name) for name, words in _SOUNDING_WORDS.items() for word in words.split(", "))

    def columns(self, headings: Sequence[ColumnHead], titles: Sequence[str]) -> list[InputColumn]:
        """Take the corrected depth in place of the rod's length."""
        columns = super().columns(headings, titles)
        true = [each for each in columns if _CORRECTED.fullmatch(_words(each.heading)) and each.heading.samples()]
        return [
            each.set_aside("unneeded") if true and each.name == "depth" and each not in true else each
            for each in columns
        ]

    def _by_words(self, heading: ColumnHead, words: str) -> str:
        if _CORRECTED.fullmatch(words):
            return "depth" if heading.samples() else "other"
        return super()._by_words(heading, words)


def _code(heading: ColumnHead) -> str:
    found = _CODE.match(heading.own[0]) if heading.own else None
    return found[0] if found else ""


def _words(heading: ColumnHead) -> str:
    """Return what all the header's rows say, in lower case and without units."""
    parts = (
        name_and_unit(part)[0]
        for part in (*heading.groups, *heading.own)
        if not (as_unit(part) and not re.fullmatch("N[0-9]*", part))
    )
    return " ".join(re.findall(r"[^\W_]+", " ".join(parts).casefold()))
