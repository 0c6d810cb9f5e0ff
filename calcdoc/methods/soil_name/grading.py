"""A soil's grading, and what it shows of the share coarser than any sieve."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from calcdoc.engine import CellLike, Sheet, enter
from calcdoc.engine.fields import InputRow
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, Place, Text

from .fields import COARSER, SIEVE, naming


@dataclass(frozen=True)
class Grading:
    """`points` are sieves with the shares that are coarser, from the coarsest down."""

    row: Sheet
    points: Sequence[tuple[Value, Value]]
    place: Place

    def exceeds(self, sieve: float, per_cent: float, inclusive: bool = False, then: Text = ()) -> Value | None:
        """Return the share that proves more than `per_cent` to be coarser than `sieve` mm, or None if it is not.

        Nothing is interpolated: without that sieve, those on either side must settle it.
        """
        hidden, test = self.row.hidden(), f"P {'>=' if inclusive else '>'} {per_cent:g}[%]"
        at_least = [share for size, share in self.points if hidden.branch(f"d >= {sieve:g}[mm]", d=size)]
        if at_least and self.row.branch(test, then, P=at_least[-1]):
            return at_least[-1]
        at_most = next((share for size, share in self.points if hidden.branch(f"d <= {sieve:g}[mm]", d=size)), None)
        if at_most is None or hidden.branch(test, P=at_most):
            raise self.row.error(naming.say("needs_sieve", sieve=Amount(sieve / 1000, "mm")), self.place)
        return None


def enter_grading(row: Sheet, typed: Sequence[InputRow], who: Text) -> Grading:
    points = []
    for number, each in enumerate(typed, 1):
        point = row.row(number)
        enter(point, (SIEVE, COARSER), each.cells)
        points.append((point["sieve"], point["coarser"]))
    points.sort(key=lambda point: -point[0].si)
    for (d_1, P_1), (d_2, P_2) in pairwise(points):
        row.require("d_2 < d_1", naming.say("sieve_twice", sieve=d_2), d_2, d_1=d_1, d_2=d_2)
        row.require("P_1 <= P_2", naming.say("share_falls", sieve=d_1, share=P_1), P_2, P_1=P_1, P_2=P_2)
    headings = [naming.say(f"heading.{each}") for each in ("symbol", "sieve", "coarser")]
    rows: list[list[CellLike]] = [[(share.symbol,), size, share] for size, share in points]
    row.whole().table(naming.say("grading_caption", who=who), headings, rows)
    return Grading(row, points, typed[0].place)
