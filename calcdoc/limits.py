"""Limits far above real use, which keep a faulty or hostile file from taking the machine's time or memory."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from zipfile import ZipFile

PROJECT_BYTES = 2_000_000
UPLOAD_BYTES = 50_000_000
TABLE_BYTES = 20_000_000
WORKBOOK_BYTES = 100_000_000
UNPACKED_WORKBOOK_BYTES = 500_000_000
PICTURE_BYTES = 10_000_000
PICTURE_PIXELS = 50_000_000
NESTING = 30
NODES = 200_000
CHARACTERS_PER_NODE = 100  # a long text counts as several nodes, or aliases could repeat a table for free
TABLE_ROWS = 5_000
SOUNDING_ROWS = 20_000
SITE_ROWS = 200_000  # of all the boreholes or soundings in one table
TABLE_COLUMNS = 200
TABLE_LINE = 20_000
HEADER_LINES = 40  # filled lines, in which a header is looked for
LARGEST_NUMBER = 1e30
SHORTEST, LONGEST = 1e-9, 1e5  # in metres, of an input that declares a range
TABLE_FAULTS = 20
COMPUTED_CELLS = 100_000
TRACE_BYTES = 300_000_000
REACTION_ROWS = 500_000
ROWS_WITH_CORNERS = 2_000_000
ROWS_OF_A_JOINT = 5_000  # that load combinations make
CASES_OF_A_STRIP = 1_000  # each is a full run
SIZING_CANDIDATES = 20_000
EXPONENT = 1000
FORMULA_LENGTH = 2000
FORMULA_NESTING = 40
COMPARISONS = 50  # in one condition
SEARCHED_TERMS = 10_000_000  # worked by the solves, extremes and plots of one calculation
SUMMED_TERMS = 2_000_000
CURVES = 3  # that have no style of their own
PLOTTED_POINTS = 20_000
TEMPLATES_USED = 200
TEMPLATE_NESTING = 8
UNIT_LENGTH = 40
UNIT_POWER = 12
TEMPLATE_REPEAT = 100_000
RANGE_VALUES = 10_000
HEADER_LENGTH = 200
PILES = 200
SUPPORTS = 30  # on one cap
BARS_DRAWN = 1000  # of one mark
SUBLAYERS = 1000
UNPACKED_TEMPLATE_BYTES = 200_000_000
NOTE_BYTES = 100_000_000  # of a note to recheck, with its pictures
NOTE_TEXT_BYTES = 10_000_000
LATEX_BYTES = 2_000_000
NOTE_PASSAGES = 200_000
NOTE_LINE = 10_000  # characters
NOTE_NESTING = 40
PDF_PAGES = 1_000
PDF_PAGE_OBJECTS = 50_000  # characters, paths and pictures
PDF_OBJECTS = 4_000_000
SIDE_TOKENS = 600  # numbers and signs on one side of a chain
UNPACKED_WORD_BYTES = 300_000_000
WORD_MARKUP_BYTES = 60_000_000
WORD_NESTING = 100  # of XML elements
IMPORT_BYTES = 30_000_000  # of a workbook to import
UNPACKED_IMPORT_BYTES = 100_000_000
IMPORT_CELLS = 300_000  # that are filled
IMPORT_SPAN = 10_000_000  # cells, with the empty ones between
IMPORT_FORMULAS = 10_000  # that are taken
IMPORT_REFERENCES = 2_000_000  # cells in all the ranges that formulas name
IMPORT_FORMULA_LENGTH = 8192
IMPORT_NESTING = 64
IMPORT_CASES = 40  # of one formula, with its IFs lifted out
IMPORT_ROUNDS = 30  # of running the written file
NAME_NESTING = 4  # of defined names


def unpacks_within(archive: "ZipFile", limit: int) -> bool:
    return sum(member.file_size for member in archive.infolist()) <= limit


# A build makes a million small objects and frees few; collecting at Python's usual rate costs a fifth of its time.
COLLECTIONS = 500_000, 20, 20
