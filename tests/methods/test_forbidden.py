"""What a standard forbids outright fails, whatever is adopted."""

import pytest
from engineering import DEFAULTS, LOAM, Outcome, borehole, typed

import calcdoc


def run(method, inputs, layers, **more):
    entry = {"id": "M1", "method": method, "inputs": typed(inputs), **more}
    return Outcome(calcdoc.run({"decimal": "point", "ground": borehole(layers), "calculations": [entry]}))


def test_no_footing_rests_on_peat():
    found = run("spread-footing", DEFAULTS["spread-footing"], [LOAM | {"soil": "peat"}], adopt={"R": "250 kPa"})
    assert not found.verdicts["R_applies"]


@pytest.mark.parametrize(("clay", "verdict"), [(6, False), (20, None)])
def test_a_dry_uncased_bore_stays_out_of_sand(clay, verdict):
    layers = [LOAM | {"soil": "clay", "I_L": 0.2, "thickness": clay}, LOAM | {"soil": "sand-medium", "phi": 32}]
    pile = {"pile": "round", "size": 0.6, "D_f": 1.5, "L_c": 10, "install": "bored-dry", "n_p": 4, "plot": "no"}
    assert run("pile-capacity-tables", pile, layers).verdicts.get("dry_above_sand") is verdict
