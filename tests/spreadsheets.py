"""One grid of cells, saved in each of the ways that people save a table."""

import csv
import io
import zipfile
from xml.sax.saxutils import escape, quoteattr

import openpyxl
import xlwt

FORMS = ("xlsx", "xls", "ods", "comma.csv", "semicolon.csv", "unicode.txt")


def saved(folder, form, rows, merges=(), **sheets):
    """Return the file's name. A merge is (top, left, bottom, right), from 0. Text has only the first sheet."""
    sheets = {"Sheet1": rows} | sheets
    writer = {"xlsx": _xlsx, "xls": _xls, "ods": _ods}.get(form)
    (folder / f"t.{form}").write_bytes(writer(sheets, merges) if writer else _text(rows, form))
    return f"t.{form}"


def _text(rows, form):
    delimiter, mark, encoding = {
        "comma.csv": (",", ".", "utf-8"),
        "semicolon.csv": (";", ",", "utf-8-sig"),
        "unicode.txt": ("\t", ".", "utf-16"),
    }[form]
    file, width = io.StringIO(), max(map(len, rows))
    for row in rows:
        cells = [str(cell).replace(".", mark) if isinstance(cell, float) else cell for cell in row]
        csv.writer(file, delimiter=delimiter).writerow([*cells, *[""] * (width - len(row))])
    return file.getvalue().encode(encoding)


def _filled(rows):
    return ((r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell not in (None, ""))


def _xlsx(sheets, merges):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for r, c, cell in _filled(rows):
            page.cell(r + 1, c + 1, cell)
    for top, left, bottom, right in merges:
        book.worksheets[0].merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(file)
    return file.getvalue()


def _xls(sheets, merges):
    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        page = book.add_sheet(name, cell_overwrite_ok=True)
        for r, c, cell in _filled(rows):
            page.row(r).set_cell_error(c, "#N/A!") if cell == "#N/A" else page.write(r, c, cell)
    for top, left, bottom, right in merges:
        book.get_sheet(0).merge(top, bottom, left, right)
    book.save(file)
    return file.getvalue()


def _ods(sheets, merges):
    spans, body = {(top, left): (bottom - top + 1, right - left + 1) for top, left, bottom, right in merges}, ""
    for name, rows in sheets.items():
        body += f"<table:table table:name={quoteattr(name)}>"
        for r, row in enumerate(rows):
            body += f"<table:table-row>{''.join(_ods_cell(cell, spans.get((r, c))) for c, cell in enumerate(row))}"
            body += '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
        body += '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
        body, spans = body + "</table:table>", {}
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return file.getvalue()


def _ods_cell(cell, span):
    if cell in (None, ""):
        return "<table:table-cell/>"
    kind = '"string"' if isinstance(cell, str) else f'"float" office:value="{cell}"'
    spanned = f' table:number-rows-spanned="{span[0]}" table:number-columns-spanned="{span[1]}"' if span else ""
    lines = "".join(f"<text:p>{escape(line)}</text:p>" for line in str(cell).split("\n"))
    return f"<table:table-cell office:value-type={kind}{spanned}>{lines}</table:table-cell>"
