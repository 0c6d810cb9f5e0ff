"""One footing in 40 steps, written out as a script for each library in the way that its users write one.

Everything is in kN, m and radians, so that the libraries that take units for labels work the very same formulas.
The numbers are invented. Each script has `page(inputs)` and `numbers(inputs)`, and as a program prints the page.
"""

import re

# name, value, unit, title
INPUTS = [
    ("N", 920.0, "kN", "Column load"),
    ("M", 110.0, "kN*m", "Column moment"),
    ("H", 45.0, "kN", "Column shear"),
    ("b", 2.2, "m", "Width of the footing"),
    ("l", 2.8, "m", "Length of the footing"),
    ("h", 0.65, "m", "Thickness of the footing"),
    ("D_f", 1.6, "m", "Depth of the base"),
    ("b_c", 0.35, "m", "Width of the column"),
    ("l_c", 0.45, "m", "Length of the column"),
    ("a", 0.06, "m", "Cover to the centre of the bars"),
    ("gamma", 18.2, "kN/m^3", "Unit weight of the soil"),
    ("gamma_m", 21.0, "kN/m^3", "Mean unit weight of footing and fill"),
    ("phi", 0.42, "rad", "Angle of friction"),
    ("c", 14.0, "kPa", "Cohesion"),
    ("E_s", 16000.0, "kPa", "Modulus of the soil"),
    ("nu", 0.3, "", "Poisson's ratio"),
    ("R_b", 14500.0, "kPa", "Compressive strength of the concrete"),
    ("R_bt", 1050.0, "kPa", "Tensile strength of the concrete"),
    ("R_s", 350000.0, "kPa", "Strength of the bars"),
]
# name, formula, unit, title
STEPS = [
    ("A", "b * l", "m^2", "Area of the base"),
    ("W", "b * l**2 / 6", "m^3", "Section modulus of the base"),
    ("G", "gamma_m * A * D_f", "kN", "Weight of footing and fill"),
    ("N_b", "N + G", "kN", "Load at the base"),
    ("M_b", "M + H * h", "kN*m", "Moment at the base"),
    ("e_l", "M_b / N_b", "m", "Eccentricity"),
    ("p_m", "N_b / A", "kPa", "Mean pressure"),
    ("p_max", "p_m + M_b / W", "kPa", "Greatest pressure"),
    ("p_min", "p_m - M_b / W", "kPa", "Least pressure"),
    ("q", "gamma * D_f", "kPa", "Overburden at the base"),
    ("l_e", "l - 2 * e_l", "m", "Effective length"),
    ("N_q", "exp(pi * tan(phi)) * (1 + sin(phi)) / (1 - sin(phi))", "", "Bearing factor for overburden"),
    ("N_c", "(N_q - 1) / tan(phi)", "", "Bearing factor for cohesion"),
    ("N_g", "2 * (N_q - 1) * tan(phi)", "", "Bearing factor for weight"),
    ("s_q", "1 + b * sin(phi) / l_e", "", "Shape factor for overburden"),
    ("s_c", "(s_q * N_q - 1) / (N_q - 1)", "", "Shape factor for cohesion"),
    ("s_g", "1 - 0.3 * b / l_e", "", "Shape factor for weight"),
    ("q_u", "c * N_c * s_c + q * N_q * s_q + 0.5 * gamma * b * N_g * s_g", "kPa", "Ultimate pressure"),
    ("F_b", "q_u * b * l_e / N_b", "", "Factor of safety in bearing"),
    ("H_u", "N_b * tan(2 * phi / 3) + 0.5 * c * A", "kN", "Resistance to sliding"),
    ("F_s", "H_u / H", "", "Factor of safety in sliding"),
    ("F_o", "N_b * l / (2 * M_b)", "", "Factor of safety in overturning"),
    ("p_0", "p_m - q", "kPa", "Added pressure"),
    ("omega", "0.88 * sqrt(l / b)", "", "Shape factor for settlement"),
    ("S", "p_0 * b * omega * (1 - nu**2) / E_s", "m", "Settlement"),
    ("h_0", "h - a", "m", "Effective depth"),
    ("p_n", "1.15 * N / A", "kPa", "Mean design pressure"),
    ("p_1", "p_n + 1.15 * M_b / W", "kPa", "Design pressure at the edge"),
    ("u_m", "2 * (b_c + l_c + 2 * h_0)", "m", "Mean perimeter of the punching cone"),
    ("F_p", "p_n * (A - (b_c + 2 * h_0) * (l_c + 2 * h_0))", "kN", "Punching force"),
    ("F_u", "R_bt * u_m * h_0", "kN", "Resistance to punching"),
    ("c_l", "(l - l_c) / 2", "m", "Overhang along the length"),
    ("p_2", "p_n + (p_1 - p_n) * l_c / l", "kPa", "Design pressure at the column"),
    ("M_l", "(2 * p_1 + p_2) * b * c_l**2 / 6", "kN*m", "Moment along the length"),
    ("alpha_m", "M_l / (R_b * b * h_0**2)", "", "Relative moment"),
    ("zeta", "(1 + sqrt(1 - 2 * alpha_m)) / 2", "", "Relative lever arm"),
    ("A_sl", "M_l / (R_s * zeta * h_0)", "m^2", "Bars along the length"),
    ("M_w", "p_n * l * (b - b_c)**2 / 8", "kN*m", "Moment across the width"),
    ("A_sw", "M_w / (0.9 * R_s * h_0)", "m^2", "Bars across the width"),
    ("mu", "A_sl / (b * h_0)", "", "Ratio of reinforcement"),
]
FUNCTIONS = ("exp", "pi", "sin", "sqrt", "tan")
_GREEK = re.compile(r"^(alpha|gamma|mu|nu|omega|phi|zeta)")


def inputs_of_round(number: int) -> dict[str, float]:
    """Every input differs from round to round, within the five digits that are printed."""
    return {
        name: float(f"{value * (1 + number * (11 + index) * 1e-5):.5g}")
        for index, (name, value, _, _) in enumerate(INPUTS)
    }


def _script(*lines: str) -> str:
    return "\n".join([*lines, "if __name__ == '__main__':", f"    print(page({inputs_of_round(0)}))", ""])


def for_calcdoc() -> str:
    def step(name: str, formula: str, unit: str, title: str) -> str:
        operands = [word for word in dict.fromkeys(re.findall(r"[A-Za-z]\w*", formula)) if word not in FUNCTIONS]
        decorator = f"@calcdoc.step(title={title!r}, unit={unit!r}, source='')"
        return f"{decorator}\ndef {name}({', '.join(operands)}):\n    return {formula}"

    return _script(
        f"import calcdoc\nfrom sympy import {', '.join(FUNCTIONS)}",
        *(step(*each) for each in STEPS),
        f"UNITS = { ({name: unit for name, _, unit, _ in INPUTS}) }",
        "@calcdoc.method('footing-sheet', 'Footing', [",
        *(f"    calcdoc.number({name!r}, {title!r}, {unit!r})," for name, _, unit, title in INPUTS),
        "])\ndef footing(sheet):",
        *(f"    sheet.run({name})" for name, *_ in STEPS),
        "def note(inputs):",
        "    typed = {name: f'{value} {UNITS[name]}'.strip() for name, value in inputs.items()}",
        "    return calcdoc.calculate(footing, typed, decimal='point', language='en')",
        "def page(inputs):\n    return note(inputs).html()",
        "def numbers(inputs):",
        "    values = note(inputs).trace.calculations[0].values",
        "    return [v.si / (1000 if v.unit.startswith('k') else 1) for v in values if v.origin == 'step']",
    )


def for_efficalc() -> str:
    def latex(name: str) -> str:
        return re.sub(r"_(\w+)", r"_{\1}", _GREEK.sub(r"\\\1", name))

    return _script(
        "from efficalc import PI as pi, Calculation, Input, Title, brackets, exp, sin, sqrt, tan",
        "from efficalc.calculation_runner import CalculationRunner",
        "from efficalc.report_builder import ReportBuilder",
        f"SYMBOLS = { ({name: latex(name) for name, *_ in INPUTS}) }",
        "def footing():\n    Title('Footing')",
        *(f"    {name} = Input({latex(name)!r}, {value}, {unit!r}, {title!r})" for name, value, unit, title in INPUTS),
        *(
            f"    {name} = Calculation({latex(name)!r}, {_with_brackets(formula)}, {unit!r}, {title!r}, None, True)"
            for name, formula, unit, title in STEPS
        ),
        "def given(inputs):\n    return {SYMBOLS[name]: value for name, value in inputs.items()}",
        "def page(inputs):\n    return ReportBuilder(footing, given(inputs)).get_html_as_str()",
        "def numbers(inputs):",
        "    return [each.result() for each in CalculationRunner(footing, given(inputs)).calculate_results()]",
    )


def _with_brackets(formula: str) -> str:
    """efficalc prints only the brackets that it is told to; a fraction bar or a power needs none."""
    return re.sub(r"(?<!\w)(?<!/ )\((?![^()]*\)\*\*)(?!.*\) / \d$)", "brackets(", formula)


def for_handcalcs() -> str:
    names = ", ".join(name for name, *_ in INPUTS)
    return _script(
        f"from math import {', '.join(FUNCTIONS)}\nfrom handcalcs.decorator import handcalc",
        f"@handcalc(precision=5)\ndef footing({names}):",
        *(f"    {name}  # {title}, {unit}" for name, _, unit, title in INPUTS),
        *(f"    {name} = {formula}  # {title}, {unit}" for name, formula, unit, title in STEPS),
        f"    return [{', '.join(name for name, *_ in STEPS)}]",
        "HEAD = '<!DOCTYPE html><script src=\"mathjax/tex-chtml.js\"></script><h1>Footing</h1>'",
        "def page(inputs):\n    return HEAD + footing(**inputs)[0]",
        "def numbers(inputs):\n    return footing(**inputs)[1]",
    )


SCRIPTS = {"calcdoc": for_calcdoc, "efficalc": for_efficalc, "handcalcs": for_handcalcs}
