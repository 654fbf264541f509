from datetime import UTC, datetime
from decimal import Decimal
from functools import partial
from zoneinfo import ZoneInfo

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from assignments.display import moment
from assignments.forms.fields import MomentField
from assignments.marks import paper_entry
from assignments.marks.gradebook import rows_of_assignment
from assignments.models import Participation, Stage, Submission, Work
from assignments.publishing import editing
from assignments.submissions import attempts, clock
from assignments.terms.in_force import GroupTerms, terms_of
from problems import bank
from tests.classroom import HOUR, RIGHT, SLIPPED, WRONG, client_of, make_assignment, make_student, move


def address(assignment, route="problem"):
    return reverse(route, args=[assignment.items.first().pk])


def total(assignment):
    return rows_of_assignment(assignment)[0].total


def extend(client, assignment, student, hours, **more):
    due_at = (timezone.now() + hours * HOUR).strftime("%Y-%m-%dT%H:%M") if hours else ""
    page = reverse("student_terms", args=[assignment.pk, student.pk])
    return client.post(page, {"due_at": due_at, **more}, follow=True)


def run_out_the_clock():
    Participation.objects.update(started_at=timezone.now() - HOUR)


@pytest.fixture
def timed(group):
    return make_assignment(group, ["c1"], time_limit=30)


def test_a_late_attempt_loses_its_penalty_until_an_extension_covers_it(group, student, as_student, as_teacher):
    assignment = make_assignment(group, ["c1"], late_penalty=0.25)
    move(assignment, due_at=-1, late_until=1)
    assert "loses 25%" in as_student.get(address(assignment)).text
    assert "7.5 of 10" in as_student.post(address(assignment), RIGHT, follow=True).text
    extend(as_teacher, assignment, student, 3)
    assert total(assignment) == 10
    plan = extend(as_teacher, assignment, student, None).context["plan"]
    assert total(assignment) == 10
    extend(as_teacher, assignment, student, None, confirmed=plan.digest)
    assert total(assignment) == Decimal("7.5")
    moves = [entry.changes["points"] for entry in group.log.filter(action="mark_moved", student=student)]
    assert moves == [["10.00", "7.50"], ["7.50", "10.00"]]
    assert group.log.filter(action="exception_changed").count() == 2


def test_an_extra_attempt_is_for_that_student_alone(group, assignment, student, as_student, as_teacher):
    extend(as_teacher, assignment, student, None, extra_attempts="1")
    for typed in (WRONG, SLIPPED, RIGHT):
        as_student.post(address(assignment), typed)
    assert total(assignment) == 10
    assert terms_of(assignment, make_student(group, "06")).attempt_limit == 2


def test_solutions_wait_for_a_classmates_extension(group, assignment, student, as_student, as_teacher):
    move(assignment, due_at=-2, solutions_at=-1)
    classmate = make_student(group, "2505")
    assert "wait for the whole group" in extend(as_teacher, assignment, classmate, 3).text
    assert not as_student.get(address(assignment)).context["is_solved"]
    assert GroupTerms(assignment).of(student.pk).stage is Stage.CLOSED
    assert terms_of(assignment, student, timezone.now() + 4 * HOUR).stage is Stage.SOLVED
    client_of(classmate.user).post(address(assignment), RIGHT)
    assert Submission.objects.get().score == 1


def test_the_teacher_is_told_when_the_keys_are_already_out(assignment, student, as_student, as_teacher):
    move(assignment, due_at=-2, solutions_at=-1)
    as_student.get(address(assignment))
    assert "already opened the solutions" in extend(as_teacher, assignment, student, 3).text


def test_no_statement_is_issued_before_the_start_and_a_second_start_adds_no_time(timed, as_student):
    assert "Start the clock" in as_student.post(address(timed), RIGHT).text
    assert as_student.post(address(timed, "save_draft"), RIGHT).status_code == 409
    assert not Work.objects.exists()
    assert "Time left" in as_student.post(address(timed, "start_clock"), follow=True).text
    started_at = Participation.objects.get().started_at
    as_student.post(address(timed, "start_clock"))
    assert Participation.objects.get().started_at == started_at


def test_the_gradebook_collects_a_draft_whose_unreadable_field_earns_nothing(timed, as_student):
    as_student.post(address(timed, "start_clock"))
    as_student.post(address(timed, "save_draft"), RIGHT | {"mttf": "about"})
    run_out_the_clock()
    assert total(timed) == Decimal("6.67")
    assert Submission.objects.get().source == "timer"


@pytest.mark.parametrize("route", ["problem", "save_draft"])
def test_text_typed_after_the_end_is_never_collected(timed, student, as_student, as_teacher, route):
    as_student.post(address(timed, "start_clock"))
    as_student.post(address(timed, "save_draft"), WRONG)
    run_out_the_clock()
    as_student.post(address(timed, route), RIGHT)
    extend(as_teacher, timed, student, None, extra_minutes="5")
    assert total(timed) == 0
    extend(as_teacher, timed, student, None, extra_minutes="60")
    as_student.post(address(timed), RIGHT)
    assert total(timed) == 10


def test_more_time_comes_with_a_warning_if_the_timer_used_the_last_attempt(group, student, as_student, as_teacher):
    timed = make_assignment(group, ["c1"], time_limit=30, attempt_limit=1)
    as_student.post(address(timed, "start_clock"))
    as_student.post(address(timed, "save_draft"), WRONG)
    run_out_the_clock()
    assert "extra attempt too" in extend(as_teacher, timed, student, None, extra_minutes="60").text
    assert "extra attempt too" not in extend(as_teacher, timed, student, None, extra_minutes=60, extra_attempts=1).text


def test_an_abandoned_draft_does_not_displace_the_paper_as_the_last_attempt(group, student, as_student):
    timed = make_assignment(group, ["c1"], time_limit=30, is_feedback_deferred=True)
    as_student.post(address(timed, "start_clock"))
    as_student.post(address(timed, "save_draft"), WRONG)
    paper_entry.enter(timed.items.get(), student, RIGHT, group.teacher)
    run_out_the_clock()
    assert total(timed) == 10


@pytest.mark.parametrize(("is_late", "points"), [(True, 8), (False, 10)])
def test_a_late_paper_follows_a_changed_penalty(group, student, is_late, points):
    assignment = make_assignment(group, ["c1"], late_penalty=0.5)
    move(assignment, due_at=-2)
    paper_entry.enter(assignment.items.get(), student, RIGHT, group.teacher, is_late=is_late)
    assignment.late_penalty = 0.2
    editing.save_assignment(assignment, [(bank.problems()["c1"], Decimal(10))])
    assert total(assignment) == points


def test_sends_that_race_the_timer_use_one_attempt(at_once, timed, student):
    clock.start(timed, student)
    work = attempts.issue(timed.items.get(), student)
    attempts.save_draft(work, RIGHT)
    ended = terms_of(timed, student, timezone.now() + HOUR)
    sends = [partial(client_of(student.user).post, address(timed), RIGHT) for _ in range(2)]
    jobs = [*sends, *[partial(attempts.collect, ended)] * 2]
    at_once(lambda number: jobs[number](), len(jobs))
    assert Submission.objects.count() == 1


def test_deferred_feedback_shows_nothing_and_counts_the_last_attempt(group, as_student):
    assignment = make_assignment(group, ["c1"], is_feedback_deferred=True, attempt_limit=3)
    for typed, points in ((SLIPPED, "6.67"), (RIGHT, "10"), (SLIPPED, "6.67")):
        page = as_student.post(address(assignment), typed, follow=True)
        assert not any(answer.verdict for block in page.context["blocks"] for answer in block.answers)
        assert " of 10" not in page.text + as_student.get(reverse("my_assignments")).text
        assert total(assignment) == Decimal(points)
    move(assignment, due_at=-1)
    assert "6.67 of 10" in as_student.get(reverse("my_assignments")).text


def test_the_student_sees_the_teachers_mark_and_comment(item, student, as_student):
    attempts.issue(item, student)
    Work.objects.update(override=Decimal("8.5"), comment="<b>Units</b>")
    page = as_student.get(address(item.assignment)).text
    assert "8.5 of 10" in page
    assert "&lt;b&gt;Units" in page
    assert "8.5 of 30" in as_student.get(reverse("my_assignments")).text


def test_a_skipped_hour_is_refused_and_a_doubled_one_favours_the_student():
    kyiv = ZoneInfo("Europe/Kyiv")
    with timezone.override(kyiv):
        with pytest.raises(ValidationError, match="skip this time"):
            MomentField().clean("2024-03-31T03:30")
        due_at = MomentField().clean("2024-10-27T03:30")
        assert due_at == datetime(2024, 10, 27, 1, 30, tzinfo=UTC)
        assert MomentField(takes_earlier=True).clean("2024-10-27T03:30") == due_at - HOUR
    assert moment(due_at, kyiv).endswith("03:30 UTC+0200")
