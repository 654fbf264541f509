"""A course's students in its group. A name or an e-mail address never decides whose an account is."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts import students as accounts
from accounts.models import MAX_NAME, ActivationCode, User
from accounts.spelling import folded
from assignments import audit
from assignments.lms.models import Course, FormerUser, Platform, PlatformUser
from assignments.locks import list_locked
from assignments.models import MAX_CODE, LogEntry, Student, Work
from calculators.core.refusal import Refusal
from problems.codes import last_two_digits


class Person(NamedTuple):
    subject: str
    name: str
    code: str


class NoCode(Exception):
    """The platform gives no usable ID number, so the student must be asked for their code."""


class CodeTaken(Exception):
    """The code is in the group's list, and the member has yet to prove that the account there is theirs."""


def accounts_of(platform: Platform, subject: str) -> QuerySet[User]:
    return User.objects.filter(platform_users__platform=platform, platform_users__subject=subject).order_by("pk")


def student_of(course: Course, subject: str) -> Student | None:
    """Removed and moved ones too."""
    listed = Student.objects.filter(group=course.group_id).select_related("user")
    return listed.filter(user__in=accounts_of(course.platform, subject)).first()


def former_users(course: Course) -> QuerySet[FormerUser]:
    return FormerUser.objects.filter(platform=course.platform_id, student__group=course.group_id)


def enrol_member(course: Course, subject: str, name: str, code: str, *, is_typed: bool = False) -> Student:
    """The member's enrolment, made if need be. One that exists is left as it is, with the teacher's corrections."""
    code = " ".join(code.split())
    if is_code(code):
        enrol_all(course, [Person(subject, name, code)], is_typed=is_typed)
    if student := student_of(course, subject):
        return student
    raise CodeTaken if is_code(code) else NoCode


def enrol_all(course: Course, people: Sequence[Person], *, is_typed: bool = False) -> dict[str, int]:
    """Counts those added, and those given an unused line of the list. Their codes must pass `is_code`."""
    listed = Student.objects.filter(group=course.group_id)
    with list_locked(course.group_id):
        asked = course.platform.users.filter(subject__in=[each.subject for each in people])
        known = set(asked.filter(Exists(listed.filter(user=OuterRef("user")))).values_list("subject", flat=True))
        by_code = {folded(code): pk for pk, code in listed.values_list("pk", "code")}
        newcomers = {folded(each.code): each for each in people if each.subject not in known}
        added = [each for code, each in newcomers.items() if code not in by_code]
        claims = {by_code[code]: each for code, each in newcomers.items() if code in by_code and not is_typed}
        _add(course, added)
        return {"added": len(added), "updated": _claim(course, claims)}


def bind(platform: Platform, subject: str, name: str, student: Student) -> None:
    """Replaces whoever had the account on this platform."""
    PlatformUser.objects.update_or_create(platform=platform, user=student.user, defaults={"subject": subject})
    settled = Q(student__user=student.user) | Q(subject=subject, student__group=student.group_id)
    FormerUser.objects.filter(settled, platform=platform).delete()
    _binding(platform, name or subject, student).save()


def is_code(code: str) -> bool:
    try:
        last_two_digits(code)
    except Refusal:
        return False
    return len(code) <= MAX_CODE and code.isprintable()


def unused(students: QuerySet[Student]) -> QuerySet[Student]:
    """Mere lines of the teacher's list: nobody has been in the account, and it holds nothing."""
    return students.filter(
        ~Exists(Student.objects.filter(user=OuterRef("user")).exclude(pk=OuterRef("pk"))),
        ~Exists(Work.objects.filter(student=OuterRef("pk"))),
        is_removed=False,
        former_users=None,
        user__last_login=None,
        user__platform_users=None,
        user__password__startswith=UNUSABLE_PASSWORD_PREFIX,
    )


def _add(course: Course, people: Sequence[Person]) -> None:
    """Another group's staff may know an activation code or the password set with it, so no such account is reused."""
    names = {each: " ".join(each.name.split())[:MAX_NAME] or each.code for each in people}
    subjects = [each.subject for each in people]
    reusable = course.platform.users.filter(
        subject__in=subjects,
        user__is_teacher=False,
        user__activation=None,
        user__password__startswith=UNUSABLE_PASSWORD_PREFIX,
    )
    users = dict(reusable.order_by("-user").values_list("subject", "user"))
    strangers = [each for each in people if each.subject not in users]
    made = accounts.create_students([(each.code, names[each]) for each in strangers])
    ActivationCode.objects.filter(user__in=made).delete()
    users |= {each.subject: user.pk for each, user in zip(strangers, made, strict=True)}
    PlatformUser.objects.bulk_create(
        PlatformUser(platform=course.platform, subject=each.subject, user_id=users[each.subject]) for each in strangers
    )
    Student.objects.bulk_create(
        Student(group_id=course.group_id, name=names[each], code=each.code, user_id=users[each.subject])
        for each in people
    )
    former_users(course).filter(subject__in=subjects).delete()


def _claim(course: Course, claims: Mapping[int, Person]) -> int:
    """Gives each the line with that id, if it is unused."""
    lines = Student.objects.filter(pk__in=claims)
    list(lines.select_for_update(no_key=True).order_by("pk").values_list("pk"))  # as `student_locked` does
    # Holding the codes settles a race with somebody who is activating one.
    codes = ActivationCode.objects.filter(user__in=lines.values("user")).select_for_update()
    with_code = list(codes.values_list("user", flat=True))
    won = {each: claims[each.pk] for each in unused(lines).filter(user__in=with_code).select_related("group")}
    ActivationCode.objects.filter(user__in=[each.user_id for each in won]).delete()
    PlatformUser.objects.bulk_create(
        PlatformUser(platform=course.platform, subject=person.subject, user_id=student.user_id)
        for student, person in won.items()
    )
    LogEntry.objects.bulk_create(
        _binding(course.platform, each.name or each.subject, line) for line, each in won.items()
    )
    former_users(course).filter(subject__in=[each.subject for each in won.values()]).delete()
    return len(won)


def _binding(platform: Platform, name: str, student: Student) -> LogEntry:
    before, after = {"platform_user": ""}, {"platform_user": f"{name} ({platform})"}
    action = audit.Action.STUDENT_CHANGED
    return audit.entry(action, None, student.group, student=student, subject=str(student), before=before, after=after)
