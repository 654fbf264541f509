"""The one order of locks: a group, then its students; several groups by id.

A student's own action holds only their row. A teacher's holds the whole group. Whatever a decision rests on is read
after the lock. `no_key` lets through the foreign-key checks of rows that others are adding, such as log entries.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from django.core.exceptions import ObjectDoesNotExist
from django.db import transaction
from django.db.models import Model, QuerySet
from django.http import Http404

from assignments.models import Group, Student


class Gone(Http404):
    """It was deleted while the request waited for the lock."""


@contextmanager
def student_locked(student_id: int, *fresh: Model) -> Iterator[None]:
    """A transaction, at whose start the `fresh` objects are read again."""
    with transaction.atomic():
        _hold(Student.objects.filter(pk=student_id))
        read_again(*fresh)
        yield


@contextmanager
def enrolment_locked(user_id: int, item_id: int) -> Iterator[None]:
    """As `student_locked`, before anything is read: the student is this account's in the item's group."""
    with transaction.atomic():
        _hold(Student.objects.filter(user=user_id, group__assignments__items=item_id))
        yield


@contextmanager
def group_locked(group_id: int, *fresh: Model, also: Iterable[int] = ()) -> Iterator[None]:
    """As `student_locked`, for every student of this group and of the groups in `also`."""
    with transaction.atomic():
        for each in sorted({group_id, *also}):
            _hold(Group.objects.filter(pk=each))
            _hold(Student.objects.filter(group=each))
        read_again(*fresh)
        yield


@contextmanager
def list_locked(group_id: int) -> Iterator[None]:
    """For adding a student. It waits for a teacher's action, and holds up nobody's answers."""
    with transaction.atomic():
        _hold(Group.objects.filter(pk=group_id))
        yield


@contextmanager
def accounts_locked(enrolments: QuerySet[Student], *fresh: Model) -> Iterator[None]:
    """As `group_locked`, for every group that the accounts of these enrolments are in."""
    groups = Student.objects.filter(user__in=enrolments.values("user")).values_list("group", flat=True)
    while held := set(groups.all()):
        with group_locked(min(held), *fresh, also=held):
            if set(groups.all()) <= held:  # otherwise one was added during the wait, and may come earlier in the order
                yield
                return
    raise Gone


def read_again(*objects: Model) -> None:
    try:
        for each in objects:
            each.refresh_from_db()
    except ObjectDoesNotExist:
        raise Gone from None


def _hold(rows: QuerySet[Group] | QuerySet[Student]) -> None:
    list(rows.select_for_update(no_key=True, of=["self"]).order_by("pk").values_list("pk"))
