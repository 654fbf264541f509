"""Points, from the best attempt at each problem. The number of queries does not grow with students or problems."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from django.db.models import Count, Max, QuerySet

from assignments.models import Assignment, Item, Student, Work
from assignments.roster import students_of

CENT = Decimal("0.01")


def points_for(item: Item, score: float) -> Decimal:
    """Rounded here, so that the figures shown add up to the total shown."""
    return (item.points * Decimal(str(score))).quantize(CENT, ROUND_HALF_UP)


@dataclass(frozen=True)
class Result:
    item: Item
    work_id: int | None = None  # None until the student opens the problem
    attempts: int = 0
    score: float = 0.0

    @property
    def points(self) -> Decimal:
        return points_for(self.item, self.score)


@dataclass(frozen=True)
class Row:
    student: Student
    assignment: Assignment
    results: Sequence[Result]

    @property
    def attempts(self) -> int:
        return sum(result.attempts for result in self.results)

    @property
    def total(self) -> Decimal:
        return sum((result.points for result in self.results), Decimal(0))

    @property
    def maximum(self) -> Decimal:
        return sum((result.item.points for result in self.results), Decimal(0))


def rows_of_assignment(assignment: Assignment) -> list[Row]:
    """A row for each student. Removed students who have work here come last."""
    items = list(assignment.items.all())
    found = _results(Work.objects.filter(item__assignment=assignment), items)
    students = sorted(students_of(assignment.group), key=lambda student: student.is_removed)
    rows = [_row(student, assignment, items, found) for student in students]
    return [row for row in rows if not row.student.is_removed or any(result.work_id for result in row.results)]


def rows_of_student(student: Student) -> list[Row]:
    """A row for each published assignment."""
    assignments = student.group.assignments.filter(is_published=True).prefetch_related("items")
    found = _results(student.works.all(), [item for assignment in assignments for item in assignment.items.all()])
    return [_row(student, assignment, list(assignment.items.all()), found) for assignment in assignments]


def _results(works: QuerySet[Work], items: Sequence[Item]) -> dict[tuple[int, int], Result]:
    """By student id and item id."""
    by_id = {item.pk: item for item in items}
    summaries = works.values_list("student", "item", "pk").annotate(
        attempts=Count("submissions"), best=Max("submissions__score", default=0.0)
    )
    return {
        (student_id, item_id): Result(by_id[item_id], work_id, attempts, best)
        for student_id, item_id, work_id, attempts, best in summaries
        if item_id in by_id
    }


def _row(student: Student, assignment: Assignment, items: Sequence[Item], found: dict[tuple[int, int], Result]) -> Row:
    return Row(student, assignment, [found.get((student.pk, item.pk)) or Result(item) for item in items])
