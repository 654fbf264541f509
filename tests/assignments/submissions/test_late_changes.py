"""Each change lands while the request waits for the lock."""

import pytest
from django.urls import reverse
from django.utils import timezone

from assignments import locks
from assignments.extensions import personal_terms
from assignments.marks import paper_entry
from assignments.models import Assignment, Item, Participation, Student, Submission, Work
from assignments.submissions import attempts
from assignments.submissions.attempts import Outcome
from tests.classroom import HOUR, RIGHT, SLIPPED, WRONG, move


@pytest.fixture
def work(item, student):
    return attempts.issue(item, student)


@pytest.fixture
def send(work, as_student, monkeypatch):
    def send_after(change, typed):
        def hold(rows):
            monkeypatch.undo()
            change()
            locks._hold(rows)

        monkeypatch.setattr(locks, "_hold", hold)
        return as_student.post(reverse("problem", args=[work.item_id]), typed | {"issued-work": work.pk})

    return send_after


def test_a_new_obstacle_refuses_the_send_and_keeps_its_text(send):
    typed = RIGHT | {"mttf": "5·10³ ч '%s' \\"}
    page = send(lambda: Work.objects.update(solution_seen_at=timezone.now() - HOUR), typed)
    assert page.context["outcome"] is Outcome.SOLUTION_SEEN
    assert Work.objects.get().draft == typed


def test_a_replaced_variant_takes_no_answers(send, work):
    assert send(lambda: personal_terms.replace_variant(work, "", None), RIGHT).status_code == 302
    assert not Submission.objects.exists()


def test_a_new_tolerance_marks_the_send(send):
    a_little_high = str(1.05 * float(RIGHT["mttf"]))
    send(lambda: Item.objects.update(tolerances={"mttf": 0.1}), RIGHT | {"mttf": a_little_high})
    assert Submission.objects.get().score == 1


def test_a_new_carried_credit_marks_the_send(send):
    send(lambda: Assignment.objects.update(carried_credit=0.5), SLIPPED)
    assert Submission.objects.get().score == pytest.approx(1 / 3)


def test_an_attempt_from_another_tab_is_counted(send, work):
    send(lambda: attempts.submit(work, WRONG), RIGHT)
    assert Submission.objects.get(score=1).number == 2


def test_an_extension_lifts_the_penalty_of_the_send(send, assignment, student):
    Assignment.objects.update(late_penalty=0.5)
    move(assignment, due_at=-1, late_until=1)
    extension = Participation(assignment=assignment, student=student, due_at=timezone.now() + HOUR)
    send(extension.save, RIGHT)
    assert Submission.objects.get().penalty == 0


def test_a_new_tolerance_marks_the_paper(item, student, group):
    Item.objects.update(tolerances={"mttf": 0.1})
    assert paper_entry.enter(item, student, RIGHT | {"mttf": "6100"}, group.teacher).submission.score == 1


def test_a_send_during_ones_own_removal_finds_nothing(send):
    assert send(lambda: Student.objects.update(is_removed=True), RIGHT).status_code == 404
