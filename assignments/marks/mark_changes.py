"""The one way in which a change of terms or rules moves marks: under the lock, shown first, and logged."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from assignments import audit
from assignments.locks import Gone, group_locked
from assignments.models import Assignment, LogEntry, Participation, Stage, Student, Work
from assignments.models.roll import students_of
from assignments.submissions import clock
from assignments.submissions.results import Found, results_in
from assignments.terms.in_force import GroupTerms, Terms


@dataclass(frozen=True)
class Move:
    student: Student
    before: Decimal
    after: Decimal


class Effects(NamedTuple):
    """What happens at once, to the group or to one student. A mistyped date looks the same as a meant one."""

    passes_due_time: bool
    stops_answers: bool
    releases_solutions: bool


@dataclass(frozen=True)
class Plan:
    moves: list[Move]
    kept: list[Student]  # their attempts would earn other points, but the teacher's own mark stands
    effects: Effects
    digest: str  # of the new terms and rules, the moves and the effects: what the teacher agrees to
    is_applied: bool = False


def change_marks(
    assignment: Assignment,
    change: Callable[[], object],
    actor: User | None,
    confirmed: str | None,
    *,
    is_regrade: bool = False,
    subject: str = "",
    only: Student | None = None,
) -> Plan:
    """Makes the change, but rolls it back if it needs the teacher's consent and `confirmed` is not the plan's digest.

    It needs consent if a mark falls, if it has effects, or if it is a regrade of attempts. None waives consent.
    `only` is for a change that can move one student's marks alone: a large group's take a while to work out.
    """
    with group_locked(assignment.group_id):
        clock.collect_expired(assignment)  # under the terms that the students worked to
        now = timezone.now()
        before = _State.of(assignment.pk, now, only)
        change()
        after = _State.of(assignment.pk, now, only)
        plan = _plan([only] if only else students_of(assignment.group, with_accounts=False), before, after)
        has_attempts = any(result.attempts or result.assessment for result in after.results.values())
        is_grave = any(plan.effects) or any(move.after < move.before for move in plan.moves)
        if (is_grave or (is_regrade and has_attempts)) and confirmed not in (None, plan.digest):
            transaction.set_rollback(True)
            return plan
        LogEntry.objects.bulk_create(
            audit.entry(
                audit.Action.REGRADED if is_regrade else audit.Action.MARK_MOVED,
                actor,
                assignment.group,
                assignment=assignment,
                student=move.student,
                subject=subject,
                before={"points": move.before},
                after={"points": move.after},
            )
            for move in plan.moves
        )
    return replace(plan, is_applied=True)


class _Standing(NamedTuple):
    stage: Stage
    is_past_due: bool

    @classmethod
    def of(cls, terms: Terms) -> "_Standing":
        return cls(terms.stage, terms.is_past_due(terms.now))


@dataclass(frozen=True)
class _State:
    results: Found
    standings: Mapping[int | None, _Standing]  # by student id; None for those with no terms of their own
    settings: str

    @classmethod
    def of(cls, assignment_id: int, now: datetime, only: Student | None) -> "_State":
        stored = Assignment.objects.filter(pk=assignment_id)
        if (assignment := stored.first()) is None:
            raise Gone
        everyone = GroupTerms(assignment, now)
        standings: dict[int | None, _Standing] = {pk: _Standing.of(everyone.of(pk)) for pk in everyone.participations}
        exceptions = assignment.participations.exclude(due_at=None, extra_attempts=0, extra_minutes=0)
        settings = (
            stored.values_list(),
            assignment.items.values_list("problem_data", "points", "tolerances", "rubric"),
            exceptions.order_by("student").values_list("student", *Participation.EXCEPTIONS),
        )
        works = (only.works if only else Work.objects).filter(item__assignment=assignment)
        return cls(
            results_in(works, assignment.items.all()),
            standings | {None: _Standing.of(everyone.common)},
            repr([list(rows) for rows in settings]),
        )

    def standing(self, student_id: int | None) -> _Standing:
        return self.standings.get(student_id, self.standings[None])


def _plan(students: list[Student], before: _State, after: _State) -> Plan:
    old, new, kept = defaultdict[int, Decimal](Decimal), defaultdict[int, Decimal](Decimal), set()
    for student_id, item_id in before.results.keys() & after.results.keys():
        was, would_be = before.results[student_id, item_id], after.results[student_id, item_id]
        old[student_id] += was.points
        new[student_id] += would_be.points
        if was.is_overridden and was.earned != would_be.earned:
            kept.add(student_id)
    moves = [Move(each, old[each.pk], new[each.pk]) for each in students if old[each.pk] != new[each.pk]]
    effects = _effects(before, after)
    agreed = after.settings, effects, [(move.student.pk, move.before, move.after) for move in moves]
    digest = hashlib.sha256(repr(agreed).encode()).hexdigest()
    return Plan(moves, [each for each in students if each.pk in kept], effects, digest)


def _effects(before: _State, after: _State) -> Effects:
    pairs = [(before.standing(pk), after.standing(pk)) for pk in {*before.standings, *after.standings}]
    running = [(was, now) for was, now in pairs if was.stage in (Stage.UPCOMING, Stage.OPEN)]
    return Effects(
        any(now.is_past_due and not was.is_past_due for was, now in running),
        any(now.stage in (Stage.CLOSED, Stage.SOLVED) for _was, now in running),
        any(now.stage is Stage.SOLVED and was.stage is not Stage.SOLVED for was, now in pairs),
    )
