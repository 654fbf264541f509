"""Each view gets its object here. The wrong role is forbidden; somebody else's object is not found.

`assistant=True` lets in the group's assistants as well as its teachers.
"""

from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from accounts.access import signed_in_student, signed_in_teacher
from assignments.locks import enrolment_locked, group_locked
from assignments.models import Assignment, Group, Item, Stage, Student, Work
from assignments.models.roles import groups_of

Taught = TypeVar("Taught", bound=Model)


def taught_group(request: HttpRequest, group_id: int, *, assistant: bool = False) -> Group:
    return _taught(request, Group.objects.filter(pk=group_id), "pk", assistant)


def taught_student(request: HttpRequest, student_id: int, *, assistant: bool = False) -> Student:
    return _taught(request, Student.objects.filter(pk=student_id, moved_to=None), "group", assistant)


def taught_assignment(request: HttpRequest, assignment_id: int, *, assistant: bool = False) -> Assignment:
    return _taught(request, Assignment.objects.filter(pk=assignment_id), "group", assistant)


def taught_item(request: HttpRequest, item_id: int, *, assistant: bool = False) -> Item:
    return _taught(request, Item.objects.filter(pk=item_id), "assignment__group", assistant)


def taught_work(request: HttpRequest, work_id: int, *, assistant: bool = False) -> Work:
    return _taught(request, Work.objects.filter(pk=work_id), "item__assignment__group", assistant)


def _taught(request: HttpRequest, wanted: QuerySet[Taught], group_path: str, assistant: bool) -> Taught:
    user, lookup = signed_in_teacher(request), f"{group_path}__in"
    found = wanted.filter(**{lookup: groups_of(user, assistant=assistant)}).first()
    if found is not None:
        return found
    if wanted.filter(**{lookup: groups_of(user, assistant=True)}).exists():
        raise PermissionDenied
    raise Http404


def own_item(request: HttpRequest, item_id: int) -> tuple[Item, Student]:
    """An item that has opened for the signed-in student, with their enrolment in its group."""
    user = signed_in_student(request)
    item = get_object_or_404(Item.objects.select_related("assignment__group"), pk=item_id)
    if item.assignment.stage() in (Stage.DRAFT, Stage.UPCOMING):
        raise Http404
    return item, get_object_or_404(item.assignment.group.students, user=user, is_removed=False)


@contextmanager
def own_issued_work(request: HttpRequest, item_id: int) -> Iterator[Work | None]:
    """What `own_item` leads to once the variant is issued, in one query: a deadline's crowd asks for little else.

    A post holds the student's lock, from before the reading to the end of the block.
    """
    user, hidden = signed_in_student(request), (Stage.DRAFT, Stage.UPCOMING)
    works = Work.objects.select_related("student", "item__assignment").defer("item__problem_data")
    found = works.filter(item=item_id, student__user=user, student__is_removed=False)
    with enrolment_locked(user.pk, item_id) if request.method == "POST" else nullcontext():
        yield next((work for work in found if work.item.assignment.stage() not in hidden), None)


def locked_if_posted(request: HttpRequest, group_id: int, *fresh: Model) -> AbstractContextManager[None]:
    """A form is checked against what is stored, and saved, under one lock."""
    return group_locked(group_id, *fresh) if request.method == "POST" else nullcontext()
