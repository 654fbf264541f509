"""The student's pages."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from assignments import answer_table, attempts
from assignments.attempts import Outcome, Receipt
from assignments.gradebook import points_for, rows_of_student
from assignments.grading.marking import Mark, grade
from assignments.models import Stage, Submission, Work
from assignments.terms import terms_of
from assignments.typed_text import typed_in
from assignments.views.access import own_work, signed_in_student

URGENCY = {Stage.OPEN: 0, Stage.UPCOMING: 1}


@login_required
@require_safe
@never_cache
def my_assignments(request: HttpRequest) -> HttpResponse:
    student = signed_in_student(request)
    rows = [] if student.is_removed else rows_of_student(student)
    rows.sort(key=lambda row: URGENCY.get(row.assignment.stage(), len(URGENCY)))
    return render(
        request, "assignments/my_assignments.html", {"student": student, "group": student.group, "rows": rows}
    )


@login_required
@never_cache
def problem(request: HttpRequest, item_id: int) -> HttpResponse:
    work = own_work(request, item_id)
    if request.method != "POST":
        return _problem_page(request, work)
    receipt = attempts.submit(work, typed_in(request.POST, work.questions))
    if receipt.outcome is Outcome.COUNTED:
        return redirect(reverse("problem", args=[item_id]) + "#answers")
    work.refresh_from_db(fields=["draft"])
    return _problem_page(request, work, receipt)


@login_required
@require_POST
def save_draft(request: HttpRequest, item_id: int) -> HttpResponse:
    work = own_work(request, item_id)
    changes = typed_in(request.POST, work.questions)
    attempts.save_draft(work, changes)
    return JsonResponse({"readings": answer_table.readings(work.questions, changes)})


def _problem_page(request: HttpRequest, work: Work, receipt: Receipt | None = None) -> HttpResponse:
    item = work.item
    terms = terms_of(item.assignment, work.student)
    is_solved = attempts.reveal_solution(work, terms)
    sent = attempts.sent_draft(work)
    marks = receipt.returned if receipt and receipt.returned else _standing_marks(work, sent)
    context = {
        "work": work,
        "item": item,
        "assignment": item.assignment,
        "group": item.assignment.group,
        "outcome": receipt.outcome if receipt else None,
        "obstacle": attempts.obstacle(work, terms),
        "attempts_left": attempts.attempts_left(work, terms),
        "sent": sent,
        "sent_points": points_for(item, sent.score) if sent else None,
        "is_unsent": any(work.draft.values()) and not sent,
        "blocks": answer_table.blocks(work.questions, work.draft, marks),
        "attempts": answer_table.past_attempts(work, with_keys=is_solved),
        "is_solved": is_solved,
        "next_item": item.assignment.items.filter(position__gt=item.position).first(),
    }
    return render(request, "assignments/problem.html", context)


def _standing_marks(work: Work, sent: Submission | None) -> dict[str, Mark]:
    """Marks to show beside the fields. A draft is never marked: a field edited since the last attempt shows none."""
    submission = sent or work.submissions.last()
    if submission is None:
        return {}
    marks = grade(work.variant, submission.typed, work.item.rules).marks
    return {
        cell: mark for cell, mark in marks.items() if sent or work.draft.get(cell, "") == submission.typed.get(cell, "")
    }
