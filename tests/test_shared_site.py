"""Several processes on one data folder, and several machines on one database."""

import pytest
from django.core.management import CommandError

from reliability_web.management.locks import restoring_lock, running_lock
from reliability_web.management.secret_check import require_same_secret
from tests.commands import run


def test_servers_share_a_folder_with_each_other_but_not_with_a_restore(settings, tmp_path):
    settings.DATA_DIR = tmp_path
    with running_lock(), running_lock(), pytest.raises(CommandError, match="Stop it first"):
        run("restore", "site.zip")
    with restoring_lock(), pytest.raises(CommandError, match="being restored"):
        run("serve", "--port", "0")


def test_a_machine_with_a_secret_of_its_own_starts_nothing_until_that_is_adopted(transactional_db, settings, tmp_path):
    require_same_secret()
    first_folder, first_secret = settings.DATA_DIR, settings.VARIANT_SECRET
    settings.DATA_DIR, settings.VARIANT_SECRET, settings.REDIS_URL = tmp_path, "its own", "memory://"
    for command in (["serve", "--port", "0"], ["worker"]):
        with pytest.raises(CommandError, match="would draw other variants") as refused:
            run(*command)
        assert f"from {first_folder} on" in str(refused.value)
    run("adopt_secret")
    require_same_secret()
    settings.VARIANT_SECRET = first_secret
    with pytest.raises(CommandError, match="would draw other variants"):
        require_same_secret()
