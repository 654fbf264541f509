import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from django.conf import settings
from django.core.management.base import CommandError
from django.db import Error, OperationalError, connection

ADVISORY_KEY = 0x52454C49  # any number that nothing else in this database locks
WAIT_SECONDS = 3600


@contextmanager
def set_up_lock() -> Iterator[None]:
    """Lets one process at a time prepare the database. The lock goes with its holder, however that ends."""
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
        # An empty SQLite file is a file lock that works alike on every system.
        with closing(sqlite3.connect(settings.DATA_DIR / "set_up.lock", timeout=WAIT_SECONDS)) as lock:
            lock.execute("BEGIN IMMEDIATE")
            yield


def _select(function: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [ADVISORY_KEY])
