"""Choosing a row of a catalogue. Its cells become `name.column`."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

from calcdoc.engine.sheet import Sheet
from calcdoc.engine.steps import Step
from calcdoc.trace.record import Choice, series_symbol
from calcdoc.wording import Text, nearest, say
from calcdoc.wording.symbols import subscripted

from .decisions import Decision, decide, tell, verify
from .formulas import BLANK
from .instructions import Select
from .names import Names


def select(names: Names, asked: Select, view: Sheet) -> None:
    rule, name = asked.rule, view.scope + asked.rule.name
    names.show(asked.table)
    names.table = asked.table
    key, words = _named(names, asked, view) if asked.row else _first_to_pass(names, asked, view)
    view.text(words, is_result=True)
    view.choose(Choice(name, rule.title(), key, (key,), "table"))
    if asked.where:
        titled = replace(rule, title=partial(tuple, (*rule.title(), f" ({key})")))
        verify(names, titled, asked.where, view.row(key), on=view)
    names.table = ""
    own = {column: f"{asked.table}.{column}" for column in names.columns[asked.table]}
    for column, full in (own | {each: each for each, table in names.computed.items() if table == asked.table}).items():
        if cell := names.own(f"{full}[{key}]"):
            spelling = cell.spelling.replace(",#", "").replace("_#", "")
            spelling = subscripted(spelling, rule.spelling) if asked.marked else spelling
            view.run_bound(
                Step(f"{rule.name}.{column}", "x", partial(tuple, cell.title), spelling, cell.unit), {"x": cell}
            )


def _named(names: Names, asked: Select, view: Sheet) -> tuple[str, Text]:
    wanted, keys = names.option(asked.row) or asked.row, names.keys(asked.table)
    alike = [wanted] if wanted in keys else [key for key in keys if _loosely(key) == _loosely(wanted)]
    if len(alike) != 1:
        choice = view.choices.get(view.scope + asked.row)
        complaint = say("custom.no_such_row", name=asked.rule.name, found=wanted, hint=nearest(wanted, keys))
        raise view.error(complaint, choice.place if choice else None)
    return alike[0], (*asked.rule.title(), f": {alike[0]}.")


def _loosely(label: str) -> str:
    return "".join(label.casefold().split())


def _first_to_pass(names: Names, asked: Select, view: Sheet) -> tuple[str, Text]:
    """Under many rows of loads, a row of the catalogue must pass in all. If none does, the last is taken."""
    (keys, order), name, title = _in_order(names, asked, view), view.scope + asked.rule.name, asked.rule.title()
    setting = view.context.setting
    if setting.reject:
        setting.reject(name, [])  # the catalogues are settled in the order that they are met
    before: tuple[str, Decision] | None = None
    for key in keys:
        decision = decide(names, asked.where, view.row(key)) if asked.where else Decision(True, [])
        if decision.holds and key not in setting.rejected.get(name, ()):
            break
        if setting.reject and not decision.holds:
            setting.reject(name, [key])
        before = key, decision
    else:
        return keys[-1], say("custom.none_passes", title=title, key=keys[-1])
    if before:
        view.text(say("custom.fails_elsewhere" if before[1].holds else "custom.just_fails", key=before[0]))
        tell([] if before[1].holds else before[1].reached, view)
    way = "first" if not order else ("greatest" if asked.descends else "least") + "_of_all" * (not asked.where)
    return key, say(f"custom.selected.{way}", title=title, key=key, order=order)


def _in_order(names: Names, asked: Select, view: Sheet) -> tuple[list[str], Text]:
    keys = names.keys(asked.table)
    if not asked.order:
        return keys, ()
    step = replace(BLANK, name=f"{asked.rule.name}.order", spelling="f", title=partial(say, "sizing.objective"))
    sizes = {key: names.value(asked.order, step, view.row(key)) for key in keys}
    keys = sorted(keys, key=lambda key: float(f"{sizes[key].si:.11g}"), reverse=asked.descends)
    for one, other in pairwise(keys):
        view.branch("a >= b" if asked.descends else "a <= b", a=sizes[one], b=sizes[other])
    is_column = not names.own(f"{step.name}[{keys[0]}]")
    return keys, (series_symbol(list(sizes.values())),) if is_column else names.as_words(asked.order)
