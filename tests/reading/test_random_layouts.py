"""Known data, written in random layouts: the reader gives that data or a refusal, and never other numbers."""

import random
from collections import Counter
from itertools import accumulate, pairwise

import pytest
from spreadsheets import FORMS, saved

from calcdoc.methods.pile_capacity.cpt.sounding import SOUNDING
from calcdoc.methods.soil_statistics.properties import SAMPLES, SHEAR
from calcdoc.project.boreholes import read_boreholes
from calcdoc.project.model import Project
from calcdoc.reading.files import Folder
from calcdoc.reading.tables.inputs import read_table
from calcdoc.reading.tables.loads import find_reactions, read_loads, system_of_units
from calcdoc.reading.tables.source import read_source
from calcdoc.reading.values import Reader
from calcdoc.reading.yaml_tree import from_data
from calcdoc.wording import CalcdocError

G = 9.80665
WEIGHTS = {"kN/m3": 1e3, "g/cm³": 1e3 * G, "T/m3": 1e3 * G}
PRESSURES = {"kPa": 1e3, "kG/cm2": 1e4 * G, "T/m²": 1e3 * G}
# A name of None is a column that must never be taken for another.
TESTS = [
    ("gamma", ["Dung trọng tự nhiên", "Khối lượng thể tích", "Bulk unit weight"], ["γ", "γw", "γtn"], WEIGHTS, 18e3),
    ("gamma_d", ["Dung trọng khô", "Dry unit weight"], ["γk", "γd", "γc"], WEIGHTS, 14e3),
    ("gamma_sub", ["Dung trọng đẩy nổi"], ["γđn", "γ'"], WEIGHTS, 9e3),
    ("W", ["Độ ẩm", "Độ ẩm tự nhiên\nMoisture"], ["W", "w"], {"%": 0.01}, 0.3),
    ("W_P", ["Giới hạn dẻo"], ["Wd", "Wp"], {"%": 0.01}, 0.2),
    ("e", ["Hệ số rỗng", "Void ratio"], ["e", "e₀", "ε₀"], {"-": 1}, 0.8),
    ("E", ["Mô đun biến dạng"], ["E", "E₀"], PRESSURES, 9e6),
    (None, ["Dung trọng bão hòa", "Dung trọng khô lớn nhất"], ["γbh", "γmax"], WEIGHTS, 21e3),
    (None, ["Độ ẩm tốt nhất", "Độ ẩm sau thí nghiệm", "Độ ẩm mao dẫn"], ["Wopt"], {"%": 0.01}, 0.15),
    (None, ["Độ rỗng"], ["n"], {"%": 0.01}, 0.45),
]
SUMMARIES = ["Max", "Min", "TB", "Trung bình", "Giá trị tiêu chuẩn", "Độ lệch chuẩn", "Số mẫu", "Đại diện"]


def laboratory_sheet(chance):
    """Return the grid, its merges, and the samples and shear points that it holds, in SI units."""
    style = chance.choice(["name", "symbol", "both", "rows", "grouped"])
    height = {"rows": 3, "grouped": 4}.get(style, 2)
    by_heading = chance.random() < 0.3
    labels = [*["STT"] * chance.randint(0, 1), *["Lớp"] * (not by_heading), chance.choice(["Mẫu", "Số hiệu mẫu"])]
    header, merges = [[label, *[""] * (height - 1)] for label in labels], []
    tests = [
        (name, typical, *chance.choice(list(units.items())), names, symbols)
        for name, names, symbols, units, typical in chance.sample(TESTS, chance.randint(3, len(TESTS)))
    ]
    for index, (*_, label, _, names, symbols) in enumerate(tests):
        name, symbol = chance.choice(names), chance.choice(symbols)
        header.append(
            {
                "name": [f"{name} ({label})", ""],
                "symbol": [symbol, label],
                "both": [f"{name} {symbol}", f"({label})"],
                "rows": [name, symbol, label],
                "grouped": ["Chỉ tiêu vật lý" * (index == 0), name, symbol, label],
            }[style]
        )
    (of_tau, tau_size), (of_sigma, sigma_size) = (chance.choice(list(PRESSURES.items())) for _ in "ts")
    spreads = chance.sample([f"Sức chống cắt τ ({of_tau})", "Hệ số rỗng e ứng với cấp áp lực"], 2)
    for title in spreads:
        header += [[title * (step == 1), *[""] * (height - 2), f"{step} {of_sigma}"] for step in (1, 2, 3)]
    rows = [["BẢNG TỔNG HỢP CHỈ TIÊU CƠ LÝ"], ["Công trình: Nhà A"], []][: chance.randint(0, 3)]
    merges += [(len(rows), left, len(rows) + height - 1, left) for left in range(len(labels))]
    rows += [list(row) for row in zip(*header, strict=True)]
    rows += [list(range(1, len(header) + 1))] * chance.randint(0, 1)
    samples, points, layer_style = [], [], chance.choice(["every", "first", "merged"])
    for layer in ("1", "2a", "3")[: chance.randint(1, 3)]:
        rows += [[f"Lớp {layer}: sét pha"]] * by_heading
        count = chance.randint(2, 4)
        if layer_style == "merged" and not by_heading:
            merges.append((len(rows), labels.index("Lớp"), len(rows) + count - 1, labels.index("Lớp")))
        for number in range(count):
            words = {"STT": len(samples) + 1, "Lớp": layer * (number == 0 or layer_style == "every")}
            figures = [round(typical * chance.uniform(0.9, 1.1) / size, 2) for _, typical, _, size, *_ in tests]
            figures = [figure if index == 0 or chance.random() < 0.9 else "-" for index, figure in enumerate(figures)]
            spread = {title: [round(chance.uniform(0.2, 0.9), 2) for _ in "123"] for title in spreads}
            rows.append(
                [
                    *(words.get(each, f"M{number + 1}") for each in labels),
                    *figures,
                    *spread[spreads[0]],
                    *spread[spreads[1]],
                ]
            )
            known = zip(tests, figures, strict=True)
            samples.append(
                {"layer": layer} | {test[0]: figure * test[3] for test, figure in known if test[0] and figure != "-"}
            )
            taus = spread[f"Sức chống cắt τ ({of_tau})"]
            points += [
                {"layer": layer, "sigma": n * sigma_size, "tau": tau * tau_size} for n, tau in enumerate(taus, 1)
            ]
        for word in chance.sample(SUMMARIES, chance.randint(0, 2)):
            rows.append(
                [*[""] * (len(labels) - 1), word, *(round(chance.uniform(1, 2), 2) for _ in header[len(labels) :])]
            )
    rows += [[], ["Người lập", "", "", "Người kiểm tra"]] * chance.randint(0, 1)
    return rows, merges, samples, points


def test_a_laboratory_sheet_gives_its_data_or_a_refusal(tmp_path):
    outcomes = Counter()
    for seed in range(80):
        chance = random.Random(seed)
        rows, merges, *expected = laboratory_sheet(chance)
        file = saved(tmp_path, chance.choice(FORMS), rows, merges)
        for declared, data in zip((SAMPLES, SHEAR), expected, strict=True):
            reader = Reader(Folder(tmp_path))
            with reader.gathering():
                found = read_table(reader, from_data(file), declared).rows
            is_doubtful = any("Đại diện" in row for row in rows)
            assert bool(reader.problems) == is_doubtful, (seed, list(map(str, reader.problems)))
            outcomes[is_doubtful] += 1
            if not is_doubtful:
                read = [
                    {
                        name: getattr(cell, "si", None) or cell.text
                        for name, cell in row.cells.items()
                        if name != "sample"
                    }
                    for row in found
                ]
                assert read == [pytest.approx(each) for each in data], seed
    assert min(outcomes.values()) > 20


EXPORTS = {
    "etabs": (["Story", "Label", "Unique Name", "Output Case", "Case Type", "Step Type"], "FX FY FZ MX MY MZ"),
    "etabs 9": (["Story", "Point", "Load"], "FX FY FZ MX MY MZ"),
    "sap": (["Joint", "OutputCase", "CaseType"], "F1 F2 F3 M1 M2 M3"),
    "safe": (["Node", "Point", "OutputCase"], "Fx Fy Fz Mx My Mz"),
    "midas": (["Node", "Load"], "FX FY FZ MX MY MZ"),
    "staad": (["Node", "L/C"], "Fx Fy Fz Mx My Mz"),
}
SYSTEMS = {
    ("kN", "kN-m"): (1e3, 1e3),
    ("Ton", "Ton-m"): (1e3 * G, 1e3 * G),
    ("N", "N-mm"): (1, 1e-3),
    ("kips", "kip-ft"): (4448.2216, 1355.8179),
}


def test_an_export_gives_its_loads_or_a_refusal(tmp_path):
    read = 0
    for seed in range(300):
        chance = random.Random(seed)
        program, (labels, sizes) = chance.choice(list(EXPORTS)), chance.choice(list(SYSTEMS.items()))
        words, forces = EXPORTS[program][0], EXPORTS[program][1].split()
        order, style = chance.sample(range(6), 6), chance.choice(["row", "brackets", "space", "key"])
        shape = {"brackets": "{}({})", "space": "{} {}"}.get(style, "{}")
        header = [[*words, *(shape.format(forces[i], labels[i // 3]) for i in order)]]
        header += [[*[chance.choice(["", "Text"])] * len(words), *(labels[i // 3] for i in order)]] * (style == "row")
        rows, data = [["TABLE:  Joint Reactions"]] * (program in ("etabs", "sap")) + header, []
        for joint in range(1, chance.randint(2, 4)):
            rows += header * (chance.random() < 0.2)
            for case in ("COMB1", "1.2D + 1.6L, W"):
                numbers = [round(chance.uniform(-900, 900), chance.choice([0, 2, 3, 3])) for _ in forces]
                own = {
                    "Story": "Base",
                    "Unique Name": joint + 1,
                    "Step Type": "",
                    "Node": 90 if program == "safe" else joint,
                }
                cells = [
                    own.get(
                        word,
                        "Combination" if "Type" in word else joint if word in ("Label", "Point", "Joint") else case,
                    )
                    for word in words
                ]
                rows.append([*cells, *(numbers[i] for i in order)])
                kept = (0, 1, 2, 3, 5 if program == "staad" else 4)
                data.append((str(joint), case, *(numbers[i] * sizes[i // 3] for i in kept)))
        if damaged := chance.random() < 0.2:
            rows[-1][len(words) + order.index(2)] = chance.choice(["#N/A", "", "12-15", "n/a"])
        reader = Reader(Folder(tmp_path))
        try:
            table = find_reactions(read_source(reader, from_data(saved(tmp_path, chance.choice(FORMS), rows))))
            found = read_loads(reader, table, system_of_units(labels[1] * (style == "key"))).rows
        except CalcdocError as error:
            assert damaged and len(error.problems) == 1, (seed, str(error))
        else:
            read += 1
            assert [(row.joint, row.case, *row.numbers) for row in found] == [pytest.approx(each) for each in data], (
                seed
            )
    assert read > 200


PLACES = {
    "thickness": (["Chiều dày", "Thickness", "h"], lambda top, bottom: bottom - top),
    "from": (["Độ sâu từ", "Depth from", "Top", "Độ sâu đỉnh lớp"], lambda top, bottom: top),
    "to": (["Độ sâu đến", "Depth to", "Base", "Độ sâu đáy lớp"], lambda top, bottom: bottom),
    "level": (["Cao độ đáy lớp", "Bottom elevation"], lambda top, bottom: 2.35 - bottom),
}


def headed(chance, columns):
    """Return the header's rows for columns of (names, unit), in one of the ways that a unit is written."""
    names, style = [chance.choice(each) for each, _ in columns], chance.choice(["{} ({})", "{} [{}]", "{}_{}", "row"])
    if style == "row":
        return [names, [label for _, label in columns]]
    return [[style.format(name, label) if label else name for name, (_, label) in zip(names, columns, strict=True)]]


def test_a_site_s_log_gives_its_boreholes_or_a_refusal(tmp_path):
    outcomes = Counter()
    for seed in range(120):
        chance = random.Random(seed)
        kinds = chance.choice([["to"], ["from", "to"], ["thickness"], ["thickness", "level"], list(PLACES)])
        columns = [(["Hố khoan", "Borehole", "HK"], ""), (["Lớp", "Layer"], "")]
        columns += [*((PLACES[kind][0], "m") for kind in kinds), (["gamma", "Unit weight"], "kN/m3"), (["Cc"], "")]
        rows, expected, is_filled = (
            [["HÌNH TRỤ HỐ KHOAN"]] * chance.randint(0, 1) + headed(chance, columns),
            {},
            seed % 2,
        )
        for name in ("HK1", "HK2", "HK10")[: chance.randint(1, 3)]:
            expected[name] = bottoms = sorted(each / 10 for each in chance.sample(range(5, 400), chance.randint(2, 4)))
            for number, (top, bottom) in enumerate(pairwise([0, *bottoms]), 1):
                places = [round(PLACES[kind][1](top, bottom), 2) for kind in kinds]
                rows.append([name if is_filled or number == 1 else "", number, *places, 18.5, 0.25])
        if is_damaged := len(kinds) > 1 and chance.random() < 0.3:
            rows[-1][2] += 0.2
        reader, project = Reader(Folder(tmp_path)), Project()
        read_boreholes(
            reader, {"boreholes": from_data({"table": saved(tmp_path, chance.choice(FORMS), rows)})}, project
        )
        assert (bool(reader.problems), reader.warnings) == (is_damaged, []), (seed, list(map(str, reader.problems)))
        outcomes[is_damaged] += 1
        for name, bottoms in () if is_damaged else expected.items():
            cells = [layer.cells for layer in project.boreholes[name].layers]
            read = (
                accumulate(each["thickness"].si for each in cells)
                if "thickness" in kinds
                else (each["depth_to"].si for each in cells)
            )
            assert list(read) == pytest.approx(bottoms), seed
            assert {(each["gamma"].si, each["C_c"].si) for each in cells} == {(18500, 0.25)}
    assert min(outcomes.values()) > 10


def test_a_sounding_gives_the_readings_that_it_has(tmp_path):
    for seed in range(60):
        chance = random.Random(seed)
        (of_cone, cone), (of_sleeve, sleeve) = (chance.choice([("MPa", 1e6), *PRESSURES.items()][:3]) for _ in "qf")
        columns = [(["Depth", "Độ sâu"], "m"), (["qc", "Cone resistance", "Sức kháng mũi"], of_cone)]
        columns += [(["fs", "Sleeve friction", "Ma sát thành"], of_sleeve)]
        rows, expected = headed(chance, columns), []
        for step in range(12):
            readings = {
                "q_c": round(chance.uniform(1e6, 9e6) / cone, 2),
                "f_s": round(chance.uniform(2e4, 9e4) / sleeve, 2),
            }
            voids = {name: chance.choice([-999999, -9999, "", -0.01]) for name in readings if chance.random() < 0.2}
            rows.append([step / 5, *(readings | voids).values()])
            sizes = {"q_c": cone, "f_s": sleeve}
            expected.append(
                {"depth": step / 5} | {name: readings[name] * sizes[name] for name in readings.keys() - voids}
            )
        reader = Reader(Folder(tmp_path))
        found = read_table(reader, from_data(saved(tmp_path, chance.choice(FORMS), rows)), SOUNDING).rows
        assert not reader.problems, (seed, list(map(str, reader.problems)))
        assert [{name: cell.si for name, cell in row.cells.items()} for row in found] == list(
            map(pytest.approx, expected)
        ), seed
