from django.urls import reverse

from assignments import attempts, paper
from assignments.gradebook import result_of
from tests.classroom import RIGHT, SLIPPED, WRONG, make_assignment


def address(submission):
    return reverse("delete_paper_attempt", args=[submission.work_id, submission.pk])


def test_a_mistyped_paper_attempt_is_deleted_and_logged(as_teacher, as_student, group, student, item):
    mistyped = paper.enter(item, student, RIGHT, group.teacher).submission
    work = mistyped.work
    attempts.submit(work, WRONG)
    assert address(mistyped) in as_teacher.get(reverse("student_work", args=[work.pk])).text
    assert address(mistyped) not in as_student.get(reverse("problem", args=[item.pk])).text
    as_teacher.post(address(mistyped))
    assert result_of(work).points == 0
    log = as_teacher.get(reverse("audit_log", args=[group.pk])).text
    assert "Attempt from paper deleted" in log and "P = 0,9183" in log
    assert group.log.first().changes["points"] == ["10.00", "0.00"]
    assert attempts.submit(work, SLIPPED).submission.number == 3  # the deleted attempt is given back
    assert "already gone" in as_teacher.post(address(mistyped), follow=True).text


def test_an_attempt_that_the_student_sent_stays(as_teacher, student, item):
    sent = attempts.submit(attempts.issue(item, student), RIGHT).submission
    page = as_teacher.post(address(sent), follow=True).text
    assert "Only an attempt entered from paper" in page and address(sent) not in page
    assert sent.work.submissions.count() == 1


def test_values_entered_twice_still_cost_no_attempt_when_the_first_entry_goes(group, student):
    item = make_assignment(group, ["c1"], late_penalty=0.25).items.get()
    late = paper.enter(item, student, RIGHT, group.teacher, is_late=True).submission
    paper.enter(item, student, RIGHT, group.teacher)
    paper.delete_attempt(late.work, late.pk, group.teacher)
    assert attempts.submit(late.work, RIGHT).outcome is attempts.Outcome.REPEATED
