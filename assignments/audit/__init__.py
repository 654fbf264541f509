"""The log of teachers' changes."""

import json
from collections.abc import Mapping
from typing import Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db.models import TextChoices
from django.utils.translation import pgettext_lazy

from accounts.models import User
from assignments.models import Assignment, Group, Item, LogEntry, Student

TOLERANCE = "tolerance:"  # followed by an answer's label, it names a change


class Action(TextChoices):
    """The values are stored, so they never change."""

    GROUP_CHANGED = "group_changed", pgettext_lazy("log", "Group settings changed")
    STAFF_CHANGED = "staff_changed", pgettext_lazy("log", "Teachers changed")
    ROSTER_IMPORTED = "roster_imported", pgettext_lazy("log", "List of students imported")
    STUDENT_CHANGED = "student_changed", pgettext_lazy("log", "Student changed")
    STUDENT_ERASED = "student_erased", pgettext_lazy("log", "A student’s data erased")
    PASSWORD_RESET = "password_reset", pgettext_lazy("log", "Password reset")
    ASSIGNMENT_CREATED = "assignment_created", pgettext_lazy("log", "Assignment created")
    ASSIGNMENT_CHANGED = "assignment_changed", pgettext_lazy("log", "Assignment changed")
    ASSIGNMENT_DELETED = "assignment_deleted", pgettext_lazy("log", "Assignment deleted")
    EXCEPTION_CHANGED = "exception_changed", pgettext_lazy("log", "Personal terms changed")
    VARIANT_REPLACED = "variant_replaced", pgettext_lazy("log", "Another variant given")
    MARK_OVERRIDDEN = "mark_overridden", pgettext_lazy("log", "Mark set by the teacher")
    REGRADED = "regraded", pgettext_lazy("log", "Marked again")
    MARK_MOVED = "mark_moved", pgettext_lazy("log", "Mark changed by new terms")
    KEY_CORRECTED = "key_corrected", pgettext_lazy("log", "Quiz key corrected")
    PAPER_ENTERED = "paper_entered", pgettext_lazy("log", "Answers entered from paper")
    PAPER_DELETED = "paper_deleted", pgettext_lazy("log", "Attempt from paper deleted")
    RUBRIC_CHANGED = "rubric_changed", pgettext_lazy("log", "Rubric changed")
    ASSESSED = "assessed", pgettext_lazy("log", "Written work marked")


def record(action: Action, actor: User | None, group: Group, **details: Any) -> None:
    """Saves an `entry`. Call it in the transaction that makes the change."""
    entry(action, actor, group, **details).save()


def entry(
    action: Action,
    actor: User | None,
    group: Group,
    *,
    assignment: Assignment | None = None,
    student: Student | None = None,
    person: User | None = None,
    subject: str = "",
    before: Mapping[str, Any] | None = None,
    after: Mapping[str, Any] | None = None,
) -> LogEntry:
    """Unsaved, so that many can be stored at once. Of `before` and `after`, only what differs is kept.

    `person` is for an entry about a student who has no row in this group any more.
    """
    before, after = before or {}, after or {}
    changes = {name: [before.get(name), after.get(name)] for name in {**before, **after}}
    changes = {name: pair for name, pair in changes.items() if pair[0] != pair[1]}
    return LogEntry(
        group=group,
        action=action,
        actor=actor,
        assignment=assignment,
        student=student,
        person_id=student.user_id if student else getattr(person, "pk", None),
        subject=subject,
        changes=json.loads(json.dumps(changes, cls=DjangoJSONEncoder)),
    )


def record_for_item(
    action: Action,
    actor: User | None,
    item: Item,
    student: Student | None,
    before: Mapping[str, Any],
    after: Mapping[str, Any],
) -> None:
    assignment, subject = item.assignment, subject_of(item)
    group = assignment.group
    record(action, actor, group, assignment=assignment, student=student, subject=subject, before=before, after=after)


def subject_of(item: Item) -> str:
    return f"{item.position}. {item.problem.title}"
