"""A plain table of texts and numbers as CSV or XLSX."""

import csv
import datetime
import io
from collections.abc import Sequence

from calcdoc.quantities.notation import Notation
from calcdoc.trace.bundle import Datum


def as_csv(rows: Sequence[Sequence[Datum]], notation: Notation) -> bytes:
    """Return the rows as CSV that Excel reads where the note's decimal mark is the local one."""

    def cell(datum: Datum) -> str:
        if isinstance(datum, str):
            return f"'{datum}" if datum[:1] in tuple("=+-@\t") else datum
        text = "" if datum is None else f"{datum:.10g}"
        # A fourth decimal tells 1,128 from a thousand and more.
        has_two_readings = len(text.partition(".")[2]) == 3 and "e" not in text
        return (f"{text}0" if has_two_readings else text).replace(".", notation.decimal_mark)

    file = io.StringIO()
    csv.writer(file, delimiter=notation.list_separator).writerows([map(cell, row) for row in rows])
    return file.getvalue().encode("utf-8-sig")


def as_xlsx(rows: Sequence[Sequence[Datum]]) -> bytes:
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"constant_memory": True}) as book:
        book.set_properties({"created": datetime.datetime(2000, 1, 1)})
        page, bold = book.add_worksheet(), book.add_format({"bold": True})
        page.freeze_panes(1, 1)
        for column, sample in enumerate(zip(*rows[:50], strict=True)):
            widest = max(len(datum) if isinstance(datum, str) else 0 for datum in sample)
            page.set_column(column, column, min(max(widest + 2, 11), 60))
        for number, row in enumerate(rows):
            for column, datum in enumerate(row):
                if datum is not None:
                    write = page.write_string if isinstance(datum, str) else page.write_number
                    write(number, column, datum, None if number else bold)
    return file.getvalue()
