"""Locks between commands. Each goes with its holder, however that ends.

An empty SQLite file is a file lock that works alike on every system.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress

from django.conf import settings
from django.core.management.base import CommandError
from django.db import Error, OperationalError, connection

ADVISORY_KEY = 0x52454C49  # any number that nothing else in this database locks
WAIT_SECONDS = 3600


@contextmanager
def set_up_lock() -> Iterator[None]:
    """Lets one process at a time prepare the database."""
    if connection.vendor == "postgresql":
        try:
            _select("pg_advisory_lock")
        except OperationalError as error:
            raise CommandError(f"Cannot reach the database of DATABASE_URL: {error}") from None
        try:
            yield
        finally:
            with suppress(Error):
                _select("pg_advisory_unlock")
    else:
        with closing(sqlite3.connect(settings.DATA_DIR / "set_up.lock", timeout=WAIT_SECONDS)) as lock:
            lock.execute("BEGIN IMMEDIATE")
            yield


def running_lock() -> AbstractContextManager[None]:
    """Held by every server and worker of the data folder."""
    return _folder_lock("DEFERRED", "A backup is being restored here. Start again when that has ended.")


def restoring_lock() -> AbstractContextManager[None]:
    return _folder_lock(
        "EXCLUSIVE",
        f"A server, a worker or another restore is running on {settings.DATA_DIR}. Stop it first. Nothing was changed.",
    )


@contextmanager
def _folder_lock(mode: str, refusal: str) -> Iterator[None]:
    with ExitStack() as held:
        try:
            lock = held.enter_context(closing(sqlite3.connect(settings.DATA_DIR / "in_use.lock", timeout=0)))
            lock.execute(f"BEGIN {mode}")
            lock.execute("SELECT count(*) FROM sqlite_master")  # a deferred transaction locks at its first read
        except sqlite3.Error as error:
            # A PostgreSQL site must still start from a read-only folder, or a drive that has no locks.
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise CommandError(refusal) from None
        yield


def _select(function: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [ADVISORY_KEY])
