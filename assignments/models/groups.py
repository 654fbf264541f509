from enum import StrEnum
from zoneinfo import ZoneInfo

from django.db import models

from accounts.models import MAX_NAME, TeacherLink, User

MAX_CODE = 50


class Group(models.Model):
    teacher = models.ForeignKey(User, models.PROTECT, related_name="taught_groups")
    name = models.CharField(max_length=100)
    time_zone = models.CharField(max_length=64, default="UTC")
    is_archived = models.BooleanField(default=False)
    scale = models.CharField(max_length=20, default="percent")
    scale_bounds = models.JSONField(default=list)  # the least percent for each grade; empty for the scale's usual ones
    university = models.CharField(max_length=200, blank=True)  # this and the next two go on title pages
    department = models.CharField(max_length=200, blank=True)
    teacher_name = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


class Student(models.Model):
    """One account's enrolment in one group. Work belongs to it, and it never leaves its group."""

    user = models.ForeignKey(User, models.CASCADE, related_name="enrolments")
    group = models.ForeignKey(Group, models.PROTECT, related_name="students")
    name = models.CharField(max_length=MAX_NAME)  # as this group's list spells it
    code = models.CharField(max_length=MAX_CODE)
    is_removed = models.BooleanField(default=False)  # out of the group, with the work kept
    # Set on an enrolment that a move has left behind. It names the present one, however many moves have followed.
    moved_to = models.ForeignKey("self", models.RESTRICT, null=True, blank=True, related_name="earlier")

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["group", "code"], name="one_student_per_code"),
            models.UniqueConstraint(fields=["user", "group"], name="one_enrolment_per_group"),
        ]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"

    @property
    def shares_account(self) -> bool:
        """The account also opens another group."""
        return Student.objects.filter(user=self.user_id, moved_to=None).exclude(pk=self.pk).exists()

    @property
    def must_be_kept(self) -> bool:
        """On leaving the group: it has work, or the student's next click in their course would add them again."""
        courses = self.group.courses.filter(platform__users__user=self.user_id)
        return self.works.exists() or courses.exists() or self.former_users.exists()


class Role(StrEnum):
    COLLEAGUE = "colleague"
    ASSISTANT = "assistant"


class Staff(models.Model):
    """Someone who teaches the group beside its own teacher."""

    group = models.ForeignKey(Group, models.CASCADE, related_name="staff")
    user = models.ForeignKey(User, models.CASCADE, related_name="posts")
    role = models.CharField(max_length=20)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["group", "user"], name="one_post_per_teacher")]

    def __str__(self) -> str:
        return self.user.name


class Invitation(models.Model):
    """The post that a one-time link gives."""

    link = models.OneToOneField(TeacherLink, models.CASCADE, related_name="+")
    group = models.ForeignKey(Group, models.CASCADE, related_name="invitations")
    role = models.CharField(max_length=20)
    invited_by = models.ForeignKey(User, models.CASCADE, related_name="+")

    def __str__(self) -> str:
        return f"{self.role} of {self.group}"
