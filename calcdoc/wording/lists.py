"""Long lists of names and numbers, shortened for a message."""

import re
from collections.abc import Iterable


def short_list(names: Iterable[str], most: int = 12) -> str:
    """List the distinct names, or the first `most` of them."""
    distinct = list(dict.fromkeys(names))
    separator = "; " if any("," in name for name in distinct) else ", "
    return separator.join([*distinct[:most], "…"] if len(distinct) > most else distinct)


def runs(numbers: Iterable[int]) -> list[list[int]]:
    """Return the first and last of each run of consecutive numbers."""
    found: list[list[int]] = []
    for number in sorted(numbers):
        if found and number <= found[-1][1] + 1:
            found[-1][1] = number
        else:
            found.append([number, number])
    return found


def short_joint_list(names: Iterable[str]) -> str:
    """List joints, with runs of numbered ones shortened to 1–49."""
    distinct = list(dict.fromkeys(names))
    numbers = [int(name) for name in distinct if re.fullmatch("[1-9][0-9]{0,8}", name)]
    return ranges(numbers) if len(numbers) == len(distinct) > 4 else short_list(distinct, 24)


def ranges(numbers: Iterable[int]) -> str:
    return short_list(str(first) if first == last else f"{first}–{last}" for first, last in runs(numbers))
