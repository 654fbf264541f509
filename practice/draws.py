"""Practice variants, and the guard that keeps them apart from graded ones.

A draw is named by a random token in the page's address, so a link brings back the same numbers.
"""

import json
import re
import secrets
from collections.abc import Iterator
from functools import lru_cache

from django.contrib.auth.models import AnonymousUser
from django.db.models import QuerySet
from django.utils.crypto import salted_hmac

from accounts.models import User
from assignments import bank
from assignments.models import Assignment, Item, Work
from assignments.problems.codes import ALL_CODES
from assignments.problems.drawn import drawn_variant
from assignments.problems.problem import Problem
from assignments.problems.variant import Variant, table_variant
from assignments.terms import GroupTerms

TOKEN = re.compile("[0-9a-f]{12}")
NUMBER = re.compile(r"\d+(?:\.\d+)?(?:e[-+]?\d+)?", re.IGNORECASE)
MAX_TRIES = 20


def practice_variant(problem: Problem, token: str) -> Variant:
    """The seed has a salt of its own, so no token leads to an assignment's seed."""
    return drawn_variant(problem, salted_hmac("practice.draw", token, algorithm="sha256").hexdigest())


class Guard:
    """Knows the givens whose keys this visitor must not see: a draw can meet graded numbers by chance, or by trying."""

    def __init__(self, problem: Problem, user: User | AnonymousUser) -> None:
        self.problem = problem
        self._graded = set() if isinstance(user, User) and user.is_teacher else _graded_givens(problem, user)

    def allows(self, variant: Variant) -> bool:
        return _givens(variant) not in self._graded

    def new_token(self) -> str | None:
        """None if the problem cannot differ from a graded one."""
        tokens = (secrets.token_hex(6) for _ in range(MAX_TRIES if self.problem.draw else 1))
        return next((token for token in tokens if self.allows(practice_variant(self.problem, token))), None)


def _graded_givens(problem: Problem, user: User | AnonymousUser) -> set[str]:
    items = Item.objects.filter(assignment__is_published=True)
    if isinstance(user, User) and not problem.draw:
        # Such a problem closes altogether, so only for the group that has it. A guest may be from any group.
        items = items.filter(assignment__group__students__user=user)
    pending = [item for item in _items_that_ask(problem, items) if _is_still_to_be_answered(item.assignment)]
    issued = Work.objects.filter(item__in=pending).values_list("variant_data", flat=True)
    # The tables also serve work on paper, of which the server knows nothing.
    tabled = [item.problem for item in pending] + ([problem] if problem.draw else [])
    return {_givens(Variant.from_json(data)) for data in issued}.union(
        *(_table_givens(each.model_dump_json()) for each in tabled)
    )


def _items_that_ask(problem: Problem, among: QuerySet[Item]) -> Iterator[Item]:
    """A copy does not record its original, so a teacher's quiz is known by any question that the two share."""
    items = among.select_related("assignment")
    yield from items.filter(problem_data__id=problem.id)
    if asked := _question_texts(problem):
        own_quizzes = items.filter(problem_data__calculator="").exclude(problem_data__id__in=list(bank.problems()))
        yield from (item for item in own_quizzes if asked & _question_texts(item.problem))


def _question_texts(problem: Problem) -> set[str]:
    """In every language, since an edited question keeps only one."""
    return {" ".join(text.split()) for question in problem.quiz for text in question.text.versions if text}


def _is_still_to_be_answered(assignment: Assignment) -> bool:
    """By anyone, now or once it opens: a key can be noted beforehand, or passed to a classmate with an extension."""
    terms = GroupTerms(assignment).common
    return terms.now <= terms.closes_for_all_at


@lru_cache(maxsize=256)
def _table_givens(stored: str) -> frozenset[str]:
    problem = Problem.model_validate_json(stored)
    return frozenset(_givens(table_variant(problem, code)) for code in ALL_CODES)


def _givens(variant: Variant) -> str:
    """Equal for equal numbers, however they are written: a table has 3e-05 where a draw has 0.00003."""
    return NUMBER.sub(lambda number: repr(float(number[0])), json.dumps(variant.inputs(), sort_keys=True))
