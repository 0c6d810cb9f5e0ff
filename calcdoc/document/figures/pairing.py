"""Figures side by side, where a line has room for two."""

from collections.abc import Sequence

from msgspec.structs import replace

from calcdoc.document.blocks import Block, CheckBlock, FigureBlock
from calcdoc.quantities.notation import Notation
from calcdoc.trace.figures import Drawing, Picture

from . import WIDTH, drawn

_ROOM_FOR_A_CAPTION = WIDTH / 4


def with_figures_paired(blocks: Sequence[Block], notation: Notation, together: bool) -> list[Block]:
    """Return a chapter's blocks, in which a figure waits for the next if the two fit abreast.

    With `together`, all but the drawings for the site stand in one place: at the first, or before the first check.
    """
    places = [at for at, block in enumerate(blocks) if isinstance(block, FigureBlock)]
    figures = [block for block in blocks if isinstance(block, FigureBlock)]
    numbers = iter([figure.number for figure in figures])
    first = next((at for at, block in enumerate(blocks) if isinstance(block, FigureBlock | CheckBlock)), 0)
    waiting, placed = dict(zip(places, figures, strict=True)), dict[int, list[FigureBlock]]()
    while waiting:
        left = waiting.pop(at := next(iter(waiting)))
        near = list(waiting)[: None if together else 1]
        partner = next((each for each in near if _fit(left, waiting[each], notation)), None)
        line = [left]
        if partner is not None:
            right = waiting.pop(partner)
            line = [replace(left, is_small=True, side="left"), replace(right, is_small=True, side="right")]
        placed.setdefault(first if together and not is_for_site(left.content) else partner or at, []).extend(line)
    placed = {at: [replace(each, number=next(numbers)) for each in placed[at]] for at in sorted(placed)}
    return [
        each for at, block in enumerate(blocks) for each in (*placed.get(at, ()), *([] if at in places else [block]))
    ]


def is_for_site(content: object) -> bool:
    return isinstance(content, Drawing) and content.is_for_site


def _fit(left: FigureBlock, right: FigureBlock, notation: Notation) -> bool:
    if isinstance(left.content, Picture) or isinstance(right.content, Picture):
        return False
    if is_for_site(left.content) or is_for_site(right.content):
        return False
    room = WIDTH - 8 - max(drawn(left.content, notation, True).frame()[2], _ROOM_FOR_A_CAPTION)
    return room >= _ROOM_FOR_A_CAPTION and drawn(right.content, notation, True).frame()[2] <= room
