from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from accounts.models import User
from assignments import attempts, audit
from assignments.gradebook import mark_sheet, result_of, rows_of_assignment
from assignments.log_wording import LABELS
from assignments.models import Assignment, Item, Student, Submission, Work
from assignments.scales import SCALES, percent_of
from tests.classroom import HOUR, RIGHT, SLIPPED, WRONG, client_of, make_assignment, make_student, move, send

NEAR = RIGHT | {"mttf": "6000"}  # 2.3% off


def paper_address(item, student):
    return reverse("paper_entry", args=[item.assignment_id], query={"student": student.pk, "item": item.pk})


@pytest.mark.parametrize(("penalty", "points", "is_late"), [(0.2, "8", True), (0.5, "6.67", False)])
def test_the_best_attempt_is_chosen_after_its_penalty(as_teacher, student, item, penalty, points, is_late):
    send(item, student, SLIPPED)
    work = send(item, student, RIGHT)
    work.submissions.filter(number=2).update(penalty=penalty)
    assert result_of(work).points == Decimal(points)
    assert ("↓</abbr>" in as_teacher.get(reverse("gradebook", args=[item.assignment_id])).text) == is_late
    shown = as_teacher.get(reverse("student_work", args=[work.pk])).context["attempts"]
    assert [attempt.points for attempt in shown if attempt.is_best] == [Decimal(points)]


def test_a_replaced_variant_is_shown_but_does_not_count(as_teacher, student, item):
    Work.objects.filter(pk=send(item, student, RIGHT).pk).update(replaced_at=timezone.now(), override=9)
    fresh = attempts.issue(item, student)
    assert rows_of_assignment(item.assignment)[0].total == mark_sheet(student.group).lines[0].total == 0
    page = as_teacher.get(reverse("student_work", args=[fresh.pk])).text
    assert RIGHT["rate"] in page.partition('id="replaced"')[2]


def test_a_draft_whose_time_has_run_out_reaches_the_mark_sheet(group, student):
    assignment = make_assignment(group, ["c1"], time_limit=10)
    Work.objects.filter(pk=attempts.issue(assignment.items.get(), student).pk).update(draft=RIGHT)
    assignment.participations.create(student=student, started_at=timezone.now() - HOUR)
    assert mark_sheet(group).lines[0].total == 10


def test_an_override_counts_until_it_is_taken_back(as_teacher, student, item):
    work, address = send(item, student, SLIPPED), reverse("override_mark", args=[item.pk, student.pk])
    refused = as_teacher.post(address, {"points": "10,5", "comment": "Kept text"}).text
    assert all(part in refused for part in ("at most 10", "Kept text"))
    assert "&lt;b&gt;" in as_teacher.post(address, {"points": "0", "comment": "<b>"}, follow=True).text
    assert result_of(work).points == 0
    as_teacher.post(address, {"take_back": "", "points": "nonsense"})
    assert (result_of(work).points, result_of(work).comment) == (Decimal("6.67"), "")
    assert [entry.changes["points"] for entry in student.group.log.all()] == [["0.00", "6.67"], ["6.67", "0.00"]]


def test_an_override_needs_no_attempt_and_never_exceeds_the_problems_points(as_teacher, student, item):
    as_teacher.post(reverse("override_mark", args=[item.pk, student.pk]), {"points": "7,5"})
    assert mark_sheet(student.group).lines[0].percent == 25
    Item.objects.filter(pk=item.pk).update(points=0)
    assert mark_sheet(student.group).lines[0].total == 0


def test_regrading_shows_whose_marks_move_and_waits_for_confirmation(as_teacher, group, student, item):
    work, address = send(item, student, NEAR), reverse("tolerances", args=[item.pk])
    fixed = make_student(group, "2505")
    Work.objects.filter(pk=send(item, fixed, NEAR).pk).update(override=1)
    plan = as_teacher.post(address, {"mttf": "2,5"}).context["plan"]
    assert [(each.student, each.before, each.after) for each in plan.moves] == [(student, Decimal("6.67"), 10)]
    assert (plan.kept, result_of(work).points, group.log.count()) == ([fixed], Decimal("6.67"), 0)

    send(item, make_student(group, "2605"), NEAR)
    stale = as_teacher.post(address, {"mttf": "2,5", "confirmed": plan.digest})
    assert stale.context["is_stale"]
    assert Item.objects.get(pk=item.pk).tolerances == {}

    as_teacher.post(address, {"mttf": "2,5", "confirmed": stale.context["plan"].digest})
    assert (result_of(work).points, group.log.count()) == (10, 3)
    assert 'value="2.5"' in as_teacher.get(address).text
    assert [each.after for each in as_teacher.post(address, {"mttf": ""}).context["plan"].moves] == [
        Decimal("6.67")
    ] * 2


def test_paper_is_entered_after_the_deadline_for_one_who_never_signed_in(as_teacher, group, student):
    assignment = make_assignment(group, late_penalty=0.25, attempt_limit=1)
    move(assignment, due_at=-2, solutions_at=-1)
    item, following, _ = assignment.items.all()
    address = paper_address(item, student)
    assert 'name="mttf"' in as_teacher.get(address).text
    assert not Work.objects.exists()
    assert as_teacher.post(address, RIGHT | {"is_late": "on"}).url == paper_address(following, student)
    assert rows_of_assignment(assignment)[0].total == Decimal("7.5")
    as_teacher.post(address, RIGHT)
    as_teacher.post(address, RIGHT)
    assert list(Submission.objects.values_list("source", "penalty")) == [("paper", 0.25), ("paper", 0)]
    assert "¶</abbr>" in as_teacher.get(reverse("gradebook", args=[assignment.pk])).text
    assert "on paper" in as_teacher.get(reverse("student_work", args=[Work.objects.get().pk])).text


def test_an_unreadable_paper_answer_is_queried_and_may_be_recorded_as_written(as_teacher, student, item):
    typed, work = RIGHT | {"mttf": "58?5"}, send(item, student, WRONG)
    assert 'value="58?5"' in as_teacher.post(paper_address(item, student), typed).text
    assert work.submissions.count() == 1
    as_teacher.post(paper_address(item, student), typed | {"as_written": ""})
    assert (result_of(work).points, Work.objects.get().draft) == (Decimal("6.67"), WRONG)


@pytest.mark.parametrize("name", ["five_point", "ects", "pass_fail"])
def test_a_grade_starts_exactly_at_its_bound(name):
    scale, maximum = SCALES[name], Decimal(700)
    for place, bound in enumerate(scale.bounds):
        at, below = percent_of(bound * 7, maximum), percent_of(bound * 7 - Decimal("0.01"), maximum)
        assert (at, scale.grade(at)) == (bound, scale.grades[place])
        assert (below, scale.grade(below)) == (bound - Decimal("0.01"), scale.grades[place + 1])
    assert scale.grade(percent_of(Decimal(0), Decimal(0))) == ""


def test_edited_bounds_must_fall_and_then_give_the_grades(as_teacher, group, student):
    send(make_assignment(group, ["c1"]).items.get(), student, SLIPPED)
    make_assignment(group, ["c2"], is_published=False)
    address = reverse("grade_scale", args=[group.pk])
    data = {"scale": "five_point", "five_point_0": "85", "five_point_1": "66,7", "five_point_2": "50", "ects_0": "x"}
    assert list(as_teacher.post(address, data | {"five_point_2": "66,7"}).context["form"].errors) == ["five_point_2"]
    (line,) = as_teacher.post(address, data, follow=True).context["sheet"].lines
    assert (line.percent, line.grade) == (Decimal("66.7"), "4")


def test_the_log_is_translated_filtered_and_paged(as_teacher, group, student, assignment):
    for _ in range(51):
        audit.record(audit.Action.PASSWORD_RESET, None, group, student=student)
    after = {"late_penalty": 0.125, "due_at": assignment.due_at.replace(2030, 3, 1)}
    audit.record(audit.Action.ASSIGNMENT_CHANGED, group.teacher, group, assignment=assignment, after=after)

    def page(**query):
        return as_teacher.get(reverse("audit_log", args=[group.pk], query=query), headers={"accept-language": "ru"})

    (line,) = page(assignment=assignment.pk).context["lines"]
    assert {change.after[:12] for change in line.changes} == {"12,5", "1 марта 2030"}
    assert f"student={student.pk}&amp;page=2" in page(student=student.pk).text
    assert len(page(student=student.pk, page=2).context["lines"]) == 1
    assert page(student="x").context["lines"] == []


def test_the_log_has_a_label_for_every_term_of_an_assignment():
    assert {field.name for field in Assignment._meta.fields} - set(LABELS) == {"id"}


def test_300_students_by_30_problems_take_as_many_queries_as_one_by_one(group, student):
    assignment, client = make_assignment(group, ["c1"]), client_of(group.teacher)
    first = assignment.items.get()
    send(first, student, RIGHT)

    def visit(route, owner):
        with CaptureQueriesContext(connection) as captured:
            context = client.get(reverse(route, args=[owner.pk])).context
        return len(captured), context

    few = visit("gradebook", assignment)[0], visit("mark_sheet", group)[0]
    users = User.objects.bulk_create(
        User(username=f"s{n}", folded_username=f"s{n}", name=f"Sample {n}") for n in range(299)
    )
    students = Student.objects.bulk_create(Student(group=group, user=user, code=user.username) for user in users)
    copy = {"assignment": assignment, "problem_data": first.problem_data, "points": 10}
    items = [first, *Item.objects.bulk_create(Item(position=n, **copy) for n in range(2, 31))]
    works = Work.objects.bulk_create(Work(item=i, student=s, variant_data={}) for i in items for s in students)
    sent = {"number": 1, "sent_at": timezone.now(), "typed": {}, "verdicts": {}, "score": 0.5}
    Submission.objects.bulk_create(Submission(work=work, **sent) for work in works)
    make_assignment(group, ["c2"])

    (book_queries, book), (sheet_queries, sheet) = visit("gradebook", assignment), visit("mark_sheet", group)
    assert (book_queries, sheet_queries) == few
    assert sorted(row.total for row in book["rows"]) == [10] + [150] * 299
    assert sorted(line.percent for line in sheet["sheet"].lines) == [Decimal("3.22")] + [Decimal("48.38")] * 299
