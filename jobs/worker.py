"""Running chunks: the same inside the server and under Celery."""

import gc
import logging
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import lru_cache, partial
from uuid import UUID

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from jobs import broker, chunks
from jobs.kinds import Declined, File, FileJob, Job, make_job
from jobs.lifecycle import prune
from jobs.models import Chunk, Run

MAX_TRIES = 3
OBJECTS_BETWEEN_SWEEPS = 50_000  # with the usual 700, a page or a document sweeps its own objects many times
MAX_CHUNK_SECONDS = 600  # after this a chunk is taken to hang, and its lease is left to lapse
POLL_SECONDS = 2
PRUNE_SECONDS = 3600
MAX_YIELD_SECONDS = 3
USUAL_SWITCH_SECONDS = 0.005
CRASHED = _("The run failed several times at the same place and was stopped. The server's log has the cause.")

logger = logging.getLogger(__name__)
stopping = threading.Event()
_working = threading.Lock()


def work_once() -> bool:
    """Whether there was a chunk to do."""
    chunk = chunks.claim()
    if chunk is None:
        return False
    job = partial(_job_of, chunk.run_id)
    started = time.monotonic()
    try:
        with translation.override(chunk.run.language):
            try:
                chunks.settle(chunk, _result_of(chunk), time.monotonic() - started, job)
            except Declined as declined:
                chunks.settle(chunk, declined, time.monotonic() - started, job)
    except Exception:
        logger.exception("Chunk %s failed on try %s", chunk, chunk.tries)
        chunks.release(chunk)
    return True


@lru_cache(maxsize=64)
def _job_of(run_id: UUID) -> Job:
    run = Run.objects.only("kind", "spec_json").get(pk=run_id)
    return make_job(run.kind, run.spec)


def _result_of(chunk: Chunk) -> bytes | File:
    if chunk.tries > MAX_TRIES:  # counted when claimed, so a chunk that kills its process ends here too
        logger.error("Chunk %s was given up: it raised an error or its worker died %s times", chunk, MAX_TRIES)
        raise Declined(CRASHED)
    with _lease_kept(chunk):
        job = _job_of(chunk.run_id)
        if isinstance(job, FileJob) and chunk.number == chunk.run.chunks - 1:
            return job.assemble(chunks.parts(chunk.run))
        return job.run(chunk.number)


@contextmanager
def _lease_kept(chunk: Chunk) -> Iterator[None]:
    done = threading.Event()
    limit = time.monotonic() + MAX_CHUNK_SECONDS

    def keep() -> None:
        while not done.wait(settings.JOBS_LEASE_SECONDS / 4) and time.monotonic() < limit:
            with suppress(DatabaseError):
                chunks.renew(chunk)
            connection.close()

    keeper = threading.Thread(target=keep, name="jobs-lease", daemon=True)
    keeper.start()
    try:
        yield
    finally:
        done.set()
        keeper.join()


def work_until_idle(pages_wait: Callable[[], bool] = lambda: False) -> None:
    """A process runs one chunk at a time, whichever of its threads asks."""
    gc.set_threshold(OBJECTS_BETWEEN_SWEEPS)
    with _working:
        connection.close_if_unusable_or_obsolete()
        while not stopping.is_set() and work_once():
            _give_way(pages_wait)


def _give_way(pages_wait: Callable[[], bool]) -> None:
    """In a deadline's rush the students go first, though never for so long that a run stands still."""
    until = time.monotonic() + MAX_YIELD_SECONDS
    interval = sys.getswitchinterval()
    sys.setswitchinterval(USUAL_SWITCH_SECONDS)  # among themselves, pages only lose by quick turns
    while pages_wait() and time.monotonic() < until and not stopping.wait(0.1):
        pass
    sys.setswitchinterval(interval)


def _watch(pages_wait: Callable[[], bool]) -> None:
    """Looks in the database unasked, since wake-ups get lost and a dead worker's lease lapses without one."""
    prune_at = time.monotonic()
    while not stopping.is_set():
        broker.wake_up.clear()
        try:
            work_until_idle(pages_wait)
            if time.monotonic() >= prune_at:
                prune_at = time.monotonic() + PRUNE_SECONDS
                prune()
        except Exception:
            logger.exception("The worker could not use the database, and will try again")
            connection.close()
        broker.wake_up.wait(POLL_SECONDS)
    connection.close()


@contextmanager
def watching(pages_wait: Callable[[], bool] = lambda: False) -> Iterator[None]:
    """Works on a thread of its own. On leaving, waits a little for the chunk in hand."""
    stopping.clear()
    thread = threading.Thread(target=_watch, args=[pages_wait], name="jobs-worker", daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        broker.wake_up.set()
        thread.join(timeout=5)


@contextmanager
def embedded(pages_wait: Callable[[], bool] = lambda: False) -> Iterator[None]:
    """The worker of a server that has no broker."""
    if settings.REDIS_URL:
        yield
        return
    # A page gives up the interpreter at each query, and would wait 5 ms each time to get it back from the worker.
    sys.setswitchinterval(0.0005)
    with watching(pages_wait):
        yield
