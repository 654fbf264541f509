import threading
from datetime import timedelta
from decimal import Decimal

import pytest
from django.db import connection
from django.db.models import F
from django.urls import reverse
from django.utils import timezone

from assignments.assessing.assessments import Decision, assess, state_of
from assignments.extensions.personal_terms import grant, replace_variant
from assignments.lms import courses, members
from assignments.lms.message import Message
from assignments.lms.models import Link
from assignments.lms.outbox import service, tasks
from assignments.lms.outbox.comparing import compare_changed
from assignments.lms.outbox.models import Column, Delivery
from assignments.lms.outbox.sending import send_round
from assignments.marks import paper_entry
from assignments.marks.overrides import set_override
from assignments.marks.regrading import change_tolerances
from assignments.models import Work
from assignments.roster.enrolling import issue_code
from assignments.roster.moving import move_student
from assignments.submissions import attempts, clock
from assignments.submissions.handed_in import handed_in
from reliability_web.student_data.erasing import erase
from tests.assignments.lms.platform import LoopbackPlatform
from tests.assignments.lms.services import CourseServices
from tests.assignments.lms.test_launches import Browser
from tests.classroom import HOUR, RIGHT, SLIPPED, WRONG, make_assignment, make_student, move, send

post_score = service.post_score


@pytest.fixture
def moodle(group):
    with LoopbackPlatform() as lms:
        yield CourseServices(lms, group)


@pytest.fixture
def assignment(group):
    return make_assignment(group, ["c1", "c2"])


@pytest.fixture
def link(moodle, assignment):
    return moodle.course.links.create(assignment=assignment, resource_link_id="3", line_item_url=moodle.line_item_url)


@pytest.fixture
def student(moodle, link):
    return moodle.add_student("ann", "2405")


def wait(seconds):
    """For the outbox alone."""
    passed = timedelta(seconds=seconds)
    Delivery.objects.update(due_at=F("due_at") - passed, free_at=F("free_at") - passed)
    Column.objects.update(compare_at=F("compare_at") - passed)


def tick(seconds=10):
    wait(seconds)
    tasks.work_until_idle()


def override(item, student, points):
    set_override(item, student, points and Decimal(points), "", student.group.teacher)


def page(client, assignment):
    return client.get(reverse("lms_marks", args=[assignment.pk])).text


def test_the_course_follows_every_change_of_a_mark(moodle, group, item, student):
    def mark():
        tick()
        return moodle.marks["ann"]

    work = send(item, student)
    tick()
    assert moodle.posted == []
    send(item, student, WRONG)
    assert mark() == 0
    send(item, student, SLIPPED)
    assert mark() == 6.67
    assert moodle.cells["ann"]["scoreMaximum"] == 20 and moodle.cells["ann"]["gradingProgress"] == "FullyGraded"
    override(item, student, "7.5")
    assert mark() == 7.5
    override(item, student, None)
    assert mark() == 6.67
    loose = dict.fromkeys(RIGHT, 0.2)
    shown = change_tolerances(item, loose, group.teacher, "")
    item.refresh_from_db()
    assert change_tolerances(item, loose, group.teacher, shown.digest).is_applied
    assert mark() == 10
    replace_variant(Work.objects.get(pk=work.pk), "2406", group.teacher)
    assert mark() is None
    item.refresh_from_db()
    paper = paper_entry.enter(item, student, WRONG, group.teacher).submission
    assert mark() == 0
    paper_entry.delete_attempt(paper.work, paper.pk, group.teacher)
    assert mark() is None
    tick(600)
    assert len(moodle.posted) == 8


def test_a_student_who_came_by_a_launch_gets_their_mark_where_it_said(moodle, assignment, item):
    moodle.course.links.create(assignment=assignment)  # as deep linking leaves it
    moodle.lms.routes["/items/link-1/scores"] = moodle.take_score
    moodle.add_member("learner-1", "2405")
    browser = Browser().click(moodle.lms, course="5", custom={"assignment": str(assignment.pk)})
    send(item, browser.account.enrolments.get(), RIGHT)
    tick()
    assert moodle.marks == {"learner-1": 10}


def test_a_change_that_leaves_no_trace_is_found_too(moodle, item, student):
    send(item, student, RIGHT)
    tick()
    item.assignment.items.update(points=4)
    tick(300)
    assert (moodle.marks, moodle.cells["ann"]["scoreMaximum"]) == ({"ann": 4}, 8)


def test_the_timers_collection_goes(moodle, assignment, item, student):
    assignment.time_limit = 5
    assignment.save()
    clock.start(assignment, student)
    attempts.save_draft(attempts.issue(item, student), RIGHT)
    assignment.participations.update(started_at=timezone.now() - HOUR)
    tick()
    assert moodle.marks == {"ann": 10}


def test_deferred_marks_go_when_released_and_only_while_shown(moodle, assignment, item, student, monkeypatch):
    assignment.is_feedback_deferred = True
    assignment.save()
    move(assignment, due_at=0.02)
    send(item, student, RIGHT)
    tick()
    assert moodle.posted == []
    released = assignment.due_at + timedelta(seconds=1)
    monkeypatch.setattr(timezone, "now", lambda: released)
    tick(0)
    assert moodle.marks == {"ann": 10}
    grant(assignment, make_student(assignment.group, "2499"), {"due_at": released + HOUR}, None)
    tick()
    assert moodle.marks == {"ann": None}


def test_a_mark_hidden_while_it_was_queued_does_not_go(moodle, assignment, item, student):
    send(item, student, RIGHT)
    compare_changed()
    assignment.is_feedback_deferred = True
    assignment.save()
    assert send_round() == 1 and moodle.posted == []


def test_work_that_waits_for_the_teacher_has_no_points(moodle, group, item, student):
    item.rubric = [{"id": 1, "text": {"en": "Units"}, "share": 0.5}]
    item.save()
    work = paper_entry.enter(item, student, RIGHT, group.teacher).submission.work
    tick()
    assert moodle.marks == {"ann": None} and moodle.cells["ann"]["gradingProgress"] == "PendingManual"
    assess(work, Decision([1]), group.teacher, state_of(item, handed_in(work)))
    tick()
    assert (moodle.marks, moodle.cells["ann"]["scoreMaximum"]) == ({"ann": 15}, 25)


def test_an_outage_costs_a_call_a_minute_and_ends_with_the_latest_marks(moodle, item, student, as_teacher):
    other, moodle.outage = moodle.add_student("bob", "2505"), 503
    for points in "123":
        override(item, student, points)
        override(item, other, points)
        tick()
    assert len(moodle.posted) == 1
    assert "The platform does not answer" in page(as_teacher, item.assignment)
    for address in (reverse("home"), reverse("gradebook", args=[item.assignment_id])):
        assert "Marks that have not reached the course: 2" in as_teacher.get(address).text
    moodle.outage = None
    tick(60)
    assert moodle.marks == {"ann": 3, "bob": 3} and len(moodle.posted) == 3
    assert "Arrived: 2" in page(as_teacher, item.assignment)


def test_a_refusal_holds_up_nobody_and_can_be_tried_again(moodle, link, item, student, as_teacher):
    left = moodle.members.pop()
    for each in (student, moodle.add_student("bob", "2505"), make_student(student.group, "2605", "Sample outsider")):
        send(item, each, RIGHT)
    tick()
    text = page(as_teacher, item.assignment)
    assert moodle.marks == {"bob": 10}
    assert all(part in text for part in ["enrolled in the course as a student", "Sample ann", "400 Incorrect score"])
    assert "have not opened this site" in text and "Sample outsider" in text and "Sample bob" not in text
    moodle.members.append(left)

    def press(action):
        as_teacher.post(reverse("lms_marks", args=[item.assignment_id]), {f"link-{link.pk}": action})
        tick(3)
        return moodle.marks

    assert press("stop") == {"bob": 10}
    assert press("failed") == {"ann": 10, "bob": 10}
    moodle.cells.clear()
    assert press("failed") == {}
    assert press("all") == {"ann": 10, "bob": 10}


def test_a_killed_senders_mark_is_sent_by_another(moodle, item, student, monkeypatch):
    def die(*_arguments):
        raise SystemExit

    send(item, student, RIGHT)
    with monkeypatch.context() as patch, pytest.raises(SystemExit):
        patch.setattr(service, "post_score", die)
        tick()
    tick()
    assert moodle.posted == []
    tick(180)
    assert moodle.marks == {"ann": 10}


@pytest.mark.parametrize("stall, heeds_timestamps", [(10, True), (200, True), (200, False)])
def test_a_stalled_sender_leaves_the_newer_mark(moodle, item, student, monkeypatch, stall, heeds_timestamps):
    def overtaken(*arguments):
        monkeypatch.undo()
        override(item, student, "2")
        tick(stall)
        if not heeds_timestamps:
            moodle.cells.clear()
        post_score(*arguments)

    override(item, student, "1")
    monkeypatch.setattr(service, "post_score", overtaken)
    tick()
    if stall > 180 and heeds_timestamps:
        assert moodle.marks == {"ann": 2}
    tick()
    assert moodle.marks == {"ann": 2} and not Delivery.objects.exclude(due_at=None)


def test_several_senders_send_each_mark_once(at_once, moodle, item, link):
    for number in range(6):
        override(item, moodle.add_student(f"user{number}", f"240{number}"), str(number))
    at_once(lambda _number: tasks.work_until_idle(), 3)
    assert moodle.marks == {f"user{number}": number for number in range(6)} and len(moodle.posted) == 6


def test_the_task_returns_while_the_platform_thinks(transactional_db, moodle, item, student, monkeypatch):
    calling, answer, in_transaction = threading.Event(), threading.Event(), []

    def slow(*arguments):
        in_transaction.append(connection.in_atomic_block)
        calling.set()
        answer.wait(60)
        post_score(*arguments)

    monkeypatch.setattr(service, "post_score", slow)
    send(item, student, RIGHT)
    tasks.return_marks()
    assert calling.wait(60)
    tasks.return_marks()
    [thread] = [each for each in threading.enumerate() if each.name == tasks.THREAD]
    answer.set()
    thread.join()
    assert moodle.marks == {"ann": 10} and in_transaction == [False]


def test_a_line_item_is_found_on_a_later_page(moodle, link, item, student, as_teacher):
    Link.objects.update(resource_link_id="", line_item_url="")
    moodle.line_items += [{"id": f"{moodle.lms.url}/other", "resourceId": f"other-{number}"} for number in range(4)]
    send(item, student, RIGHT)
    tick()
    assert "no grade column" in page(as_teacher, item.assignment)
    moodle.line_items.append({"id": moodle.line_item_url, "resourceId": link.resource_id})
    tick(600)
    assert moodle.marks == {"ann": 10}


def test_a_mark_follows_the_account_to_its_right_owner(moodle, item, student):
    send(item, student, RIGHT)
    tick()
    moodle.add_member("bob", "")
    members.bind(moodle.course.platform, "bob", "Sample bob", student)
    tick()
    assert moodle.marks == {"ann": None, "bob": 10}


def test_after_a_new_code_a_cell_waits_until_its_owner_is_known(moodle, group, item, student, as_teacher):
    override(item, student, "1")
    tick()
    issue_code(student, group.teacher)
    override(item, student, "2")
    tick()
    assert moodle.marks == {"ann": 1} and "given a new code" in page(as_teacher, item.assignment)
    members.enrol_member(moodle.course, "ann", "Sample ann", "2406")
    tick()
    assert moodle.marks == {"ann": None}


def test_an_activity_that_gets_another_assignment_loses_the_old_marks(moodle, group, link, item, student):
    bob, second = moodle.add_student("bob", "2505"), make_assignment(group, ["c1"])
    for each in (student, bob):
        override(item, each, "1")
    tick()
    moodle.course.links.create(assignment=second)  # as deep linking leaves it
    moodle.line_items.append({"id": link.line_item_url, "resourceId": f"assignment-{second.pk}", "resourceLinkId": "3"})
    override(second.items.get(), bob, "2")
    tick()
    assert moodle.marks == {"ann": 1, "bob": 1}
    courses.link_of(moodle.course, Message(resource_link_id="3", assignment=str(second.pk)))
    tick()
    assert moodle.marks == {"ann": None, "bob": 2} and Link.objects.get().assignment == second


@pytest.mark.parametrize(
    "path, reply, reason",
    [
        ("/token", (404, {}, "Not found"), "gives no access token"),
        ("/token", (404, {}, "<html>"), "404 Not Found"),
        ("/token", (200, {}, "<html>"), "gives no access token"),
        ("/token", (500, {}, ""), "does not answer"),
        ("/lineitems", (400, {}, ""), "no grade column"),
    ],
)
def test_a_failure_before_the_score_is_named_for_what_it_is(moodle, item, student, as_teacher, path, reply, reason):
    Link.objects.update(line_item_url="")
    moodle.lms.routes[path] = lambda _request: reply
    override(item, student, "1")
    tick()
    assert reason in page(as_teacher, item.assignment)


def test_moving_and_erasing_leave_the_course_as_it_is(moodle, group, item, student):
    send(item, student, RIGHT)
    tick()
    moved = move_student(student, group.teacher.taught_groups.create(name="Other"), group.teacher)
    override(item, student, "1")
    tick()
    erase(moved, group.teacher)
    tick()
    assert moodle.marks == {"ann": 10} and not Delivery.objects.exists()


def test_with_no_platform_the_task_is_one_query(db, django_assert_num_queries):
    with django_assert_num_queries(1):
        tasks.return_marks()
    assert tasks.THREAD not in [each.name for each in threading.enumerate()]
