"""Marking again under other rules, once the teacher has seen whose marks would move."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from django.db import transaction

from accounts.models import User
from assignments import audit, clock
from assignments.gradebook import Found, results_in
from assignments.grading.marking import grade
from assignments.grading.rules import Rules
from assignments.grading.verdicts import Verdict
from assignments.models import Assignment, Item, Student, Submission, Work
from assignments.roster import students_of


@dataclass(frozen=True)
class Move:
    student: Student
    before: Decimal
    after: Decimal


@dataclass(frozen=True)
class Plan:
    moves: list[Move]
    kept: list[Student]  # their attempts would earn other points, but the teacher's own mark stands
    digest: str  # of the rules and the moves: what the teacher agrees to
    is_applied: bool = False


def change_tolerances(item: Item, tolerances: Mapping[str, float], actor: User, confirmed: str) -> Plan:
    def save() -> None:
        Item.objects.filter(pk=item.pk).update(tolerances=tolerances)
        if item.tolerances != tolerances:
            before, after = _named(item.tolerances), _named(tolerances)
            audit.record_for_item(audit.Action.REGRADED, actor, item, None, before, after)

    rules = {item.pk: replace(item.rules, tolerances=tolerances)}
    return _regrade(item.assignment, rules, save, actor, confirmed, subject=audit.subject_of(item))


def change_credit(edited: Assignment, save: Callable[[], object], actor: User, confirmed: str) -> Plan:
    """`save` stores the whole edit, so the moves are also those of its other changes, such as points."""
    rules = {item.pk: item.rules for item in edited.items.all()}
    return _regrade(edited, rules, save, actor, confirmed, only_carried=True)


def _regrade(
    assignment: Assignment,
    rules: Mapping[int, Rules],
    save: Callable[[], object],
    actor: User,
    confirmed: str,
    *,
    subject: str = "",
    only_carried: bool = False,
) -> Plan:
    """Makes the change, and rolls it back unless `confirmed` is the plan's digest or there is nothing yet to mark.

    `rules` are the new ones, by item id.
    """
    clock.collect_expired(assignment)
    marker, works = _Marker(only_carried), Work.objects.filter(item__in=list(rules)).prefetch_related("submissions")
    for work in works:  # ahead of the transaction, which holds up the students' sends
        list(marker.changed(work, rules[work.item_id]))
    with transaction.atomic():
        Assignment.objects.select_for_update().get(pk=assignment.pk)
        before = results_in(works, _stored(rules).values())
        save()
        items, locked = _stored(rules), works.select_for_update().order_by("pk")
        changed = [each for work in locked for each in marker.changed(work, items[work.item_id].rules)]
        Submission.objects.bulk_update(changed, ["score", "verdicts", "slips"], batch_size=200)
        after = results_in(works, items.values())
        plan = _plan(students_of(assignment.group), before, after, rules)
        if confirmed != plan.digest and any(result.attempts for result in after.values()):
            transaction.set_rollback(True)
            return plan
        for move in plan.moves:
            audit.record(
                audit.Action.REGRADED,
                actor,
                assignment.group,
                assignment=assignment,
                student=move.student,
                subject=subject,
                before={"points": move.before},
                after={"points": move.after},
            )
    return replace(plan, is_applied=True)


class _Marker:
    """Grades each submission once under given rules."""

    def __init__(self, only_carried: bool) -> None:
        self.only_carried = only_carried
        self.known: dict[tuple[int, str], tuple[float, dict[str, str], dict[str, str]]] = {}

    def changed(self, work: Work, rules: Rules) -> Iterator[Submission]:
        """The work's submissions that these rules mark otherwise, with the new marks unsaved."""
        for each in work.submissions.all():
            if self.only_carried and Verdict.CARRIED not in each.verdicts.values():
                continue
            if (key := (each.pk, _as_text(rules))) not in self.known:
                marking = grade(work.variant, each.typed, rules)
                self.known[key] = marking.score, marking.verdicts, marking.slips
            if (each.score, each.verdicts, each.slips) != self.known[key]:
                each.score, each.verdicts, each.slips = self.known[key]
                yield each


def _stored(item_ids: Iterable[int]) -> dict[int, Item]:
    return Item.objects.select_related("assignment").in_bulk(list(item_ids))


def _plan(students: list[Student], before: Found, after: Found, rules: Mapping[int, Rules]) -> Plan:
    old, new, kept = defaultdict[int, Decimal](Decimal), defaultdict[int, Decimal](Decimal), set()
    for student_id, item_id in before.keys() & after.keys():
        was, would_be = before[student_id, item_id], after[student_id, item_id]
        old[student_id] += was.points
        new[student_id] += would_be.points
        if was.is_overridden and was.earned != would_be.earned:
            kept.add(student_id)
    moves = [Move(each, old[each.pk], new[each.pk]) for each in students if old[each.pk] != new[each.pk]]
    agreed = sorted(map(_as_text, rules.values())), [(move.student.pk, move.before, move.after) for move in moves]
    digest = hashlib.sha256(repr(agreed).encode()).hexdigest()
    return Plan(moves, [each for each in students if each.pk in kept], digest)


def _as_text(rules: Rules) -> str:
    return repr((sorted(rules.tolerances.items()), rules.carried_credit))


def _named(tolerances: Mapping[str, float]) -> dict[str, float]:
    return {audit.TOLERANCE + name: share for name, share in tolerances.items()}
