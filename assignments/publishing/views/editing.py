"""The teacher's pages for making, changing and publishing an assignment."""

from collections import defaultdict
from datetime import timedelta

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import signed_in
from assignments.access import locked_if_posted, taught_assignment, taught_group
from assignments.locks import read_again
from assignments.marks import regrading
from assignments.marks.mark_changes import Plan, change_marks
from assignments.marks.views.plans import confirmed_in, report_saved
from assignments.models import Assignment, Student
from assignments.models.roles import is_assistant
from assignments.publishing import editing
from assignments.publishing.forms.editing import AssignmentForm
from assignments.submissions.item_variants import shared_rows
from assignments.terms.in_force import GroupTerms
from calculators.core.refusal import Refusal
from calculators.wording import explain
from problems import bank


@login_required
@require_safe
def assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = taught_assignment(request, assignment_id, assistant=True)
    context = {"assignment": assignment, "group": assignment.group, "is_begun": editing.is_begun(assignment)}
    context |= {"terms": GroupTerms(assignment).common, "can_be_guessed": editing.can_be_guessed(assignment)}
    context["may_edit"] = not is_assistant(signed_in(request), assignment.group)
    return render(request, "assignments/publishing/assignment.html", context | {"shared": _sharers(assignment)})


def _sharers(assignment: Assignment) -> list[tuple[tuple[Student, ...], list[int]]]:
    """Each circle of students with the same numbers, and the positions of the problems in which they have them."""
    positions = defaultdict(list)
    for item, students in shared_rows(assignment):
        positions[tuple(students)].append(item.position)
    return list(positions.items())


@login_required
def new_assignment(request: HttpRequest, group_id: int) -> HttpResponse:
    group = taught_group(request, group_id)
    now = timezone.localtime(timezone=group.zone).replace(second=0, microsecond=0)
    due_at = (now + timedelta(weeks=2)).replace(hour=23, minute=59)
    return _edit(request, Assignment(group=group, opens_at=now, due_at=due_at, solutions_at=due_at, attempt_limit=3))


@login_required
def edit_assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = taught_assignment(request, assignment_id)
    marker = _foreseen(request, taught_assignment(request, assignment_id)) if request.POST else None
    with locked_if_posted(request, assignment.group_id, assignment):
        return _edit(request, assignment, marker)


def _foreseen(request: HttpRequest, trial: Assignment) -> regrading.Marker | None:
    """A new credit for carried errors means grading again, which is too slow to do under the lock."""
    with timezone.override(trial.group.zone):
        form = AssignmentForm(trial, request.POST, None, signed_in(request))
        return regrading.foresee_credit(trial) if form.is_valid() and _changes_credit(form) else None


def _changes_credit(form: AssignmentForm) -> bool:
    return bool(form.instance.carried_credit != form.initial["carried_credit"])


def _edit(request: HttpRequest, assignment: Assignment, marker: regrading.Marker | None = None) -> HttpResponse:
    context = {"group": assignment.group, "assignment": assignment, "stage": assignment.stage(), "sets": bank.sets()}
    with timezone.override(assignment.group.zone):
        ready = next((ready for ready in bank.sets() if ready.id == request.GET.get("set")), None)
        form = AssignmentForm(assignment, request.POST or None, ready, signed_in(request))
        if form.is_valid():
            try:
                plan = _save(request, form, marker)
            except Refusal as refusal:
                form.add_error(None, explain(refusal))
            else:
                if plan and not plan.is_applied:
                    context["plan"] = plan
                elif "publish" in request.POST:
                    return _publish(request, assignment)
                else:
                    report_saved(request, plan)
                    return redirect("assignment", assignment.pk)
        return render(request, "assignments/publishing/edit_assignment.html", context | {"form": form})


def _save(request: HttpRequest, form: AssignmentForm, marker: regrading.Marker | None) -> Plan | None:
    assignment, actor = form.instance, signed_in(request)

    def save() -> None:
        with editing.logged(assignment, actor):
            editing.save_assignment(assignment, form.chosen_problems())

    if not assignment.pk:
        save()
        return None
    if _changes_credit(form):
        return regrading.change_credit(assignment, save, actor, confirmed_in(request), marker)
    return change_marks(assignment, save, actor, confirmed_in(request))


@login_required
@require_POST
def publish(request: HttpRequest, assignment_id: int) -> HttpResponse:
    return _publish(request, taught_assignment(request, assignment_id))


def _publish(request: HttpRequest, assignment: Assignment) -> HttpResponse:
    def change() -> None:
        read_again(assignment)
        with editing.logged(assignment, signed_in(request)):
            editing.publish(assignment)

    try:
        plan = change_marks(assignment, change, signed_in(request), confirmed_in(request))
    except Refusal as refusal:
        messages.error(request, explain(refusal))
    else:
        if not plan.is_applied:
            context = {"assignment": assignment, "group": assignment.group, "plan": plan}
            return render(request, "assignments/publishing/confirm_publishing.html", context)
        messages.success(request, _("Published. The group now sees it in their list."))
    return redirect("assignment", assignment.pk)


@login_required
@require_POST
def withdraw(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = taught_assignment(request, assignment_id)
    with editing.logged(assignment, signed_in(request)):
        editing.withdraw(assignment)
    return redirect("assignment", assignment_id)


@login_required
@require_POST
def delete_assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment = taught_assignment(request, assignment_id)
    try:
        with editing.logged(assignment, signed_in(request)):
            editing.delete_assignment(assignment)
    except Refusal as refusal:
        messages.error(request, explain(refusal))
        return redirect("assignment", assignment_id)
    return redirect("group", assignment.group_id)
