"""What the form says beside an input whose text is not the number that was used."""

import re
from collections.abc import Iterator

from calcdoc.engine.fields import Derived
from calcdoc.quantities.units import unit
from calcdoc.reading.yaml_tree import Scalar
from calcdoc.wording import plain, say, say_plain

from .controls import unit_of
from .outcome import Outcome, Places

_TWO_READINGS = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}(?![\d.,])")


def notices(outcome: Outcome, places: Places) -> Iterator[dict[str, object]]:
    """Yield the value that sizing chose, that a formula gave, or that a number such as 1,200 was read as."""
    trace = outcome.bundle.trace
    values, notation = trace.values(), trace.display.notation
    typed = {path: node.text for path, node in places.nodes if isinstance(node, Scalar)}
    indices = {id_: path[1] for path, id_ in typed.items() if path[0] == "calculations" and path[2:] == ("id",)}
    for job in outcome.project.jobs.values():
        varied = job.sizing.options if job.sizing else {}
        for name in dict.fromkeys((*job.given, *varied)):
            path, value = ("calculations", indices.get(job.id, 0), "inputs", name), values.get(f"{job.id}.{name}")
            if name in varied:
                said = plain(say("app.notice.sized", value=value.equation if value else name), notation)
                yield {"path": path, "text": said, "kind": "overruled"}
            elif value and isinstance(job.given[name], Derived):
                yield {"path": path, "text": plain(value.equation, notation), "kind": "notice"}
            elif value and _TWO_READINGS.match(text := typed.get(path, "")):
                is_small = abs(value.si / unit(unit_of(text, value.unit)).factor) < 1000
                said = say_plain(f"app.notice.{'decimal' if is_small else 'thousands'}")
                yield {"path": path, "text": said, "kind": "warning"}
