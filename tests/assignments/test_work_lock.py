"""Each change lands after the request has read the work, and before it gets the lock."""

import pytest
from django.utils import timezone

from assignments import attempts
from assignments.attempts import Outcome
from assignments.models import Assignment, Item, Work
from tests.classroom import RIGHT, SLIPPED, WRONG


@pytest.fixture
def work(item, student):
    return attempts.issue(item, student)


@pytest.mark.parametrize(
    ("field", "outcome"), [("replaced_at", Outcome.REPLACED), ("solution_seen_at", Outcome.SOLUTION_SEEN)]
)
def test_a_new_obstacle_refuses_the_send_and_keeps_its_text(work, field, outcome):
    Work.objects.update(**{field: timezone.now()})
    typed = RIGHT | {"mttf": "5·10³ ч '%s' \\"}
    assert attempts.submit(work, typed).outcome is outcome
    assert Work.with_replaced.get().draft == typed


def test_a_new_tolerance_marks_the_send(work):
    Item.objects.update(tolerances={"mttf": 0.1})
    a_little_high = str(1.05 * float(RIGHT["mttf"]))
    assert attempts.submit(work, RIGHT | {"mttf": a_little_high}).submission.score == 1


def test_a_new_carried_credit_marks_the_send(work):
    Assignment.objects.update(carried_credit=0.5)
    assert attempts.submit(work, SLIPPED).submission.score == pytest.approx(1 / 3)


def test_an_attempt_from_another_tab_is_counted(work):
    attempts.submit(Work.objects.get(), WRONG)
    assert attempts.submit(work, RIGHT).submission.number == 2
