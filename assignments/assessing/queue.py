"""What waits for a teacher, and what has come back to a student. Neither takes more queries for more students."""

from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import Q

from accounts.models import User
from assignments.models import Assessment, Item, Student, Work
from assignments.models.roles import groups_of
from assignments.models.roll import place_in_list
from assignments.submissions.handed_in import handed_in_of
from assignments.submissions.results import Result


class Waiting(NamedTuple):
    student: Student
    work_id: int
    is_repeat: bool  # it was marked before, and has changed or been sent again


def waiting_for(teacher: User) -> dict[Item, list[Waiting]]:
    """By item, the earliest due first, in the groups that this teacher marks and has not archived."""
    items = Item.objects.filter(assignment__group__in=groups_of(teacher).filter(is_archived=False))
    items = items.filter(~Q(rubric=[]) | Q(problem_data__answers=[])).select_related("assignment__group")
    return waiting_in(items.order_by("assignment__due_at", "assignment", "position"))


def waiting_in(items: Iterable[Item]) -> dict[Item, list[Waiting]]:
    """In the order of the group's list. A student who has moved keeps their marks, so their work still waits."""
    items = [item for item in items if item.is_assessed]
    works = Work.objects.filter(Q(student__is_removed=False) | Q(student__moved_to__isnull=False), item__in=items)
    by_id, handed = {item.pk: item for item in items}, handed_in_of(works, items)
    students = (
        Student.objects.filter(group__in={item.assignment.group_id for item in items}).in_bulk() if handed else {}
    )
    found: dict[Item, list[Waiting]] = {item: [] for item in items}
    for pk, student_id, item_id, override in works.values_list("pk", "student", "item", "override"):
        if pk in handed and student_id in students:
            result = Result(by_id[item_id], pk, override=override, handed_in=handed[pk])  # no score is needed
            if result.awaits_marking:
                found[result.item].append(Waiting(students[student_id], pk, bool(result.assessment)))
    return {item: sorted(line, key=lambda each: place_in_list(each.student)) for item, line in found.items() if line}


def waiting_after(work: Work) -> list[Waiting]:
    """The rest of its item's queue: those further down the list, then those that were passed over."""
    others = [each for each in waiting_in([work.item]).get(work.item, []) if each.work_id != work.pk]
    return sorted(others, key=lambda each: place_in_list(each.student) < place_in_list(work.student))


def returned_to(user: User) -> list[Assessment]:
    """What this student has yet to correct. `comment` says why, and `work.item` is loaded with its assignment."""
    works = Work.objects.filter(student__user=user, student__is_removed=False, student__group__is_archived=False)
    works = works.filter(item__assignment__is_published=True)
    returned = Assessment.objects.filter(work__in=works, is_returned=True).select_related("work__item__assignment")
    found = list(returned.order_by("marked_at"))
    handed = handed_in_of(works, (each.work.item for each in found))
    return [each for each in found if each.work_id in handed and handed[each.work_id].is_returned]
