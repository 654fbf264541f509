from decimal import Decimal

from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from assignments import attempts
from tests.classroom import RIGHT, SLIPPED, WRONG, make_assignment, make_student


def test_each_cell_holds_the_best_attempt_and_each_row_its_total(as_teacher, group, student, assignment):
    first, _, third = assignment.items.all()
    attempts.submit(attempts.issue(first, student), SLIPPED)
    attempts.submit(attempts.issue(first, student), WRONG)
    attempts.submit(attempts.issue(third, student), {"rate_common": "3,06"})
    make_student(group, "06", "Sample absentee")
    page = as_teacher.get(reverse("gradebook", args=[assignment.pk]), headers={"accept-language": "ru"})
    absentee, row = page.context["rows"]
    assert [result.points for result in row.results] == [Decimal("6.67"), 0, Decimal("1.11")]
    assert (row.total, row.maximum, absentee.attempts) == (Decimal("7.78"), 30, 0)
    assert ">7,78<" in page.text


def test_the_query_count_does_not_grow_with_students_or_problems(as_teacher, group, student):
    def queries(assignment):
        for each in group.students.all():
            attempts.submit(attempts.issue(assignment.items.first(), each), RIGHT)
        with CaptureQueriesContext(connection) as captured:
            rows = as_teacher.get(reverse("gradebook", args=[assignment.pk])).context["rows"]
        assert [row.attempts for row in rows] == [1] * len(rows)
        return len(captured)

    few = queries(make_assignment(group, ["c1"]))
    for code in range(20):
        make_student(group, code)
    assert queries(make_assignment(group)) == few


def test_a_submission_opens_with_text_reading_key_and_verdict(as_teacher, student, item):
    work = attempts.issue(item, student)
    attempts.submit(work, SLIPPED | {"mttf": "1/2e-4"})
    page = as_teacher.get(reverse("student_work", args=[work.pk])).text
    row = page.partition('data-cell="mttf"')[2].partition("</tr>")[0]
    assert all(part in row for part in ("1/2e-4", "5000", "5865", "pill info"))
