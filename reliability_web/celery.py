"""What `celery -A reliability_web worker` and `beat` load."""

import logging
import time
from contextlib import ExitStack
from typing import Any

import django
from celery import signals
from django.conf import settings
from django.core.management.base import CommandError
from django.db import DatabaseError, connection

from reliability_web.management.folder_locks import site_in_use
from reliability_web.start import give_way_to_pages, load_settings

give_way_to_pages()  # before the seconds that loading takes
load_settings()
django.setup()

from jobs.broker import NO_BROKER, app  # noqa: E402 - these need the models
from reliability_web.management.secret_check import check_secret  # noqa: E402

__all__ = ["app"]

if not settings.REDIS_URL:
    raise SystemExit(NO_BROKER)

logger = logging.getLogger(__name__)
_held_for_life = ExitStack()


@signals.worker_init.connect
def _join_the_site(**details: Any) -> None:
    try:
        _held_for_life.enter_context(site_in_use())
    except CommandError as error:
        raise SystemExit(str(error)) from None
    _check_secret_once_migrated()


def _check_secret_once_migrated() -> None:
    """A worker issues variants when it prints them, and may start before the database or the server."""
    while True:
        try:
            return check_secret()
        except DatabaseError as error:
            logger.warning("Waiting for the database: %s", str(error).partition("\n")[0])
        finally:
            connection.close()
        time.sleep(2)
