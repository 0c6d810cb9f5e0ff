"""A file opens with the text that was typed, however short it is, or is refused."""

import codecs

import pytest

from calcdoc.reading.files import decode
from calcdoc.reading.tables.formats.text import file_text
from calcdoc.wording import CalcdocError

TEXTS = ["°\n133", "Nút\n289.61\n", "q (kN/m²);phi (°)\n1;2\n", "N;M\n1;2\n", "Tên;gamma (kN/m³)\n" + "Sét;18\n" * 2000]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1258"]


@pytest.mark.parametrize("read", [decode, file_text])
@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("text", TEXTS, ids=range(len(TEXTS)))
def test_a_text_is_the_same_in_each_encoding(text, encoding, read):
    assert read(text.encode(encoding)) == text
    assert read(f"{text}\x1a".encode(encoding)) == text


@pytest.mark.parametrize("read", [decode, file_text])
@pytest.mark.parametrize(
    "data",
    ["Lớp\n1\n".encode() + b"\xe9\n", "kN/m³\n1\n".encode() + b"\xb0\n", codecs.BOM_UTF8 + b"a\n1\n\xe9t\xe9\n"],
)
def test_utf8_with_a_stray_byte_is_refused_at_its_line(data, read):
    with pytest.raises(CalcdocError, match="dòng 3"):
        read(data)


def test_utf16_that_is_cut_short_is_refused():
    with pytest.raises(CalcdocError, match="không đọc được chữ"):
        decode("Lớp;E\n1;2\n".encode("utf-16")[:-1])
