from django.db import models
from django.utils.translation import pgettext_lazy

from accounts.models import User


class Outcome(models.IntegerChoices):
    """The higher, the better."""

    TRIED = 1, pgettext_lazy("practice", "Tried")
    WITH_HINTS = 2, pgettext_lazy("practice", "Solved with hints")
    UNAIDED = 3, pgettext_lazy("practice", "Solved unaided")

    @property
    def tone(self) -> str:
        """The colour class of its pill."""
        return {Outcome.WITH_HINTS: "info", Outcome.UNAIDED: "good"}.get(self, "")


class Exercise(models.Model):
    """What a signed-in user did with one draw of a problem. It bears on no mark, and nobody else sees it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="exercises")
    problem_id = models.CharField(max_length=50)
    draw = models.CharField(max_length=32)
    saw_hint = models.BooleanField(default=False)
    saw_solution = models.BooleanField(default=False)
    outcome = models.PositiveSmallIntegerField(choices=Outcome, default=Outcome.TRIED)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "problem_id", "draw"], name="one_exercise_per_draw")]

    def __str__(self) -> str:
        return f"{self.user}: {self.problem_id}"
