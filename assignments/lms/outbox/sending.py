"""Empties the outbox. Any number of processes may do it at once, and none holds a transaction during a call."""

from datetime import datetime, timedelta
from time import monotonic
from typing import Any

from django.db.models import Exists, F, Max, OuterRef, Q, QuerySet
from django.utils import timezone

from assignments.lms.calls import CallFailed
from assignments.lms.models import FormerUser, Link
from assignments.lms.outbox import service
from assignments.lms.outbox.comparing import members_of
from assignments.lms.outbox.models import Column, Delivery
from assignments.lms.outbox.scores import NO_MARK, Score, scores_in
from assignments.lms.outbox.troubles import OF_COLUMN, OF_PLATFORM, Trouble, trouble_of
from assignments.models import Submission

LEASE = timedelta(minutes=3)  # outlasts a call, a new token and the call again
GAP = timedelta(seconds=2)  # Moodle refuses a score stamped in the second in which it stored the last one
PLATFORM_PAUSE = timedelta(minutes=1)
COLUMN_PAUSE = timedelta(minutes=10)
FIRST_PAUSE, LONGEST_PAUSE = timedelta(seconds=15), timedelta(hours=6)  # after a refusal; it doubles
ROUND_SIZE, ROUND_SECONDS = 500, 15


def undelivered() -> QuerySet[Delivery]:
    """A student who is out of the group sees no marks here, so theirs wait.

    So does the cell of a former user: it may prove to be theirs, and must not be emptied meanwhile.
    """
    former = FormerUser.objects.filter(student=OuterRef("student"), subject=OuterRef("subject"))
    wanted = Delivery.objects.filter(~Exists(former), column__is_stopped=False)
    return wanted.filter(due_at__isnull=False, student__is_removed=False)


def send_round() -> int:
    """Tries the cells that have waited longest, and counts them."""
    deadline, tried, columns = monotonic() + ROUND_SECONDS, 0, set()
    # Of those that were put off together, the one that failed comes last, in case the fault was its own.
    queue = _ready().order_by("due_at", F("stamp").asc(nulls_first=True), "pk")
    for pk in list(queue.values_list("pk", flat=True)[:ROUND_SIZE]):
        if delivery := _ready().filter(pk=pk).select_related("column__link__course__platform").first():
            _send(delivery)
            tried += 1
            columns.add(delivery.column_id)
        if monotonic() > deadline:
            break
    if columns:  # a mark may have changed while the last one was on its way
        Column.objects.filter(pk__in=columns).update(activity="")
    return tried


def _ready() -> QuerySet[Delivery]:
    now = timezone.now()
    return undelivered().filter(due_at__lte=now, free_at__lte=now)


def _send(delivery: Delivery) -> None:
    """The row is read, then the mark, and then the row is claimed: so a later stamp never has an earlier mark."""
    column, link = delivery.column, delivery.column.link
    cell = Delivery.objects.filter(pk=delivery.pk, stamp=delivery.stamp)
    try:
        if not column.url and not _find(column):
            return _put_off(delivery, Trouble.NO_COLUMN, "", cell)
        member = members_of(link).filter(subject=delivery.subject).order_by("is_removed", "pk").first()
        student_id = member["pk"] if member else delivery.student_id
        score = scores_in(link.assignment_id, student_id).get(student_id, NO_MARK) if member else NO_MARK
        if score == NO_MARK and delivery.stamp is None:  # nothing has gone, so there is nothing to take back
            cell.delete()
            return None
        now = timezone.now()
        stamp = max(now, delivery.stamp + GAP) if delivery.stamp else now  # even if this machine's clock is behind
        if not cell.update(student=student_id, score=score, stamp=stamp, free_at=now + LEASE):
            return None
        cell = Delivery.objects.filter(pk=delivery.pk, stamp=stamp)
        message = {
            "userId": delivery.subject,
            "timestamp": _iso(stamp),
            **score,
            **_submission(link, student_id, score),
        }
        service.post_score(link.course.platform, column.url, message)
    except CallFailed as failed:
        detail = " ".join(str(part) for part in (failed.status, failed.detail) if part)
        trouble = trouble_of(failed)
        if not column.url and trouble not in OF_PLATFORM + OF_COLUMN:  # the list failed, which is no student's fault
            trouble = Trouble.DOWN if failed.status >= 500 else Trouble.NO_COLUMN
        return _put_off(delivery, trouble, detail, cell)
    if not cell.update(due_at=None, free_at=timezone.now() + GAP, refusals=0, trouble="", detail=""):
        # We outstayed the lease. A platform that ignores timestamps now has our score in place of a newer one.
        Delivery.objects.filter(pk=delivery.pk).update(due_at=timezone.now())
    return None


def _find(column: Column) -> bool:
    column.url = service.find_line_item(column.link)
    Column.objects.filter(pk=column.pk, url="").update(url=column.url)
    return bool(column.url)


def _submission(link: Link, student_id: int, score: Score) -> dict[str, Any]:
    """Without it Canvas dates the work by the score, and a regrade would make it late."""
    if score == NO_MARK:
        return {}
    attempts = Submission.objects.filter(work__student=student_id, work__item__assignment=link.assignment_id)
    dated_at = attempts.aggregate(last=Max("dated_at"))["last"] or link.assignment.due_at
    return {"submission": {"submittedAt": _iso(min(dated_at, timezone.now()))}}


def _iso(time: datetime) -> str:
    return time.isoformat(timespec="milliseconds")


def _put_off(delivery: Delivery, trouble: Trouble, detail: str, cell: QuerySet[Delivery]) -> None:
    """With it wait all the cells that would meet the same trouble, so a silent platform costs one call a minute."""
    now, column = timezone.now(), delivery.column
    if trouble in OF_PLATFORM:
        alike, pause = Q(column__link__course__platform=column.link.course.platform_id), PLATFORM_PAUSE
    elif trouble in OF_COLUMN:
        alike, pause = Q(column=column), COLUMN_PAUSE
        if not column.link.line_item_url:  # look for it anew
            Column.objects.filter(pk=column.pk).update(url="")
    else:
        pause = min(FIRST_PAUSE * 2 ** min(delivery.refusals, 20), LONGEST_PAUSE)
        cell.update(
            due_at=now + pause, free_at=now + GAP, refusals=delivery.refusals + 1, trouble=trouble, detail=detail
        )
        return
    cell.update(due_at=now + pause, free_at=now + GAP, trouble=trouble, detail=detail)
    _ready().filter(alike).update(due_at=now + pause, trouble=trouble, detail=detail)
