"""Who is in a group."""

from django.db import transaction

from accounts import students as accounts
from assignments.models import Group, Student
from assignments.student_list import read_list

# By code point, ґ, є, і, ї and ё would come after я.
ALPHABET = "абвгґдеёєжзиіїйклмнопрстуфхцчшщъыьэюя"
ALPHABETICAL = {ord(letter): ord("а") + place for place, letter in enumerate(ALPHABET)}


def students_of(group: Group) -> list[Student]:
    """In alphabetical order, removed ones included."""
    students = group.students.select_related("user__activation")
    return sorted(students, key=lambda student: (student.user.name.lower().translate(ALPHABETICAL), student.code))


@transaction.atomic
def add_students(group: Group, text: str) -> list[Student]:
    """Adds everyone listed in `text`, or nobody, with a ValidationError."""
    Group.objects.select_for_update().get(pk=group.pk)  # a list sent twice waits here, and then finds its codes taken
    return [
        Student.objects.create(group=group, code=entry.code, user=accounts.create_student(entry.code, entry.name))
        for entry in read_list(text, group.students.values_list("code", flat=True))
    ]


@transaction.atomic
def update_student(student: Student, name: str, code: str) -> None:
    """Variants already issued stay as they are."""
    student.code = code
    student.save(update_fields=["code"])
    accounts.update_student(student.user, code, name)


@transaction.atomic
def remove_student(student: Student) -> bool:
    """Deletes a student who has no work. Any other is only marked as removed, and then the result is True."""
    if not student.works.exists():
        student.user.delete()
        return False
    student.is_removed = True
    student.save(update_fields=["is_removed"])
    return True


def restore_student(student: Student) -> None:
    student.is_removed = False
    student.save(update_fields=["is_removed"])
