"""A teacher's exceptions for one student: more time, more attempts, another variant."""

from collections.abc import Mapping
from typing import Any

from django.db import transaction
from django.forms.models import model_to_dict
from django.utils import timezone

from accounts.models import User
from assignments import attempts, audit, clock
from assignments.item_variants import another_variant
from assignments.models import Assignment, Participation, Source, Student, Submission, Work
from assignments.terms import GroupTerms, terms_of
from calculators.core.refusal import Refusal

LOGGED = ["due_at", "extra_attempts", "extra_minutes", "started_at"]


@transaction.atomic
def grant(assignment: Assignment, student: Student, changes: Mapping[str, Any], actor: User | None) -> int:
    """Sets these fields of the student's participation, and says how many submissions got another penalty."""
    clock.collect_expired(student)
    own, _ = Participation.objects.select_for_update().get_or_create(assignment=assignment, student=student)
    before = model_to_dict(own, LOGGED)
    for name, value in changes.items():
        setattr(own, name, value)
    own.save()
    if (after := model_to_dict(own, LOGGED)) != before:
        action, group = audit.Action.EXCEPTION_CHANGED, assignment.group
        audit.record(action, actor, group, assignment=assignment, student=student, before=before, after=after)
    return apply_terms(assignment)


def apply_terms(assignment: Assignment) -> int:
    """Brings clocks and penalties into line with changed terms, and says how many penalties changed."""
    everyone = GroupTerms(assignment)
    resumed = [own.pk for student_id, own in everyone.participations.items() if not everyone.of(student_id).is_time_up]
    assignment.participations.filter(pk__in=resumed).update(collected_at=None)
    sent = Submission.objects.filter(work__item__assignment=assignment, work__replaced_at=None)
    rows = sent.exclude(source=Source.PAPER).values_list("pk", "work__student", "sent_at", "penalty")
    changed = [
        Submission(pk=pk, penalty=penalty)
        for pk, student_id, sent_at, earlier in rows
        if (penalty := everyone.of(student_id).penalty_at(sent_at)) != earlier
    ]
    Submission.objects.bulk_update(changed, ["penalty"], batch_size=200)
    # When a paper was typed in says nothing of when it was handed in: it is late if it was entered with a penalty.
    late_papers = sent.filter(source=Source.PAPER).exclude(penalty__in=(0, assignment.late_penalty))
    return len(changed) + late_papers.update(penalty=assignment.late_penalty)


def spent_by_timer(assignment: Assignment, student: Student) -> list[Work]:
    """Problems where more time is of no use, since the draft that was collected took the last attempt."""
    terms = terms_of(assignment, student)
    works = student.works.filter(item__assignment=assignment, submissions__source=Source.TIMER)
    collected = works.distinct().order_by("item__position") if terms.is_running else []
    return [work for work in collected if attempts.attempts_left(attempts.history_of(work), terms) == 0]


@transaction.atomic
def replace_variant(work: Work, code: str, actor: User | None) -> Work:
    """The old work is kept, but no longer counts. With no code, the variant is chosen."""
    item, student = work.item, work.student
    clock.collect_expired(student)
    variant = another_variant(work, code)
    if not Work.objects.filter(pk=work.pk).update(replaced_at=timezone.now()):
        raise Refusal("This variant has already been replaced.")
    audit.record(
        audit.Action.VARIANT_REPLACED,
        actor,
        item.assignment.group,
        assignment=item.assignment,
        student=student,
        subject=item.problem.title,
        before={"variant": work.variant.label},
        after={"variant": variant.label},
    )
    return item.works.create(student=student, variant_data=variant.to_json())
