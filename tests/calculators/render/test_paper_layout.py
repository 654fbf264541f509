import re

import pytest
from django.utils import translation

from calculators.quantities import RATE, RELIABILITY, TIME
from calculators.render import formulas
from calculators.render.paper import Document, Part, TitlePage, chains
from calculators.render.paper.layout import lay_out
from calculators.sheet import Axis, Method, Sheet, Spelled, Table, Term


def found(branch, kind):
    if isinstance(branch, dict):
        if branch.get("t") == kind:
            yield branch.get("c")
        branch = list(branch.values())
    if isinstance(branch, list):
        for each in branch:
            yield from found(each, kind)


def texts(ast, role):
    return [" ".join(found(blocks, "Str")) for (_, classes, _), blocks in found(ast, "Div") if role in classes]


def laid_out(*parts, title_page=None):
    return lay_out(Document("Work", [Part("Problem", items) for items in parts], title_page), "svg").ast


def working():
    sheet = Sheet({"rate": Term(RATE.symbol, 0.001, RATE)})
    sheet.steps(RELIABILITY, r"e^{-<rate> \cdot <t>}", [0.9048, 0.8187], Axis(TIME, [100, 200]))
    sheet.step(RELIABILITY.like("short", "P_1"), r"1 - <rate> \cdot 100", 0.9, method=Method.APPROXIMATE)
    sheet.warn("Too rough.")
    return list(sheet.items())


def test_a_symbol_is_explained_at_its_first_use_in_each_part():
    legend = "where \xa0— failure rate, 1/h; \xa0— operating time, h."
    assert texts(laid_out(working(), working()), "legend") == [legend, legend]


def test_methods_and_warnings_are_labelled():
    ast = laid_out(working())
    assert texts(ast, "step-name") == ["Reliability :", "Reliability (approximate) :"]
    assert texts(ast, "warning") == ["Warning. Too rough."]


def test_the_reader_gets_their_language_and_decimal_mark():
    with translation.override("uk"):
        ast = laid_out([*working(), Table("Дані", ["x"], [[0.25]])])
    shown = " ".join(tex for _, tex in found(ast, "Math"))
    assert "0,9048" in shown
    assert not re.search(r"\d\.\d", shown)
    assert "0,25" in found(ast, "Str")
    assert texts(ast, "table-caption") == ["Таблиця 1 — Дані"]


def test_a_title_page_leaves_lines_for_what_is_not_known():
    (people,) = texts(laid_out([], title_page=TitlePage(code="37")), "title-people")
    assert re.fullmatch("Student: _+ Code: 37 Teacher: _+", people)


def test_a_wide_table_goes_on_below_with_its_first_column_and_loses_no_cell():
    values = [1001 + index for index in range(30)]
    ast = laid_out([Table("Wide", ["Name", *"x" * 30], [["Ivanenko", *values]]), Table("Next", ["x"], [])])
    *pieces, _ = found(ast, "Table")
    rows = [list(found(piece[4], "Str")) for piece in pieces]
    assert {row[0] for row in rows} == {"Ivanenko"}
    assert [int(cell) for row in rows for cell in row[1:]] == values
    assert all(sum(found(piece, "ColWidth")) == pytest.approx(1) for piece in pieces)
    assert texts(ast, "table-caption") == [
        "Table 1 — Wide",
        "Table 1, continued",
        "Table 1, continued",
        "Table 2 — Next",
    ]


def test_a_short_chain_stays_on_one_line_and_a_long_one_breaks_between_its_links():
    assert chains.broken(["a = b", "= 1"]) == ["a = b = 1"]
    long = " + ".join(["12345"] * 6)
    assert chains.broken([f"a = {long}", f"= {long}"]) == [f"a = {long} =", f"= {long}"]


@pytest.mark.parametrize(("each", "joiner", "sign"), [("#", "+", "+"), ("(1 - #)", r"\cdot", r"\times")])
def test_a_link_longer_than_a_line_breaks_between_its_terms(each, joiner, sign):
    sheet = Sheet({"all": Term("S", Spelled([1.234e-7] * 12, each=each, joiner=joiner))})
    sheet.step(RATE, "1 - (<all>)", 1.0)
    (line,) = formulas.lines(sheet.steps_by_name["rate"])
    lines = chains.broken(line.links)
    assert max(map(chains.width, lines)) <= chains.LINE + 2
    assert sum(text.count(r"1.234 \cdot 10^{-7}") for text in lines) == 12
    assert lines[-2].endswith(sign)
    assert lines[-1].startswith(sign)
