"""Real workers, a real server and a real Redis, killed in the middle of a run."""

import json
import os
import re
import socket
import subprocess
import sys
from contextlib import ExitStack
from urllib.request import ProxyHandler, build_opener

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from jobs import broker
from tests.jobs.samples import assert_same_as_alone, fresh, start, work
from tests.messages import ROOT
from tests.services import free_port, redis_server, wait_for

pytestmark = pytest.mark.django_db(transaction=True)
NEVER = 3600


@pytest.fixture
def broker_port(settings):
    port = free_port()
    settings.REDIS_URL = f"redis://127.0.0.1:{port}/0"
    broker.celery_app.cache_clear()
    yield port
    broker.celery_app.cache_clear()


@pytest.fixture
def launch(settings):
    """Starts a command on the tests' own database."""
    server = os.environ["DATABASE_URL"].rpartition("/")[0] or "sqlite://"
    database = f"{server}/{connection.settings_dict['NAME']}"

    def launch_(*command, poll=0.2):
        own = {"DJANGO_SETTINGS_MODULE": "reliability_web.settings", "REDIS_URL": settings.REDIS_URL}
        process = subprocess.Popen(
            [sys.executable, "-m", "tests.jobs.process", str(poll), *command],
            env=os.environ | own | {"DATABASE_URL": database},
            cwd=ROOT,
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        started.enter_context(process)
        started.callback(process.kill)
        return process

    with ExitStack() as started:
        yield launch_


def holders(folder):
    return {int(path.stem) for path in folder.glob("*.pid")}


def assert_finishes(run):
    wait_for(lambda: not fresh(run).is_active)
    assert_same_as_alone(run)


def test_celery_wakes_every_worker_and_they_share_one_run(broker_port, launch, tmp_path):
    with redis_server(broker_port) as redis:
        workers = [launch("worker", poll=NEVER) for _ in range(2)]
        wait_for(lambda: listeners(redis) == 2)
        run = start(held_at=3, folder=str(tmp_path))
        wait_for(lambda: run.chunk_set.filter(number=11, leased_until=None).exists())  # by the one that is not held
        assert fresh(run).counted <= 3
        (tmp_path / "go").touch()
        assert_finishes(run)
        for worker in workers:
            worker.terminate()
        assert [worker.wait(timeout=60) for worker in workers] == [0, 0]


def listeners(redis):
    return sum(int(client["psub"]) + int(client["sub"]) > 0 for client in redis.client_list())


def test_a_run_survives_a_killed_worker_and_an_emptied_killed_and_restarted_broker(
    broker_port, launch, tmp_path, client
):
    with redis_server(broker_port) as redis:
        assert client.get("/healthz").json() == {"database": "ok", "broker": "ok"}
        first = launch("worker")
        run = start(held_at=3, folder=str(tmp_path))
        wait_for(lambda: holders(tmp_path) == {first.pid})
        first.kill()
        first.wait()
        redis.flushall()
        second = launch("worker")
        wait_for(lambda: second.pid in holders(tmp_path) and listeners(redis))
    assert client.get("/healthz").json() == {"database": "ok", "broker": "down"}
    (tmp_path / "go").touch()
    assert_finishes(run)
    assert_finishes(start(seed=2))
    with redis_server(broker_port) as redis:
        wait_for(lambda: listeners(redis))
        assert_finishes(start(seed=3))


def test_a_worker_works_and_stops_cleanly_without_ever_reaching_the_broker(broker_port, launch):
    worker = launch("worker")
    assert_finishes(start())
    worker.terminate()
    assert worker.wait(timeout=60) in (0, -15)


def test_a_broker_that_never_answers_holds_up_nothing(broker_port, client):
    with socket.create_server(("127.0.0.1", broker_port)):
        run = start()
        work()
        assert_same_as_alone(run)
        reply = client.get("/healthz")
    assert (reply.status_code, reply.json()["broker"]) == (200, "down")


def test_a_server_answers_while_it_works_and_resumes_the_run_after_being_killed(launch, tmp_path):
    run = start(held_at=3, folder=str(tmp_path))
    server = launch("serve", "--port", "0")
    address = re.search(r"http://\S+/", server.stdout.readline())[0]
    wait_for(lambda: holders(tmp_path))
    with build_opener(ProxyHandler({})).open(f"{address}healthz", timeout=60) as reply:
        assert json.load(reply) == {"database": "ok", "broker": "embedded"}
    server.kill()
    server.wait()
    assert fresh(run).counted == 3
    (tmp_path / "go").touch()
    launch("serve", "--port", "0")
    assert_finishes(run)


def test_the_worker_command_says_that_it_needs_a_broker():
    with pytest.raises(CommandError, match="REDIS_URL"):
        call_command("worker")
