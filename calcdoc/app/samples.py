"""The numbers that a starter brings, which must not reach a signed note unnoticed."""

import re

from calcdoc.reading.files import Folder
from calcdoc.reading.yaml_edit import Data

from .controls import Control
from .form import sections


def numbers_in(data: Data, folder: Folder) -> set[str]:
    """Return each typed number with its key, as `static/samples.js` spells them. A copy keeps both."""
    controls: list[Control] = []
    for section in sections(data, folder) if data else ():
        controls += section.controls * (section.kind != "project")
        controls += [cell for table in section.grids for row in table.rows for cell in row]
    return {f"{each.path[-1]}={each.value}" for each in controls if re.match(r"[-−]?\d", each.value)}
