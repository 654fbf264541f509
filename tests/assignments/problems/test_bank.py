import json

import pytest
from django.core.management import CommandError
from django.utils import translation

from assignments import bank
from assignments.grading.marking import grade
from assignments.problems import pages
from assignments.problems.codes import ALL_CODES, CodeRule
from assignments.problems.keys import keys
from assignments.problems.variant import Variant, table_variant
from calculators.render import html
from calculators.wording import as_text
from tests.commands import DATA, run

SAMPLE_KEYS = json.loads((DATA / "sample_keys.json").read_text(encoding="utf-8"))


def displayed_key(variant):
    return {cell.id: as_text(cell.value) for key in keys(variant) for cell in key.cells}


@pytest.mark.parametrize("problem", [name for name in bank.problems() if name in SAMPLE_KEYS["05"]])
def test_the_answer_key_matches_the_courses_samples(problem):
    found = json.loads(run("answer_key", problem, "--code", "05", "--code", "47"))
    for code, problems in SAMPLE_KEYS.items():
        for name, expected in problems[problem].items():
            assert found[code][problem][name] == pytest.approx(expected, rel=1e-6, abs=0), (code, name)


@pytest.mark.parametrize("problem", bank.problems())
def test_the_key_as_displayed_earns_full_marks_for_every_code(problem):
    with translation.override("ru"):
        for code in ALL_CODES:
            variant = table_variant(bank.problems()[problem], code)
            assert grade(variant, displayed_key(variant)).score == 1, code


@pytest.mark.parametrize("problem", bank.problems())
def test_a_stored_variant_renders_in_every_language(problem):
    variant = Variant.from_json(json.loads(json.dumps(table_variant(bank.problems()[problem], "47").to_json())))
    statements = set()
    for language in ("en", "ru", "uk"):
        with translation.override(language):
            statements.add(html.items(pages.statement(variant)))
            assert 'class="step"' in html.items(pages.solution(variant))
    assert len(statements) == 3


@pytest.mark.parametrize(
    ("code", "rule", "rows", "row"),
    [
        ("21-ЭС-047", CodeRule.LAST, 10, 7),
        ("21-ЭС-047", CodeRule.SECOND_LAST, 10, 4),
        ("7", CodeRule.SECOND_LAST, 10, 0),
        ("4-б-7з", CodeRule.CYCLE, 26, 20),
        ("100", CodeRule.CYCLE, 26, 21),
        ("30", CodeRule.CYCLE, 10, 9),
    ],
)
def test_a_code_picks_its_row_by_its_digits(code, rule, rows, row):
    assert rule.row(code, rows) == row


@pytest.mark.parametrize(("arguments", "words"), [(["c9"], "No such problem"), (["--code", "abc"], "one digit")])
def test_answer_key_explains_bad_arguments(arguments, words):
    with pytest.raises(CommandError, match=words):
        run("answer_key", *arguments)
