"""Tests that need a program which pip does not install are marked with its name, and skipped where it is missing."""

import os
import shutil

import pytest

from calcdoc import CalcdocError
from calcdoc.outputs.pdf import require_pdf


def has_pango():
    try:
        require_pdf()
    except CalcdocError:
        return False
    return True


PROGRAMS = {"pango": has_pango, "libreoffice": lambda: shutil.which("soffice"), "git": lambda: shutil.which("git")}


def pytest_configure(config):
    config.addinivalue_line("markers", f"needs(program): one of {', '.join(PROGRAMS)}")


def pytest_runtest_setup(item):
    for program in (mark.args[0] for mark in item.iter_markers("needs")):
        if not PROGRAMS[program]():
            (pytest.fail if os.environ.get("CALCDOC_SKIP_NOTHING") else pytest.skip)(f"needs {program}")
