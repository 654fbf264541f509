"""An assignment's terms as they hold for one student, at one moment."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache, cached_property, partial

from django.db.models import Max, Q
from django.utils import timezone

from assignments.models import Assignment, Participation, Stage, Student, Submission
from assignments.terms.repeats import repeats_close_at


@dataclass(frozen=True)
class Terms:
    assignment: Assignment
    own: Participation  # blank and unsaved for a student with no exceptions and no clock
    latest_extension: Callable[[], datetime | None]  # in the whole group; taking an answer does not need it
    now: datetime
    repeats: Callable[[], dict[int, datetime]]  # see `repeats_close_at`

    @property
    def due_at(self) -> datetime:
        """An extension never shortens the time, even if the group's due time has since moved past it."""
        return _latest(self.assignment.due_at, self.own.due_at)

    @property
    def closes_at(self) -> datetime:
        return _latest(self.due_at, self.assignment.late_until)

    @cached_property
    def closes_for_all_at(self) -> datetime:
        return _latest(self.closes_at, self.latest_extension())

    @property
    def solutions_at(self) -> datetime | None:
        """Solutions wait for the last student who may still answer, since classmates would pass them on."""
        planned = self.assignment.solutions_at
        return planned and (self.repeat_closes_at or max(planned, self.closes_for_all_at))

    @property
    def repeat_closes_at(self) -> datetime | None:
        """Solutions that are due wait for another assignment with the same keys."""
        planned = self.assignment.solutions_at
        is_due = planned and self.now >= max(planned, self.closes_for_all_at)
        return self.repeats().get(self.assignment.pk) if is_due else None

    @property
    def is_held_back(self) -> bool:
        """Somebody's extension keeps solutions or marks from the whole group."""
        assignment = self.assignment
        usual = assignment.closes_at
        planned = usual if assignment.is_feedback_deferred else assignment.solutions_at
        return planned is not None and self.closes_for_all_at > max(planned, usual, self.now)

    @property
    def attempt_limit(self) -> int | None:
        limit = self.assignment.attempt_limit
        return limit and limit + self.own.extra_attempts

    @property
    def time_limit(self) -> int | None:
        limit = self.assignment.time_limit
        return limit and limit + self.own.extra_minutes

    @property
    def clock_ends_at(self) -> datetime | None:
        if not (self.time_limit and self.own.started_at):
            return None
        return min(self.own.started_at + timedelta(minutes=self.time_limit), self.closes_at)

    @property
    def is_clock_cut_short(self) -> bool:
        """If it were started now."""
        return self.now + timedelta(minutes=self.time_limit or 0) > self.closes_at

    @property
    def seconds_left(self) -> float | None:
        return (self.clock_ends_at - self.now).total_seconds() if self.clock_ends_at else None

    @property
    def seconds_to_deadlines(self) -> list[str]:
        """To each moment after which a send is penalised or refused, as text for the page's script.

        The page counts from the reply, so these do too: `now` is from before the request's wait in the queue.
        """
        return [f"{(moment - timezone.now()).total_seconds():.1f}" for moment in (self.late_from, self.ends_at)]

    @property
    def ends_at(self) -> datetime:
        return self.clock_ends_at or self.closes_at

    @property
    def late_from(self) -> datetime:
        """Timed work that was started on time is on time to its end."""
        return self.ends_at if self.clock_ends_at and not self.is_past_due(self.dated_at) else self.due_at

    @property
    def dated_at(self) -> datetime:
        """What the lateness of an attempt sent now is judged by."""
        return (self.time_limit and self.own.started_at) or self.now

    def is_deadline_within(self, margin: timedelta) -> bool:
        return any(self.now <= moment <= self.now + margin for moment in (self.late_from, self.ends_at))

    @property
    def is_time_up(self) -> bool:
        return self.clock_ends_at is not None and self.now > self.clock_ends_at

    @property
    def stage(self) -> Stage:
        if not self.assignment.is_published:
            return Stage.DRAFT
        if self.now < self.assignment.opens_at:
            return Stage.UPCOMING
        if self.now <= self.ends_at:
            return Stage.OPEN
        return Stage.SOLVED if self.solutions_at and self.now >= self.solutions_at else Stage.CLOSED

    @property
    def is_running(self) -> bool:
        """The student may answer now, or may start the clock. The late window is included."""
        return self.stage is Stage.OPEN

    @property
    def is_late(self) -> bool:
        return self.is_running and self.is_past_due(self.dated_at)

    @property
    def awaits_start(self) -> bool:
        """The statements are hidden. That outlasts the due time, since an extension may follow."""
        return bool(self.time_limit) and self.own.started_at is None and self.stage is not Stage.SOLVED

    @property
    def shows_marks(self) -> bool:
        return not self.assignment.is_feedback_deferred or self.now > self.closes_for_all_at

    def is_past_due(self, dated_at: datetime | None) -> bool:
        """The one rule for lateness. An attempt with no date is a paper that was handed in on time."""
        return dated_at is not None and dated_at > self.due_at

    def penalty_at(self, dated_at: datetime | None) -> float:
        return self.assignment.late_penalty if self.is_past_due(dated_at) else 0.0


class GroupTerms:
    """Everyone's terms in one assignment, from one query."""

    def __init__(self, assignment: Assignment, now: datetime | None = None) -> None:
        rows = assignment.participations.filter(student__group=assignment.group_id).select_related("student")
        self.participations = {row.student_id: row for row in rows}
        extensions = [row.due_at for row in rows if row.due_at and not row.student.is_removed]
        latest = max(extensions, default=None)
        now = now or timezone.now()
        self.common = Terms(assignment, Participation(), lambda: latest, now, _repeats(assignment.group_id, now))

    def of(self, student_id: int) -> Terms:
        common = self.common
        own = self.participations.get(student_id, common.own)
        return Terms(common.assignment, own, common.latest_extension, common.now, common.repeats)


def terms_of(assignment: Assignment, student: Student, now: datetime | None = None) -> Terms:
    rows = Participation.objects.filter(assignment=assignment.pk, student=student.pk)
    return terms_with(assignment, next(iter(rows), None) or Participation(), now or timezone.now())


def terms_with(assignment: Assignment, own: Participation, now: datetime) -> Terms:
    """For a caller that already has the student's own row."""
    extensions = partial(_latest_extensions, [assignment.pk], assignment.group_id)
    return Terms(assignment, own, lambda: extensions().get(assignment.pk), now, _repeats(assignment.group_id, now))


def terms_of_student(
    student: Student, assignments: Iterable[Assignment], now: datetime | None = None
) -> dict[int, Terms]:
    """By assignment id. A second query is needed only where somebody has an extension."""
    now, assignments = now or timezone.now(), list(assignments)
    ids = [each.pk for each in assignments]
    relevant = Participation.objects.filter(Q(student_id=student.pk) | Q(due_at__isnull=False), assignment_id__in=ids)
    own = {row.assignment_id: row for row in relevant if row.student_id == student.pk}
    latest = _latest_extensions(ids, student.group_id) if any(row.due_at for row in relevant) else {}
    repeats = _repeats(student.group_id, now)
    return {
        each.pk: Terms(each, own.get(each.pk) or Participation(), partial(latest.get, each.pk), now, repeats)
        for each in assignments
    }


def _repeats(group_id: int, now: datetime) -> Callable[[], dict[int, datetime]]:
    return cache(partial(repeats_close_at, group_id, now))


def _latest_extensions(assignment_ids: list[int], group_id: int) -> dict[int, datetime | None]:
    rows = Participation.objects.filter(
        assignment_id__in=assignment_ids, student__is_removed=False, student__group=group_id
    )
    return dict(rows.values_list("assignment").annotate(latest=Max("due_at")))


def counted_attempt(assignment: Assignment, submissions: Sequence[Submission]) -> Submission | None:
    """The best after its penalty, and the earliest of equals.

    With deferred feedback it is the last: the best of several blind attempts would reward hedging.
    """
    if assignment.is_feedback_deferred:
        return max(submissions, key=lambda each: each.number, default=None)
    return max(submissions, key=lambda each: (each.score * (1 - each.penalty), -each.number), default=None)


def _latest(time: datetime, other: datetime | None) -> datetime:
    return max(time, other) if other else time
