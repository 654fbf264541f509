"""Keeping and finding a teacher's problems."""

from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery

from accounts.models import User
from assignments.problems.problem import Problem
from authoring.checks import check
from authoring.models import OwnProblem, Version


def save_problem(teacher: User, problem: Problem, own: OwnProblem | None = None) -> Version:
    """Checks it, and saves it as the next version of `own` or as a new problem. Its `id` is replaced.

    Raises FaultyProblem. Checking takes seconds, so call this outside a transaction.
    """
    own = own or OwnProblem(owner=teacher)
    problem = problem.model_copy(update={"id": own.problem_id})
    check(problem)
    with transaction.atomic():
        own.draft = None
        own.save()  # also locks the row, so that two saves get two numbers
        latest = own.latest
        if latest and latest.problem == problem:
            return latest
        return own.versions.create(number=latest.number + 1 if latest else 1, problem_data=problem.to_json())


def latest_versions(teacher: User) -> QuerySet[Version]:
    newest = Version.objects.filter(own=OuterRef("own")).order_by("-number").values("number")[:1]
    return Version.objects.filter(own__owner=teacher, number=Subquery(newest)).select_related("own").order_by("own")


def problems_of(teacher: User) -> list[Problem]:
    return [version.problem for version in latest_versions(teacher)]
