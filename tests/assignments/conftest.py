import pytest

from tests import classroom


@pytest.fixture
def group(db):
    return classroom.make_group()


@pytest.fixture
def student(group):
    return classroom.make_student(group)


@pytest.fixture
def assignment(group):
    return classroom.make_assignment(group)


@pytest.fixture
def item(assignment):
    return assignment.items.first()


@pytest.fixture
def as_teacher(group):
    return classroom.client_of(group.teacher)


@pytest.fixture
def as_student(student):
    return classroom.client_of(student.user)
