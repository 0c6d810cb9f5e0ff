import csv
import random
from itertools import product

import openpyxl
import pytest
import yaml
from engineering import DEFAULTS, Outcome, typed
from foundations import GROUND, INPUTS, SAP, checks, job, plain, run
from support import refusal_of, shipped

import calcdoc
from calcdoc.engine.foundation import LOADS
from calcdoc.project.load import load_project
from calcdoc.runner.run_project import run_with_batches
from calcdoc.trace.record import Figure, Table

AS_BUILT = ("inner]", "[mean]", "starter_built", "head_depth")  # these take the bars of the row that needs most


def volume(sizes):
    return round(sizes[0] * sizes[1] * sizes[2], 9)


@pytest.mark.parametrize("method", INPUTS)
def test_many_rows_agree_with_single_notes(method, tmp_path):
    chance = random.Random(method)
    rows = [
        (
            n // 3,
            f"C{n % 3}",
            chance.randint(-150, 2200),
            *(chance.choice([0, chance.randint(-90, 90)]) for _ in range(4)),
        )
        for n in range(36)
    ]
    note = run(job(method, {"table": plain(rows)} | ({} if method == "spread-footing" else {"lever": "0 m"})))
    note.save(tmp_path, "a", ["html"])
    with (tmp_path / "a.results.csv").open(encoding="utf-8-sig") as file:
        written = list(csv.DictReader(file, delimiter=";"))
    singles = [run(job(method, **dict(zip(LOADS, row[2:], strict=True)))) for row in rows]
    assert len({single.passed for single in singles}) == 2
    checks_of, outcomes = {id(each): checks(each) for each in singles}, {id(each): Outcome(each) for each in singles}
    for line, single in zip(written, singles, strict=True):
        assert line["Kết luận"] == ("Đạt" if single.passed else "Không đạt")
        own = outcomes[id(single)]
        expected = {name: own.values.get(name.partition(" (")[0]) for name in line if name.endswith(")")}
        expected |= {
            name: checks_of[id(single)].get(name.split()[-1], {}).get("utilisation")
            for name in line
            if name.startswith("Hệ số") and not name.endswith(AS_BUILT)
        }
        assert {
            name: float(line[name].replace(",", ".")) if line[name] else None for name in expected
        } == pytest.approx(expected, abs=1e-4)
    for name, worst in checks(note).items():
        if name.endswith(AS_BUILT):
            continue
        same = singles[[(str(row[0]), row[1]) for row in rows].index((worst["joint"], worst["case"]))]
        assert worst["utilisation"] == pytest.approx(checks_of[id(same)][name]["utilisation"])
        others = [each[name] for each in checks_of.values() if name in each]
        if name.startswith(("anchorage", "crack")):  # of the bars that are built
            area = "A_s_" + name.split("_", 1 + name.startswith("crack"))[-1]
            assert outcomes[id(same)][area] == max(each.values.get(area, 0) for each in outcomes.values())
            continue
        assert worst["passed"] == all(other["passed"] for other in others)
        if name.startswith("steel"):
            area = name.replace("steel", "A_s")
            assert outcomes[id(same)][area] == max(each.values.get(area, 0) for each in outcomes.values())
        elif not name.startswith(("least_steel", "bar_gap")) and worst["utilisation"] is not None:
            assert worst["utilisation"] == pytest.approx(max(other["utilisation"] or 0 for other in others))
    Outcome(note, 0).assert_prints()


@pytest.mark.parametrize(("rotation", "turned"), [("0°", lambda x, y: (x, y)), ("90°", lambda x, y: (y, -x))])
def test_the_signs_of_an_export_agree_with_statics(rotation, turned):
    # A column 3 m high is pushed at its top by (20, 8, −900) kN. Its support's reaction is −P and −r × P.
    px, py, pz, height = 20, 8, -900, 3
    reaction = (-px, -py, -pz, height * py, -height * px, 0)
    table = SAP + "7\tWIND\tCombination\t\t" + "\t".join(map(str, reaction))
    found = Outcome(run(job("pile-group", {"table": table, "rotation": rotation})), 0)
    push_x, push_y = turned(px, py)
    forces, piles = found.series("N_pile"), list(zip(found.series("x"), found.series("y"), strict=True))
    moments = [sum(force * pile[axis] for force, pile in zip(forces, piles, strict=True)) for axis in (0, 1)]
    assert [sum(forces), *moments] == pytest.approx([900, push_x * 3.7, push_y * 3.7])
    assert (found["H_x"], found["H_y"]) == pytest.approx((push_x, push_y))
    footing = Outcome(run(job("spread-footing", {"table": table, "rotation": rotation})), 0)
    assert (footing["e_l"], footing["e_b"]) == pytest.approx((push_x * 3.7 / 900, push_y * 3.7 / 900))


def test_each_program_and_file_gives_the_same_loads(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    book = openpyxl.Workbook()
    book.active.append(["Program Control"])
    page = book.create_sheet("Joint Reactions")
    header = [
        "Story",
        "Label",
        "Unique Name",
        "Output Case",
        "Case Type",
        "Step Type",
        "FX",
        "FY",
        "FZ",
        "MX",
        "MY",
        "MZ",
    ]
    for row in (
        ["TABLE:  Joint Reactions"],
        header,
        [None] * 6 + ["tonf"] * 3 + ["tonf-m"] * 3,
        ["Base", 7, 31, "C", "Combination", None, 1, 0, 80.125, 2, -3, 0],
    ):
        page.append(row)
    book.save("etabs.xlsx")
    (tmp_path / "old.csv").write_text(
        "Story;Point;Load;FX;FY;FZ;MX;MY;MZ\nBASE;7;C;1;0;80,125;2,00;-3;0\n", encoding="utf-16"
    )
    sources = [
        {"table": "etabs.xlsx"},
        {"table": "old.csv", "units": "Tonf-m", "decimal": "comma"},
        {"table": [{"joint": "7", "case": "C", "N": "80.125 T", "H": "-1 T", "M": "3 Tm", "M_x": "2 Tm"}]},
    ]
    for source in sources:
        note = run(job("spread-footing", source))
        assert [note[f"M1.{name}"].si / 9806.65 for name in LOADS] == pytest.approx([80.125, -1, 0, 2, 3])
        assert (checks(note)["p_mean"]["joint"], checks(note)["p_mean"]["case"]) == ("7", "C")
    assert "ngay cạnh tên bảng" in refusal_of(run, job("spread-footing", {"table": "old.csv", "units": "T-m"}))
    assert "thiếu đơn vị" in refusal_of(run, job("spread-footing", {"table": "old.csv", "decimal": "comma"}))


ROWS = [
    (1, "TC1", 800, 0, 0, 0, 0),
    (1, "COMB1", 1000, 0, 0, 0, 0),
    (2, "TC1", 400, 0, 0, 0, 0),
    (2, "COMB1", 1100, 0, 0, 0, 0),
]


def test_service_cases_serve_the_ground_undivided_and_the_others_the_concrete():
    found = checks(run(job("spread-footing", {"table": plain(ROWS), "service_cases": ["tc*"]}, n=1.2)))
    assert found["p_mean"]["utilisation"] == pytest.approx(
        checks(run(job("spread-footing", N=800)))["p_mean"]["utilisation"]
    )
    assert [(found[name]["joint"], found[name]["case"]) for name in ("settlement", "punching")] == [
        ("1", "TC1"),
        ("2", "COMB1"),
    ]


@pytest.mark.parametrize("method", INPUTS)
def test_a_run_for_numbers_lacks_only_what_is_printed(method, tmp_path):
    table = {"table": plain([(1, "C1", 900, 30, -20, 60, 45)])}
    path = tmp_path / "a.yaml"
    path.write_text(
        yaml.safe_dump({"calcdoc": 1, "decimal": "point", "ground": GROUND, "calculations": [job(method, table)]})
    )
    (batch,) = run_with_batches(load_project(path))[1]
    quick, written = batch.run(0), batch.run_row(batch.rows.all[0], False)

    def decided(own):
        return [each for each in own.entries if not isinstance(each, Table | Figure)], own.declared_states

    assert decided(quick) == decided(written) and len(quick.entries) < len(written.entries)
    assert written.by_name().items() <= quick.by_name().items()


def test_doubtful_selections_are_warned_of():
    table = SAP + "\n".join(
        f"{joint}\tENV\tCombination\t{step}\t0\t0\t500\t0\t0\t0" for joint in (1, 2, 3) for step in ("Max", "Min")
    )
    said = " ".join(run(job("spread-footing", {"table": table, "joints": ["1", "9"]})).results()["warnings"])
    assert all(words in said for words in ("“9” không khớp", "2 nút không thuộc móng nào: 2, 3"))


@pytest.mark.parametrize(
    ("method", "reactions", "inputs", "words"),
    [
        ("spread-footing", {"cases": ["X*"]}, {}, "không có hàng nào"),
        ("spread-footing", {"lever": "1 m"}, {}, "không dùng lever"),
        ("spread-footing", {}, {"N": 5}, "bỏ N khỏi inputs"),
        ("three-pile-cap", {}, {"h": None}, "Hãy cho lever"),
        ("three-pile-cap", {"show": [{"joint": "1", "case": "X"}]}, {}, "không có hàng này"),
        ("three-pile-cap", {"table": plain(ROWS).replace("1100", "n/a")}, {}, "dòng 5, cột N"),
        ("three-pile-cap", {"table": plain(ROWS).replace("H_y", "K_y")}, {}, "không hiểu cột"),
        ("pile-group", {"table": plain([(4, "W", 900, 0, 0, 50, 0)])}, {"layout": "2"}, "(nút 4, tổ hợp W)"),
    ],
)
def test_bad_reactions_are_refused(method, reactions, inputs, words):
    assert words in refusal_of(run, job(method, {"table": plain(ROWS)} | reactions, **inputs))


def test_one_rows_result_is_not_the_foundations():
    first = job("three-pile-cap", {"table": plain(ROWS)})
    assert "chưa có đại lượng" in refusal_of(run, first, job("spread-footing", id_="M2", N="=M1.N_max"))
    assert "từng hàng" in refusal_of(run, first | {"adopt": {"N_max": "400 kN"}})


def test_the_note_grows_with_the_joints_table_alone_and_shows_a_row_on_request():
    def lines(copies, **more):
        rows = [(f"{joint}-{copy}", *rest) for copy in range(copies) for joint, *rest in ROWS]
        return run(job("three-pile-cap", {"table": plain(rows), **more})).html()

    assert lines(1).count('class="step') == lines(40).count('class="step')
    assert "Nút 2-0, tổ hợp TC1" in lines(1, show=[{"joint": "2-0", "case": "TC1"}])


def test_the_differential_settlement_is_of_the_steepest_pair():
    loads, places = {"A": 900, "B": 600, "C": 300}, {"A": (0, 0), "B": (3, 4), "C": (30, 0)}
    table = plain([(joint, "C", load, 0, 0, 0, 0) for joint, load in loads.items()])
    coordinates = "\n".join(["joint;x (m);y (m)", *(f"{joint};{x};{y}" for joint, (x, y) in places.items())])
    note = run(job("spread-footing", {"table": table}), building={"coordinates": coordinates})
    first, second = (run(job("spread-footing", N=loads[joint]))["settlement"].si for joint in "AB")
    assert checks(note, 1)["differential"]["utilisation"] == pytest.approx((first - second) / 5 / 0.002)


@pytest.mark.xdist_group("pages")
def test_the_building_is_one_submittal():
    note = shipped("offices")
    assert note.passed
    assert ["móng bên cạnh" in each for each in note.results()["warnings"]] == [True, True]
    assert all(words in note.html() for words in ('class="cover"', "Bảng thống kê móng", "4 nút", "18 nút"))


SIDES = {"from": "1.6 m", "to": "2.8 m", "step": "0.3 m"}


@pytest.mark.parametrize("rows", [None, [(1, "A", 420, 0, 0, 0, 70), (2, "A", 460, 0, 0, 40, 0)]])
def test_sizing_agrees_with_brute_force(rows):
    reactions, loads = ({"table": plain(rows)}, {}) if rows else (None, {"N": 420, "M_y": 70})
    designs = sorted(product([1.6, 1.9, 2.2, 2.5, 2.8], [1.6, 1.9, 2.2, 2.5, 2.8], [0.2, 0.35]), key=volume)
    least = next(
        (b, l, h) for b, l, h in designs if run(job("spread-footing", reactions, b=b, l=l, h=h, **loads)).passed
    )
    assert designs.index(least) > 10
    sizing = {"vary": {"b": SIDES, "l": SIDES, "h": ["0.2 m", "0.35 m"]}}
    note = run(job("spread-footing", reactions, sizing, b=None, l=None, h=None, **loads))
    assert [note[f"M1.{name}"].si for name in "blh"] == pytest.approx(least)
    assert note.passed
    assert "Không đạt: " in note.html().partition("Nhỏ hơn liền kề")[2][:600]


def test_sizing_picks_a_layout_and_says_what_stands_in_the_way():
    sizing = {"vary": {"layout": ["9", "4", "6", "5"]}}
    assert (
        run(job("pile-group", sizing=sizing, N=1500, capacity=380, settlement_limit="30 cm", c=None, m_1=1.4))["n_p"].si
        == 5
    )
    hopeless = run(job("pile-group", sizing=sizing, N=1500, capacity=50))
    assert (hopeless.passed, hopeless["n_p"].si) == (False, 9)
    assert "Sức chịu tải của cọc" in hopeless.results()["warnings"][0]
    assert "sức chịu tải" in refusal_of(run, job("pile-group", sizing={"vary": {"L_c": ["6 m", "10 m"]}}))


@pytest.mark.parametrize("objective", ["b*h", "A"])
def test_sizing_serves_a_users_own_calculation(objective):
    steps = [{"name": "A", "formula": "b*h"}, {"name": "strength", "check": "6*M/(b*h^2) <= 10[MPa]"}]
    vary = {"b": ["100 mm", "150 mm"], "h": {"from": "100 mm", "to": "400 mm", "step": "25 mm"}}
    entry = {"id": "D1", "method": "custom", "inputs": {"M": "12 kNm", "b": "1 mm", "h": "1 mm"}, "steps": steps}
    note = run(entry | {"sizing": {"vary": vary, "minimise": objective}})
    # h ≥ √(6·12000/(10⁷·0.1)) = 0.268 m for b = 0.1 m, and 0.219 m for b = 0.15 m, which is more timber.
    assert (note["b"].si, note["h"].si) == pytest.approx((0.1, 0.275))
    assert "Hãy cho minimise" in refusal_of(run, entry | {"sizing": {"vary": vary}})


def test_a_sized_pile_takes_its_own_capacity():
    def pile(length):
        inputs = typed(DEFAULTS["pile-capacity-strength"] | {"pile": "round", "L_c": length})
        return {"id": "C1", "method": "pile-capacity-strength", "inputs": inputs}

    cap = {"capacity": "=C1.Q_a", "N": 700, "settlement_limit": "30 cm"}
    lengths = [6, 8, 10, 12, 14, 16]
    shortest = next(length for length in lengths if run(pile(length), job("three-pile-cap", L_c=length, **cap)).passed)
    sized = job("three-pile-cap", sizing={"vary": {"L_c": [f"{length} m" for length in lengths]}}, **cap)
    note = run(pile(20), sized)
    assert note["M1.L_c"].si == note["C1.L_c"].si == shortest > 6
    assert "M2 cũng dùng" in refusal_of(run, pile(20), sized, job("three-pile-cap", id_="M2", **cap))


def test_tie_beams_are_given_the_largest_moment():
    rows = [(1, "A", 600, 0, 0, 5, 0), (2, "B", 600, 0, 0, -77, 0), (3, "C", 600, 0, 0, 9, 0)]
    note = run(job("pile-group", {"table": plain(rows)}, layout="2", tie_beams="yes"))
    assert "77\u00a0kN·m theo phương ngang hàng cọc. (nút 2, tổ hợp B)" in Outcome(note, 0).not_checked


def test_a_pile_pulled_in_a_service_row_fails():
    rows = [(1, "TC1", 500, 0, 0, 0, 0), (2, "TC1", -150, 0, 0, 0, 0), (1, "COMB1", 600, 0, 0, 0, 0)]
    uplift = checks(run(job("pile-group", {"table": plain(rows), "service_cases": ["TC*"]})))["uplift"]
    assert (uplift["passed"], uplift["joint"], uplift["case"]) == (False, "2", "TC1")


def test_a_design_row_that_tips_a_footing_fails():
    # The resultant is 5 m from the centre, far outside the base.
    rows = [(1, "TC1", 300, 0, 0, 0, 0), (1, "COMB1", 350, 0, 0, 0, 0), (1, "COMB2", 100, 0, 0, 0, 500)]
    found = checks(run(job("spread-footing", {"table": plain(rows), "service_cases": ["TC*"]})))["resultant"]
    assert (found["passed"], found["case"]) == (False, "COMB2")


def test_a_joint_left_out_of_the_differential_settlement_or_the_chart_is_named():
    table = plain([("A", "C", 500, 0, 0, 0, 0), ("B", "C", 400, 0, 0, 0, 0), ("D", "C", -900, 0, 0, 0, 0)])
    note = run(job("spread-footing", {"table": table}), building={"coordinates": "joint;x (m);y (m)\nA;0;0\nB;5;0"})
    assert "nút D" in Outcome(note).not_checked
    assert "Các nút D không đạt" in run(job("spread-footing", {"table": table})).html()


def test_sizing_refuses_an_adopted_value_that_the_design_would_change():
    adopt = {"adopt": {"R": "250 kPa"}}
    assert "M1.R có thể" in refusal_of(run, job("spread-footing", sizing={"vary": {"b": SIDES}}) | adopt)
    assert run(job("spread-footing", sizing={"vary": {"h": ["0.5 m", "0.7 m"]}}) | adopt)["R"].si == 250e3
    pile = {"id": "C1", "method": "pile-capacity-strength", "inputs": typed(DEFAULTS["pile-capacity-strength"])}
    sized = job("three-pile-cap", sizing={"vary": {"L_c": ["6 m", "12 m"]}}, capacity="=C1.Q_a")
    assert "C1.Q_a có thể" in refusal_of(run, pile | {"adopt": {"Q_a": "600 kN"}}, sized)


def test_a_capacity_worked_for_more_piles_than_are_chosen_is_warned_of():
    def warnings(count):
        steps = [{"name": "Q_a", "formula": "700[kN] + n_p*1[kN]"}]
        pile = {"id": "C1", "method": "custom", "inputs": {"n_p": count}, "steps": steps}
        sized = job("pile-group", sizing={"vary": {"layout": ["4", "9"]}}, N=600, capacity="=C1.Q_a")
        return " ".join(run(pile, sized).results()["warnings"])

    assert "C1 tính cho cọc có n_p = 9" in warnings(9).replace("\u00a0", " ")
    assert "C1 tính cho" not in warnings(4)


def test_an_unusual_load_is_warned_of_though_other_rows_took_its_course():
    rows = [(1, "A", 190_000, 0, 0, 0, 0), (2, "A", 210_000, 0, 0, 0, 0)]
    alone = {"id": "M1", "method": "pile-group", "inputs": typed({"pile": "round", "size": 1, "layout": "4", "S": 3})}
    note = calcdoc.run({"calculations": [alone | {"reactions": {"table": plain(rows), "lever": "0 m"}}]})
    assert "N = 210000" in " ".join(note.results()["warnings"]).replace("\u00a0", " ")


CROSSWISE = [(1, "A", 900, 0, 0, 0, 420), (2, "A", 900, 0, 0, 420, 0)]


def test_a_decision_stands_in_the_row_that_works_its_numbers():
    note = run(job("spread-footing", {"table": plain(CROSSWISE)}, b=1.2, l=1.4))
    worked = set()
    decided = []
    for entry in note.trace.calculations[0].entries:
        worked.add(getattr(entry, "ref", None))
        if getattr(entry, "outcome", None):
            decided += [ref in worked for ref in entry.working.refs() if ref.startswith("M1.half_overhang")]
    assert decided == [True] * 4


def test_sizing_quotes_the_worst_row_of_the_design_that_it_rejects():
    rows = [(1, "A", 2000, 0, 0, 0, 0), (2, "A", 2100, 0, 0, 0, 0)]
    sized = job("pile-group", {"table": plain(rows)}, {"vary": {"layout": ["4"]}}, capacity=300)
    assert "(nút 2, tổ hợp A)" in run(sized).results()["warnings"][0]


def test_a_fixed_capacity_cannot_size_a_pile_in_a_project_without_ground():
    inputs = typed({"size": 0.3, "S": 1, "D_f": 1, "N": 900, "capacity": 500}) | {"pile": "square", "layout": "4"}
    sized = {"id": "M1", "method": "pile-group", "inputs": inputs, "sizing": {"vary": {"L_c": ["3 m", "12 m"]}}}
    assert "sức chịu tải đã cho không đổi" in refusal_of(calcdoc.run, {"decimal": "point", "calculations": [sized]})


def test_a_check_that_no_row_comes_near_is_worked_in_the_nearest():
    rows = [(1, "A", 900, 0, 0, 0, 0), (1, "B", 300, 0, 0, 0, 0), (1, "C", 600, 0, 0, 0, 0)]
    uplift = checks(run(job("spread-footing", {"table": plain(rows)})))["uplift"]
    assert (uplift["utilisation"], uplift["case"]) == (0, "B")
