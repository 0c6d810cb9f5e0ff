"""What the Windows packages say of the crates and fonts inside Typst."""

import pytest
import typst
from windows.inside_typst import FONTS, listed

TEXTS = """\
- package_name: one
  licenses:
  - license: MIT
    text: |
      Permission is hereby granted
  - license: Apache-2.0 WITH LLVM-exception
    text: Apache License
  - license: ISC
    text: NOT FOUND
"""


def crate(licence):
    address = {"type": "vcs", "url": "https://example.invalid/two"}
    named = {"name": "two", "version": "1.2", "author": "A. Writer"}
    return named | {"licenses": [{"expression": licence}], "externalReferences": [address]}


def test_a_crate_is_listed_with_its_licence_authors_and_address():
    licence = "(MIT  OR  Apache-2.0 WITH LLVM-exception) AND MIT"
    entry = f"two 1.2\n    {licence}\n    A. Writer\n    https://example.invalid/two\n"
    assert listed([crate(licence)], TEXTS).endswith(entry)


def test_a_licence_with_no_text_stops_the_build():
    with pytest.raises(SystemExit, match="two has a licence with no text: ISC"):
        listed([crate("MIT AND ISC")], TEXTS)


def test_each_font_in_typst_has_a_notice():
    families = typst.Fonts(include_system_fonts=False, include_embedded_fonts=True).families()
    assert families
    assert set(families) <= set(FONTS.read_text(encoding="utf-8").replace(", ", "\n").splitlines())
