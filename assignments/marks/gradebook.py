"""An assignment's gradebook and a group's mark sheet.

The number of queries does not grow with students, problems or assignments.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import QuerySet
from django.utils import timezone

from assignments.models import Assignment, Group, Student, Work
from assignments.models.roll import students_of
from assignments.models.scales import Scale, percent_of, scale_of
from assignments.submissions.clock import collect_expired
from assignments.submissions.results import Row, results_in, row_of


@dataclass(frozen=True)
class SheetLine:
    student: Student
    rows: Sequence[Row]  # one for each of the sheet's assignments
    total: Decimal | None  # None for a student with no marks
    percent: Decimal | None  # None too where no points are on offer, for a student who has moved, and while work waits
    grade: str

    @property
    def awaits_marking(self) -> bool:
        return any(row.awaits_marking for row in self.rows)


@dataclass(frozen=True)
class MarkSheet:
    assignments: Sequence[Assignment]
    maxima: Sequence[Decimal]  # one for each assignment
    scale: Scale
    lines: Sequence[SheetLine]

    @property
    def maximum(self) -> Decimal:
        return sum(self.maxima, Decimal(0))


def rows_of_assignment(assignment: Assignment, only: Sequence[Student] | None = None) -> list[Row]:
    """A row for each student. Removed students who have work here come last."""
    collect_expired(assignment)
    items = list(assignment.items.all())
    students, works = _students_and_works(assignment.group, only)
    found = results_in(works.filter(item__assignment=assignment), items)
    students = sorted(students, key=lambda student: student.is_removed)
    rows = [row_of(student, assignment, items, found) for student in students]
    return [row for row in rows if not row.student.is_removed or any(result.work_id for result in row.results)]


def mark_sheet(group: Group, only: Sequence[Student] | None = None) -> MarkSheet:
    """By the published assignments that have opened. Students who earned points here and then moved come last."""
    assignments = group.assignments.filter(is_published=True, opens_at__lte=timezone.now())
    collect_expired(group)
    items = {assignment: list(assignment.items.all()) for assignment in assignments.prefetch_related("items")}
    students, works = _students_and_works(group, only)
    found = results_in(works, [item for each in items.values() for item in each])
    maxima = [sum((item.maximum for item in each), Decimal(0)) for each in items.values()]
    scale = scale_of(group)

    def line(student: Student) -> SheetLine:
        rows = [row_of(student, assignment, each, found) for assignment, each in items.items()]
        total = sum((row.total for row in rows), Decimal(0)) if any(row.is_marked for row in rows) else None
        is_open = student.is_removed or any(row.awaits_marking for row in rows)
        percent = None if total is None or is_open else percent_of(total, sum(maxima, Decimal(0)))
        return SheetLine(student, rows, total, percent, scale.grade(percent))

    present = [line(each) for each in students if not each.is_removed]
    moved = (line(each) for each in students if each.moved_to_id)
    return MarkSheet(
        list(items), maxima, scale, present + [each for each in moved if each.total is not None or each.awaits_marking]
    )


def _students_and_works(group: Group, only: Sequence[Student] | None) -> tuple[Sequence[Student], QuerySet[Work]]:
    if only is None:
        return students_of(group, with_accounts=False), Work.objects.filter(item__assignment__group=group)
    return only, Work.objects.filter(student__in=only)
