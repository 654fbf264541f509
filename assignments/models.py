"""Groups, their assignments and the students' work. Whatever holds a student's work is PROTECTed from deletion."""

from datetime import datetime
from enum import StrEnum
from functools import cached_property
from zoneinfo import ZoneInfo

from django.db import models
from django.utils import timezone

from accounts.models import User
from assignments.grading.questions import Question, questions
from assignments.grading.rules import Rules
from assignments.problems.problem import Problem
from assignments.problems.variant import Variant

MAX_CODE = 50


class Group(models.Model):
    teacher = models.ForeignKey(User, models.PROTECT, related_name="taught_groups")
    name = models.CharField(max_length=100)
    time_zone = models.CharField(max_length=64, default="UTC")

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


class Student(models.Model):
    user = models.OneToOneField(User, models.CASCADE, related_name="student")
    group = models.ForeignKey(Group, models.PROTECT, related_name="students")
    code = models.CharField(max_length=MAX_CODE)
    is_removed = models.BooleanField(default=False)  # out of the group, with the work kept

    class Meta:
        constraints = [models.UniqueConstraint(fields=["group", "code"], name="one_student_per_code")]

    def __str__(self) -> str:
        return self.user.name


class Stage(StrEnum):
    DRAFT = "draft"
    UPCOMING = "upcoming"
    OPEN = "open"
    CLOSED = "closed"
    SOLVED = "solved"  # closed, with the solutions shown


class Assignment(models.Model):
    group = models.ForeignKey(Group, models.PROTECT, related_name="assignments")
    title = models.CharField(max_length=200)
    is_published = models.BooleanField(default=False)
    opens_at = models.DateTimeField()
    due_at = models.DateTimeField()
    solutions_at = models.DateTimeField(null=True, blank=True)  # None: never
    attempt_limit = models.PositiveSmallIntegerField(null=True, blank=True)  # for each problem; None: no limit
    carried_credit = models.FloatField(default=1.0)
    is_drawn = models.BooleanField(default=False)  # each student's numbers are drawn, not taken from the tables

    class Meta:
        ordering = ["due_at", "pk"]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(solutions_at=None) | models.Q(solutions_at__gte=models.F("due_at")),
                name="no_solutions_before_due",
            )
        ]

    def __str__(self) -> str:
        return self.title

    def stage(self, now: datetime | None = None) -> Stage:
        now = now or timezone.now()
        if not self.is_published:
            return Stage.DRAFT
        if now < self.opens_at:
            return Stage.UPCOMING
        if now <= self.due_at:
            return Stage.OPEN
        return Stage.SOLVED if self.solutions_at and now >= self.solutions_at else Stage.CLOSED


class Item(models.Model):
    """A problem as set in one assignment. It holds its own copy, which later changes to the bank leave alone."""

    assignment = models.ForeignKey(Assignment, models.CASCADE, related_name="items")
    position = models.PositiveSmallIntegerField()
    problem_data = models.JSONField()
    points = models.DecimalField(max_digits=6, decimal_places=2)
    tolerances = models.JSONField(default=dict)  # answer name → relative tolerance, where the teacher set one

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return self.problem.title

    @cached_property
    def problem(self) -> Problem:
        return Problem.from_json(self.problem_data)

    @property
    def rules(self) -> Rules:
        return Rules(tolerances=self.tolerances, carried_credit=self.assignment.carried_credit)


class Work(models.Model):
    """One student's work on one item: the variant, frozen when issued, and the text now in the fields."""

    item = models.ForeignKey(Item, models.PROTECT, related_name="works")
    student = models.ForeignKey(Student, models.PROTECT, related_name="works")
    variant_data = models.JSONField()
    issued_at = models.DateTimeField(default=timezone.now)
    draft = models.JSONField(default=dict)  # cell id → text
    solution_seen_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["item", "student"], name="one_variant_per_student")]

    def __str__(self) -> str:
        return f"{self.student}: {self.item}"

    @cached_property
    def variant(self) -> Variant:
        return Variant.from_json(self.variant_data)

    @cached_property
    def questions(self) -> list[Question]:
        return questions(self.variant, self.item.rules)


class Submission(models.Model):
    """One attempt. The typed text never changes; the score and verdicts follow the rules in force."""

    work = models.ForeignKey(Work, models.PROTECT, related_name="submissions")
    number = models.PositiveIntegerField()
    sent_at = models.DateTimeField()
    typed = models.JSONField()  # cell id → text
    fingerprint = models.CharField(max_length=64)  # equal for equal values
    score = models.FloatField()  # 0 to 1
    verdicts = models.JSONField()  # cell id → verdict

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["work", "number"], name="attempts_numbered_once"),
            models.UniqueConstraint(fields=["work", "fingerprint"], name="same_values_sent_once"),
        ]

    def __str__(self) -> str:
        return f"{self.work}, attempt {self.number}"
