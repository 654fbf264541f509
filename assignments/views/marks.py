from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from assignments import answer_table, attempts
from assignments.gradebook import rows_of_assignment
from assignments.views.access import taught_assignment, taught_work


@login_required
@require_safe
@never_cache
def gradebook(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = taught_assignment(request, assignment_id)
    context = {"assignment": assignment, "group": assignment.group, "rows": rows_of_assignment(assignment)}
    return render(request, "assignments/gradebook.html", context)


@login_required
@require_safe
@never_cache
def student_work(request: HttpRequest, work_id: int) -> HttpResponse:
    work = taught_work(request, work_id)
    is_unsent = any(work.draft.values()) and not attempts.sent_draft(work)
    context = {
        "work": work,
        "item": work.item,
        "assignment": work.item.assignment,
        "group": work.item.assignment.group,
        "attempts": answer_table.past_attempts(work, with_keys=True),
        "draft": answer_table.blocks(work.questions, work.draft, {}) if is_unsent else None,
    }
    return render(request, "assignments/student_work.html", context)
