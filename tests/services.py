"""Servers that the tests start for themselves, on free loopback ports."""

import os
import shutil
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

import pytest
import redis


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class PostgreSQL(NamedTuple):
    url: str
    crash_and_restart: Callable[[], None]


@contextmanager
def postgresql():
    """Yields the DATABASE_URL of a new, empty server."""
    with postgresql_server() as server:
        yield server.url


@contextmanager
def postgresql_server(is_durable=False):
    on_debian = os.pathsep.join(map(str, Path("/usr/lib/postgresql").glob("*/bin")))
    initdb = shutil.which("initdb") or shutil.which("initdb", path=on_debian)
    if initdb is None:
        pytest.skip("PostgreSQL is not installed")
    user = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None  # it refuses to run as root
    port = free_port()
    with tempfile.TemporaryDirectory() as folder:
        if user:
            shutil.chown(folder, user)

        def run(program, *arguments):
            command = [Path(initdb).with_name(program), "-D", Path(folder, "data"), *arguments]
            subprocess.run(command, user=user, cwd=folder, check=True, stdout=subprocess.DEVNULL)

        run("initdb", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--no-locale", "--no-sync")
        options = f"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync={is_durable}"
        starting = ["--wait", "-l", "server.log", "-o", options]
        run("pg_ctl", "start", *starting)
        try:
            url = f"postgres://postgres@127.0.0.1:{port}/postgres"
            yield PostgreSQL(url, lambda: run("pg_ctl", "restart", "--mode=immediate", *starting))
        finally:
            run("pg_ctl", "stop", "--mode=immediate")


def wait_for(condition, seconds=120, pause=0.02):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "Waited in vain"
        time.sleep(pause)
    return found


@contextmanager
def redis_server(port):
    """Yields a client of a new, empty server, which is killed on leaving."""
    if shutil.which("redis-server") is None:
        pytest.skip("Redis is not installed")
    client = redis.Redis("127.0.0.1", port, retry=None)

    def answers():
        try:
            return client.ping()
        except redis.ConnectionError:
            return False

    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as server,
        client,
    ):
        try:
            wait_for(answers)
            yield client
        finally:
            server.kill()
