"""What a method is made of: declared inputs, registered steps, and the sheet that runs them."""

from .foundation import Footprint, Foundation, SinglePile
from .inputs import enter, enter_number
from .ledger import Context
from .limit_states import LimitState, Role
from .method import Method, Part
from .sheet import Sheet
from .sources import DEFINITION, GEOMETRY, INTERPOLATION, PRACTICE, STATICS, Citation
from .steps import Step, variant
from .tables import CellLike
from .topic import YES_NO, Topic
from .validity import HOLDS, UNKNOWN, Finding

__all__ = [
    "DEFINITION", "GEOMETRY", "HOLDS", "INTERPOLATION", "PRACTICE", "STATICS", "UNKNOWN", "YES_NO", "CellLike",
    "Citation", "Context", "Finding", "Footprint", "Foundation", "LimitState", "Method", "Part", "Role", "Sheet",
    "SinglePile", "Step", "Topic", "enter", "enter_number", "variant",
]  # fmt: skip
