"""The influence functions A₁ … D₄ of the reduced depth αz, as power series, and the effects that they give."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from math import perm, prod
from typing import Annotated, Any

from calcdoc.engine import GEOMETRY, Sheet, Step
from calcdoc.engine.kinds import Expr, Force, Length, Moment, Ratio, Stiffness
from calcdoc.trace.record import Value
from calcdoc.wording import Symbol, joined

from .fields import SOLUTION, lateral
from .springs import Gradient

PerLength = Annotated[Any, "1/m"]
Radians = Annotated[Any, "rad"]
LETTERS = "ABCD"
_TERMS = 8  # the next is under 10⁻¹⁰ at αz = 4
_FUNCTION = re.compile(r"\b[A-D]_[1-4]\b")


@lateral.step("bar(z)", "", SOLUTION, fixed=True)
def z_e(alpha_e: PerLength, z: Length) -> Expr:
    return alpha_e * z


@lateral.step("z", "m", GEOMETRY, fixed=True)
def z(z_e: Ratio, alpha_e: PerLength) -> Expr:
    return z_e / alpha_e


@lateral.step("y_z", "mm", SOLUTION, fixed=True)
def y_z(
    y_0: Length, psi_0: Radians, M_0: Moment, H: Force, alpha_e: PerLength, EI: Stiffness,
    A_1: Ratio, B_1: Ratio, C_1: Ratio, D_1: Ratio,
) -> Expr:  # fmt: skip
    return y_0 * A_1 - psi_0 * B_1 / alpha_e + M_0 * C_1 / (alpha_e**2 * EI) + H * D_1 / (alpha_e**3 * EI)


@lateral.step("M_z", "kNm", SOLUTION, fixed=True)
def M_z(
    y_0: Length, psi_0: Radians, M_0: Moment, H: Force, alpha_e: PerLength, EI: Stiffness,
    A_3: Ratio, B_3: Ratio, C_3: Ratio, D_3: Ratio,
) -> Expr:  # fmt: skip
    return alpha_e**2 * EI * y_0 * A_3 - alpha_e * EI * psi_0 * B_3 + M_0 * C_3 + H * D_3 / alpha_e


@lateral.step("Q_z", "kN", SOLUTION, fixed=True)
def Q_z(
    y_0: Length, psi_0: Radians, M_0: Moment, H: Force, alpha_e: PerLength, EI: Stiffness,
    A_4: Ratio, B_4: Ratio, C_4: Ratio, D_4: Ratio,
) -> Expr:  # fmt: skip
    return alpha_e**3 * EI * y_0 * A_4 - alpha_e**2 * EI * psi_0 * B_4 + alpha_e * M_0 * C_4 + H * D_4


@lateral.step("sigma_z", "kPa", SOLUTION, fixed=True)
def sigma_z(K_d: Gradient, z: Length, y_z: Length) -> Expr:
    return K_d * z * y_z


@cache
def series(name: str) -> str:
    """Return a function such as `B_3` as a formula of `z_e`, nested so that its numbers stay small.

    B₁ is z − 2z⁶/6! + 14z¹¹/11! − …, and B₂, B₃, B₄ are its derivatives.
    """
    start, order = LETTERS.index(name[0]), int(name[2]) - 1
    terms = []
    for k in range(_TERMS):
        if (power := 5 * k + start) >= order:
            divisor = prod(perm(5 * each + start, 4) for each in range(1, k + 1)) * perm(start)
            terms.append((k, power - order, divisor // perm(power, order)))
    nested = ""
    for (_, _, earlier), (_, _, later) in zip(terms[-2::-1], terms[::-1], strict=False):
        nested = f"*(1 - z_e^5/{later / earlier:.15g}{nested})"
    k, power, divisor = terms[0]
    sign, first = "-" if k % 2 else "", {0: "1", 1: "z_e"}.get(power, f"z_e^{power}")
    if divisor > 1:
        first += f"/{divisor}"
    return sign + (first + nested).removeprefix("1*")


@cache
def _function(name: str) -> Step:
    return Step(name, series(name), tuple, name, "", SOLUTION, fixed=True)


@cache
def written_out(effect: Step) -> Step:
    """Return the step as a formula of `z_e` alone, with the series in place of its functions."""
    return replace(effect, body=_FUNCTION.sub(lambda found: f"({series(found[0])})", effect.formula), id="")


def functions_at(place: Sheet, orders: Iterable[int]) -> list[Value]:
    """Work the four functions of each order at the place's `z_e`."""
    return [place.hidden().run(_function(f"{letter}_{order}")) for order in orders for letter in LETTERS]


def state_functions(place: Sheet, orders: Iterable[int]) -> None:
    """Work those functions, and give their values in a sentence."""
    values = [(Symbol(value.spelling), " = ", value.amount) for value in functions_at(place, orders)]
    place.text(lateral.say("functions", place=place["z_e"].equation, values=joined(values, "; ")))
