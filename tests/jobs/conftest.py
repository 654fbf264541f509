import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from jobs.owners import Owner


@pytest.fixture
def student(django_user_model):
    def make(login):
        return Owner(django_user_model.objects.create_user(login, login).pk, address="192.0.2.1")

    return make


@pytest.fixture
def at_once(transactional_db):
    def race(action, threads):
        barrier = threading.Barrier(threads)

        def one(number):
            barrier.wait()
            try:
                return action(number)
            finally:
                connection.close()

        with ThreadPoolExecutor(threads) as pool:
            return list(pool.map(one, range(threads)))

    return race
