import pytest

from jobs.owners import Owner


@pytest.fixture
def student(django_user_model):
    def make(login):
        return Owner(django_user_model.objects.create_user(login, login).pk, address="192.0.2.1")

    return make
