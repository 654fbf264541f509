"""From one group to another: a student, or a copy of an assignment."""

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import signed_in
from assignments import copying, moving
from assignments.forms.transfers import CopyForm, TargetForm
from assignments.staff import groups_of
from assignments.views.access import taught_assignment, taught_student
from calculators.core.refusal import Refusal
from calculators.wording import explain


@login_required
def move_student(request: HttpRequest, student_id: int) -> HttpResponse:
    student, user = taught_student(request, student_id), signed_in(request)
    form = TargetForm(groups_of(user).exclude(pk=student.group_id), request.POST or None)
    if form.is_valid():
        try:
            arrived = moving.move_student(student, form.cleaned_data["group"], user)
        except Refusal as refusal:
            form.add_error("group", explain(refusal))
        else:
            messages.success(request, _("%(name)s is now in this group.") % {"name": arrived.user.name})
            return redirect("group", arrived.group_id)
    return render(request, "assignments/move_student.html", {"student": student, "group": student.group, "form": form})


@login_required
def copy_assignment(request: HttpRequest, assignment_id: int) -> HttpResponse:
    assignment, user = taught_assignment(request, assignment_id), signed_in(request)
    opens_on = timezone.localdate(max(assignment.opens_at, timezone.now()), assignment.group.zone)
    form = CopyForm(groups_of(user), request.POST or None, initial={"opens_on": opens_on})
    if form.is_valid():
        copy = copying.copy_assignment(assignment, form.cleaned_data["group"], form.cleaned_data["opens_on"], user)
        messages.success(request, _("This is the copy. Check its dates, then publish it."))
        return redirect("assignment", copy.pk)
    context = {"assignment": assignment, "group": assignment.group, "form": form}
    return render(request, "assignments/copy_assignment.html", context)
