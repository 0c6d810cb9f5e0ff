"""Outside a formula's conditions, nothing that rests on it passes."""

import pytest

from calcdoc.engine import HOLDS, PRACTICE, UNKNOWN, Context, LimitState, Method, Role, Step
from calcdoc.engine.fields import Reading
from calcdoc.engine.validity import Validity
from calcdoc.trace.record import Caution, Paragraph
from calcdoc.wording import Place, plain

STATE = LimitState("strength", lambda: ("Strength",))
BROKEN = ("It is clay.",)


def run(finding, load=1, role=None, **context):
    sand = Validity("on_sand", lambda: ("the soil is sand",), PRACTICE, lambda sheet: finding, role)

    def calculate(sheet):
        sheet.constant("load", "N", (), load, "")
        sheet.hidden().run(Step("ultimate", "6", tuple, "R", "", valid=(sand,)))
        sheet.run(Step("allowed", "ultimate/3", tuple, "Q", ""))
        sheet.check(Step("enough", "load <= allowed", lambda: ("Enough",), role=Role(STATE)))
        sheet.check(Step("apart", "load >= 0", tuple))

    part = Method("trial", tuple, (), calculate, limit_states=[STATE]).run(Context("M1", **context), {})
    said = " ".join(plain(each.text) for each in part.entries if isinstance(each, Paragraph | Caution))
    return {check.name: check.passed for check in part.checks}, part.declared_states[0], said


def test_a_condition_that_holds_is_not_mentioned():
    checks, state, said = run(HOLDS)
    assert (checks, state.status, said) == ({"enough": True, "apart": True}, "checked", "")


def test_one_that_cannot_be_decided_is_printed_as_an_assumption():
    checks, state, said = run(UNKNOWN)
    assert checks["enough"] and state.status == "checked"
    assert said.startswith("Giả thiết") and "the soil is sand" in said


def test_a_check_that_follows_from_a_broken_one_does_not_pass():
    checks, state, _ = run(BROKEN)
    assert checks == {"apart": True}
    assert (state.status, state.is_outside) == ("not_checked", True)
    assert "It is clay." in plain(state.reason)


def test_a_failure_stands():
    assert run(BROKEN, load=3)[0] == {"enough": False, "apart": True}


def test_a_condition_with_a_role_fails():
    assert run(BROKEN, role=Role(STATE))[0] == {"on_sand": False, "apart": True}


@pytest.mark.parametrize("role", [None, Role(STATE)])
def test_an_adopted_value_stands_with_a_warning(role):
    checks, state, said = run(BROKEN, role=role, adoptions={"ultimate": Reading(6, "", Place())})
    assert (checks, state.status) == ({"enough": True, "apart": True}, "checked")
    assert "It is clay." in said
