"""Who is in a group."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.db import transaction
from django.db.models import Q

from accounts import students as accounts
from accounts.models import User
from assignments import audit
from assignments.locks import Gone, accounts_locked
from assignments.models import Group, LogEntry, Student
from assignments.roster.student_list import Entry


def enrol(group: Group, entry: Entry) -> Student:
    return enrol_all(group, [entry])[0]


def enrol_all(group: Group, entries: Sequence[Entry]) -> list[Student]:
    """Always under new accounts. Only the student can say that they have one already, by entering its code."""
    users = accounts.create_students([(entry.code, entry.name) for entry in entries])
    return Student.objects.bulk_create(
        Student(group=group, name=entry.name, code=entry.code, user=user)
        for entry, user in zip(entries, users, strict=True)
    )


def issue_code(student: Student, actor: User) -> None:
    """A group's staff can read the code, so it must open no other group: the enrolment leaves a shared account."""
    with accounts_locked(Student.objects.filter(pk=student.pk), student):
        if student.moved_to_id:
            raise Gone
        leaving = Student.objects.filter(Q(pk=student.pk) | Q(moved_to=student))
        for known in student.user.platform_users.all():  # like the password, it may be in the wrong hands
            for enrolment in leaving:
                enrolment.former_users.create(platform=known.platform, subject=known.subject)
        if student.shares_account:
            own = accounts.create_student(student.code, student.name)
            LogEntry.objects.filter(person=student.user, group__in=leaving.values("group")).update(person=own)
            leaving.update(user=own)
            student.user = own
        else:
            student.user.platform_users.all().delete()
            accounts.issue_code(student.user)
        audit.record(audit.Action.PASSWORD_RESET, actor, student.group, student=student)


def edit_student(student: Student, name: str, code: str, actor: User | None) -> None:
    if (student.name, student.code) != (name, code):
        edit_students({student: Entry(name, code)}, actor)


@transaction.atomic
def edit_students(edits: Mapping[Student, Entry], actor: User | None) -> None:
    """Variants already issued stay as they are. An account that opens another group keeps its name and login."""
    log, recoded = [], [student for student, entry in edits.items() if student.code != entry.code]
    for student, entry in edits.items():
        before, after = {"name": student.name, "code": student.code}, {"name": entry.name, "code": entry.code}
        student.name, student.code = entry.name, entry.code
        log.append(_change(student, actor, before, after))
    Student.objects.bulk_update(edits, ["name"], batch_size=200)
    Student.objects.bulk_update(recoded, ["code"], batch_size=200)
    others = Student.objects.filter(user__in=[each.user_id for each in edits], moved_to=None)
    shared = set(others.exclude(pk__in=[each.pk for each in edits]).values_list("user", flat=True))
    accounts.update_students([(each.user, each.code, each.name) for each in edits if each.user_id not in shared])
    LogEntry.objects.bulk_create(log)


def log_change(student: Student, actor: User | None, before: dict[str, Any], after: dict[str, Any]) -> None:
    _change(student, actor, before, after).save()


def _change(student: Student, actor: User | None, before: dict[str, Any], after: dict[str, Any]) -> LogEntry:
    action, name = audit.Action.STUDENT_CHANGED, str(student)
    return audit.entry(action, actor, student.group, student=student, subject=name, before=before, after=after)


@transaction.atomic
def remove_student(student: Student) -> bool:
    """Deletes a student who has no work, course or other group. Any other is marked as removed, which gives True."""
    if not student.must_be_kept and student.user.enrolments.count() == 1:
        student.user.delete()
        return False
    student.is_removed = True
    student.save(update_fields=["is_removed"])
    return True


def restore_student(student: Student) -> None:
    student.is_removed = False
    student.save(update_fields=["is_removed"])
