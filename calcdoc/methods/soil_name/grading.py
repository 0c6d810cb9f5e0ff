"""A soil's grading, and what it shows of the share coarser than any sieve."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from calcdoc.engine import CellLike, Sheet, enter
from calcdoc.engine.fields import InputRow
from calcdoc.mechanics.standards import TCVN_9362
from calcdoc.records import Record
from calcdoc.trace.record import Value
from calcdoc.wording import Amount, Place, Text

from .fields import COARSER, SIEVE, naming

GRADING_TABLE = TCVN_9362.table(2)


class Grading(Record, frozen=True):
    """`points` are sieves with the shares that are coarser, from the coarsest down."""

    row: Sheet
    points: Sequence[tuple[Value, Value]]
    place: Place

    def shares(self, relation: str, sieve: float) -> Iterator[Value]:
        """Yield the shares on the sieves that are `>=` or `<=` that size in mm."""
        test = f"d {relation} {sieve:g}[mm]"
        return (share for size, share in self.points if self.row.branch(test, source=GRADING_TABLE, d=size))

    def exceeds(self, sieve: float, per_cent: float, inclusive: bool = False, then: Text = ()) -> Value | None:
        """Return the share that proves more than `per_cent` to be coarser than `sieve` mm, or None if it is not.

        Nothing is interpolated: without that sieve, those on either side must settle it.
        """
        test = f"P {'>=' if inclusive else '>'} {per_cent:g}[%]"
        at_least = list(self.shares(">=", sieve))
        if at_least and self.row.branch(test, then, source=GRADING_TABLE, P=at_least[-1]):
            return at_least[-1]
        at_most = next(self.shares("<=", sieve), None)
        if at_most is None or self.row.branch(test, source=GRADING_TABLE, P=at_most):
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
