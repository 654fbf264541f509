"""The processes of `serve`: several that share its socket, and one for long jobs. One that dies is replaced."""

import logging
import multiprocessing
import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable
from functools import partial
from multiprocessing.connection import wait
from typing import Any, cast

import django
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import get_resolver

from reliability_web.start import give_way_to_pages, load_settings

MOST_BY_DEFAULT = 8  # each holds up to 11 connections, and PostgreSQL allows 100 unless told otherwise
LEAST_LIFE = 1.0  # seconds between two starts of one process, in case it cannot start at all
STOP_SECONDS = 6
# A fork is ready at once and shares the loaded code. Windows has none, and on macOS it is unsafe.
START_METHOD = "fork" if sys.platform == "linux" else "spawn"

logger = logging.getLogger(__name__)


def usual_count() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, MOST_BY_DEFAULT)


def run(
    listener: socket.socket, since: float, count: int, options: dict[str, Any], on_start: Callable[[], None]
) -> None:
    """Until Ctrl+C or a signal to stop. This process keeps no thread and no connection, so it is safe to fork."""
    from calculators.registry import calculators

    get_resolver().check()  # this and the next load the code once, for all the forks
    calculators()
    connections.close_all()
    context: Any = multiprocessing.get_context(START_METHOD)
    last_loss = context.RawValue("d", since)  # the whole server may have been killed just before it began to listen
    serve_pages = partial(_serve_pages, listener, options | {"last_loss": last_loss})
    running: dict[int, tuple[Any, Callable[[], None], float]] = {}

    def start(work: Callable[[], None]) -> None:
        process = context.Process(target=_live, args=[work])
        process.start()
        running[process.sentinel] = process, work, time.monotonic()

    signal.signal(signal.SIGTERM, _stop)
    try:
        for _ in range(count):
            start(serve_pages)
        start(_do_jobs)
        on_start()
        while True:
            for sentinel in wait(list(running), timeout=1):  # on Windows, an endless wait is deaf to Ctrl+C
                process, work, started_at = running.pop(cast(int, sentinel))
                if work is serve_pages:
                    last_loss.value = time.time()
                process.join()
                logger.warning("A process of the server ended with code %s, and is replaced", process.exitcode)
                time.sleep(max(0, started_at + LEAST_LIFE - time.monotonic()))
                start(work)
    except (KeyboardInterrupt, SystemExit):
        pass
    finally:
        for process, _work, _started_at in running.values():
            process.terminate()
        for process, _work, _started_at in running.values():
            process.join(STOP_SECONDS)
            process.kill()


def _stop(*details: object) -> None:
    raise SystemExit


def _live(work: Callable[[], None]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches them all, and the parent then stops each
    signal.signal(signal.SIGTERM, _stop)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if START_METHOD == "spawn":
        load_settings()
        django.setup()
    work()


def _end_with_parent() -> None:
    """Or a killed server would leave processes that hold its port."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _serve_pages(listener: socket.socket, options: dict[str, Any]) -> None:
    from jobs import in_server  # a spawned process imports this module before Django is set up
    from reliability_web.server.http_server import Server

    in_server.is_supervised = True
    Server(get_wsgi_application(), listener, **options).run()


def _do_jobs() -> None:
    from jobs import in_server

    give_way_to_pages()
    in_server.work()
