import segno
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.access import signed_in
from assignments.access import locked_if_posted, taught_group, taught_student
from assignments.locks import group_locked
from assignments.models.roles import groups_of
from assignments.models.roll import students_of
from assignments.roster import enrolling
from assignments.roster.forms.groups import StudentForm
from assignments.roster.paging import roll_page


@login_required
@require_safe
@never_cache
def activation_codes(request: HttpRequest, group_id: int) -> HttpResponse:
    group = taught_group(request, group_id, assistant=True)
    students = [each for each in students_of(group) if hasattr(each.user, "activation") and not each.is_removed]
    address = request.build_absolute_uri(settings.SITE_URL + reverse("activate"))
    is_local = address.split("/")[2].startswith(("127.", "localhost", "[::1]"))
    roll = roll_page(students, request.GET)
    slips = [(student, _qr_code(f"{address}?code={student.user.activation}")) for student in roll.students]
    context = {"group": group, "roll": roll, "slips": slips, "address": address, "is_local": is_local}
    return render(request, "assignments/roster/activation_codes.html", context)


def _qr_code(address: str) -> str:
    return segno.make_qr(address, mask=2).svg_inline(omitsize=True)  # choosing the best mask takes most of the time


@login_required
@never_cache
def edit_student(request: HttpRequest, student_id: int) -> HttpResponse:
    student = taught_student(request, student_id, assistant=request.method != "POST")
    with locked_if_posted(request, student.group_id, student):
        form = StudentForm(student, request.POST or None)
        if form.is_valid():
            enrolling.edit_student(student, form.cleaned_data["name"], form.cleaned_data["code"], signed_in(request))
            return redirect("group", student.group_id)
    can_edit = groups_of(signed_in(request), assistant=False).filter(pk=student.group_id).exists()
    context = {"student": student, "group": student.group, "form": form, "can_edit": can_edit}
    return render(request, "assignments/roster/edit_student.html", context)


@login_required
@require_POST
def new_code(request: HttpRequest, student_id: int) -> HttpResponse:
    student = taught_student(request, student_id, assistant=True)
    enrolling.issue_code(student, signed_in(request))
    return redirect("edit_student", student.pk)


@login_required
@require_POST
def remove_student(request: HttpRequest, student_id: int) -> HttpResponse:
    student = taught_student(request, student_id)
    with group_locked(student.group_id, student):
        enrolling.log_change(student, signed_in(request), {"is_removed": student.is_removed}, {"is_removed": True})
        if enrolling.remove_student(student):
            text = _("%(name)s is out of the group. Their work is kept, and you can bring them back.")
        else:
            text = _("%(name)s had no work, and has been deleted.")
    messages.success(request, text % {"name": student.name})
    return redirect("group", student.group_id)


@login_required
@require_POST
def restore_student(request: HttpRequest, student_id: int) -> HttpResponse:
    student = taught_student(request, student_id)
    with group_locked(student.group_id, student):
        enrolling.log_change(student, signed_in(request), {"is_removed": student.is_removed}, {"is_removed": False})
        enrolling.restore_student(student)
    return redirect("group", student.group_id)
