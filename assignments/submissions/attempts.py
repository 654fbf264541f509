"""Issuing variants, keeping drafts and taking submissions.

`save_draft`, `submit` and `add_attempt` take work that was read under the student's lock, while it is still held.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import StrEnum

from django.db.models import F
from django.utils import timezone

from assignments.forms.typed_text import Typed, fingerprint
from assignments.locks import Gone, student_locked
from assignments.models import Item, Participation, Source, Stage, Student, Submission, Work
from assignments.submissions import drafts
from assignments.submissions.drafts import BasedOn
from assignments.submissions.item_variants import variant_for
from assignments.terms.in_force import Terms, terms_of
from problems.marking.grading import Marking, grade
from problems.marking.verdicts import Mark, Verdict

LAST_MOMENTS = timedelta(minutes=2)  # so near a deadline, a question could cost the whole send


class Outcome(StrEnum):
    """What became of a send. Only COUNTED uses an attempt."""

    COUNTED = "counted"
    REPEATED = "repeated"
    RETURNED = "returned"
    OVERTAKEN = "overtaken"
    EMPTY = "empty"
    LATE = "late"
    TIME_UP = "time_up"
    REPLACED = "replaced"
    SOLUTION_SEEN = "solution_seen"
    NO_ATTEMPTS = "no_attempts"


@dataclass(frozen=True)
class Receipt:
    outcome: Outcome
    submission: Submission | None = None
    returned: dict[str, Mark] = field(default_factory=dict)  # the cells to correct, and no others
    displaced: dict[str, str] = field(default_factory=dict)  # text that gave way to another device's


def issue(item: Item, student: Student) -> Work:
    """The student's work on the item. The variant is made on the first call, and never again."""
    work = item.works.filter(student=student).first()
    if work is None:
        first_time = {"variant_data": lambda: variant_for(item, student.code).to_json()}
        with student_locked(student.pk, student, item):
            work, _ = item.works.get_or_create(student=student, defaults=first_time)
    return work


def sent_draft(work: Work, history: Sequence[Submission]) -> Submission | None:
    """The attempt that holds the same values as the draft. Where the last attempt counts, no earlier one will do."""
    if not history:
        return None
    values = fingerprint(work.draft, work.questions)
    if not work.item.assignment.is_feedback_deferred:
        return next((each for each in history if each.fingerprint == values), None)
    return history[-1] if fingerprint(history[-1].typed, work.questions) == values else None


def history_of(work: Work) -> list[Submission]:
    """Its attempts, in order."""
    return list(work.submissions.all())


def attempts_left(history: Sequence[Submission], terms: Terms) -> int | None:
    limit = terms.attempt_limit
    return None if limit is None else max(limit - len(history), 0)


def obstacle(work: Work, history: Sequence[Submission], terms: Terms) -> Outcome | None:
    """Why no answers are accepted now, if that is so."""
    if terms.is_time_up:
        return Outcome.TIME_UP
    if not terms.is_running or terms.awaits_start:
        return Outcome.LATE
    if _has_seen_solution(work, terms):  # the teacher has since moved the due time
        return Outcome.SOLUTION_SEEN
    return Outcome.NO_ATTEMPTS if attempts_left(history, terms) == 0 else None


def reveal_solution(work: Work, terms: Terms) -> bool:
    """Whether the student may now see keys and solution; if so, notes that they have."""
    if terms.stage is not Stage.SOLVED:
        return False
    if work.solution_seen_at is None:
        work.solution_seen_at = timezone.now()
        Work.with_replaced.filter(pk=work.pk, solution_seen_at=None).update(solution_seen_at=work.solution_seen_at)
    return True


def save_draft(work: Work, changes: Typed, now: datetime | None = None, based_on: BasedOn | None = None) -> Terms:
    """Takes only the changed cells, and none that another device has changed meanwhile. Gives the present terms."""
    with _in_order_of_arrival(work, now) as terms:
        if work.last_sent_at and terms.now < work.last_sent_at:  # the send is the later word, and it went ahead
            changes = {cell: text for cell, text in changes.items() if not work.draft.get(cell)}
        if changes:
            work.draft = work.draft | dict(changes) | drafts.overtaken(work.draft, changes, based_on or {})
            work.save(update_fields=["draft"])
    return terms


def submit(work: Work, typed: Typed, now: datetime | None = None, based_on: BasedOn | None = None) -> Receipt:
    """`now` is the moment when it arrived. Whatever the outcome, the text is kept as the draft, or handed back."""
    with _in_order_of_arrival(work, now) as terms:
        typed = dict.fromkeys(work.draft.keys() & (based_on or {}), "") | dict(typed)  # blank radios post nothing
        newer, edited = drafts.overtaken(work.draft, typed, based_on or {}), drafts.edited(typed, based_on or {})
        is_hurried = bool(newer) and terms.is_deadline_within(LAST_MOMENTS)
        work.draft = typed | newer | (edited if is_hurried else {})
        if not terms.is_time_up:
            work.last_sent_at = terms.now
        work.save(update_fields=["draft", "last_sent_at"])
        if newer and not is_hurried:
            return Receipt(Outcome.OVERTAKEN, displaced={cell: edited[cell] for cell in newer if cell in edited})
        return _take_draft(work, terms)


def _take_draft(work: Work, terms: Terms) -> Receipt:
    history = history_of(work)
    if earlier := sent_draft(work, history):
        return Receipt(Outcome.REPEATED, earlier)
    if refused := obstacle(work, history, terms):
        return Receipt(refused)
    if not any(work.draft.values()):
        return Receipt(Outcome.EMPTY)
    marking = grade(work.variant, work.draft, work.item.rules)
    if returned := in_doubt(work, work.draft, marking) or _returned(work, marking):
        return Receipt(Outcome.RETURNED, returned=returned)
    submission = add_attempt(work, history, work.draft, marking, terms, terms.now, terms.dated_at, Source.SENT)
    return Receipt(Outcome.COUNTED, submission)


def collect(terms: Terms) -> None:
    """If the student's time is up, sends in their drafts as they stand, once. Precedes any later change to a draft."""
    if not terms.is_time_up or terms.own.collected_at:
        return
    with suppress(Gone), student_locked(terms.own.student_id, terms.own, terms.assignment):
        if terms.is_time_up and not terms.own.collected_at:  # more time may have been given meanwhile
            Participation.objects.filter(pk=terms.own.pk).update(collected_at=terms.now)
            works = Work.objects.filter(item__assignment=terms.assignment, student=terms.own.student_id)
            works.update(collected_draft=F("draft"))
            _send_drafts(works, terms)


def _send_drafts(works: Iterable[Work], terms: Terms) -> None:
    for work in works:
        history = history_of(work)
        if attempts_left(history, terms) == 0 or _has_seen_solution(work, terms) or sent_draft(work, history):
            continue
        if any((typed := _left_to_send(work, history, terms)).values()):
            marking = grade(work.variant, typed, work.item.rules)
            add_attempt(work, history, typed, marking, terms, terms.ends_at, terms.dated_at, Source.TIMER)


def _left_to_send(work: Work, history: Sequence[Submission], terms: Terms) -> Typed:
    """Where the last attempt counts, what was handed in stands: the draft may be half-edited, or on a dead laptop.

    The draft then only fills the blanks.
    """
    handed_in = [each for each in history if each.source != Source.TIMER and each.sent_at >= terms.dated_at]
    if not (handed_in and terms.assignment.is_feedback_deferred):
        return work.draft
    last = handed_in[-1]
    filled = work.draft | {cell: text for cell, text in last.typed.items() if text}
    is_new = fingerprint(filled, work.questions) != fingerprint(history[-1].typed, work.questions)
    is_wanted = is_new and last.source != Source.PAPER
    return filled if is_wanted and grade(work.variant, filled, work.item.rules).score >= last.score else {}


@contextmanager
def _in_order_of_arrival(work: Work, now: datetime | None) -> Iterator[Terms]:
    """Round a change to the draft: late text comes after the collection, and text that was in time before it.

    While such text waits in the server's queue, another request may collect the drafts and add late text. The
    collection is then undone and done again, with the late text set aside.
    """
    terms = terms_of(work.item.assignment, work.student, now)
    collect(terms)
    if not (terms.own.collected_at and terms.clock_ends_at) or terms.is_time_up:
        yield terms
        return
    work.submissions.filter(source=Source.TIMER, sent_at=terms.ends_at).delete()
    in_time = work.draft if work.collected_draft is None else work.collected_draft
    late = {cell: text for cell, text in work.draft.items() if text != in_time.get(cell)}
    work.draft = in_time
    yield terms
    _send_drafts([work], terms)
    work.collected_draft, work.draft = work.draft, work.draft | late
    work.save(update_fields=["collected_draft", "draft"])


def _has_seen_solution(work: Work, terms: Terms) -> bool:
    return work.solution_seen_at is not None and work.solution_seen_at <= terms.now


def in_doubt(work: Work, typed: Typed, marking: Marking) -> dict[str, Mark]:
    """Cells that cannot be read, or that have a second reading in the page's language."""
    texts = ((cell.id, question) for question in work.questions for cell in question.cells)
    readings = {cell: question.read(typed.get(cell, "")) for cell, question in texts}
    unread = {cell: marking.marks[cell] for cell, reading in readings.items() if not reading.ok}
    return unread | {
        cell: Mark(mark.cell, Verdict.UNREADABLE, message=readings[cell].text)
        for cell, mark in unread.items()
        if mark.verdict is not Verdict.UNREADABLE
    }


def _returned(work: Work, marking: Marking) -> dict[str, Mark]:
    """With deferred marks, a request for more digits would say that the answer is close."""
    return {} if work.item.assignment.is_feedback_deferred else {cell: marking.marks[cell] for cell in marking.returned}


def add_attempt(
    work: Work,
    history: Sequence[Submission],
    typed: Typed,
    marking: Marking,
    terms: Terms,
    sent_at: datetime,
    dated_at: datetime | None,
    source: Source,
) -> Submission:
    number = history[-1].number + 1 if history else 1  # not the count: a deleted attempt leaves a gap
    values = fingerprint(typed, work.questions)
    if any(each.fingerprint == values for each in history):  # a return to earlier values
        values = f"{number}:{values}"[: len(values)]
    return Submission.objects.create(
        work=work,
        number=number,
        sent_at=sent_at,
        dated_at=dated_at,
        typed=dict(typed),
        fingerprint=values,
        score=marking.score,
        verdicts=marking.verdicts,
        slips=marking.slips,
        penalty=terms.penalty_at(dated_at),
        source=source,
    )
