from dataclasses import replace

from accounts.models import User
from assignments.models import Group, Student
from calculators.render.paper.document import TitlePage


def of_group(group: Group, student: str = "", code: str = "") -> TitlePage:
    return TitlePage(
        university=group.university,
        department=group.department,
        group=group.name,
        student=student,
        code=code,
        teacher=group.teacher_name or group.teacher.name,
    )


def of_student(student: Student) -> TitlePage:
    return of_group(student.group, student.user.name, student.code)


def of_user(user: User) -> TitlePage | None:
    """A teacher gets the settings of their newest group, with no group or student named."""
    if student := Student.objects.filter(user=user).select_related("group").first():
        return of_student(student)
    group = user.taught_groups.filter(is_archived=False).order_by("pk").last()
    return replace(of_group(group), group="") if group else None
