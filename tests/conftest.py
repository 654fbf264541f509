import gc
import json
import os
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from django.utils import translation
from hypothesis import settings

from tests import classroom

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

# Both are for speed. The first reaches the xdist workers, each of which already has a core of its own.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(50_000)


def pytest_collection_finish():
    gc.freeze()  # or each full sweep would walk all the modules and tests again


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"A skip fails in CI: {report.longrepr}"
    return report


@pytest.fixture(autouse=True)
def english():
    """A request leaves its language active in the thread; the next test must not inherit it."""
    with translation.override("en"):
        yield


@pytest.fixture(scope="session")
def every_formula(tmp_path_factory, worker_id):
    """Collecting them takes many seconds, so an xdist worker leaves them for the others of its run."""
    from tests.formulas import collect_formulas  # loads every calculator

    own = tmp_path_factory.getbasetemp()
    kept = (own if worker_id == "master" else own.parent) / "formulas.json"
    if not kept.exists():
        (own / "draft.json").write_text(json.dumps(collect_formulas()), encoding="ascii")
        (own / "draft.json").replace(kept)
    return json.loads(kept.read_text(encoding="ascii"))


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
