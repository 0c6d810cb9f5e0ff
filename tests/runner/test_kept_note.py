"""A note that is kept from one run to the next must have the bytes of a fresh one."""

import random

import pytest
from msgspec.structs import replace
from test_kept import Job

from calcdoc.document import kept
from calcdoc.document.compose import compose
from calcdoc.document.noted import NotedMapping, NotedSet
from calcdoc.outputs.html import kept as kept_html
from calcdoc.outputs.html.page import render_note
from calcdoc.outputs.kept import KeptNote
from calcdoc.wording import use_language

PROJECT = """calcdoc: 1
decimal: point
language: vi
project: {title: A}
display: {detail: standard, digits: 5, units: kN-m, symbols: no}
ground:
  layers:
    - {soil: loam, I_L: 0.3, gamma: 19 kN/m3, phi: 18°, c: 24 kPa, E: 12500 kPa}
calculations:
  - id: D1
    detail: brief
    method: custom
    inputs: {z: 1 m, y: {value: 2 m, title: Rộng}}
    steps:
      - {name: depth, formula: 1.5*z, unit: m}
      - {name: half, formula: y/2, unit: m}
      - {name: width, formula: 2*half, unit: m}
  # D2
  - id: M1
    method: spread-footing
    title: A
    inputs: {D_f: =D1.depth, b: 2 m, l: 2 m, k_tc: 1, sublayer: 0.8 m}
    reactions: {table: loads.csv, joints: [1]}
  - id: M2
    method: spread-footing
    inputs: {D_f: 1.5 m, l: 2 m, b: 2 m, k_tc: 1, sublayer: 0.8 m, gamma_tb: 20 kN/m3}
    reactions: {table: loads.csv, joints: [2]}
  - id: D3
    method: custom
    inputs: {s: =2*D1.depth}
    steps: [{name: twice, formula: 2*s, unit: m}]
"""
OF_THE_CALCULATIONS = [
    ("{z: 1 m, y", "{z: 1.2 m, y"),
    ("title: Rộng", "title: Dài"),
    ("b: 2 m, l: 2 m", "b: 1.9 m, l: 2 m"),  # so that M2 no longer repeats its lines
    ("1;A;600", "1;A;1900"),
    ("2;A;700", "2;A;150"),
    ("gamma_tb: 20", "gamma_tb: 21"),
    ("E: 12500 kPa", "E: 9000 kPa"),
    ("    title: A\n", "    title: B\n"),
    ("{s: =2*D1.depth}", "{s: =2*D1.half}"),  # which a brief D1 must then print
    ("  - id: M1\n    method", "  - id: M1\n    detail: brief\n    method"),
    ("  - id: M2\n    method", "  - id: M2\n    detail: brief\n    method"),
    ("  - id: D1\n    detail: brief", "  - id: D1\n    detail: standard"),
    ("formula: 1.5*z,", "symbol: h_m, formula: 1.5 * z,"),
    ("      - {name: depth,", "      - {title: Sâu, name: depth,"),  # which D3 shows only on hover
    ("      - {name: half", "      - {name: more, formula: 3*z}\n      - { name: half"),
    ("  # D2\n", "  - {id: D2, method: custom, inputs: {k: 2}, steps: [{name: m, formula: 2*k}]}\n"),
    ("calculations:\n", "# lower\ncalculations:  \n"),
]
OF_THE_NOTE = [
    ("language: vi", "language: en"),
    ("{title: A}", "{title: A, firm: B}"),
    ("{detail: standard", "{detail: full"),
    ("digits: 5", "digits: 4"),
    ("units: kN-m", "units: T-m"),
    ("symbols: no", "symbols: yes"),
]


def page(trace, linked=True, templates=None):
    with use_language(trace.language):
        note = compose(trace, linked)
        return note, render_note(note, templates=templates, live=not linked).html


def assert_kept_is_fresh(note, *arguments):
    with note.in_use():
        found = page(*arguments)
    is_same = found == page(*arguments)  # apart, as pytest would take minutes to tell two notes' difference
    assert is_same


def trace_of(job):
    assert isinstance(found := job.run(), bytes), found
    return job.bundle.trace


@pytest.fixture
def job(tmp_path):
    return Job(tmp_path, PROJECT)


@pytest.mark.parametrize(("seed", "count"), [(1, 4), pytest.param(2, 80, marks=pytest.mark.sweep)])
def test_random_edits_give_the_bytes_of_a_fresh_note(job, seed, count):
    in_the_app, watched, chance = KeptNote(), KeptNote(), random.Random(seed)
    for _ in range(count):
        for edit in chance.sample([*OF_THE_CALCULATIONS, *OF_THE_NOTE], chance.randint(1, 2)):
            job.edit(*edit)
        assert_kept_is_fresh(watched, trace := trace_of(job))
        assert_kept_is_fresh(in_the_app, trace, False)


def test_each_edit_alone_gives_the_bytes_of_a_fresh_note(job):
    """One change leaves the most to be kept, and so the most that could be stale."""
    note, first = KeptNote(), trace_of(job)
    for edit in (*OF_THE_CALCULATIONS, *OF_THE_NOTE):
        with note.in_use():
            page(first)
        job.edit(*edit)
        assert_kept_is_fresh(note, trace_of(job))
        job.edit(*edit)


def test_only_what_an_edit_reaches_is_composed_and_set_again(job, monkeypatch):
    composed, set_again, note = [], [], KeptNote()
    add, set_ = kept.add_chapter, kept_html._Setter.set
    monkeypatch.setattr(kept, "add_chapter", lambda *given: composed.append(given[1].id) or add(*given))
    monkeypatch.setattr(kept_html._Setter, "set", lambda *given: set_again.append(given[1]) or set_(*given))
    assert_kept_is_fresh(note, trace_of(job), False)
    blocks = len(set_again)
    for edit, reached in [
        (("    title: A\n", "    title: B\n"), ["M1"]),
        (("gamma_tb: 20", "gamma_tb: 21"), ["M2", "building"]),
    ]:
        composed.clear()
        set_again.clear()
        job.edit(*edit)
        assert_kept_is_fresh(note, trace_of(job), False)
        assert composed == reached
        assert 0 < len(set_again) < blocks / 3


def test_a_firms_templates_and_the_kind_of_page_are_followed(job):
    note, trace = KeptNote(), trace_of(job)
    own = '{% extends "default/note.html" %}{% block item %}{{ note.title }}{{ super() }}{% endblock %}'
    for title, linked, templates in [
        ("A", True, None),
        ("A", False, None),
        ("A", False, {"firm.css": "p { color: red }"}),
        ("A", False, {"note.html": own}),
        ("B", False, {"note.html": own}),
    ]:
        assert_kept_is_fresh(note, replace(trace, project={"title": title}), linked, templates)


def test_work_is_kept_by_what_it_found_and_did_not_find():
    mapping, members = NotedMapping({"a": 1}), NotedSet({"a"})
    mapping["b"] = 2
    members.add("b")
    assert (mapping["a"], mapping["b"], "c" in mapping) == (1, 2, False)
    assert ("a" in members, "b" in members, "c" in members) == (True, True, False)
    assert [mapping.visit.holds_in(each) for each in ({"a": 1, "b": 5}, {"a": 2}, {"a": 1, "c": 3})] == [1, 0, 0]
    assert [members.visit.holds_in(each) for each in ({"a", "d"}, set(), {"a", "c"})] == [1, 0, 0]
    assert list(mapping) == ["a", "b"]
    assert not mapping.visit.holds_in({"a": 1})
