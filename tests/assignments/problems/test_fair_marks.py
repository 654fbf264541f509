"""Follow-through forgives the consequences of a slip, but never the slip itself, and gives nothing for nonsense."""

import pytest

from assignments import bank
from assignments.grading.marking import grade
from assignments.grading.verdicts import Verdict
from assignments.problems.drawn import drawn_variant
from assignments.problems.keys import keys
from assignments.problems.variant import table_variant
from calculators.quantities import Kind
from calculators.wording import as_text

NONSENSE = ("0", "0.3", "0.001", "7")
# These do satisfy one formula each: Q = 1 − P, T = 1 / λ and λ = f / P.
SELF_CONSISTENT = ("0.5", "1", "0.999")

numeric = {name: problem for name, problem in bank.problems().items() if not problem.quiz}
every_numeric_problem = pytest.mark.parametrize("problem", numeric.values(), ids=list(numeric))


def variants(problem):
    return table_variant(problem, "47"), drawn_variant(problem, "0")


def far_from_the_key(cell):
    quantity, accepted = cell.step.quantity, list(cell.step.accepted(cell.index))
    if quantity.kind is Kind.CHOICE:
        return [option for option in quantity.options if option not in accepted][:1]
    if quantity.kind is Kind.PROBABILITY:
        return [as_text(min(accepted) * 0.7)]
    if quantity.kind is Kind.COUNT:
        return [str(int(max(accepted) * 1.3) + 1)]
    return [as_text(max(accepted) * 1.3)]


@every_numeric_problem
def test_a_lone_wrong_answer_among_right_ones_earns_nothing(problem):
    for variant in variants(problem):
        all_keys = list(keys(variant))
        right = {cell.id: as_text(cell.value) for key in all_keys for cell in key.cells}
        for cell in (key.cells[-1] for key in all_keys):
            for text in far_from_the_key(cell):
                mark = grade(variant, right | {cell.id: text}).marks[cell.id]
                assert mark.verdict is Verdict.WRONG, (cell.id, text, variant.values)


def carried_share(variant, text):
    shares = {cell.id: key.answer.weight / len(key.cells) for key in keys(variant) for cell in key.cells}
    marks = grade(variant, dict.fromkeys(shares, text)).marks
    return sum(shares[id_] for id_, mark in marks.items() if mark.verdict is Verdict.CARRIED) / sum(shares.values())


@every_numeric_problem
def test_one_number_in_every_field_earns_next_to_nothing_through_follow_through(problem):
    for variant in variants(problem):
        for text in NONSENSE:
            assert carried_share(variant, text) <= 0.25, text


@every_numeric_problem
def test_a_number_that_happens_to_satisfy_a_formula_earns_half_at_most(problem):
    for text in SELF_CONSISTENT:
        assert carried_share(table_variant(problem, "47"), text) <= 0.5, text
