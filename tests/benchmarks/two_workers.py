"""One run on one Celery worker and on two, by the wall clock. Needs redis-server and two idle cores."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager

import django
from django.core.management import call_command
from django.db import connection

from tests.services import free_port, redis_server

TARGET = 1.7
ROUNDS = 2
HISTORIES = 1_000_000
INPUT = {
    "system": "series(exp(mean=2000), k_of_n(2, 3*weibull(shape=2, scale=500)))",
    "repair": "lognormal(mu=3.5, sigma=0.5)",
    "crews": 1,
}


@contextmanager
def worker():
    command = [sys.executable, "manage.py", "worker"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, encoding="utf-8") as process:
        try:
            next(line for line in process.stdout if line.startswith("Connected"))
            yield
        finally:
            process.kill()


def timed_run(histories):
    from calculators import runs
    from calculators.registry import calculator_named
    from jobs.models import Run, Status
    from jobs.owners import Owner

    started = time.perf_counter()
    run = runs.start(calculator_named("simulation"), INPUT | {"histories": histories}, Owner())
    while Run.objects.filter(pk=run.pk, finished_at=None).exists():
        time.sleep(0.05)
    seconds = time.perf_counter() - started
    run.refresh_from_db()
    if run.status != Status.DONE:
        sys.exit(run.error)
    return seconds, run


def main():
    port, times, results = free_port(), [], set()
    with ExitStack() as stack:
        os.environ.update(
            DJANGO_SETTINGS_MODULE="reliability_web.settings",
            RELIABILITY_DATA_DIR=stack.enter_context(tempfile.TemporaryDirectory()),
            DATABASE_URL="",
            REDIS_URL=f"redis://127.0.0.1:{port}/0",
            OMP_NUM_THREADS="1",
            OPENBLAS_NUM_THREADS="1",
        )
        django.setup()
        call_command("migrate", verbosity=0)
        stack.callback(connection.close)
        stack.enter_context(redis_server(port))
        for workers in (1, 2):
            stack.enter_context(worker())
            timed_run(HISTORIES // 5)  # a worker loads the calculators with its first chunk
            seconds, run = min((timed_run(HISTORIES) for _ in range(ROUNDS)), key=lambda timed: timed[0])
            outside = 1 - run.spent_seconds / (workers * seconds)
            print(f"workers: {workers}; {seconds:.2f} s for {run.chunks} chunks, {outside:.0%} of it outside them")
            times.append(seconds)
            results.add(bytes(run.result))
    print(f"ratio {times[0] / times[1]:.2f}, target {TARGET}; results {'equal' if len(results) == 1 else 'DIFFER'}")
    return int(times[0] / times[1] < TARGET or len(results) > 1)


if __name__ == "__main__":
    sys.exit(main())
