"""Issuing variants, keeping drafts and taking submissions."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum

from django.db import transaction
from django.utils import timezone

from assignments.grading.marking import Mark, Marking, grade
from assignments.item_variants import variant_for
from assignments.models import Item, Stage, Student, Submission, Work
from assignments.typed_text import Typed, fingerprint


class Outcome(StrEnum):
    """What became of a send. Only COUNTED uses an attempt."""

    COUNTED = "counted"
    REPEATED = "repeated"
    RETURNED = "returned"
    EMPTY = "empty"
    LATE = "late"
    SOLUTION_SEEN = "solution_seen"
    NO_ATTEMPTS = "no_attempts"


@dataclass(frozen=True)
class Receipt:
    outcome: Outcome
    submission: Submission | None = None
    returned: dict[str, Mark] = field(default_factory=dict)  # the cells to correct, and no others


def issue(item: Item, student: Student) -> Work:
    """The student's work on the item. The variant is made on the first call, and never again."""
    first_time = {"variant_data": lambda: variant_for(item, student.code).to_json()}
    work, _ = item.works.get_or_create(student=student, defaults=first_time)
    work.item = item
    return work


def sent_draft(work: Work) -> Submission | None:
    """The attempt that holds the same values as the draft."""
    return work.submissions.filter(fingerprint=fingerprint(work.draft, work.questions)).first()


def attempts_left(work: Work) -> int | None:
    limit = work.item.assignment.attempt_limit
    return None if limit is None else max(limit - work.submissions.count(), 0)


def obstacle(work: Work, now: datetime | None = None) -> Outcome | None:
    """Why no answers are accepted now, if that is so."""
    now = now or timezone.now()
    if work.item.assignment.stage(now) is not Stage.OPEN:
        return Outcome.LATE
    if work.solution_seen_at and work.solution_seen_at <= now:  # the teacher has since moved the due time
        return Outcome.SOLUTION_SEEN
    return Outcome.NO_ATTEMPTS if attempts_left(work) == 0 else None


def reveal_solution(work: Work) -> bool:
    """Whether the student may now see keys and solution; if so, notes that they have."""
    if work.item.assignment.stage() is not Stage.SOLVED:
        return False
    if work.solution_seen_at is None:
        work.solution_seen_at = timezone.now()
        work.save(update_fields=["solution_seen_at"])
    return True


@transaction.atomic
def save_draft(work: Work, changes: Typed) -> None:
    """Takes only the changed cells, so that a forgotten second tab cannot wipe out the rest."""
    work = _locked(work)
    work.draft |= changes
    work.save(update_fields=["draft"])


def submit(work: Work, typed: Typed) -> Receipt:
    """Whatever the outcome, the text is kept as the draft."""
    now = timezone.now()  # waiting for the lock must not make anyone late
    with transaction.atomic():
        work = _locked(work)
        work.draft = dict(typed)
        work.save(update_fields=["draft"])
        if earlier := sent_draft(work):
            return Receipt(Outcome.REPEATED, earlier)
        if refused := obstacle(work, now):
            return Receipt(refused)
        if not any(typed.values()):
            return Receipt(Outcome.EMPTY)
        marking = grade(work.variant, typed, work.item.rules)
        if marking.returned:
            return Receipt(Outcome.RETURNED, returned={cell: marking.marks[cell] for cell in marking.returned})
        submission = work.submissions.create(
            number=work.submissions.count() + 1,
            sent_at=now,
            typed=dict(typed),
            fingerprint=fingerprint(typed, work.questions),
            score=marking.score,
            verdicts=_verdicts(marking),
            slips=_slips(marking),
        )
        return Receipt(Outcome.COUNTED, submission)


@transaction.atomic
def remark(item: Item) -> int:
    """Marks every submission again under the item's rules, and says how many scores changed."""
    changed = 0
    for work in item.works.select_for_update().order_by("pk").prefetch_related("submissions"):
        for submission in work.submissions.all():
            marking = grade(work.variant, submission.typed, item.rules)
            changed += marking.score != submission.score
            submission.score, submission.verdicts = marking.score, _verdicts(marking)
            submission.slips = _slips(marking)
            submission.save(update_fields=["score", "verdicts", "slips"])
    return changed


def _locked(work: Work) -> Work:
    """A fresh copy, held until the transaction ends. On SQLite the transaction itself is the lock."""
    return Work.objects.select_for_update().get(pk=work.pk)


def _verdicts(marking: Marking) -> dict[str, str]:
    return {cell_id: mark.verdict.value for cell_id, mark in marking.marks.items()}


def _slips(marking: Marking) -> dict[str, str]:
    return {cell_id: mark.slip for cell_id, mark in marking.marks.items() if mark.slip}
