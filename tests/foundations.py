"""Foundations under tables of reactions, for the tests of reading and of running them."""

from engineering import DEFAULTS, LOAM, borehole, typed

import calcdoc

CONCRETE = {"h": 0.7, "a": 0.06, "l_c": 0.4, "b_c": 0.3, "concrete": "B20", "steel": "CB300-V"}
INPUTS = {
    "spread-footing": DEFAULTS["spread-footing"] | CONCRETE,
    "three-pile-cap": DEFAULTS["three-pile-cap"] | CONCRETE | {"a": 0.11, "capacity": 500},
    "pile-group": DEFAULTS["three-pile-cap"] | CONCRETE | {"a": 0.11, "capacity": 500, "layout": "5"},
}
GROUND = borehole([LOAM | {"thickness": 4}, LOAM | {"thickness": 10, "E": 4000, "phi": 12}, LOAM], water=3)
SAP = (
    "TABLE:  Joint Reactions\n"
    "Joint\tOutputCase\tCaseType\tStepType\tF1\tF2\tF3\tM1\tM2\tM3\n"
    "Text\tText\tText\tText\tKN\tKN\tKN\tKN-m\tKN-m\tKN-m\n"
)


def job(method, reactions=None, sizing=None, id_="M1", **inputs):
    entry = {"id": id_, "method": method, "inputs": typed(INPUTS[method] | ({"N": None} if reactions else {}) | inputs)}
    return entry | {key: value for key, value in (("reactions", reactions), ("sizing", sizing)) if value}


def run(*jobs, **project):
    return calcdoc.run({"decimal": "point", "ground": GROUND, "calculations": list(jobs), **project})


def plain(rows):
    lines = [f"{joint};{case};" + ";".join(map(str, loads)) for joint, case, *loads in rows]
    return "\n".join(["joint;case;N (kN);H_x (kN);H_y (kN);M_x (kNm);M_y (kNm)", *lines])


def checks(note, index=0):
    return note.results()["calculations"][index]["checks"]
