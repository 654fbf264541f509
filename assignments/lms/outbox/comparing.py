"""Fills the outbox by comparing the gradebook with what was sent, so no way of changing a mark can be missed."""

from datetime import datetime, timedelta
from typing import Any

from django.db.models import Count, F, QuerySet
from django.utils import timezone

from assignments.attachments.models import Attachment
from assignments.lms.models import Link
from assignments.lms.outbox.models import Column, Delivery
from assignments.lms.outbox.scores import NO_MARK, common_terms, scores_in
from assignments.lms.outbox.troubles import OF_COLUMN, OF_PLATFORM
from assignments.models import LogEntry, Student, Submission
from assignments.submissions.clock import collect_expired

AT_LEAST_EVERY = timedelta(minutes=5)
ARCHIVED_EVERY = timedelta(days=1)
BATCH = 500


def members_of(link: Link) -> QuerySet[Any, dict[str, Any]]:
    """The group's students whom the platform knows, as `pk` and `subject`."""
    known: QuerySet[Any] = Student.objects.filter(
        group=link.course.group_id, user__platform_users__platform=link.course.platform_id
    )
    return known.values("pk", subject=F("user__platform_users__subject"))


def compare_changed() -> None:
    """The counts only make it prompt: each column is compared now and then, whatever they say."""
    links = Link.objects.exclude(column__is_stopped=True)
    if not (listed := list(links.select_related("column", "course__group"))):
        return
    live = links.filter(course__group__is_archived=False).values("assignment")
    attempts = _counts(Submission.objects.all(), "work__item__assignment", live)
    files = _counts(Attachment.objects.all(), "work__item__assignment", live)
    changes = _counts(LogEntry.objects.all(), "group", links.values("course__group"))
    for link in listed:
        column = getattr(link, "column", None) or Column.objects.get_or_create(link=link)[0]
        activity = f"{link.assignment_id} {attempts.get(link.assignment_id)} {files.get(link.assignment_id)}"
        activity += f" {changes.get(link.course.group_id)}"
        has_moved = link.line_item_url not in ("", column.url)
        if has_moved or activity != column.activity or column.compare_at <= timezone.now():
            unclaimed = Column.objects.filter(pk=column.pk, compare_at=column.compare_at)
            if unclaimed.update(activity=activity, compare_at=_next_comparison(link)):  # or another process has it
                if has_moved:
                    send_again(column.deliveries.all())
                    Column.objects.filter(pk=column.pk).update(url=link.line_item_url)
                _compare(link, column)


def send_again(deliveries: QuerySet[Delivery]) -> int:
    return deliveries.update(due_at=timezone.now(), refusals=0, trouble="", detail="")


def _counts(rows: QuerySet[Any], by: str, among: QuerySet[Any, Any]) -> dict[int, int]:
    return dict(rows.filter(**{f"{by}__in": among}).order_by().values_list(by).annotate(Count("pk")))


def _next_comparison(link: Link) -> datetime:
    """Marks also appear by the clock alone."""
    terms = common_terms(link.assignment)
    usual = terms.now + (ARCHIVED_EVERY if link.course.group.is_archived else AT_LEAST_EVERY)
    return min(time for time in (usual, link.assignment.opens_at, terms.closes_for_all_at) if time >= terms.now)


def _compare(link: Link, column: Column) -> None:
    collect_expired(link.assignment)
    scores, now = scores_in(link.assignment_id), timezone.now()
    students = {member["subject"]: member["pk"] for member in members_of(link)}
    stale = []
    rows = column.deliveries.values_list("pk", "subject", "score", "due_at", "trouble")
    for pk, subject, tried, due_at, trouble in rows:
        score = scores.get(students.pop(subject, None), NO_MARK)
        is_queued = due_at is not None and (due_at <= now or trouble in OF_PLATFORM + OF_COLUMN)
        if score != tried and not is_queued:
            stale.append(pk)
    for start in range(0, len(stale), BATCH):
        send_again(Delivery.objects.filter(pk__in=stale[start : start + BATCH]))
    new = [
        Delivery(column=column, subject=subject, student_id=pk, due_at=now, free_at=now)
        for subject, pk in students.items()
        if scores.get(pk, NO_MARK) != NO_MARK
    ]
    Delivery.objects.bulk_create(new, BATCH, ignore_conflicts=True)
