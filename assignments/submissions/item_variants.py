"""Which variant of an assignment's problem a student code gets, and who shares one."""

import json
from collections import defaultdict
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import QuerySet
from django.utils.crypto import salted_hmac

from assignments.models import Assignment, Item, Student, Work
from calculators.core.refusal import Refusal
from problems.codes import ALL_CODES
from problems.issuing.by_code import table_variant
from problems.issuing.drawn import drawn_variant
from problems.variant import Variant

FRESH_DRAWS = 5


class SharedRow(NamedTuple):
    item: Item
    students: list[Student]  # two or more, with the same numbers


SAMPLE_CODE = "01"


def variant_for(item: Item, code: str) -> Variant:
    """The variant that the group's student with this code holds, or else the one that they would be issued."""
    work = item.works.filter(student__code=code, student__group=item.assignment.group_id).first()
    return work.variant if work else unissued_variant(item, code)


def unissued_variant(item: Item, code: str) -> Variant:
    if is_drawn(item):
        return drawn_variant(item.problem, _seed(item, code), code)
    return table_variant(item.problem, code)


def one_of_each_version(works: QuerySet[Work]) -> list[Variant]:
    """In the order of issue. Students keep their variants when the teacher sets a new version of the problem."""
    first: dict[str, dict[str, Any]] = {}
    for data in works.order_by("pk").values_list("variant_data", flat=True):
        first.setdefault(json.dumps(data["task"], sort_keys=True), data)
    return [Variant.from_json(data) for data in first.values()]


def another_variant(work: Work, code: str = "") -> Variant:
    """That of the code, or else one with other numbers: the least used in the group, then the least like the old."""
    item, problem = work.item, work.item.problem
    if not problem.kind.has_givens:
        raise Refusal("A quiz has the same questions for everyone. Give an extra attempt instead.")
    issued = list(Work.with_replaced.filter(item=item).values_list("student", "variant_data__values"))
    had = [values or {} for student_id, values in issued if student_id == work.student_id]
    if code:
        candidates = [table_variant(problem, code)]
    elif problem.draw:
        seeds = (_seed(item, f"{work.student.code}:{work.pk}:{draw}") for draw in range(FRESH_DRAWS))
        candidates = [drawn_variant(problem, seed) for seed in seeds]
    else:
        candidates = [table_variant(problem, each) for each in ALL_CODES]
    fresh = [variant for variant in candidates if variant.values not in had]
    if not fresh and code:
        raise Refusal("The student has already had the numbers of this code. Name another, or none.")
    if not fresh:
        raise Refusal("This problem has no other numbers to give.")
    used = [values for _, values in issued]
    return min(fresh, key=lambda new: (used.count(new.values), len(new.values.items() & work.variant.values.items())))


def is_drawn(item: Item) -> bool:
    """A problem with no ranges keeps to its tables even in a drawn assignment."""
    return item.assignment.is_drawn and (bool(item.problem.draw) or not item.problem.kind.has_givens)


def shared_rows(assignment: Assignment) -> list[SharedRow]:
    """Students with the same numbers in a problem, in the order of the problems."""
    students = list(assignment.group.students.filter(is_removed=False).select_related("user").order_by("code"))
    works = Work.objects.filter(item__assignment=assignment).values_list("item", "student", "variant_data__values")
    issued = {(item_id, student_id): values for item_id, student_id, values in works}
    shared = []
    for item in assignment.items.all():
        if not item.problem.kind.has_givens:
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
