"""A second group on one account. The student proves that both are theirs: one by its password, one by its code."""

from itertools import count

from django.db.models import Exists, OuterRef, Q

from accounts.models import ActivationCode, User
from assignments import audit
from assignments.locks import accounts_locked
from assignments.models import Student
from calculators.core.refusal import Refusal
from calculators.saved.models import SavedSystem
from reliability_web.student_data.finding import rows_of


def check_may_join(user: User, student: Student) -> None:
    if user.enrolments.filter(group__in=student.user.enrolments.values("group")).exists():
        raise Refusal("You are in this group’s list already. If the code is a classmate’s, sign out first.")
    for theirs in student.user.platform_users.all():
        if user.platform_users.filter(platform=theirs.platform).exclude(subject=theirs.subject).exists():
            raise Refusal("This account belongs to another user of %(platform)s.", platform=theirs.platform.name)


def join(user: User, activation: ActivationCode) -> bool:
    """Gives `user` all that the code's account has, and deletes that. False if the code has just been used."""
    other = activation.user
    with accounts_locked(Student.objects.filter(Q(user=user) | Q(user=other)), user):
        if not ActivationCode.objects.filter(user=other, code=activation.code).delete()[0]:
            return False
        student = other.enrolments.get(moved_to=None)
        check_may_join(user, student)
        rows = rows_of(student)
        for system in rows["saved_systems"]:
            rows["saved_systems"].filter(pk=system.pk).update(owner=user, name=_free_name(system, user))
        same_draw = user.exercises.filter(problem_id=OuterRef("problem_id"), draw=OuterRef("draw"))
        rows["practice"].exclude(Exists(same_draw)).update(user=user)
        rows["platform_users"].exclude(platform__in=user.platform_users.values("platform")).update(user=user)
        rows["former_platform_users"].filter(platform__in=user.platform_users.values("platform")).delete()
        rows["runs"].update(user=user)
        rows["log"].update(person=user)
        rows["enrolments"].update(user=user)
        for name in ("lock_outs", "failed_sign_ins", "sign_ins", "accounts"):
            rows[name].delete()
        student.user = user
        before, after = {"login": other.username}, {"login": user.username}
        audit.record(audit.Action.STUDENT_CHANGED, user, student.group, student=student, before=before, after=after)
    return True


def _free_name(system: SavedSystem, user: User) -> str:
    names = (system.name if number == 1 else f"{system.name[:90]} ({number})" for number in count(1))
    return next(name for name in names if not user.saved_systems.filter(name=name).exists())
