from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from accounts.students import issue_code
from assignments import roster
from assignments.forms.groups import StudentForm, StudentListForm
from assignments.views.access import taught_group, taught_student


@login_required
def add_students(request: HttpRequest, group_id: int) -> HttpResponse:
    group = taught_group(request, group_id)
    form = StudentListForm(request.POST or None)
    if form.is_valid():
        try:
            added = roster.add_students(group, form.cleaned_data["students"])
        except ValidationError as faults:
            form.add_error(None, faults)
        else:
            text = _("Students added: %(count)s. Give each of them their activation code.")
            messages.success(request, text % {"count": len(added)})
            return redirect("group", group.pk)
    return render(request, "assignments/add_students.html", {"group": group, "form": form})


@login_required
@require_safe
@never_cache
def activation_codes(request: HttpRequest, group_id: int) -> HttpResponse:
    group = taught_group(request, group_id)
    students = [each for each in roster.students_of(group) if hasattr(each.user, "activation") and not each.is_removed]
    address = request.build_absolute_uri(settings.SITE_URL + reverse("activate"))
    is_local = address.split("/")[2].startswith(("127.", "localhost", "[::1]"))
    context = {"group": group, "students": students, "address": address, "is_local": is_local}
    return render(request, "assignments/activation_codes.html", context)


@login_required
@never_cache
def edit_student(request: HttpRequest, student_id: int) -> HttpResponse:
    student = taught_student(request, student_id)
    form = StudentForm(student, request.POST or None)
    if form.is_valid():
        roster.update_student(student, form.cleaned_data["name"], form.cleaned_data["code"])
        return redirect("group", student.group_id)
    return render(request, "assignments/edit_student.html", {"student": student, "group": student.group, "form": form})


@login_required
@require_POST
def new_code(request: HttpRequest, student_id: int) -> HttpResponse:
    student = taught_student(request, student_id)
    issue_code(student.user)
    return redirect("edit_student", student.pk)


@login_required
@require_POST
def remove_student(request: HttpRequest, student_id: int) -> HttpResponse:
    student = taught_student(request, student_id)
    if roster.remove_student(student):
        text = _("%(name)s is out of the group. Their work is kept, and you can bring them back.")
    else:
        text = _("%(name)s had no work, and has been deleted.")
    messages.success(request, text % {"name": student.user.name})
    return redirect("group", student.group_id)


@login_required
@require_POST
def restore_student(request: HttpRequest, student_id: int) -> HttpResponse:
    student = taught_student(request, student_id)
    roster.restore_student(student)
    return redirect("group", student.group_id)
