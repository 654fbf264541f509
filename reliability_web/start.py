import os
from contextlib import suppress

import django
import psutil
from django.conf import settings
from django.core.management.base import CommandError
from django.db import DatabaseError

from reliability_web.data_folder import kept_secret

LOW_PRIORITY = getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10)  # Windows has classes, the others niceness


def give_way_to_pages() -> None:
    """For a process that does jobs: in a deadline's rush the students go first."""
    with suppress(psutil.Error):
        psutil.Process().nice(LOW_PRIORITY)


def load_settings() -> None:
    """After a killed restore, only the database knows which secrets go with it."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "reliability_web.settings")
    if not settings.RESTORE_IS_UNFINISHED:
        return
    django.setup()
    from reliability_web.backups import archive, secret_swap
    from reliability_web.management.folder_locks import site_in_use

    try:
        with site_in_use():
            secret_swap.settle()
    except CommandError as error:
        raise SystemExit(str(error)) from None
    except (DatabaseError, OSError) as error:
        raise SystemExit(f"A restore was cut short, and cannot be settled yet: {error}") from None
    for name in archive.Secrets.model_fields:
        setattr(settings, name.upper(), kept_secret(settings.DATA_DIR / name))
