"""What the courses' lists would change in a group, and making those changes. Nobody is ever removed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from time import monotonic, sleep

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from accounts.spelling import folded
from assignments import audit
from assignments.lms import members
from assignments.lms.models import Course, PlatformUser
from assignments.lms.roster.reading import Member
from assignments.models import Group, Student
from assignments.models.roll import ALPHABETICAL, students_of

MAX_SECONDS = 20  # or a proxy would give up on the request
BATCH = 200
PAUSE_SECONDS = 0.1  # the longest that a writer sleeps between its tries at SQLite's lock


class Fate(TextChoices):
    """In the order in which the preview lists them."""

    SHARED_CODE = "shared_code", _("Not added: several people in the course have this ID number")
    NO_CODE = "no_code", _("No usable ID number: will be asked for the student code on first opening an activity")
    MUST_PROVE = "must_prove", _("This code has an account in use: the student links it on first opening an activity")
    LINKED = "linked", _("Will be linked to the student with this code")
    ADDED = "added", _("Will be added")
    STAYS_OUT = "stays_out", _("Stays out of the group")
    KNOWN = "known", _("Already in the group")


@dataclass(frozen=True)
class Line:
    member: Member
    fate: Fate
    student: Student | None = None

    @property
    def is_change(self) -> bool:
        return self.fate in (Fate.ADDED, Fate.LINKED)

    @property
    def is_skipped(self) -> bool:
        return self.fate in (Fate.SHARED_CODE, Fate.NO_CODE, Fate.MUST_PROVE)


@dataclass(frozen=True)
class Plan:
    lines: list[Line]
    leavers: list[Student]  # came from these platforms, and are no longer students in the courses

    @property
    def changes(self) -> list[Line]:
        return [line for line in self.lines if line.is_change]


def plan(group: Group, courses: Sequence[Course], learners: Sequence[Member]) -> Plan:
    students = students_of(group)
    by_user, by_code = {each.user_id: each for each in students}, {folded(each.code): each for each in students}
    bound = PlatformUser.objects.filter(
        platform__in=[each.platform_id for each in courses], user__enrolments__group=group
    )
    known = {(each.platform_id, each.subject): by_user[each.user_id] for each in bound if each.user_id in by_user}
    people = {(each.course.platform_id, each.subject): each for each in learners}
    former = {
        (each.platform_id, each.subject): each.student_id for course in courses for each in members.former_users(course)
    }
    unused = set(members.unused(group.students.all()).values_list("pk", flat=True))
    by_id = {each.pk: each for each in students}
    codes = Counter(folded(member.code) for key, member in people.items() if key not in known)

    def line(member: Member, student: Student | None) -> Line:
        if student:
            return Line(member, Fate.STAYS_OUT if student.is_removed else Fate.KNOWN, student)
        if held := by_id.get(former.get((member.course.platform_id, member.subject), 0)):
            return Line(member, Fate.STAYS_OUT if held.is_removed else Fate.MUST_PROVE, held)
        if not members.is_code(member.code):
            return Line(member, Fate.NO_CODE)
        if codes[folded(member.code)] > 1:
            return Line(member, Fate.SHARED_CODE)
        if (listed := by_code.get(folded(member.code))) is None:
            return Line(member, Fate.ADDED)
        if listed.is_removed:
            return Line(member, Fate.STAYS_OUT, listed)
        return Line(member, Fate.LINKED if listed.pk in unused else Fate.MUST_PROVE, listed)

    lines = [line(member, known.get(key)) for key, member in people.items()]
    lines.sort(key=lambda each: (Fate.values.index(each.fate), each.member.name.lower().translate(ALPHABETICAL)))
    gone = set(known.values()) - {known.get(key) for key in people}
    return Plan(lines, [each for each in students if each in gone and not each.is_removed])


def apply(plan: Plan, group: Group, actor: User) -> dict[str, int]:
    """As many as there is time for, in short transactions, so that a long list holds up nobody's answers."""
    counts, deadline = {"added": 0, "updated": 0}, monotonic() + MAX_SECONDS
    for number, (course, people) in enumerate(_batches(plan)):
        if number:
            if monotonic() > deadline:
                break
            sleep(PAUSE_SECONDS)
        for name, count in members.enrol_all(course, people).items():
            counts[name] += count
    if any(counts.values()):
        audit.record(audit.Action.ROSTER_IMPORTED, actor, group, after=counts)
    return counts


def _batches(plan: Plan) -> Iterator[tuple[Course, list[members.Person]]]:
    changed = sorted((line.member for line in plan.changes), key=lambda each: each.course.pk)
    for course, own in groupby(changed, lambda each: each.course):
        people = [members.Person(each.subject, each.name, each.code) for each in own]
        for start in range(0, len(people), BATCH):
            yield course, people[start : start + BATCH]
