"""Which variant of an assignment's problem a student code gets, and who shares one."""

from collections import defaultdict
from typing import NamedTuple

from django.conf import settings
from django.utils.crypto import salted_hmac

from assignments.models import Assignment, Item, Student, Work
from assignments.problems.drawn import drawn_variant
from assignments.problems.variant import Variant, table_variant


class SharedRow(NamedTuple):
    item: Item
    students: list[Student]  # two or more, with the same numbers


def variant_for(item: Item, code: str) -> Variant:
    """The variant that the group's student with this code holds, or else the one that they would be issued."""
    work = item.works.filter(student__code=code, student__group=item.assignment.group_id).first()
    if work:
        return work.variant
    return drawn_variant(item.problem, _seed(item, code)) if is_drawn(item) else table_variant(item.problem, code)


def is_drawn(item: Item) -> bool:
    """A problem with no ranges keeps to its tables even in a drawn assignment."""
    return item.assignment.is_drawn and bool(item.problem.draw or item.problem.quiz)


def shared_rows(assignment: Assignment) -> list[SharedRow]:
    """Students with the same numbers in a problem, in the order of the problems. A quiz has no numbers to share."""
    students = list(assignment.group.students.filter(is_removed=False).select_related("user").order_by("code"))
    works = Work.objects.filter(item__assignment=assignment).values_list("item", "student", "variant_data__values")
    issued = {(item_id, student_id): values for item_id, student_id, values in works}
    shared = []
    for item in assignment.items.all():
        if item.problem.quiz:
            continue
        by_numbers = defaultdict(list)
        for student in students:
            values = issued.get((item.pk, student.pk))
            if values is None and not is_drawn(item):
                values = table_variant(item.problem, student.code).values
            if values is not None:
                by_numbers[frozenset(values.items())].append(student)
        shared += [SharedRow(item, alike) for alike in by_numbers.values() if len(alike) > 1]
    return shared


def _seed(item: Item, code: str) -> str:
    subject = f"{item.assignment_id}:{item.pk}:{code}"
    return salted_hmac("variant", subject, secret=settings.VARIANT_SECRET, algorithm="sha256").hexdigest()
