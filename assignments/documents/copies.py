"""The variants that a book is printed from, read for several students at once."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from assignments.documents.books import Copy
from assignments.locks import group_locked
from assignments.models import Assignment, Item, Student, Work
from assignments.submissions.item_variants import unissued_variant
from problems.codes import last_two_digits
from problems.issuing.by_code import table_variant
from problems.variant import Variant


def issue_all(items: Sequence[Item], students: Sequence[Student]) -> None:
    """As `attempts.issue`, in one write. A student who opens a problem meanwhile keeps the variant that they saw."""
    issued = set(Work.objects.filter(item__in=items, student__in=students).values_list("item", "student"))
    works = [
        Work(item=item, student=student, variant_data=unissued_variant(item, student.code).to_json())
        for student in students
        for item in items
        if (item.pk, student.pk) not in issued
    ]
    if works:
        with group_locked(students[0].group_id, *items):
            present = Student.objects.in_bulk([student.pk for student in students])
            Work.objects.bulk_create([work for work in works if work.student_id in present], ignore_conflicts=True)


def of_students(items: Sequence[Item], students: Sequence[Student]) -> Iterator[Copy]:
    """With the variants that they hold, or else those that they would be issued."""
    works = Work.objects.filter(item__in=items, student__in=students).values_list("item", "student", "variant_data")
    held = {(item, student): Variant.from_json(data) for item, student, data in works}
    for student in students:
        variants = tuple(held.get((item.pk, student.pk)) or unissued_variant(item, student.code) for item in items)
        yield Copy(name=student.name, code=student.code, variants=variants, tolerances=_tolerances(items))


def of_codes(items: Sequence[Item], codes: Sequence[str], students: Sequence[Student]) -> Iterator[Copy]:
    """After each code's copy come those of the students whom it would mark wrongly."""
    for code in codes:
        variants = tuple(table_variant(item.problem, code) for item in items)
        holders = [student for student in students if last_two_digits(student.code) == code]
        apart = [copy for copy in of_students(items, holders) if copy.variants != variants]
        not_for = tuple(f"{copy.name} ({copy.code})" for copy in apart)
        yield Copy(code=code, variants=variants, tolerances=_tolerances(items), not_for=not_for)
        yield from apart


def apart_from_their_codes(assignment: Assignment) -> list[Student]:
    """Those who hold a variant that the tables do not now give for their code, such as one of an earlier version."""
    items = assignment.items.in_bulk()
    students = assignment.group.students.filter(is_removed=False).order_by("code").in_bulk()
    by_code = cache(lambda item_id, digits: table_variant(items[item_id].problem, digits))
    fitting: dict[tuple[int, str], Any] = {}  # reading a variant is slow, and many students hold the same data
    apart = set()
    held = Work.objects.filter(item__in=items).values_list("item", "student", "variant_data")
    for item_id, student_id, data in held.iterator():
        if student_id in students:
            key = item_id, last_two_digits(students[student_id].code)
            if data == fitting.get(key) or Variant.from_json(data) == by_code(*key):
                fitting[key] = data
            else:
                apart.add(student_id)
    return [student for student in students.values() if student.pk in apart]


def _tolerances(items: Sequence[Item]) -> tuple[dict[str, float], ...]:
    return tuple(item.tolerances for item in items)
