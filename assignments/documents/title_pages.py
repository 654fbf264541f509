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
