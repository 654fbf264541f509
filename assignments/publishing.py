"""A teacher's changes to an assignment. None of them touches an issued variant or a student's text."""

from collections.abc import Sequence
from decimal import Decimal

from django.db import transaction
from django.db.models import ProtectedError
from django.utils import timezone

from assignments import attempts
from assignments.models import Assignment, Item
from assignments.problems.problem import Problem
from calculators.core.refusal import Refusal


@transaction.atomic
def save_assignment(assignment: Assignment, problems: Sequence[tuple[Problem, Decimal]]) -> int:
    """Saves it with these problems and points, and says how many submissions got another score."""
    before = Assignment.objects.select_for_update().filter(pk=assignment.pk).first() if assignment.pk else None
    assignment.save()
    items = {item.problem.id: item for item in assignment.items.all()}
    for position, (problem, points) in enumerate(problems, 1):
        item = items.pop(problem.id, None) or Item(assignment=assignment, problem_data=problem.to_json())
        item.position, item.points = position, points
        item.save()
    for item in items.values():
        try:
            item.delete()
        except ProtectedError:
            raise Refusal(
                "Students have already opened “%(title)s”, so it stays. "
                "To leave it out of the total, give it 0 points.",
                title=item.problem.title,
            ) from None
    if before is None or before.carried_credit == assignment.carried_credit:
        return 0
    return sum(attempts.remark(item) for item in assignment.items.all())


def publish(assignment: Assignment) -> None:
    # With a mistyped date, the solutions would be out at once. One that students have worked on may come back closed.
    if assignment.due_at < timezone.now() and not is_begun(assignment):
        raise Refusal("The due time has already passed. Change it before publishing.")
    assignment.is_published = True
    assignment.save(update_fields=["is_published"])


def withdraw(assignment: Assignment) -> None:
    assignment.is_published = False
    assignment.save(update_fields=["is_published"])


def is_begun(assignment: Assignment) -> bool:
    return assignment.items.filter(works__isnull=False).exists()


def delete_assignment(assignment: Assignment) -> None:
    try:
        assignment.delete()
    except ProtectedError:
        raise Refusal("Students have opened this assignment, so it cannot be deleted. Withdraw it instead.") from None
