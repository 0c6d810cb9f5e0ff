"""Hand the foundations that have run to the building's own method."""

from collections.abc import Mapping, Sequence

from msgspec import structs

from calcdoc.engine import Context
from calcdoc.mechanics import states
from calcdoc.mechanics.piles.coverage import settled_by
from calcdoc.methods import building
from calcdoc.methods.building.model import ID, Placed, Rating, Scheduled
from calcdoc.project.model import Project
from calcdoc.trace.record import Calculation
from calcdoc.wording import Place, say_plain

from .rows.governing import Governing
from .run_calculation import Solved


def with_building(project: Project, parts: Sequence[Calculation], solved: Mapping[str, Solved]) -> list[Calculation]:
    """Return the calculations and, last, the building's, which checks the differential settlement for them."""
    parts = [settled_by(part, states.DIFFERENTIAL.name, ID) if solved[part.id].governing else part for part in parts]
    cases = [(part, governing) for part in parts if (governing := solved[part.id].governing)]
    method = building.method(
        project.building,
        [_scheduled(part, governing, solved[part.id].placed) for part, governing in cases],
        [part for part in parts if (own := project.jobs[part.id].method.foundation) and own.construct],
        len({joint for _, governing in cases for joint in governing.batch.reactions.table.joints}),
    )
    whole = method.run(Context(ID, project.building.place if project.building else Place()), {})
    return [*parts, structs.replace(whole, alias=say_plain("building.alias"))]


def _scheduled(part: Calculation, governing: Governing, placed: Placed | None) -> Scheduled:
    batch = governing.batch
    worst = {
        joint: Rating(bool(batch.results[name].failed[row]), batch.results[name].utilisation(row))
        for joint, (row, name) in batch.by_joint.items()
    }
    bars = [text for each in batch.foundation.bars if each.words and (text := each.words(governing.built))]
    return Scheduled(part, batch.joints, worst, bars, placed, not batch.reactions.columns)
