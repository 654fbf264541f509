"""Answers handed in on paper and typed in by a teacher. Neither the dates nor the attempt limit stand in the way."""

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from assignments import attempts, audit, clock
from assignments.attempts import Outcome, Receipt
from assignments.gradebook import result_of
from assignments.grading.marking import grade
from assignments.item_variants import variant_for
from assignments.models import Item, Source, Student, Submission, Work
from assignments.typed_text import Typed, fingerprint
from calculators.core.refusal import Refusal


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
        history = attempts.history_of(work)
        submission = attempts.add_attempt(work, history, typed, marking, timezone.now(), penalty, Source.PAPER)
        after = {"points": result_of(work).points, "attempt": submission.number}
        audit.record_for_item(audit.Action.PAPER_ENTERED, actor, item, student, {"points": before}, after)
    return Receipt(Outcome.COUNTED, submission)


def delete_attempt(work: Work, submission_id: int, actor: User) -> None:
    """Only one that a teacher typed in. The log keeps its answers, and the other attempts keep their numbers."""
    clock.collect_expired(work.student)
    with transaction.atomic():
        work = Work.with_replaced.select_for_update().get(pk=work.pk)
        mistyped = work.submissions.filter(pk=submission_id, source=Source.PAPER).first()
        if mistyped is None:
            raise Refusal("Only an attempt entered from paper can be deleted, and this one is not, or is already gone.")
        answers = [f"{cell} = {text}" for cell, text in mistyped.typed.items() if text]
        before = {"points": result_of(work).points, "attempt": mistyped.number, "answers": answers}
        mistyped.delete()
        _pass_on_fingerprint(work, mistyped.fingerprint)
        after = {"points": result_of(work).points}
        audit.record_for_item(audit.Action.PAPER_DELETED, actor, work.item, work.student, before, after)


def _pass_on_fingerprint(work: Work, values: str) -> None:
    """To a later attempt with the same values, so that sending them once more still costs nothing."""
    twin = next((each for each in work.submissions.all() if fingerprint(each.typed, work.questions) == values), None)
    if twin:
        work.submissions.filter(pk=twin.pk).update(fingerprint=values)


def _same_attempt(work: Work, typed: Typed, penalty: float) -> Submission | None:
    """One that makes this entry needless."""
    earlier, values = list(work.submissions.all()), fingerprint(typed, work.questions)
    rivals = earlier[-1:] if work.item.assignment.is_feedback_deferred else earlier
    alike = (each for each in rivals if each.penalty <= penalty and fingerprint(each.typed, work.questions) == values)
    return next(alike, None)
