"""The student's pages."""

import json
from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.access import signed_in_student
from assignments.access import own_issued_work, own_item
from assignments.forms.typed_text import based_on_in, typed_in
from assignments.models import Item, Stage, Student, Submission, Work
from assignments.models.roll import enrolments_of
from assignments.submissions import answer_table, attempts, clock
from assignments.submissions.arrival import arrived_at
from assignments.submissions.attempts import Outcome, Receipt
from assignments.submissions.results import points_for, result_of, rows_of_student
from assignments.terms.in_force import Terms, terms_of, terms_of_student
from problems.marking.verdicts import Mark

URGENCY = {Stage.OPEN: 0, Stage.UPCOMING: 1}


@login_required
@require_safe
@never_cache
def my_assignments(request: HttpRequest) -> HttpResponse:
    students = enrolments_of(signed_in_student(request))
    rows = []
    for student in (each for each in students if not each.is_removed):
        own = rows_of_student(student)
        terms = terms_of_student(student, (row.assignment for row in own))
        rows += [(row, terms[row.assignment.pk]) for row in own]
    rows.sort(key=lambda pair: (URGENCY.get(pair[1].stage, len(URGENCY)), pair[0].assignment.due_at))
    ticking = [each for _row, each in rows if each.is_running and each.clock_ends_at]
    context = {
        "students": students,
        "is_enrolled": any(not each.is_removed for each in students),
        "rows": rows,
        "ticking": min(ticking, key=lambda each: each.seconds_left or 0, default=None),
    }
    return render(request, "assignments/submissions/my_assignments.html", context)


@login_required
@require_POST
def start_clock(request: HttpRequest, item_id: int) -> HttpResponse:
    item, student = own_item(request, item_id)
    clock.start(item.assignment, student)
    return redirect("problem", item_id)


@login_required
@never_cache
def problem(request: HttpRequest, item_id: int) -> HttpResponse:
    with _own_work(request, item_id) as work:
        receipt = None
        if work and work.opened_at is None:
            Work.objects.filter(pk=work.pk, opened_at=None).update(opened_at=timezone.now())
        if work and request.method == "POST":
            if is_for_another_variant(request, work):
                messages.warning(request, _("Your teacher has given you another variant. No attempt was used."))
                return _after_sending(request, reverse("problem", args=[item_id]))
            typed = typed_in(request.POST, work.questions)
            receipt = attempts.submit(work, typed, arrived_at(request), based_on_in(request.POST))
    if work is None:
        return _start_page(request, *own_item(request, item_id))
    if receipt and receipt.outcome is Outcome.COUNTED:
        return _after_sending(request, reverse("problem", args=[item_id]) + "#answers")
    return _problem_page(request, work, terms_of(work.item.assignment, work.student), receipt)


@login_required
@require_POST
def save_draft(request: HttpRequest, item_id: int) -> HttpResponse:
    """With no cells in it, the request only asks what the draft and the deadlines now are."""
    with _own_work(request, item_id) as work:
        if work is None or is_for_another_variant(request, work):
            return HttpResponse(status=409)
        asked = work.questions
        changes = typed_in(request.POST, asked)
        terms = attempts.save_draft(work, changes, arrived_at(request), based_on_in(request.POST))
    reply = {
        "readings": answer_table.readings(asked, work.draft),
        "draft": work.draft,
        "overtaken": [cell for cell, text in changes.items() if work.draft.get(cell, "") != text],
        "deadlines": terms.seconds_to_deadlines,
    }
    return JsonResponse(reply)


def is_for_another_variant(request: HttpRequest, work: Work) -> bool:
    """The page was open when the teacher replaced the variant."""
    return request.POST.get("issued-work", str(work.pk)) != str(work.pk)


def is_by_script(request: HttpRequest) -> bool:
    """The page's script wants 204: it cannot see where a redirect leads, so it could be one to signing in."""
    return request.headers.get("Prefer") == "return=minimal"


@contextmanager
def _own_work(request: HttpRequest, item_id: int) -> Iterator[Work | None]:
    """None until the student starts the clock."""
    with own_issued_work(request, item_id) as work:
        item, student = (work.item, work.student) if work else own_item(request, item_id)
        awaits_start = item.assignment.time_limit and terms_of(item.assignment, student).awaits_start
        yield None if awaits_start else work or attempts.issue(item, student)


def _start_page(request: HttpRequest, item: Item, student: Student) -> HttpResponse:
    terms = terms_of(item.assignment, student)
    context = {"item": item, "assignment": item.assignment, "group": student.group, "terms": terms}
    return render(request, "assignments/submissions/start.html", context)


def _after_sending(request: HttpRequest, address: str) -> HttpResponse:
    return HttpResponse(status=204) if is_by_script(request) else HttpResponseRedirect(address)


def _problem_page(request: HttpRequest, work: Work, terms: Terms, receipt: Receipt | None = None) -> HttpResponse:
    item = work.item
    attempts.collect(terms)
    is_solved = attempts.reveal_solution(work, terms)
    history = attempts.history_of(work)
    sent, last = attempts.sent_draft(work, history), history[-1] if history else None
    marked = answer_table.marks_by_attempt(work, history if terms.shows_marks else [])
    standing = _standing_marks(work, sent, last, marked)
    marks = receipt.returned if receipt and receipt.returned else standing
    blocks = answer_table.blocks(work.questions, work.draft, marks)
    context = {
        "work": work,
        "terms": terms,
        "result": result_of(work) if work.override is not None or item.is_assessed else None,
        "last": last,
        "item": item,
        "assignment": item.assignment,
        "group": item.assignment.group,
        "outcome": receipt.outcome if receipt else None,
        "obstacle": attempts.obstacle(work, history, terms),
        "attempts_left": attempts.attempts_left(history, terms),
        "sent": sent,
        "sent_points": points_for(item, sent.score, sent.penalty) if sent else None,
        "is_unsent": any(work.draft.values()) and not sent,
        "blocks": blocks,
        "based_on": json.dumps({answer.id: [answer.text] for block in blocks for answer in block.answers}),
        "displaced": receipt.displaced if receipt else {},
        "attempts": answer_table.past_attempts(work, with_keys=is_solved, marked=marked),
        "is_solved": is_solved,
        "next_item": item.assignment.items.filter(position__gt=item.position).first(),
    }
    return render(request, "assignments/submissions/problem.html", context)


def _standing_marks(
    work: Work, sent: Submission | None, last: Submission | None, marked: answer_table.Marked
) -> dict[str, Mark]:
    """Marks to show beside the fields. A draft is never marked: a field edited since the last attempt shows none."""
    shown = sent or last
    if shown is None:
        return {}
    marks = marked.get(shown, {})
    return {cell: mark for cell, mark in marks.items() if sent or work.draft.get(cell, "") == shown.typed.get(cell, "")}
