"""Columns of labels, such as layers and joints, as spreadsheets leave them."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

_DITTO = ("nt", "-nt-", "n.t", "n/t", "như trên", "ditto", '"', "''", "〃", "-//-", "//")
_WHOLE_NUMBER = re.compile(r"[0-9]+[.,]0+|[0-9](?:[.,][0-9]+)?[eE]\+0[0-9]")
_WIDE_DIGITS = str.maketrans("０１２３４５６７８９", "0123456789")


def filled_down(typed: Sequence[str], merged: Collection[int] = ()) -> list[str]:
    """Give an empty cell the label above it, where labels are typed only in the first of their rows.

    Where they are typed in every row, an empty cell is a slip, and could belong above or below. The rows that are
    `merged` with the one above repeat its label without having it typed.
    """
    labels = list(typed)
    for index in (i for i, text in enumerate(labels) if text.lower() in _DITTO):
        labels[index] = labels[index - 1] if index else ""
    if not any(above == own != "" and row not in merged for row, (above, own) in enumerate(pairwise(labels), 1)):
        for row in range(1, len(labels)):
            labels[row] = labels[row] or labels[row - 1]
    return labels


def whole_numbers_plainly(labels: list[str]) -> list[str]:
    """Return labels such as 1.0, 1e+00 or wide digits as plain whole numbers."""
    plain = {text: text.translate(_WIDE_DIGITS) for text in set(labels)}
    if all(_WHOLE_NUMBER.fullmatch(text) for text in plain.values() if text):
        plain = {typed: text and f"{float(text.replace(',', '.')):.15g}" for typed, text in plain.items()}
    return [plain[text] for text in labels]
