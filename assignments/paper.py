"""Answers handed in on paper and typed in by a teacher. Neither the dates nor the attempt limit stand in the way."""

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from assignments import attempts, audit, clock
from assignments.attempts import Outcome, Receipt
from assignments.gradebook import result_of
from assignments.grading.marking import Marking, grade
from assignments.item_variants import variant_for
from assignments.models import Item, Source, Student, Submission, Work
from assignments.typed_text import Typed, fingerprint


def work_to_show(item: Item, student: Student) -> Work:
    """Unsaved if the student has not opened the problem: a look at the form issues nothing."""
    work = item.works.filter(student=student).first()
    return work or Work(item=item, student=student, variant_data=variant_for(item, student.code).to_json())


def enter(
    item: Item, student: Student, typed: Typed, actor: User, *, is_late: bool = False, as_written: bool = False
) -> Receipt:
    """Cells that cannot be marked come back to be checked, unless `as_written`. The student's draft is left alone."""
    if not any(typed.values()):
        return Receipt(Outcome.EMPTY)
    clock.collect_expired(student)  # an uncollected draft must not come after the paper
    with transaction.atomic():
        work = Work.objects.select_for_update().get(pk=attempts.issue(item, student).pk)
        penalty = item.assignment.late_penalty if is_late else 0.0
        if earlier := _same_attempt(work, typed, penalty):
            return Receipt(Outcome.REPEATED, earlier)
        marking = grade(work.variant, typed, item.rules)
        if marking.returned and not as_written:
            return Receipt(Outcome.RETURNED, returned={cell: marking.marks[cell] for cell in marking.returned})
        before = result_of(work).points
        submission = _add_attempt(work, typed, marking, penalty)
        after = {"points": result_of(work).points, "attempt": submission.number}
        audit.record_for_item(audit.Action.PAPER_ENTERED, actor, item, student, {"points": before}, after)
    return Receipt(Outcome.COUNTED, submission)


def _add_attempt(work: Work, typed: Typed, marking: Marking, penalty: float) -> Submission:
    number, values = work.submissions.count() + 1, fingerprint(typed, work.questions)
    if work.submissions.filter(fingerprint=values).exists():
        values = f"{number}:{values}"[: len(values)]
    return work.submissions.create(
        number=number,
        sent_at=timezone.now(),
        typed=dict(typed),
        fingerprint=values,
        score=marking.score,
        verdicts={cell: mark.verdict.value for cell, mark in marking.marks.items()},
        slips={cell: mark.slip for cell, mark in marking.marks.items() if mark.slip},
        penalty=penalty,
        source=Source.PAPER,
    )


def _same_attempt(work: Work, typed: Typed, penalty: float) -> Submission | None:
    """One that makes this entry needless."""
    earlier, values = list(work.submissions.all()), fingerprint(typed, work.questions)
    rivals = earlier[-1:] if work.item.assignment.is_feedback_deferred else earlier
    alike = (each for each in rivals if each.penalty <= penalty and fingerprint(each.typed, work.questions) == values)
    return next(alike, None)
