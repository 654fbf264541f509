import pytest

from calculators.core.chance import Chance
from calculators.quantities import MTTF, RELIABILITY, TIME
from calculators.render import formulas, html
from calculators.sheet import Axis, Sheet, Spelled, Term
from calculators.wording import Prose


def written(formula, value):
    sheet = Sheet({"x": Term("x", value)})
    sheet.step(MTTF, formula, 7.0)
    return formulas.lines(sheet.steps_by_name["mttf"])[0].tex


def test_a_step_gives_symbols_then_numbers_then_the_value_with_its_unit():
    assert written(r"\frac{1}{<x>}", 0.25) == r"T = \frac{1}{x } = \frac{1}{0.25} = 7\ \text{h}"


@pytest.mark.parametrize(
    ("formula", "value", "in_numbers"),
    [
        ("1 / <x>", 2e-5, r"1 / (2 \cdot 10^{-5})"),
        ("<x>^2", 2e-5, r"(2 \cdot 10^{-5})^2"),
        (r"3 \cdot <x>", 2e-5, r"3 \cdot 2 \cdot 10^{-5}"),
        ("3 - <x>", -2.0, "3 - (-2)"),
        ("1 - <x>", Chance(1.0, 2e-20), r"1 - (1 - 2 \cdot 10^{-20})"),
        (r"2 \cdot <x>", Spelled([1, 2]), r"2 \cdot (1 + 2)"),
        (r"\frac{<x>}{2}", Spelled([1, 2], [3, 4], each=r"# \cdot #"), r"\frac{1 \cdot 3 + 2 \cdot 4}{2}"),
        ("<x>", Spelled(range(50)), r"0 + 1 + 2 + 3 + \ldots + 49"),
    ],
)
def test_numbers_are_bracketed_where_the_meaning_needs_it(formula, value, in_numbers):
    assert written(formula, value).split(" = ")[2] == in_numbers


def test_a_list_step_states_its_formula_once_and_works_each_cell():
    sheet = Sheet()
    sheet.steps(RELIABILITY, "1 / <t>", [0.5, 0.25], Axis(TIME, [2, 4]))
    lines = formulas.lines(sheet.steps_by_name["P"])
    assert [line.tex for line in lines[1:]] == ["P(t) = 1 / 2 = 0.5", "P(t) = 1 / 4 = 0.25"]
    assert str(lines[2].label) == "t = 4 h"


def test_a_parameter_stays_text_in_prose_and_in_formulas():
    shown = html.inline(Prose("%(name)s and $P_{%(name)s}$", name=r"<b>$\x$"))
    assert shown.startswith(r"&lt;b&gt;$\x$ and ")
    assert shown.count("<span") == 1
    assert r"\text{\textless{}b\textgreater{}\$\textbackslash{}x\$}" in shown


def test_figures_and_asides_are_built_only_when_shown():
    sheet, built = Sheet(), []
    sheet.show(lambda: built.append("figure"))
    sheet.aside(lambda aside: built.append("aside"))
    assert built == []
    list(sheet.items())
    assert built == ["figure", "aside"]
