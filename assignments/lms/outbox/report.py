"""How far a link's marks have got, for the teacher."""

from collections import defaultdict
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from assignments.lms.members import former_users
from assignments.lms.models import Link
from assignments.lms.outbox.comparing import members_of
from assignments.lms.outbox.models import Column, Delivery
from assignments.lms.outbox.scores import NO_MARK, NOT_MARKED_YET, are_shown, scores_in
from assignments.lms.outbox.troubles import Trouble
from assignments.models import Student


@dataclass
class Missing:
    students: list[Student] = field(default_factory=list)
    details: set[str] = field(default_factory=set)


@dataclass
class Report:
    link: Link
    is_stopped: bool
    are_shown: bool
    arrived: int = 0
    on_the_way: int = 0
    not_marked: int = 0
    missing: dict[str, Missing] = field(default_factory=dict)  # by the reason, in words


def report_on(link: Link, students: list[Student]) -> Report:
    """From the marks as they are now, so a mark that has just changed does not count as arrived."""
    is_stopped = Column.objects.filter(link=link, is_stopped=True).exists()
    report = Report(link, is_stopped, are_shown(link.assignment_id))
    scores, missing = scores_in(link.assignment_id), defaultdict[str, Missing](Missing)
    subjects = {member["pk"]: member["subject"] for member in members_of(link)}
    deliveries = {each.subject: each for each in Delivery.objects.filter(column=link.pk)}
    failed = {each.student_id: each for each in deliveries.values() if each.trouble}
    unconfirmed = set(former_users(link.course).values_list("student", flat=True))
    for student in students:
        score, delivery = scores.get(student.pk, NO_MARK), deliveries.get(subjects.get(student.pk, ""))
        if delivery and delivery.due_at is None and delivery.score == score and student.pk not in failed:
            report.arrived += "scoreGiven" in score
            report.not_marked += score == NOT_MARKED_YET
        elif score == NO_MARK and delivery is None and student.pk not in failed:
            continue
        elif student.is_removed:
            missing[_("Marks are not sent for students who are no longer in the group.")].students.append(student)
        elif student.pk in unconfirmed:
            reason = _(
                "These students have been given a new code. Their marks will go when they next open the activity."
            )
            missing[reason].students.append(student)
        elif student.pk in failed:
            group = missing[str(Trouble(failed[student.pk].trouble).label)]
            group.students.append(student)
            group.details |= {failed[student.pk].detail} - {""}
        elif student.pk not in subjects:
            reason = _("These students have not opened this site from the course. Their marks will go when they do.")
            missing[reason].students.append(student)
        else:
            report.on_the_way += 1
    report.missing = dict(missing)
    return report
