"""The gradebook, the mark sheet and its scale, and one student's work."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accounts.access import signed_in
from assignments import audit
from assignments.access import locked_if_posted, taught_assignment, taught_group, taught_item, taught_work
from assignments.marks import gradebook as book
from assignments.marks.forms.gradebook import OverrideForm, ScaleForm
from assignments.marks.overrides import set_override
from assignments.models import Group, Work
from assignments.models.roles import is_assistant
from assignments.models.roll import students_of
from assignments.models.scales import scale_of
from assignments.roster.paging import roll_page
from assignments.submissions import answer_table, attempts, clock
from assignments.submissions.results import result_of


@login_required
@require_safe
@never_cache
def gradebook(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = taught_assignment(request, assignment_id, assistant=True)
    context = {"assignment": assignment, "group": assignment.group, "scale": scale_of(assignment.group)}
    context["may_edit"] = not is_assistant(signed_in(request), assignment.group)
    roll = roll_page(students_of(assignment.group, with_accounts=False), request.GET)
    rows = book.rows_of_assignment(assignment, roll.students)
    context |= {"roll": roll, "rows": rows, "is_waiting": any(row.awaits_marking for row in rows)}
    # Whether work waits on other pages takes longer to find than this whole page, so the queue is left to tell.
    is_assessed = any(result.item.is_assessed for row in rows[:1] for result in row.results)
    context["may_wait"] = context["is_waiting"] or (roll.is_paged and is_assessed)
    return render(request, "assignments/marks/gradebook.html", context)


@login_required
@require_safe
@never_cache
def mark_sheet(request: HttpRequest, group_id: int) -> HttpResponse:
    group = taught_group(request, group_id, assistant=True)
    roll = roll_page(students_of(group, with_accounts=False), request.GET)
    sheet = book.mark_sheet(group, roll.students)
    context = {"group": group, "sheet": sheet, "columns": list(zip(sheet.assignments, sheet.maxima, strict=True))}
    context |= {"roll": roll, "is_waiting": any(line.awaits_marking for line in sheet.lines)}
    return render(request, "assignments/marks/mark_sheet.html", context)


@login_required
def grade_scale(request: HttpRequest, group_id: int) -> HttpResponse:
    group = taught_group(request, group_id)
    with locked_if_posted(request, group_id, group):
        form = ScaleForm(group, request.POST if request.method == "POST" else None)
        if not form.is_valid():
            return render(request, "assignments/marks/grade_scale.html", {"group": group, "form": form})
        before = _logged_scale(group)
        group.scale, group.scale_bounds = form.cleaned_data["scale"], [float(bound) for bound in form.bounds()]
        if (after := _logged_scale(group)) != before:
            group.save(update_fields=["scale", "scale_bounds"])
            audit.record(audit.Action.GROUP_CHANGED, signed_in(request), group, before=before, after=after)
    messages.success(request, _("Saved."))
    return redirect("mark_sheet", group.pk)


def _logged_scale(group: Group) -> dict[str, object]:
    return {"scale": group.scale, "scale_bounds": [float(bound) for bound in scale_of(group).bounds]}


@login_required
@require_safe
@never_cache
def student_work(request: HttpRequest, work_id: int) -> HttpResponse:
    work = taught_work(request, work_id, assistant=True)
    item = work.item
    clock.collect_expired(work.student)
    is_unsent = any(work.draft.values()) and not attempts.sent_draft(work, attempts.history_of(work))
    replaced = Work.with_replaced.filter(item=item, student=work.student).exclude(replaced_at=None)
    context = {
        "work": work,
        "item": item,
        "student": work.student,
        "assignment": item.assignment,
        "group": item.assignment.group,
        "result": result_of(work),
        "may_mark": not is_assistant(signed_in(request), item.assignment.group),
        "form": OverrideForm(item, work.student),
        "attempts": answer_table.past_attempts(work, with_keys=True),
        "is_outdated": answer_table.is_outdated(work),
        "draft": answer_table.blocks(work.questions, work.draft, {}) if is_unsent else None,
        "replaced": [(old, answer_table.past_attempts(old, with_keys=True)) for old in replaced.order_by("-pk")],
    }
    return render(request, "assignments/marks/student_work.html", context)


@login_required
@never_cache
def override_mark(request: HttpRequest, item_id: int, student_id: int) -> HttpResponse:
    item = taught_item(request, item_id)
    group = item.assignment.group
    student = get_object_or_404(group.students, pk=student_id)
    with locked_if_posted(request, group.pk, item, student):
        data = request.POST.copy() if request.method == "POST" else None
        if data and "take_back" in data:
            data["points"] = data["comment"] = ""
        form = OverrideForm(item, student, data)
        if not form.is_valid():
            context = {"item": item, "student": student, "assignment": item.assignment, "group": group, "form": form}
            return render(request, "assignments/marks/override_mark.html", context)
        work = set_override(item, student, actor=signed_in(request), **form.cleaned_data)
    messages.success(request, _("Saved."))
    return redirect("student_work", work.pk)
