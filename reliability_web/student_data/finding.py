"""Which rows are a student's."""

from typing import Any

from axes.models import AccessAttempt, AccessFailureLog, AccessLog
from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts.models import ActivationCode, User
from accounts.spelling import folded
from assignments.attachments.models import Attachment
from assignments.lms.models import FormerUser, Launch, PlatformUser
from assignments.lms.outbox.models import Delivery
from assignments.models import Assessment, Group, LogEntry, Participation, Student, Submission, Work
from calculators.saved.models import SavedSystem
from jobs.models import Run
from practice.models import Exercise


def enrolments(student: Student) -> QuerySet[Student]:
    """Those of the student's account, in every group."""
    return Student.objects.filter(user=student.user_id)


def groups_holding(student: Student) -> QuerySet[Group]:
    return Group.objects.filter(pk__in=enrolments(student).values("group")).order_by("name", "pk")


def rows_of(student: Student) -> dict[str, QuerySet[Any]]:
    """In an order in which they can be deleted."""
    enrolled = list(enrolments(student))
    user = student.user
    same_person = user.platform_users.filter(platform=OuterRef("platform"), subject=OuterRef("subject"))
    return {
        "attachments": Attachment.objects.filter(work__student__in=enrolled),
        "assessments": Assessment.objects.filter(work__student__in=enrolled),
        "attempts": Submission.objects.filter(work__student__in=enrolled),
        "works": Work.with_replaced.filter(student__in=enrolled),
        "personal_terms": Participation.objects.filter(student__in=enrolled),
        "log": LogEntry.objects.filter(Q(student__in=enrolled) | Q(person=user)),
        "runs": Run.objects.filter(user=user),
        "saved_systems": SavedSystem.objects.filter(owner=user),
        "practice": Exercise.objects.filter(user=user),
        "lock_outs": _under_login(AccessAttempt, user),
        "failed_sign_ins": _under_login(AccessFailureLog, user),
        "sign_ins": _under_login(AccessLog, user),
        "marks_sent": Delivery.objects.filter(student__in=enrolled),
        "launches": Launch.objects.filter(Exists(same_person)),
        "platform_users": PlatformUser.objects.filter(user=user),
        "former_platform_users": FormerUser.objects.filter(student__in=enrolled),
        "activation": ActivationCode.objects.filter(user=user),
        "enrolments": enrolments(student),
        "accounts": User.objects.filter(pk=user.pk),
    }


def _under_login(model: Any, user: User) -> QuerySet[Any]:
    """These records may hold the login as it was typed, in any case or alphabet."""
    typed = model.objects.exclude(username=None).order_by().values_list("username", flat=True).distinct()
    return model.objects.filter(username__in=[login for login in typed if folded(login) == user.folded_username])
