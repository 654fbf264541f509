"""A teacher's exceptions for one student: more time, more attempts, another variant."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from django.db.models import Q, QuerySet
from django.forms.models import model_to_dict
from django.utils import timezone

from accounts.models import User
from assignments import audit
from assignments.locks import group_locked, read_again
from assignments.marks.mark_changes import Plan, change_marks
from assignments.models import Assessment, Assignment, Participation, Source, Student, Submission, Work
from assignments.roster.archive import refuse_to_run_in_archive
from assignments.submissions import attempts, clock
from assignments.submissions.item_variants import another_variant
from assignments.submissions.results import result_of
from assignments.terms.in_force import GroupTerms, terms_of
from calculators.core.refusal import Refusal

LOGGED = [*Participation.EXCEPTIONS, "started_at"]
ROWS_AT_ONCE = 900  # SQLite limits the values in a statement


def grant(
    assignment: Assignment,
    student: Student,
    changes: Mapping[str, Any],
    actor: User | None,
    confirmed: str | None = None,
) -> Plan:
    """Sets these fields of the student's participation."""

    def change() -> None:
        read_again(assignment, student)
        own, _ = assignment.participations.get_or_create(student=student)
        before = model_to_dict(own, LOGGED)
        for name, value in changes.items():
            setattr(own, name, value)
        own.save()
        if (after := model_to_dict(own, LOGGED)) != before:
            action, group = audit.Action.EXCEPTION_CHANGED, assignment.group
            audit.record(action, actor, group, assignment=assignment, student=student, before=before, after=after)
        apply_terms(assignment, only=student)

    return change_marks(assignment, change, actor, confirmed, only=student)


def apply_terms(assignment: Assignment, only: Student | None = None) -> None:
    """Brings clocks and penalties into line with changed terms."""
    refuse_to_run_in_archive(assignment)
    everyone = GroupTerms(assignment)
    resumed = [own.pk for student_id, own in everyone.participations.items() if not everyone.of(student_id).is_time_up]
    assignment.participations.filter(pk__in=resumed).update(collected_at=None)
    current = Q(work__item__assignment=assignment, work__replaced_at=None) & (Q(work__student=only) if only else Q())
    _set_penalties(Submission.objects.filter(current), everyone)
    _set_penalties(Assessment.objects.filter(current, is_excused=False), everyone)


def _set_penalties(dated: QuerySet[Any], everyone: GroupTerms) -> None:
    changed = defaultdict(list)
    for pk, student_id, dated_at, earlier in dated.values_list("pk", "work__student", "dated_at", "penalty"):
        if (penalty := everyone.of(student_id).penalty_at(dated_at)) != earlier:
            changed[penalty].append(pk)
    for penalty, ids in changed.items():
        for start in range(0, len(ids), ROWS_AT_ONCE):
            dated.model.objects.filter(pk__in=ids[start : start + ROWS_AT_ONCE]).update(penalty=penalty)


def spent_by_timer(assignment: Assignment, student: Student) -> list[Work]:
    """Problems where more time is of no use, since the draft that was collected took the last attempt."""
    terms = terms_of(assignment, student)
    works = student.works.filter(item__assignment=assignment, submissions__source=Source.TIMER)
    collected = works.distinct().order_by("item__position") if terms.is_running else []
    return [work for work in collected if attempts.attempts_left(attempts.history_of(work), terms) == 0]


def replace_variant(work: Work, code: str, actor: User | None) -> Work:
    """The old work is kept, but no longer counts; the teacher's own mark and comment pass to the new.

    With no code, the variant is chosen.
    """
    with group_locked(work.student.group_id, work):
        if work.replaced_at:
            raise Refusal("This variant has already been replaced.")
        item, student = work.item, work.student
        clock.collect_expired(student)
        variant = another_variant(work, code)
        before = {"variant": work.variant.label, "points": result_of(work).points}
        Work.objects.filter(pk=work.pk).update(replaced_at=timezone.now())
        carried = {"override": work.override, "comment": work.comment}
        fresh = item.works.create(student=student, variant_data=variant.to_json(), **carried)
        after = {"variant": variant.label, "points": result_of(fresh).points}
        audit.record_for_item(audit.Action.VARIANT_REPLACED, actor, item, student, before, after)
    return fresh
