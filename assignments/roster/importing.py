"""What a list of students would change in a group, and making those changes."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from accounts.models import User
from accounts.spelling import folded
from assignments import audit
from assignments.locks import group_locked
from assignments.models import Group, Student
from assignments.models.roll import students_of
from assignments.roster import enrolling
from assignments.roster.student_list import Entry


@dataclass
class Change:
    entry: Entry
    student: Student | None = None  # None for a new one
    query: str = ""  # what the teacher must settle first
    lookalike: Student | None = None  # whom the line may mean

    @property
    def alters(self) -> bool:
        return bool(self.student and (self.student.name, self.student.code) != (self.entry.name, self.code))

    @property
    def code(self) -> str:
        """A known code is not respelt, and keeps zeros that the list has lost."""
        if self.student and _without_zeros(self.student.code) == _without_zeros(self.entry.code):
            return max(self.student.code, self.entry.code, key=lambda code: len(folded(code)))
        return self.entry.code


def plan(entries: list[Entry], students: Iterable[Student]) -> list[Change]:
    known = {folded(student.code): student for student in students}
    changes = [Change(entry, known.get(folded(entry.code))) for entry in entries]
    listed = {_without_zeros(change.entry.code): change.entry for change in changes if change.student}
    matched = {change.student for change in changes}
    unlisted = [student for student in known.values() if student not in matched]
    by_code = {_without_zeros(student.code): student for student in unlisted}
    by_name = {folded(student.name): student for student in unlisted}
    for change in changes:
        if change.student:
            continue
        entry, bare = change.entry, _without_zeros(change.entry.code)
        if (twin := listed.setdefault(bare, entry)) is not entry:
            text = _("The code %(code)s differs only by leading zeros from %(other)s on line %(line)s.")
            change.query = text % {"code": entry.code, "other": twin.code, "line": twin.line}
        elif student := by_code.get(bare) or by_name.get(folded(entry.name)):
            if bare in by_code:
                text = _("The code %(code)s differs only by leading zeros from %(other)s, the code of %(name)s.")
            else:
                text = _("%(name)s is already in the group, with the code %(other)s instead of %(code)s.")
            change.query = text % {"code": entry.code, "other": student.code, "name": student.name}
            change.lookalike = None if student in matched else student
            matched.add(student)
    return changes


def locked_plan(entries: list[Entry], group: Group) -> list[Change]:
    """Call it in the transaction that applies it: a list sent twice waits here, and then finds its students known."""
    with group_locked(group.pk, group):
        return plan(entries, students_of(group))


def apply(changes: list[Change], group: Group, actor: User | None) -> dict[str, int]:
    """Counts the students added and updated. Those whom the list leaves out stay."""
    added = [change.entry for change in changes if change.student is None]
    edits = {each.student: Entry(each.entry.name, each.code) for each in changes if each.student and each.alters}
    enrolling.edit_students(edits, actor)
    enrolling.enrol_all(group, added)
    counts = {"added": len(added), "updated": len(edits)}
    if any(counts.values()):
        audit.record(audit.Action.ROSTER_IMPORTED, actor, group, after=counts)
    return counts


def _without_zeros(code: str) -> str:
    return re.sub("(?<![0-9])0+(?=[0-9])", "", folded(code))
