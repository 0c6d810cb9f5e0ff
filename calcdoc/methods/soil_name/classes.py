"""A soil's name and state by the tables of TCVN 9362, 3.4 to 3.12."""

from calcdoc.engine import Sheet
from calcdoc.engine.lookup import named, same_as
from calcdoc.mechanics.ground.fields import DENSITY_GROUPS, SANDS
from calcdoc.mechanics.ground.named_soil import CODES
from calcdoc.mechanics.standards import TCVN_9362, table
from calcdoc.trace.record import Choice
from calcdoc.wording import Amount, Text

from .fields import naming
from .grading import GRADING_TABLE, Grading
from .indices import I_L, is_plastic

KINDS = ("soil", "state", "density", "moisture")
_MUD = TCVN_9362.table(9)


def class_of(row: Sheet, kind: str) -> Choice | None:
    return row.choices.get(row.local(kind))


def classify(row: Sheet, grading: Grading | None) -> None:
    if is_plastic(row) and not (grading and grading.exceeds(2, 50, then=naming.say("mostly_coarse"))):
        _cohesive(row)
    elif grading:
        _granular(row, grading)
    else:
        raise row.error(naming.say("needs_grading" if "I_P" in row else "nothing_to_name"))


def _cohesive(row: Sheet) -> None:
    soil = _look_up(row, "soil", "I_P", "I_P")
    if "W" in row:
        row.run(I_L)
        _record(row, "state", _look_up(row, "state", "I_L_sandy_loam" if soil == "sandy-loam" else "I_L", "I_L"), 7)
    if "W" in row and row.branch("W > W_L", source=TCVN_9362.clause("3.12")):
        if "e" not in row:
            raise row.error(naming.say("may_be_mud"))
        name, least = naming.say(f"mud.{soil}"), table("soil_mud")[soil]["e"]
        if row.branch(f"e >= {least}", naming.say("is_mud", name=name), naming.say("no_mud"), source=_MUD):
            _record(row, "soil", "mud", 9, name)
            return
    _record(row, "soil", soil, 6)


def _granular(row: Sheet, grading: Grading) -> None:
    *tested, (soil, last) = table("soil_grading").items()
    share = None
    for key, cells in tested:
        sieve, per_cent = float(cells["sieve_mm"]), 100 * float(cells["fraction"])
        said = naming.say("by_grading", sieve=Amount(sieve / 1000, "mm"), name=naming.say(f"soil.{key}"))
        if share := grading.exceeds(sieve, per_cent, cells["inclusive"] == "1", said):
            soil = key
            break
    else:
        row.text(naming.say("finest", sieve=Amount(float(last["sieve_mm"]) / 1000, "mm")))
        share = next(grading.shares("<=", float(last["sieve_mm"])))
    row.hidden().run(named(same_as, "share", "P", naming.say("share"), GRADING_TABLE), x=share)
    _record(row, "soil", soil, 2)
    if "e" in row:
        if soil in SANDS:
            _record(row, "density", _look_up(row, "density", DENSITY_GROUPS.get(soil, "e_coarse"), "e"), 5)
        _record(row, "moisture", _look_up(row, "moisture", "S_r", "S_r"), 4)


def _look_up(row: Sheet, kind: str, group: str, name: str) -> str:
    """Return the class of the group that holds the value `name`, and show its bounds."""
    lower = above = ""
    for cells in (each for each in table("soil_classes").values() if each["group"] == group):
        bound = f"{100 * float(cells['up_to']):g}[%]" if name == "I_P" else cells["up_to"]
        within, beyond = ("<=", "<") if cells["inclusive"] == "1" else ("<", "<=")
        test = above if cells["up_to"] == "inf" else f"{lower}{name} {within} {bound}"
        said = naming.say(f"found.{kind}", name=naming.say(f"{kind}.{cells['key']}"), table=cells["table"])
        if row.branch(test, said, source=TCVN_9362.table(cells["table"])):
            return cells["key"]
        lower, above = f"{bound} {beyond} ", f"{name} {beyond.replace('<', '>')} {bound}"
    raise AssertionError(group)


def _record(row: Sheet, kind: str, key: str, table_number: int, words: Text = ()) -> None:
    words = words or naming.say(f"{kind}.{key}")
    row.choose(Choice(row.local(kind), naming.say(f"heading.{kind}"), key, words, "table"))
    if kind in CODES:
        row.constant(f"{kind}_code", "n", words, CODES[kind].index(key) + 1, "", TCVN_9362.table(table_number))
