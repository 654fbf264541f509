"""Each view gets its object here. The wrong role is forbidden; somebody else's object is not found."""

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import signed_in, signed_in_teacher
from assignments import attempts
from assignments.models import Assignment, Group, Item, Stage, Student, Work


def taught_group(request: HttpRequest, group_id: int) -> Group:
    return get_object_or_404(Group, pk=group_id, teacher=signed_in_teacher(request))


def taught_student(request: HttpRequest, student_id: int) -> Student:
    return get_object_or_404(Student, pk=student_id, group__teacher=signed_in_teacher(request))


def taught_assignment(request: HttpRequest, assignment_id: int) -> Assignment:
    return get_object_or_404(Assignment, pk=assignment_id, group__teacher=signed_in_teacher(request))


def taught_item(request: HttpRequest, item_id: int) -> Item:
    return get_object_or_404(Item, pk=item_id, assignment__group__teacher=signed_in_teacher(request))


def taught_work(request: HttpRequest, work_id: int) -> Work:
    return get_object_or_404(Work, pk=work_id, item__assignment__group__teacher=signed_in_teacher(request))


def signed_in_student(request: HttpRequest) -> Student:
    student = Student.objects.select_related("group").filter(user=signed_in(request)).first()
    if student is None:
        raise PermissionDenied
    return student


def own_work(request: HttpRequest, item_id: int) -> Work:
    """The signed-in student's work on an item that has opened, issued now if need be."""
    student = signed_in_student(request)
    items = Item.objects.select_related("assignment__group")
    item = get_object_or_404(items, pk=item_id, assignment__group=student.group)
    if student.is_removed or item.assignment.stage() in (Stage.DRAFT, Stage.UPCOMING):
        raise Http404
    return attempts.issue(item, student)
