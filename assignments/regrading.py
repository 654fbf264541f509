"""Marking a problem again under other tolerances."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from django.db import transaction

from accounts.models import User
from assignments import attempts, audit
from assignments.gradebook import points_for, rows_of_assignment
from assignments.grading.marking import grade
from assignments.models import Item, Student, Work
from assignments.terms import counted_attempt


@dataclass(frozen=True)
class Move:
    student: Student
    before: Decimal
    after: Decimal


@dataclass(frozen=True)
class Plan:
    moves: list[Move]
    kept: list[Student]  # their attempts would earn other points, but the teacher's own mark stands
    digest: str  # of the tolerances and the moves: what the teacher agrees to
    is_applied: bool = False


def regrade(item: Item, tolerances: Mapping[str, float], actor: User, confirmed: str = "") -> Plan:
    """Changes nothing unless `confirmed` is the plan's digest, or there is nothing yet to mark."""
    plan = _plan(item, tolerances)
    if confirmed != plan.digest and item.works.filter(submissions__isnull=False).exists():
        return plan
    with transaction.atomic():
        before, item.tolerances = item.tolerances, dict(tolerances)
        item.save(update_fields=["tolerances"])
        attempts.remark(item)
        if before != item.tolerances:
            audit.record_for_item(audit.Action.REGRADED, actor, item, None, _named(before), _named(tolerances))
        for move in plan.moves:
            audit.record_for_item(
                audit.Action.REGRADED, actor, item, move.student, {"points": move.before}, {"points": move.after}
            )
    return replace(plan, is_applied=True)


def _plan(item: Item, tolerances: Mapping[str, float]) -> Plan:
    rows = rows_of_assignment(item.assignment)
    works = {work.student_id: work for work in item.works.prefetch_related("submissions")}
    moves, kept = [], []
    for row in rows:
        result = next(each for each in row.results if each.item == item)
        if result.attempts and (work := works.get(row.student.pk)):
            after = _earned(work, tolerances)
            if after != result.earned and result.is_overridden:
                kept.append(row.student)
            elif after != result.earned:
                moves.append(Move(row.student, result.earned, after))
    agreed = sorted(tolerances.items()), [(move.student.pk, move.before, move.after) for move in moves]
    return Plan(moves, kept, hashlib.sha256(repr(agreed).encode()).hexdigest())


def _earned(work: Work, tolerances: Mapping[str, float]) -> Decimal:
    rules, submissions = replace(work.item.rules, tolerances=tolerances), list(work.submissions.all())
    for submission in submissions:
        submission.score = grade(work.variant, submission.typed, rules).score  # never saved
    counted = counted_attempt(work.item.assignment, submissions)
    return points_for(work.item, counted.score, counted.penalty) if counted else Decimal(0)


def _named(tolerances: Mapping[str, float]) -> dict[str, float]:
    return {audit.TOLERANCE + name: share for name, share in tolerances.items()}
