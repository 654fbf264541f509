import json
from enum import StrEnum
from functools import lru_cache

from django.db import models
from django.utils import timezone
from django.utils.translation import get_language

from assignments.models.assignments import Item
from assignments.models.groups import Student
from problems.marking.questions import Question, questions
from problems.marking.rules import Rules
from problems.variant import Variant


class CurrentWorks(models.Manager["Work"]):
    def get_queryset(self) -> models.QuerySet["Work"]:
        return super().get_queryset().filter(replaced_at=None)


class Work(models.Model):
    """One student's work on one item: the variant, frozen when issued, and the text now in the fields."""

    item = models.ForeignKey(Item, models.PROTECT, related_name="works")
    student = models.ForeignKey(Student, models.PROTECT, related_name="works")
    variant_data = models.JSONField()
    issued_at = models.DateTimeField(default=timezone.now)
    opened_at = models.DateTimeField(null=True, blank=True)  # by the student; printing issues it unopened
    draft = models.JSONField(default=dict)  # cell id → text
    # A crowded server takes requests out of order. These two keep that from changing what is marked.
    last_sent_at = models.DateTimeField(null=True, blank=True)  # counted or not
    collected_draft = models.JSONField(null=True, blank=True)  # the draft when the time limit ran out
    solution_seen_at = models.DateTimeField(null=True, blank=True)
    replaced_at = models.DateTimeField(null=True, blank=True)  # by another variant; kept, but it does not count
    override = models.DecimalField(max_digits=6, decimal_places=2, null=True, blank=True)  # the teacher's own points
    comment = models.TextField(blank=True)  # to the student

    objects = CurrentWorks()
    with_replaced = models.Manager["Work"]()

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["item", "student"], condition=models.Q(replaced_at=None), name="one_variant_per_student"
            )
        ]

    def __str__(self) -> str:
        return f"{self.student}: {self.item}"

    @property
    def variant(self) -> Variant:
        return _variant(self._variant_text)

    @property
    def questions(self) -> list[Question]:
        return list(_questions(self._variant_text, tuple(self.item.tolerances.items()), get_language()))

    @property
    def _variant_text(self) -> str:
        return json.dumps(self.variant_data)


# A student's page, drafts and submission come close together, and each needs the same two.
@lru_cache(maxsize=512)
def _variant(text: str) -> Variant:
    return Variant.from_json(json.loads(text))


@lru_cache(maxsize=512)
def _questions(text: str, tolerances: tuple[tuple[str, float], ...], language: str | None) -> list[Question]:
    return questions(_variant(text), Rules(tolerances=dict(tolerances)))


class Source(StrEnum):
    SENT = "sent"
    TIMER = "timer"  # the draft, when the time limit ran out
    PAPER = "paper"  # typed in by a teacher


class Submission(models.Model):
    """One attempt. The typed text never changes, and the score and verdicts only when a teacher marks it again."""

    work = models.ForeignKey(Work, models.PROTECT, related_name="submissions")
    number = models.PositiveIntegerField()
    sent_at = models.DateTimeField()
    typed = models.JSONField()  # cell id → text
    fingerprint = models.CharField(max_length=64)  # equal for equal values
    score = models.FloatField()  # 0 to 1
    verdicts = models.JSONField()  # cell id → verdict
    slips = models.JSONField(default=dict)  # cell id → the code of a known mistake
    dated_at = models.DateTimeField(null=True, blank=True)  # lateness is judged by it; None: a paper that was on time
    penalty = models.FloatField(default=0.0)  # the share of the score that lateness costs; see `Terms.penalty_at`
    source = models.CharField(max_length=20, default=Source.SENT.value)

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["work", "number"], name="attempts_numbered_once"),
            models.UniqueConstraint(fields=["work", "fingerprint"], name="same_values_sent_once"),
        ]

    def __str__(self) -> str:
        return f"{self.work}, attempt {self.number}"
