"""The cap as cantilevers from the column's faces, loaded by the piles."""

from collections.abc import Sequence

from calcdoc.engine import GEOMETRY, STATICS, Sheet, variant
from calcdoc.engine.kinds import Expr, Force, Length, Moment
from calcdoc.formula.functions import Abs, largest, least, total
from calcdoc.mechanics.concrete import slab
from calcdoc.mechanics.concrete.bars import Bars

from . import two_sets
from .box import boxed
from .faces import Face, cap
from .fields import MARKS


@cap.step("M_#", "kNm", STATICS)
def M_face(N_pile: Force, x: Length, column: Length) -> Expr:
    return total(N_pile * (Abs(x) - column / 2))


@cap.step("M", "kNm", STATICS)
def M(ahead: Moment, behind: Moment) -> Expr:
    return largest(ahead, behind, 0)


@cap.step("B_~s", "m", GEOMETRY)
def B_bars(ahead: Length, behind: Length) -> Expr:
    return least(ahead, behind)


def bend(sheet: Sheet, axis: str, faces: Sequence[Face], has_steel: bool) -> list[Bars]:
    mark, moments = MARKS[axis], []
    sheet.section(cap.say(f"section.bending_{axis}"))
    for face in faces:
        if face.piles and not face.is_under_strap:
            arms = [pile.along(axis) for pile in face.piles]
            moments.append(two_sets.worse_moment(face, M_face, x=arms, column=face.column))
        else:
            reason = boxed.say("under_the_strap") if face.piles else cap.say("no_pile_beyond")
            moments.append(face.row.constant(M_face.name, M_face.spelling, reason, 0, "kNm"))
            face.row.show(moments[-1])
    moment = sheet.run(variant(M, mark=mark), ahead=moments[0], behind=moments[1])
    if not has_steel:
        return []
    width = sheet.run(variant(B_bars, mark=mark), ahead=faces[0].width, behind=faces[1].width)
    bars = slab.reinforce(sheet, moment, width, mark)
    return [bars] if bars else []
